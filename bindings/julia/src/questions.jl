# The questions about a body. latsize.h describes each in full.
#
# Julia prints the whole type of a named tuple in which a field is declared as a union. So an answer whose field may be
# `nothing` is made in two branches, each of a concrete type.

"Runs `question(result, error)`, and gives `read(result)`. A size that is not proved is still an answer."
function answer(read::R, question::Q, dim::Int) where {R,Q}
    out = Ref{Ptr{Cvoid}}(C_NULL)
    try
        failure = failure_of(detail -> question(out, detail))
        if failure !== nothing && latsize_result_count(out[], LATSIZE_SHIFT) == 0
            throw(LatSizeError(failure.status, failure.message, nothing, out[] == C_NULL ? nothing : progress_of(out[], dim)))
        end
        return read(out[])
    finally
        latsize_result_free(out[])
    end
end

function ask(read::R, question::Q, body::Body, arguments...) where {R,Q}
    return answer(read, (out, detail) -> holding(handle -> question(handle, arguments..., out, detail), body), body.dim)
end

"The same for a question that takes some numbers."
function ask_about(read::R, question::Q, body::Body, entries::Vector, more...) where {R,Q}
    return ask(read, (handle, out, detail) -> with_numbers((kind, data) -> question(handle, kind, data, more..., out, detail), entries), body)
end

vectors_of(result::Ptr{Cvoid}, dim::Int)::Matrix{BigInt} = rows_of(BigInt, result, LATSIZE_MATRIX, dim)
map_of(::Type{T}, result::Ptr{Cvoid}, dim::Int) where {T} = (matrix = vectors_of(result, dim), shift = numbers(T, result, LATSIZE_SHIFT))

function inverse_of(::Type{T}, result::Ptr{Cvoid}, dim::Int) where {T}
    return (matrix = rows_of(BigInt, result, LATSIZE_INVERSE_MATRIX, dim), shift = numbers(T, result, LATSIZE_INVERSE_SHIFT))
end

# fatou-ignore undefined-name: the linter does not see that `where` binds `T` here.
const Map = NamedTuple{(:matrix, :shift),Tuple{Matrix{BigInt},Vector{T}}} where {T}

"The type of the norm of a vector that is not integral."
divided(::Type{L}) where {L} = L
divided(::Type{BigInt}) = Fraction

or_nothing(entries::AbstractArray) = isempty(entries) ? nothing : entries

"""
    norm_of(body, h)

The norm of the vector `h`, which need not be integral. For a convex body that is its width along it.
"""
function norm_of(body::Body{T,L}, h::Row) where {T,L}
    entries = entries_of(h, body.dim)
    return ask_about(result -> numbers(eltype(entries) <: Integer ? L : divided(L), result, LATSIZE_VALUES)[1], latsize_body_norm, body, entries)
end

"""
    basis(body) -> (; matrix, norms, cell)

A Minkowski basis, shortest row first: each row is a shortest vector that, with those before it, extends to a basis.
For a cell, `cell` is `matrix` times the given rows.
"""
function basis(body::Body{T,L}) where {T,L}
    return ask(latsize_body_basis, body) do result
        matrix, norms, cell = vectors_of(result, body.dim), numbers(L, result, LATSIZE_VALUES), rows_of(T, result, LATSIZE_CELL, body.space_dim)
        isempty(cell) ? (; matrix, norms, cell = nothing) : (; matrix, norms, cell)
    end
end

"""
    minima(body) -> (; norms, vectors)

The successive minima, and independent rows that attain them. The k-th is the least norm that k independent vectors stay within.
"""
function minima(body::Body{T,L}) where {T,L}
    return ask(result -> (norms = numbers(L, result, LATSIZE_VALUES), vectors = vectors_of(result, body.dim)), latsize_body_minima, body)
end

"""
    width(body) -> Width

The lattice width, or the least norm of a lattice, and as rows one of each pair ±h that attains it. A flat body gives 0,
and a basis of the directions of that width. At most 100,000 are listed, and `has_more` says that there are others.
"""
function width(body::Body{T,L}) where {T,L}
    return ask(latsize_body_width, body) do result
        fields = NamedTuple{(:width, :directions),Tuple{L,Matrix{BigInt}}}((numbers(L, result, LATSIZE_VALUES)[1], vectors_of(result, body.dim)))
        Width{L}(fields, latsize_result_has_more(result) != 0)
    end
end

