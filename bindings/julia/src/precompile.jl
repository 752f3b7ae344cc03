# Julia keeps the code that it compiles for these calls with the package, so that a first call does not wait for it.
# No call may be inlined, since a user's call enters each function from outside.

function ask_about_points(rows)::Nothing
    @noinline begin
        cube_size(rows)
        body = from_points(rows)
        for question in (basis, minima, width, smallest_box, simplex_size, quick_basis, normal_form, points, hull, integer_points, integer_count)
            question(body)
        end
        direction(body, 1)
        norm_of(body, [0, 1])
        short_vectors((_, _) -> true, body, 2)
        fit(body, :simplex)
        equivalence(body, body)
        is_hollow(body)
    end
    return nothing
end

function ask_about_lattice(body::Body)::Nothing
    @noinline begin
        for question in (basis, minima, width, normal_form)
            question(body)
        end
        for target in ([1, 2], [0.5, 2.0], (1, 2), (0.5, 2.0), (0.5, 2))
            closest(body, target)
            nearest_vectors(body, target, 2)
        end
        closest(body, [0.5, 2.0]; lower = 0, upper = 1)
        shortest_vectors(body, 2)
        short_vector_array(body, 2)
        short_vectors((_, _) -> true, body, 2)
    end
    return nothing
end

function ask_about_programs()::Nothing
    @noinline begin
        for A in ([6 11], [6.0 11.0]), upper in (50, [50])
            body = from_constraints(A, -Inf, upper)
            integer_point(body)
            integer_maximum(body, vec(A))
            solve(body, vec(A))
        end
        from_constraints([6 11], -Inf, 50; bounds = 0:5)
        solve(from_constraints([4 4], 13; integrality = [0, 1]), [3, 5]; sense = :min, first = 2)
        model = from_model_text("Maximize\n x\nSubject To\n 2 x = 7\nGenerals\n x\nEnd")
        solve(model)
        certify((_, _) -> true, model)
        conflict(model)
        integer_point(from_polyhedron([0 1; 1 -3]))
        width(from_inequalities([0 1; 1 -3]))
    end
    return nothing
end

function run_workload()::Nothing
    @noinline begin
        triangle, cell = [0 0; 1 0; 2 3], [4 0; 9 3]
        foreach(ask_about_points, Any[triangle, triangle // 2, triangle / 2, [[0, 0], [1, 0], [2, 3]]])
        for corners in Any[[(0, 0), (1, 0)], Set([(0, 0), (1, 0)]), CartesianIndices((2, 2)), [CartesianIndex(1, 1)]]
            cube_size(corners)
            from_points(corners)
        end
        from_points(triangle; limit = 1000)
        least_degree(triangle)
        least_degree(triangle; total = true)
        cube_size_batch([triangle])
        width_batch([triangle])

        foreach(ask_about_lattice, Any[from_cell(cell), from_cell(cell / 2), from_gram([2 1; 1 2])])
        minimum_images(from_cell(cell / 2), [0.25 0.5])
        reduce_cells(reshape(cell / 2, 2, 2, 1))

        reduce_basis(h -> sum(abs, h), 2)
        reduce_basis(h -> sum(abs, h) / 2, 2)
        for make in (from_support, from_norm, from_exact_norm)
            width(make(h -> sum(abs, h), 2))
        end
        width(from_maximiser(h -> sign.(h), 2))
        basis(from_real_norm(x -> sum(abs, x), cell / 2))

        ask_about_programs()
    end
    return nothing
end

precompile(admit_if_algebra, (Base.PkgId,))

if ccall(:jl_generating_output, Cint, ()) == 1
    # A cache that was written without the library would lack this code, and would still be used once the library is there.
    open_library() === nothing ? run_workload() : __precompile__(false)
end
