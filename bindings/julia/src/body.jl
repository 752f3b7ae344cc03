# Bodies and the questions about them. latsize.h describes each in full.

"A convex body, a unit ball or a lattice. It frees itself."
mutable struct Body
    const handle::Ptr{Cvoid}
    const dim::Int
    const support::Union{Nothing,Relay}
end

# ccall keeps what it converts alive, so a body outlives each call that it is passed to.
Base.cconvert(::Type{Ptr{Cvoid}}, body::Body) = body
Base.unsafe_convert(::Type{Ptr{Cvoid}}, body::Body) = body.handle
Base.show(io::IO, body::Body) = print(io, "LatSize.Body of dimension ", body.dim)

function construct(f, arguments...; support::Union{Nothing,Relay} = nothing)::Body
    out = Ref{Ptr{Cvoid}}(C_NULL)
    checked(f, arguments..., out)
    return finalizer(body -> latsize_body_free(body.handle), Body(out[], latsize_body_dim(out[]), support))
end

"The dimension is the length of a row, less `extra` entries."
function of_rows(f, rows::AbstractVecOrMat, extra::Int, rest...)::Body
    entries, height, columns = flatten(rows)
    return with_numbers((kind, data) -> construct(f, max(columns - extra, 0), kind, data, height, rest...), entries)
end

from_points(rows::AbstractVecOrMat)::Body = of_rows(latsize_body_from_points, rows, 0)
from_ball_vertices(rows::AbstractVecOrMat)::Body = of_rows(latsize_body_from_ball_vertices, rows, 0)
from_ball_inequalities(rows::AbstractVecOrMat)::Body = of_rows(latsize_body_from_ball_inequalities, rows, 1)

"Rows (b, a) say b + a⋅x ≥ 0, and the first `equations` of them b + a⋅x = 0."
function from_inequalities(rows::AbstractVecOrMat; equations::Integer = 0)::Body
    return of_rows(latsize_body_from_inequalities, rows, 1, equations)
end

"The body over which `support(h)` is the greatest h⋅x."
function from_support(support, dim::Integer)::Body
    relay = Relay(support)
    return construct(latsize_body_from_support, dim, double_callback(), context(relay); support = relay)
end

"The lattice that the rows span, under the `norm` `:euclidean`, `:sum` or `:max`."
function from_cell(rows::AbstractVecOrMat; norm::Symbol = :euclidean)::Body
    entries, height, columns = flatten(rows)
    constant = (euclidean = LATSIZE_NORM_EUCLIDEAN, sum = LATSIZE_NORM_SUM, max = LATSIZE_NORM_MAX)[norm]
    return with_numbers((kind, data) -> construct(latsize_body_from_cell, height, kind, data, columns, constant), entries)
end

function from_gram(gram::AbstractVecOrMat)::Body
    entries, height, columns = flatten(gram)
    height == columns || throw(DimensionMismatch("a Gram matrix must be square"))
    return with_numbers((kind, data) -> construct(latsize_body_from_gram, height, kind, data), entries)
end

"Asks a question, and gives every part of its result. A size that is not proved still has one."
function ask(f, dim::Int, arguments...)::NamedTuple
    out = Ref{Ptr{Cvoid}}(C_NULL)
    try
        checked(f, arguments..., out)
    catch failure
        is_spent = failure isa LatSizeError && failure.status == LATSIZE_LIMIT_REACHED
        if !is_spent || latsize_result_count(out[], LATSIZE_SHIFT) == 0
            latsize_result_free(out[])
            rethrow()
        end
    end
    part(which::Integer) = numbers(out[], which)
    affine(matrix::Integer, shift::Integer) = (matrix = unflatten(part(matrix), dim), shift = part(shift))
    try
        return (
            values = part(LATSIZE_VALUES),
            minima = part(LATSIZE_MINIMA),
            bounds = part(LATSIZE_BOUNDS),
            cell = part(LATSIZE_CELL),
            map = affine(LATSIZE_MATRIX, LATSIZE_SHIFT),
            inverse = affine(LATSIZE_INVERSE_MATRIX, LATSIZE_INVERSE_SHIFT),
        )
    finally
        latsize_result_free(out[])
    end