"""
    direction(body, enough) -> (; vector, width)

The first direction found whose width is at most `enough`, or else one that attains the lattice width.
"""
function direction(body::Body{T,L}, enough::Entry) where {T,L}
    return ask_about(latsize_body_direction, body, [bound_of(enough)]) do result
        (vector = numbers(BigInt, result, LATSIZE_MATRIX), width = numbers(L, result, LATSIZE_VALUES)[1])
    end
end

"""
    points(body)

The points that a body was given, or the vertices of its inequalities, as rows.
"""
points(body::Body{T}) where {T} = ask(result -> rows_of(T, result, LATSIZE_MATRIX, body.dim), latsize_body_points, body)

"""
    smallest_box(body) -> (; widths, minima, map, inverse)

The smallest box that holds a unimodular image of a convex body. Its last width is the cube size. A map takes `x` to
`matrix * x + shift`.
"""
function smallest_box(body::Body{T,L}) where {T,L}
    return ask(latsize_body_box, body) do result
        widths, least = numbers(L, result, LATSIZE_VALUES), numbers(L, result, LATSIZE_MINIMA)
        (widths = widths, minima = least, map = map_of(T, result, body.dim), inverse = inverse_of(T, result, body.dim))
    end
end

function size_of(::Type{T}, result::Ptr{Cvoid}, dim::Int) where {T}
    # A lower bound need not be whole.
    proved, bounds = numbers(T, result, LATSIZE_VALUES), numbers(T == BigInt ? Fraction : T, result, LATSIZE_BOUNDS)
    lower::T, upper::T = T == BigInt ? ceil(BigInt, bounds[1]) : bounds[1], bounds[2]
    rest = (; lower, upper, map = map_of(T, result, dim), inverse = inverse_of(T, result, dim))
    return isempty(proved) ? (; size = nothing, rest...) : (; size = proved[1], rest...)
end

"""
    simplex_size(body; limit = 0) -> (; size, lower, upper, map, inverse)

The least l with a unimodular image in {x ≥ 0, Σx ≤ l}, for a body that spans up to 8 dimensions. `size` is `nothing` if the search
reached its `limit` of steps. `map` attains `upper`.
"""
simplex_size(body::Body{T}; limit::Integer = 0) where {T} = ask(result -> size_of(T, result, body.dim), latsize_body_simplex, body, limit)

"""
    least_degree(exponents; total = false, limit = 0, columns = nothing)

The least degree of a Laurent polynomial with these exponent vectors, in the form of `simplex_size`. It is the largest
degree in one variable, or the `total` degree.
"""
function least_degree(exponents::Rows; total::Bool = false, limit::Integer = 0, columns = nothing)
    entries, height, dim = flatten(as_points(exponents, columns))
    degree = total ? LATSIZE_DEGREE_TOTAL : LATSIZE_DEGREE_PARTIAL
    question(out, detail) = latsize_least_degree(dim, convert(Vector{Int64}, entries), height, degree, limit, out, detail)
    return answer(result -> size_of(BigInt, result, dim), question, dim)
end

"Nothing is within a negative root, as with any negative bound."
bound_of(x) = x isa Sqrt && x < 0 ? -1 : native(x)

"Runs `question(handle, visit, context, error)`."
function list(visit, question, body::Body{T,L})::Nothing where {T,L}
    goes_on, Norm = Ref(true), L == BigInt ? Real : L
    relay = Relay() do result
        goes_on[] = visit(numbers(BigInt, result, LATSIZE_MATRIX), numbers(Norm, result, LATSIZE_VALUES)[1]) !== false
    end
    failure = GC.@preserve relay holding(handle -> failure_of(detail -> question(handle, result_callback(), context(relay), detail)), body)
    return failure === nothing || !goes_on[] ? nothing : throw(failure)
end

"""
    short_vectors(visit, body, bound)

Calls `visit(h, norm)` on one of each pair ±h of norm at most `bound`, until it returns `false`. The order is not by norm.
"""
function short_vectors(visit, body::Body, bound::Entry)::Nothing
    question(handle, rest...) = with_numbers((kind, data) -> latsize_body_short_vectors(handle, kind, data, rest...), [bound_of(bound)])
    return list(visit, question, body)
end

"""
    short_vector_array(body, bound) -> (; vectors, norms)

The list of `short_vectors` as rows in `Int64`, with norms in `Float64`. It is far quicker.
"""
function short_vector_array(body::Body, bound::Entry)
    capacity, count = 1024, Ref{Csize_t}(0)
    while true
        vectors, norms = Vector{Int64}(undef, capacity * body.dim), Vector{Float64}(undef, capacity)
        failure = holding(body) do handle
            call(kind, data) = failure_of(detail -> latsize_body_short_vector_array(handle, kind, data, length(norms), vectors, norms, count, detail))
            with_numbers(call, [bound_of(bound)])
        end
        failure === nothing && return (vectors = unflatten(resize!(vectors, count[] * body.dim), body.dim), norms = resize!(norms, count[]))
        failure.status == LATSIZE_BUFFER_TOO_SMALL || throw(failure)
        capacity *= 4
    end
