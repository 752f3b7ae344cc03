# What a Julia user expects of any package: its values broadcast and convert, and it takes the collections at hand.

const FUNCTIONS = (LatSize.CONSTRUCTORS..., LatSize.QUESTIONS..., LatSize.BATCHES..., :apply, :compose, :cube_size, :least_degree, :reduce_basis)

@testset "a user's named tuple prints as it did before the package was loaded" begin
    for own in ((point = BigInt[1], value = 2), (vector = BigInt[1], width = 2), (norms = [1], vectors = BigInt[1 2]))
        @test repr(MIME"text/plain"(), own) == repr(own)
    end
    @test cube_size(TRIANGLE) isa NamedTuple{(:widths, :minima, :matrix, :shift)}
end

@testset "no function has a method for any arguments" begin
    # Anything may be callable, so these cannot name the type of their first argument.
    with_callback = (
        :reduce_basis, :from_support, :from_norm, :from_exact_norm, :from_real_norm, :from_maximiser, :from_exact_maximiser,
        :short_vectors, :close_vectors, :integer_points, :interior_points, :certify,
    )
    for name in FUNCTIONS
        f = getfield(LatSize, name)
        @test !any(count -> hasmethod(f, NTuple{count,Symbol}), 0:9)
        for method in methods(f)
            @test !(Any in Base.unwrap_unionall(method.sig).parameters[(name in with_callback ? 3 : 2):end])
        end
        if name in LatSize.QUESTIONS
            @test !any(count -> hasmethod(f, NTuple{count,Matrix{Int}}), 1:4)
        end
    end
    @test hasmethod(LatSize.width, Tuple{typeof(LatSize.from_points(TRIANGLE))})
    @test !hasmethod(length, Tuple{LatSize.Width{BigInt},Int})
end

@testset "a body, a width and a normal form broadcast as one value" begin
    body = LatSize.from_points(TRIANGLE)
    @test LatSize.norm.(body, [[1, 0], [0, 1]]) == [2, 3]
    forms = LatSize.normal_form.([body, LatSize.from_points([0 0; 1 0; 0 1])])
    @test (forms .== forms[1]) == [true, false]
    @test (LatSize.width.([body, body]) .== LatSize.width(body)) == [true, true]
end

@testset "a width is read as a named tuple is" begin
    found = LatSize.width(LatSize.from_points(TRIANGLE))
    (; width, directions) = found
    @test found[1] == found[:width] == found[begin] == get(found, :width, 0) == width && found[end] == directions
    @test haskey(found, :directions) && keys(found) == (:width, :directions) && values(found) == (found...,) == (width, directions)
    @test merge(found, (id = 1,)) == (; found..., id = 1) == (; width, directions, id = 1) && Dict(pairs(found))[:width] == 2
end