end

"The norm of a vector. For a convex body that is its width along it."
function norm_of(body::Body, h::AbstractVector)
    length(h) == body.dim || throw(DimensionMismatch("the vector must have $(body.dim) entries"))
    return with_numbers((kind, data) -> ask(latsize_body_norm, body.dim, body, kind, data), collect(h)).values[1]
end

"A Minkowski basis as `(; matrix, norms, cell)`."
function basis(body::Body)::NamedTuple
    answer = ask(latsize_body_basis, body.dim, body)
    cell = isempty(answer.cell) ? nothing : unflatten(answer.cell, length(answer.cell) ÷ body.dim)
    return (matrix = answer.map.matrix, norms = answer.values, cell = cell)
end

"The successive minima as `(; norms, vectors)`."
function minima(body::Body)::NamedTuple
    answer = ask(latsize_body_minima, body.dim, body)
    return (norms = answer.values, vectors = answer.map.matrix)
end

"The lattice width as `(; width, directions)`."
function width(body::Body)::NamedTuple
    answer = ask(latsize_body_width, body.dim, body)
    return (width = answer.values[1], directions = answer.map.matrix)
end

"The points that a body was given, or the vertices of its inequalities."
points(body::Body)::Matrix = ask(latsize_body_points, body.dim, body).map.matrix

"The smallest box as `(; widths, minima, map, inverse)`. A map takes `x` to `matrix * x + shift`."
function smallest_box(body::Body)::NamedTuple
    answer = ask(latsize_body_box, body.dim, body)
    return (widths = answer.values, minima = answer.minima, map = answer.map, inverse = answer.inverse)
end

"The smallest box of points as `(; widths, minima, matrix, shift)`."
function cube_size(rows::AbstractVecOrMat)::NamedTuple
    box = smallest_box(from_points(rows))
    return (widths = box.widths, minima = box.minima, matrix = box.map.matrix, shift = box.map.shift)
end

function as_size(answer::NamedTuple)::NamedTuple
    proved = isempty(answer.values) ? nothing : answer.values[1]
    return (size = proved, lower = answer.bounds[1], upper = answer.bounds[2], map = answer.map, inverse = answer.inverse)
end

"The simplex size as `(; size, lower, upper, map, inverse)`. `size` is `nothing` if it is not proved."
simplex_size(body::Body; limit::Integer = 0)::NamedTuple = as_size(ask(latsize_body_simplex, body.dim, body, limit))

"The least degree of a Laurent polynomial with these exponent vectors, in the form of `simplex_size`."
function least_degree(exponents::AbstractVecOrMat; total::Bool = false, limit::Integer = 0)::NamedTuple
    entries, height, dim = flatten(exponents)
    degree = total ? LATSIZE_DEGREE_TOTAL : LATSIZE_DEGREE_PARTIAL
    return as_size(ask(latsize_least_degree, dim, dim, Vector{Int64}(entries), height, degree, limit))
end

function relay_vector(address::Ptr{Cvoid}, result::Ptr{Cvoid})::Cint
    return relayed(address) do visit
        visit(numbers(result, LATSIZE_MATRIX), numbers(result, LATSIZE_VALUES)[1]) === false ? 1 : 0
    end
end

"Calls `visit(h, norm)` on one of each pair ±h of norm at most `bound`, until it returns `false`."
function short_vectors(visit, body::Body, bound)::Nothing
    relay, callback = Relay(visit), @cfunction(relay_vector, Cint, (Ptr{Cvoid}, Ptr{Cvoid}))
    GC.@preserve relay begin
        with_numbers([bound]) do kind, data
            checked(latsize_body_short_vectors, body, kind, data, callback, context(relay); allowed = LATSIZE_STOPPED)
        end
    end
    return nothing
end