end

"One side of the bounds on coefficients, with `open` where there is none."
function ends_of(name::String, given, open::Float64, dim::Int)::Vector{Real}
    ends = Real[something(x, open) for x in (is_end(given) ? fill(native(given), dim) : entries_of(given, dim))]
    for x in ends
        x == open || isinteger(x) || throw(ArgumentError("$name bounds a coefficient, so it is an integer, not $x"))
        (open > 0 ? x >= typemin(Int64) : x <= typemax(Int64)) || throw(too_far(name))
    end
    return ends
end

too_far(name::String)::LatSizeError = LatSizeError(LATSIZE_OVERFLOW, "$name does not fit in 64 bits, and it binds: move the target by a lattice vector")

"The library takes the ends of its integers for no bound."
end_word(x::Real)::Int64 = x >= typemax(Int64) ? typemax(Int64) : x <= typemin(Int64) ? typemin(Int64) : Int64(x)

function closest_of(::Body{T,L}, result::Ptr{Cvoid}) where {T,L}
    coefficients, vector = numbers(BigInt, result, LATSIZE_MATRIX), numbers(T, result, LATSIZE_CELL)
    distance = numbers(divided(L), result, LATSIZE_VALUES)[1]
    return isempty(vector) ? (; coefficients, vector = nothing, distance) : (; coefficients, vector, distance)
end

"""
    closest(body, target; lower = nothing, upper = nothing) -> (; coefficients, vector, distance)

The lattice vector nearest to a target. Of those that tie, its coefficients are lexicographically least. For a cell or a
Gram matrix, `lower` and `upper` bound them: each is one integer for all, or a vector. `nothing` and `Inf` are no bound.
A bound past 64 bits is an error if it binds.
"""
function closest(body::Body, target::Row; lower = nothing, upper = nothing)
    entries = entries_of(target)
    read(result) = closest_of(body, result)
    lower === nothing && upper === nothing && return ask_about(read, latsize_body_closest, body, entries, length(entries))
    lows, highs = ends_of("lower", lower, -Inf, body.dim), ends_of("upper", upper, Inf, body.dim)
    found = ask_about(read, latsize_body_bounded_closest, body, entries, length(entries), Int64[end_word(x) for x in lows], Int64[end_word(x) for x in highs])
    # A bound past 64 bits was left out. An answer that keeps it anyway is also the answer with it.
    for (low, coefficient, high) in zip(lows, found.coefficients, highs)
        low <= coefficient <= high || throw(too_far(coefficient < low ? "lower" : "upper"))
    end
    return found
end

"""
    shortest_vectors(body, k) -> (; vectors, norms)

The `k` shortest non-zero vectors as rows, one of each pair ±h, shortest first.
"""
function shortest_vectors(body::Body{T,L}, k::Integer) where {T,L}
    read(result) = (vectors = vectors_of(result, body.dim), norms = numbers(L, result, LATSIZE_VALUES))
    return ask(read, latsize_body_shortest_vectors, body, k)
end

"""
    nearest_vectors(body, target, k) -> (; vectors, norms)

The coefficients of the `k` lattice vectors nearest to a target as rows, and their distances, nearest first.
"""
function nearest_vectors(body::Body{T,L}, target::Row, k::Integer) where {T,L}
    read(result) = (vectors = vectors_of(result, body.dim), norms = numbers(divided(L), result, LATSIZE_VALUES))
    entries = entries_of(target)
    return ask_about(read, latsize_body_nearest_vectors, body, entries, length(entries), k)
end

"""
    span(body) -> (; cell, matrix, relations)

For a body from generators, the basis `cell == matrix * generators` whose coefficients its vectors are. The rows of
`relations` are a basis of the combinations that make 0.
"""
function span(body::Body{T}) where {T}
    return ask(latsize_body_span, body) do result
        all = vectors_of(result, isqrt(Int(latsize_result_count(result, LATSIZE_MATRIX))))
        (cell = rows_of(T, result, LATSIZE_CELL, body.space_dim), matrix = all[1:(body.dim), :], relations = all[(body.dim + 1):end, :])
    end
end

