# What a polytope is and what it fits into, and maps as things to compute with. latsize.h describes each in full.

const SHAPES = (cube = LATSIZE_SHAPE_CUBE, simplex = LATSIZE_SHAPE_SIMPLEX, cross_polytope = LATSIZE_SHAPE_CROSS_POLYTOPE)

fit_of(::Type{T}, result::Ptr{Cvoid}, dim::Int) where {T} = (; size_of(T, result, dim)..., dilate = rows_of(T, result, LATSIZE_FORM, dim))

"""
    fit(body, shape; integer_shift = false) -> (; size, lower, upper, map, inverse, dilate)

The least l with a unimodular image in l times a shape, in up to 8 dimensions. The shape is `:cube`, `:simplex`,
`:cross_polytope`, a solid body, or its points. `size` is `nothing` if the search reached the body's limit.
The rows of `dilate` are the vertices of `upper` times the shape.
"""
function fit(body::Body{T}, shape::Symbol; integer_shift::Bool = false) where {T<:Real}
    haskey(SHAPES, shape) || throw(ArgumentError("the shape is :cube, :simplex or :cross_polytope, not :$shape"))
    return ask(result -> fit_of(divided(T), result, body.dim), latsize_body_fit, body, SHAPES[shape], C_NULL, integer_shift)
end

function fit(body::Body{T}, shape::Body; integer_shift::Bool = false) where {T<:Real}
    read(result) = fit_of(divided(T), result, body.dim)
    return holding(handle -> ask(read, latsize_body_fit, body, LATSIZE_SHAPE_POLYTOPE, handle, integer_shift), shape)
end

fit(body::Body, shape::Rows; integer_shift::Bool = false) = fit(body, from_points(shape); integer_shift)

"""
    hull(body) -> (; vertices, facets, equations)

The vertices of a polytope, and rows (b, a) of coprime integers that say b + a⋅x ≥ 0 and b + a⋅x = 0. A float stands for
the simple fraction that it rounds.
"""
function hull(body::Body{T}) where {T}
    return ask(latsize_body_hull, body) do result
        vertices = rows_of(T == BigInt ? BigInt : Fraction, result, LATSIZE_MATRIX, body.dim)
        facets, equations = (rows_of(BigInt, result, part, body.dim + 1) for part in (LATSIZE_FACETS, LATSIZE_EQUATIONS))
        (; vertices, facets, equations)
    end
end

"""
    interior_point(body)

One integer point of the relative interior, which is the interior within the affine hull, or `nothing`.
"""
function interior_point(body::Body)::Union{Nothing,Vector{BigInt}}
    return ask(result -> or_nothing(numbers(BigInt, result, LATSIZE_MATRIX)), latsize_body_interior_point, body)
end

"""
    is_hollow(body)

Whether the relative interior has no integer point.
"""
is_hollow(body::Body)::Bool = interior_point(body) === nothing

"""
    interior_count(body)

The number of integer points of the relative interior.
"""
interior_count(body::Body)::BigInt = ask(result -> numbers(BigInt, result, LATSIZE_VALUES)[1], latsize_body_interior_count, body)

"Calls `visit(point)` on each integer point of the relative interior, until it returns `false`."
interior_points(visit, body::Body)::Nothing = list((point, _) -> visit(point), latsize_body_interior_points, body)

"""
    interior_points(body)

All integer points of the relative interior.
"""
function interior_points(body::Body)::Vector{Vector{BigInt}}
    found = Vector{BigInt}[]
    interior_points(point -> push!(found, point), body)
    return found
end

"""
    automorphisms(body; linear = false) -> Vector of (; matrix, shift)

Maps of a body to itself that generate all those that `normal_form` counts. They are affine, unless `linear` is true.
"""
function automorphisms(body::Body; linear::Bool = false)::Vector{Map{BigInt}}
    dim = body.dim
    rows = ask(result -> rows_of(BigInt, result, LATSIZE_GENERATORS, dim), latsize_body_automorphisms, body, linear)
    return [(matrix = rows[(last - dim):(last - 1), :], shift = rows[last, :]) for last in (dim + 1):(dim + 1):size(rows, 1)]
end

"A named tuple or an answer that has a `matrix` and a `shift`."
const MapLike = Union{NamedTuple,NormalForm}

"The entries of a map as the library takes them, and those of its shift alone."
function entries_of_map(map::MapLike)::Tuple{Vector,Vector}
    hasproperty(map, :matrix) && hasproperty(map, :shift) || throw(ArgumentError("a map has a matrix and a shift$(hasproperty(map, :map) ? ": pass the `map` of this answer" : "")"))
    (entries, height, columns), shift = flatten(ordered(map.matrix, "the rows of a map")), entries_of(map.shift)
    height == columns == length(shift) || throw(DimensionMismatch("a map has a square matrix, and a shift with an entry for each row"))
    return Any[entries; shift], shift
end

"Gives `work(result)` for a `latsize_result` that holds the map with these entries."
function with_map(work::F, entries::Vector, dim::Int) where {F}
    return answer(work, (out, detail) -> with_numbers((kind, data) -> latsize_result_from_map(dim, kind, data, out, detail), entries), dim)
end

"The type of the images of these entries under a map with this shift."
function image_type(entries::Vector, shift::Vector)::Type
    are_floats = !isempty(entries) && all(x -> x isa Double, unmixed(entries))
    (are_floats || any(x -> x isa Double, shift)) && return Float64
    return all(x -> x isa Integer, entries) && all(x -> x isa Integer, shift) ? BigInt : Fraction
end

"""
    compose(second, first) -> (; matrix, shift)

The map `first`, followed by `second`, in the order of `∘`. Each is a map as in `apply`.
"""
function compose(second::MapLike, first::MapLike)
    (outer, outer_shift), (inner, inner_shift) = entries_of_map(second), entries_of_map(first)
    dim, T = length(inner_shift), image_type(inner_shift, outer_shift)
    length(outer_shift) == dim || throw(DimensionMismatch("the two maps have the dimensions $(length(outer_shift)) and $dim"))
    return with_map(inner, dim) do before
        with_map(after -> answer(result -> map_of(T, result, dim), (out...) -> latsize_result_then(before, after, out...), dim), outer, dim)
    end
end

"""
    apply(map, points)

The images of some points, as rows. The map is a named tuple with a unimodular `matrix` and a `shift`, such as an answer of
`cube_size`. Each image is computed exactly. It is rounded once to `Float64` if the points or the shift are floats no longer than that.
"""
function apply(map::MapLike, points::Rows)::Matrix
    (given, shift), (entries, count, columns) = entries_of_map(map), flatten(ordered(points, "the points of apply"))
    dim, T = length(shift), image_type(entries, shift)
    count == 0 && return Matrix{T}(undef, 0, dim)
    hint = columns == 1 && count == dim ? ": put a single point in a list" : ""
    columns == dim || throw(DimensionMismatch("a point has $columns entries, and the map has dimension $dim$hint"))
    return with_map(given, dim) do held
        question(out, detail) = with_numbers((kind, data) -> latsize_result_apply(held, kind, data, count, out, detail), entries)
        answer(result -> rows_of(T, result, LATSIZE_MATRIX, dim), question, dim)
    end
end