@testset "a rational root converts, and any other is refused" begin
    Sqrt = LatSize.Sqrt
    @test Int(Sqrt(4)) === 2 && Int8(-Sqrt(9)) === Int8(-3) && Bool(Sqrt(1)) && Int[Sqrt(4)] == [2]
    @test BigInt(Sqrt(big(10)^80)) == Integer(Sqrt(big(10)^80)) == big(10)^40
    @test Rational{Int}(Sqrt(9 // 4)) === 3 // 2 && Rational(-Sqrt(1 // 4)) == -1 // 2 && Rational{BigInt}(Sqrt(4)) == 2
    @test isinteger(Sqrt(4)) && !isinteger(Sqrt(2)) && !isinteger(Sqrt(1 // 4)) && !isinteger(Sqrt(big(10)^80 + 1))
    for (T, root) in ((Int, Sqrt(2)), (Int, Sqrt(1 // 4)), (UInt, -Sqrt(4)), (Bool, Sqrt(4)), (Rational, Sqrt(2)), (Rational{Int}, Sqrt(2)))
        @test_throws InexactError T(root)
    end
end

@testset "a collection of points is taken" begin
    corners = [(0, 0), (1, 0), (2, 3)]
    for make in (Set, Tuple, Iterators.Stateful, rows -> (collect(row) for row in rows), rows -> ((x for x in row) for row in rows), rows -> values(Dict(pairs(rows))))
        @test cube_size(make(corners)).widths == [2, 2]
        @test LatSize.width(LatSize.from_points(make(corners))).width isa BigInt
        @test least_degree(make(corners); total = true).size == 3
        @test LatSize.width_batch([make(corners)]) == [2]
        @test LatSize.fit(LatSize.from_points(TRIANGLE), make(corners)).size == 1
    end
    @test cube_size([x, y] for x in 0:3 for y in 0:3 if x + y <= 2).widths == [2, 2]
    @test cube_size(Iterators.product(0:1, 0:2, 0:3)).widths == [1, 2, 3]
    @test cube_size((x, y) for x in 0:1, y in 0:4).widths == [1, 4]
    @test cube_size(TRIANGLE[i, j] for i in 1:3, j in 1:2) == cube_size(TRIANGLE)
    @test cube_size(Set([2, 9])).widths == [7]
    @test LatSize.basis(LatSize.from_cell(row for row in ([1, 0], [7, 2]))).cell == [1 0; 0 2]
    @test LatSize.integer_count(LatSize.from_constraints([[6, 11]], -Inf, 50)) == 26
end

@testset "Cartesian indices are points" begin
    mask = Bool[1 0 0; 1 1 0; 1 1 1]
    @test cube_size(CartesianIndices((2, 4))).widths == [1, 3] && cube_size(CartesianIndices((2, 3, 4))).widths == [1, 2, 3]
    @test cube_size(CartesianIndices((5,))).widths == [4]
    for points in (findall(mask), Set(findall(mask)), Iterators.filter(i -> mask[i], CartesianIndices(mask)))
        @test LatSize.integer_count(LatSize.from_points(points)) == 6 && LatSize.width_batch([points]) == [2]
    end
    corners = findall(mask)
    @test LatSize.width(LatSize.from_exact_maximiser(h -> argmax(i -> h[1] * i[1] + h[2] * i[2], corners), 2)).width == 2
end

@testset "a tuple, a Cartesian index or a generator is a vector" begin
    cell, coins = LatSize.from_cell([4 0; 1001 3]), LatSize.from_constraints([6 11], -Inf, 50)
    near(target) = (found = []; LatSize.close_vectors((h, _) -> push!(found, h), cell, target, 3); found)
    for make in (Tuple, entries -> CartesianIndex(entries...), entries -> Iterators.Stateful(entries), entries -> (x for x in entries))
        @test LatSize.closest(cell, make([2, 3])) == LatSize.closest(cell, [2, 3])
        @test LatSize.closest(cell, [2, 3]; lower = make([0, 0]), upper = make([9, 9])).vector == [0, 0]
        @test LatSize.nearest_vectors(cell, make([2, 3]), 2) == LatSize.nearest_vectors(cell, [2, 3], 2)
        @test near(make([2, 3])) == near([2, 3]) != []
        @test LatSize.norm(cell, make([1, 0])) == 4
        @test LatSize.integer_maximum(coins, make([5, 9])).value == only(LatSize.solve(coins, make([5, 9]); start = make([0, 0]))).value == 41
        @test LatSize.certify((_, _) -> true, coins, make([5, 9])).value == 41
        @test LatSize.Unbounded(make([1, 2])).ray == [1, 2]
        @test LatSize.basis(LatSize.from_lengths_and_angles(make([1, 2, 3]), make([90, 90, 90]))).norms ≈ [1, 2, 3]
    end
    @test LatSize.closest(cell, (2.5, 2)) == LatSize.closest(cell, [2.5, 2])
    @test LatSize.closest(LatSize.from_cell([4.0 0; 1001 3]), (2.5, 2)).vector == [1, 3]
    # A vector of these two would round the integer.
    @test LatSize.closest(LatSize.from_cell([1 0; 0 1]), (2^60 + 1, 0.25)).vector == [2^60 + 1, 0]
    @test_throws DimensionMismatch LatSize.norm(cell, (1, 2, 3))
end

@testset "a bound on coefficients is kept, or refused by name" begin
    square, far = LatSize.from_cell([1 0; 0 1]), big(10)^30
    @test LatSize.closest(square, [5, -7]; lower = -far, upper = (3.0, far)).vector == [3, -7]
    @test LatSize.closest(square, [far, 0]; upper = far).vector == [far, 0]
    @test_throws "upper does not fit in 64 bits" LatSize.closest(square, [far + 1, 0]; upper = far)
    @test_throws "lower does not fit in 64 bits" LatSize.closest(square, [0, 0]; lower = far)
    @test_throws "is an integer, not 2.5" LatSize.closest(square, [0, 0]; upper = 2.5)
    @test_throws "is an integer, not Inf" LatSize.closest(square, [0, 0]; lower = Inf)
end

@testset "an answer prints as a plain named tuple, without its type" begin
    cell, gram, triangle = LatSize.from_cell([4 0; 1001 3]), LatSize.from_gram([2 1; 1 2]), LatSize.from_points(TRIANGLE)
    @test replace(repr(LatSize.closest(cell, [2, 2])), "BigInt" => "") == "(coefficients = [-250, 1], vector = [1, 3], distance = Sqrt(2))"
    answers = (
        LatSize.closest(gram, [1, 2]), LatSize.basis(cell), LatSize.basis(gram), LatSize.direction(cell, 9),
        LatSize.simplex_size(triangle), LatSize.fit(triangle, :cube), least_degree(TRIANGLE), LatSize.quick_basis(cell),
        LatSize.smallest_box(triangle), LatSize.hull(triangle), LatSize.minima(cell), LatSize.integer_maximum(triangle, [1, 1]),
    )
    for found in answers
        @test found isa NamedTuple && !contains(repr(MIME"text/plain"(), found), "NamedTuple")
    end
end

@testset "a root has the conversions of a real number" begin
    Sqrt = LatSize.Sqrt
    @test big(Sqrt(2)) == sqrt(big(2)) && big(-Sqrt(9 // 4)) == -1.5 && big(Sqrt(0)) == 0 && big(Sqrt(1 // 0)) == Inf
    @test big(Sqrt) == BigFloat && big.(Real[Sqrt(4), 1]) == [2, 1] && widen(Sqrt(2)) == Sqrt(2)
    @test BigFloat(Sqrt(2); precision = 999) == setprecision(() -> sqrt(big(2)), 999)
    for root in (Sqrt(2), -Sqrt(1 // 9), Sqrt(3 // big(10)^99), Sqrt(big(4)^300 + 1))
        below, above = BigFloat(root, RoundDown), BigFloat(root, RoundUp)
        @test below < root < above == nextfloat(below)
    end
    @test Float64(Sqrt(2)) === sqrt(2) && Float32(-Sqrt(3)) === -sqrt(3.0f0)
    @test sign.([-Sqrt(2), Sqrt(0), Sqrt(2)]) == [-1, 0, 1]
    @test Sqrt(2) // 2 == 1 // Sqrt(2) == Sqrt(2) // Sqrt(4) == Sqrt(1 // 2)
    @test rationalize(Sqrt(2); tol = 0.01) == 17 // 12 && (numerator(Sqrt(4 // 9)), denominator(Sqrt(4 // 9))) == (2, 3)
end

@testset "what is no collection of points is refused" begin
    for wrong in (3, "0 0", nothing, sin, Dict(0 => 1))
        @test_throws MethodError LatSize.from_points(wrong)
        @test_throws ArgumentError LatSize.from_points(TRIANGLE; start = something(wrong, :none))
    end
    for wrong in ([Set([0, 1]), Set([2, 3])], ['a' 'b'; 'c' 'd'], [:a, :b], ["12", "34"], zeros(2, 2, 2))
        @test_throws ArgumentError LatSize.from_points(wrong)
    end
    @test_throws DimensionMismatch LatSize.from_points(Set([(0, 0), (1, 2, 3)]))
    @test_throws LatSizeError LatSize.from_points(Set{Tuple{Int,Int}}())
    @test_throws ArgumentError LatSize.from_constraints([6, 11], -Inf, 50)
end

@testset "a set is refused where the order of its items matters" begin
    rows, gram, segment = [[1, 0], [0, 2], [1, 1]], [[2, 1], [1, 3]], [[0, 1, -1], [0, 1, 0], [3, 0, -1]]
    cell = LatSize.from_cell(gram)
    @test LatSize.integer_count(LatSize.from_constraints(rows, -Inf, [1, 2, 9])) == 4
    @test LatSize.integer_count(LatSize.from_inequalities(segment; equations = 1)) == 4
    for make in (Set, items -> (x for x in Set(items)), items -> values(Dict(pairs(items))), items -> Iterators.take(Iterators.map(first, zip(Set(items))), 9))
        @test_throws "the order of" LatSize.from_constraints(make(rows), -Inf, [1, 2, 9])
        for constructor in (LatSize.from_inequalities, LatSize.from_polyhedron)
            @test_throws "the order of" constructor(make(segment); equations = 1)
            @test LatSize.integer_count(constructor(make([[0, 1], [3, -1]]))) == 4
        end
        for constructor in (LatSize.from_cell, LatSize.from_gram, LatSize.from_generators, given -> LatSize.from_real_norm(x -> sum(abs, x), given))
            @test_throws "the order of" constructor(make(gram))
        end
        @test_throws "the order of" LatSize.from_cell(gram; pbc = make([true, false]))
        @test_throws "the order of" LatSize.from_points(TRIANGLE; start = make([[1, 0], [0, 1]]))
        @test_throws "the order of" reduce_basis(skew, 2; start = make(gram))
        @test_throws "the order of" LatSize.closest(cell, [0, 0]; lower = make([1, 2]))
        @test_throws "the order of" LatSize.minimum_images(cell, make(rows))
        @test LatSize.norm(LatSize.from_ball_vertices(make([[1], [-1]])), [3]) == 3
        @test LatSize.norm(LatSize.from_ball_inequalities(make([[1, 1], [1, -1]])), [3]) == 3
    end
    @test_throws "the order of" LatSize.width_batch(Set([TRIANGLE]))
    @test LatSize.width_batch(values(Dict(:a => TRIANGLE))) == [2]
end

@testset "integers beside floats are floats, unless that would round one" begin
    for rows in ([(1, 0), (0.5, sqrt(3) / 2)], Any[1 0; 0.5 sqrt(3) / 2], [Real[big(1), false], [0.5, sqrt(3) / 2]])
        cell = LatSize.from_cell(rows)
        @test cell isa LatSize.Body{Float64,Float64} && LatSize.normal_form(cell).automorphisms == 12
    end
    @test LatSize.from_real_norm(x -> sum(abs, x), [(1, 0), (0.5, 2)]) isa LatSize.Body{Float64,Float64}
    @test LatSize.basis(LatSize.from_gram([(1, 0.1 + 0.2), (0.3, 1)])).norms == [1, 1]
    @test LatSize.width(LatSize.from_cell([(2^24 + 1, 0), (0, 2.0f0^30)])).width === 2.0^24 + 1
    @test LatSize.integer_count(LatSize.from_points([(0,), (prevfloat(3.0f0),)])) == 4
    @test LatSize.basis(LatSize.from_cell([(2^53 + 1, 0), (0, 0.5)])).norms == [1 // 2, 2^53 + 1]
    @test LatSize.basis(LatSize.from_cell([(1 // 3, 0), (0, 0.5)])).norms == [1 // 3, 1 // 2]
end

@testset "anything with a matrix and a shift is a map, and floats are rounded once" begin
    same(a, b) = a == b && typeof(a) == typeof(b)
    box, shear = cube_size(TRIANGLE), (matrix = [1 1; 0 1], shift = (1, 0))
    @test same(LatSize.apply(box, TRIANGLE), BigInt[0 1; 1 0; 2 2])
    @test same(LatSize.apply(shear, [["1/2", "0.25"]]), Rational{BigInt}[7//4 1//4])
    @test same(LatSize.apply(shear, [1e16 -1e16]), [1.0 -1e16]) && same(LatSize.apply(shear, [1e16 1.0]), [1e16 + 2 1.0])
    @test same(LatSize.apply(shear, [(0.5f0, 1)]), [2.5 1.0]) && same(LatSize.apply(shear, zeros(Int, 0, 2)), zeros(BigInt, 0, 2))
    @test LatSize.apply(shear, [(0.5, 1 // 3)]) == [11//6 1//3] && LatSize.apply(shear, [typemax(Int) 1])[1] == big(2)^63 + 1
    half = (matrix = [[0, 1], [1, 0]], shift = [0.5, 0.0])
    @test same(LatSize.apply(half, [1 2]), [2.5 1.0])
    @test same(LatSize.compose(shear, shear), (matrix = BigInt[1 2; 0 1], shift = BigInt[2, 0]))
    @test same(LatSize.compose(shear, half), (matrix = BigInt[1 1; 1 0], shift = [1.5, 0.0]))
    @test LatSize.apply(LatSize.compose(shear, box), TRIANGLE) == LatSize.apply(shear, LatSize.apply(box, TRIANGLE))
    @test_throws "a matrix and a shift" LatSize.apply((matrix = [1 0; 0 1],), TRIANGLE)
    @test_throws "pass the `map`" LatSize.apply(LatSize.normal_form(LatSize.from_points(TRIANGLE)), TRIANGLE)
    @test_throws "in a list" LatSize.apply(shear, (2, 3))
    @test_throws "the order of" LatSize.apply(shear, Set([(0, 0), (1, 2)]))
    @test_throws DimensionMismatch LatSize.apply(shear, [1 2 3])
    @test_throws DimensionMismatch LatSize.compose(shear, cube_size([0, 5]))
    @test_throws LatSizeError LatSize.apply((matrix = [2 0; 0 1], shift = (0, 0)), TRIANGLE)
end

@testset "an exact displacement is wrapped before it is rounded" begin
    for cell in (LatSize.from_cell([4 0; 1001 3]), LatSize.from_cell([4.0 0; 1001 3]), LatSize.from_generators([4 0; 1 3; 5 3]))
        found = LatSize.minimum_images(cell, [(2^60 + 1, 0.25), (1, 0), (10^17 + 1 // 3, "1/2")])
        @test found.images == [1 0.25; 1 0; 1/3 0.5]
    end
    @test LatSize.minimum_images(LatSize.from_cell([[0.1]]), [2^55 + 1]).images[1] == Float64(rem(2^55 + 1, Rational{BigInt}(0.1), RoundNearest))
    @test LatSize.minimum_images(LatSize.from_cell([[4]]), [2^60 + 1]).coefficients[1] == 2^58
    @test_throws "use closest" LatSize.minimum_images(LatSize.from_cell([[4]]), [big(10)^30 + 1])
end