"""
    close_vectors(visit, body, target, bound)

Calls `visit(coefficients, distance)` on each lattice vector within `bound` of a target, until it returns `false`.
"""
function close_vectors(visit, body::Body, target::Row, bound::Entry)::Nothing
    entries = entries_of(target)
    count = length(entries)
    function question(handle, rest...)
        call(kind, data) = latsize_body_close_vectors(handle, kind, data, count, data + entry_size(kind) * count, rest...)
        return with_numbers(call, Any[entries..., bound_of(bound)])
    end
    return list(visit, question, body)
end

"The value of an entry, which may be text."
exact_value(x)::Fraction = x isa AbstractString ? only(points(from_points([(x,)]))) : exactly(x)

"Whether `x` is a float, or a number that a `Float64` holds."
is_unrounded(x)::Bool = x isa AbstractFloat || x isa Real && Float64(x) == x

"The rows of a cell. Those in floats are exact, unlike their combinations."
function cell_rows(body::Body)::Matrix{Fraction}
    units = ([Int(i == j) for j in 1:(body.dim)] for i in 1:(body.dim))
    return stack((exactly.(closest(body, zeros(Int, body.space_dim); lower = unit, upper = unit).vector) for unit in units); dims = 1)
end

"Takes the nearest lattice vector exactly from each of these rows, and only then rounds it."
function wrap_exactly!(found::NamedTuple, body::Body, displacements::Matrix, places::Vector{Int})::Nothing
    cell = nothing
    for i in places
        row = exact_value.(displacements[i, :])
        near = closest(body, row)
        all(x -> typemin(Int64) <= x <= typemax(Int64), near.coefficients) || throw(LatSizeError(LATSIZE_OVERFLOW, "the coefficients of row $i do not fit in 64 bits: use closest"))
        is_rounded = any(x -> x isa AbstractFloat, near.vector)
        is_rounded && cell === nothing && (cell = cell_rows(body))
        found.images[i, :] = row - (is_rounded ? permutedims(cell) * near.coefficients : near.vector)
        found.coefficients[i, :] = near.coefficients
    end
    return nothing
end

"""
    minimum_images(body, displacements) -> (; images, coefficients)

Each row less the nearest vector of a Euclidean cell, in floats, with that vector's coefficients. A row with exact
entries that no `Float64` holds is wrapped exactly and then rounded, which is slower.
"""
function minimum_images(body::Body, displacements::Rows)
    entries, count, columns = flatten(ordered(displacements, "the displacements"))
    count == 0 || columns == body.space_dim || throw(DimensionMismatch("a displacement must have $(body.space_dim) entries"))
    images, coefficients = Float64[is_unrounded(x) ? x : 0 for x in entries], Vector{Int64}(undef, count * body.dim)
    holding(handle -> checked(detail -> latsize_body_minimum_images(handle, images, count, images, coefficients, detail)), body)
    found = (images = unflatten(images, body.space_dim), coefficients = unflatten(coefficients, body.dim))
    all(is_unrounded, entries) && return found
    rows = unflatten(entries, columns)
    wrap_exactly!(found, body, rows, findall(row -> !all(is_unrounded, row), eachrow(rows)))
    return found
end

"""
    normal_form(body; linear = false) -> NormalForm

What is the same for all polytopes, or all lattices, that a unimodular map takes to each other. The maps are affine, with
an integer shift. With `linear` they fix the origin, as for Fano polytopes.
"""
function normal_form(body::Body{T}; linear::Bool = false) where {T}
    return ask((arguments...) -> linear ? latsize_body_linear_normal_form(arguments...) : latsize_body_normal_form(arguments...), body) do result
        form, cell = rows_of(T, result, LATSIZE_FORM, body.dim), or_nothing(rows_of(T, result, LATSIZE_CELL, body.space_dim))
        fields = (form, cell, map_of(BigInt, result, body.dim), inverse_of(BigInt, result, body.dim), numbers(Int64, result, LATSIZE_VALUES)[1])
        Types = Tuple{Matrix{T},Union{Nothing,Matrix{T}},Map{BigInt},Map{BigInt},Int64}
        NormalForm(NamedTuple{(:form, :cell, :map, :inverse, :automorphisms),Types}(fields))
    end
end

"""
    equivalence(body, other; linear = false) -> (; matrix, shift)

A unimodular map that takes one polytope or lattice to the other, or `nothing` if there is none. It is affine, unless `linear` is true.
"""
function equivalence(body::Body, other::Body; linear::Bool = false)::Union{Nothing,Map{BigInt}}
    question = linear ? latsize_body_linear_equivalence : latsize_body_equivalence
    found = holding(handle -> ask(result -> map_of(BigInt, result, body.dim), question, body, handle), other)
    return isempty(found.shift) ? nothing : found
end
