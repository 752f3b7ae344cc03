# The questions about a body. latsize.h describes each in full.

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

function ask(read::R, question::Q, body::Body, arguments::Vararg{Any,N}) where {R,Q,N}
    return answer(read, (out, detail) -> holding(handle -> question(handle, arguments..., out, detail), body), body.dim)
end

"The same for a question that takes some numbers."
function ask_about(read::R, question::Q, body::Body, entries::Vector, more::Vararg{Any,N}) where {R,Q,N}
    return ask(read, (handle, out, detail) -> with_numbers((kind, data) -> question(handle, kind, data, more..., out, detail), entries), body)
end

vectors_of(result::Ptr{Cvoid}, dim::Int)::Matrix{BigInt} = rows_of(BigInt, result, LATSIZE_MATRIX, dim)
map_of(::Type{T}, result::Ptr{Cvoid}, dim::Int) where {T} = (matrix = vectors_of(result, dim), shift = numbers(T, result, LATSIZE_SHIFT))

function inverse_of(::Type{T}, result::Ptr{Cvoid}, dim::Int) where {T}
    return (matrix = rows_of(BigInt, result, LATSIZE_INVERSE_MATRIX, dim), shift = numbers(T, result, LATSIZE_INVERSE_SHIFT))
end

const Map{T} = NamedTuple{(:matrix, :shift),Tuple{Matrix{BigInt},Vector{T}}}

"The type of the norm of a vector that is not integral."
divided(::Type{L}) where {L} = L
divided(::Type{BigInt}) = Fraction

or_nothing(entries::AbstractArray) = isempty(entries) ? nothing : entries

function entries_of(vector::AbstractVector, count::Int)::Vector
    length(vector) == count || throw(DimensionMismatch("the vector must have $count entries"))
    return collect(vector)
end

"The norm of a vector. For a convex body that is its width along it."
function norm_of(body::Body{T,L}, h::AbstractVector{E}) where {T,L,E}
    return ask_about(result -> numbers(E <: Integer ? L : divided(L), result, LATSIZE_VALUES)[1], latsize_body_norm, body, entries_of(h, body.dim))
end

"A Minkowski basis as `(; matrix, norms, cell)`."
function basis(body::Body{T,L}) where {T,L}
    return ask(latsize_body_basis, body) do result
        matrix, norms, cell = vectors_of(result, body.dim), numbers(L, result, LATSIZE_VALUES), rows_of(T, result, LATSIZE_CELL, body.space_dim)
        NamedTuple{(:matrix, :norms, :cell),Tuple{Matrix{BigInt},Vector{L},Union{Nothing,Matrix{T}}}}((matrix, norms, or_nothing(cell)))
    end
end

"The successive minima as `(; norms, vectors)`."
function minima(body::Body{T,L}) where {T,L}
    return ask(result -> (norms = numbers(L, result, LATSIZE_VALUES), vectors = vectors_of(result, body.dim)), latsize_body_minima, body)
end

"The lattice width as `(; width, directions)`."
function width(body::Body{T,L}) where {T,L}
    return ask(latsize_body_width, body) do result
        NamedTuple{(:width, :directions),Tuple{L,Matrix{BigInt}}}((numbers(L, result, LATSIZE_VALUES)[1], vectors_of(result, body.dim)))
    end
end

"The first direction found whose width is at most `enough`, or else the thinnest, as `(; vector, width)`."
function direction(body::Body{T,L}, enough) where {T,L}
    return ask_about(latsize_body_direction, body, [bound_of(enough)]) do result
        NamedTuple{(:vector, :width),Tuple{Vector{BigInt},L}}((numbers(BigInt, result, LATSIZE_MATRIX), numbers(L, result, LATSIZE_VALUES)[1]))
    end
end

"The points that a body was given, or the vertices of its inequalities."
points(body::Body{T}) where {T} = ask(result -> rows_of(T, result, LATSIZE_MATRIX, body.dim), latsize_body_points, body)

"The smallest box as `(; widths, minima, map, inverse)`. A map takes `x` to `matrix * x + shift`."
function smallest_box(body::Body{T,L}) where {T,L}
    return ask(latsize_body_box, body) do result
        widths, least = numbers(L, result, LATSIZE_VALUES), numbers(L, result, LATSIZE_MINIMA)
        (widths = widths, minima = least, map = map_of(T, result, body.dim), inverse = inverse_of(T, result, body.dim))
    end
end

function size_of(::Type{T}, result::Ptr{Cvoid}, dim::Int) where {T}
    # A lower bound need not be whole.
    proved, bounds = numbers(T, result, LATSIZE_VALUES), numbers(T == BigInt ? Fraction : T, result, LATSIZE_BOUNDS)
    fields = (get(proved, 1, nothing), T == BigInt ? ceil(BigInt, bounds[1]) : bounds[1], bounds[2], map_of(T, result, dim), inverse_of(T, result, dim))
    return NamedTuple{(:size, :lower, :upper, :map, :inverse),Tuple{Union{Nothing,T},T,T,Map{T},Map{T}}}(fields)
end

"The simplex size as `(; size, lower, upper, map, inverse)`. `size` is `nothing` if it is not proved."
simplex_size(body::Body{T}; limit::Integer = 0) where {T} = ask(result -> size_of(T, result, body.dim), latsize_body_simplex, body, limit)

"The least degree of a Laurent polynomial with these exponent vectors, in the form of `simplex_size`."
function least_degree(exponents::AbstractVecOrMat; total::Bool = false, limit::Integer = 0)
    entries, height, dim = flatten(exponents)
    degree = total ? LATSIZE_DEGREE_TOTAL : LATSIZE_DEGREE_PARTIAL
    question(out, detail) = latsize_least_degree(dim, convert(Vector{Int64}, entries), height, degree, limit, out, detail)
    return answer(result -> size_of(BigInt, result, dim), question, dim)
end

# A root is no number to the library. No other squared norm of a likely length is as close as this fraction.
bound_of(x) = x
bound_of(root::Sqrt) = below(root, 4096) * (1 + 1 // big(2)^4000)

"Runs `question(handle, visit, context, error)`."
function list(visit, question, body::Body{T,L}, bound)::Nothing where {T,L}
    goes_on, Norm = Ref(true), L == BigInt ? Real : L
    relay = Relay() do result
        norm = numbers(Norm, result, LATSIZE_VALUES)[1]
        is_past = bound isa Sqrt && !(norm isa Float64) && bound < norm
        goes_on[] = is_past || visit(numbers(BigInt, result, LATSIZE_MATRIX), norm) !== false
    end
    failure = GC.@preserve relay holding(handle -> failure_of(detail -> question(handle, result_callback(), context(relay), detail)), body)
    return failure === nothing || !goes_on[] ? nothing : throw(failure)
end

"Calls `visit(h, norm)` on one of each pair ±h of norm at most `bound`, until it returns `false`."
function short_vectors(visit, body::Body, bound)::Nothing
    question(handle, rest...) = with_numbers((kind, data) -> latsize_body_short_vectors(handle, kind, data, rest...), [bound_of(bound)])
    return list(visit, question, body, bound)
end

"The same as `(; vectors, norms)`, in `Int64` and `Float64`. It is far quicker."
function short_vector_array(body::Body, bound)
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

"The lattice vector nearest to a target, as `(; coefficients, vector, distance)`."
function closest(body::Body{T,L}, target::AbstractVector) where {T,L}
    return ask_about(latsize_body_closest, body, collect(target), length(target)) do result
        fields = (numbers(BigInt, result, LATSIZE_MATRIX), or_nothing(numbers(T, result, LATSIZE_CELL)), numbers(divided(L), result, LATSIZE_VALUES)[1])
        NamedTuple{(:coefficients, :vector, :distance),Tuple{Vector{BigInt},Union{Nothing,Vector{T}},divided(L)}}(fields)
    end
end

"Calls `visit(coefficients, distance)` on each lattice vector within `bound` of a target, until it returns `false`."
function close_vectors(visit, body::Body, target::AbstractVector, bound)::Nothing
    count = length(target)
    function question(handle, rest...)
        call(kind, data) = latsize_body_close_vectors(handle, kind, data, count, data + (kind == LATSIZE_TEXT ? sizeof(Ptr{Cvoid}) : 8) * count, rest...)
        return with_numbers(call, Any[target..., bound_of(bound)])
    end
    return list(visit, question, body, bound)
end

"Each row less the nearest vector of a Euclidean cell, with that vector's coefficients, as `(; images, coefficients)`."
function minimum_images(body::Body, displacements::AbstractVecOrMat)
    entries, count, columns = flatten(displacements)
    count == 0 || columns == body.space_dim || throw(DimensionMismatch("a displacement must have $(body.space_dim) entries"))
    images, coefficients = convert(Vector{Float64}, entries), Vector{Int64}(undef, count * body.dim)
    holding(handle -> checked(detail -> latsize_body_minimum_images(handle, images, count, images, coefficients, detail)), body)
    return (images = unflatten(images, body.space_dim), coefficients = unflatten(coefficients, body.dim))
end

"The normal form as `(; form, cell, map, inverse, automorphisms)`. `form` has the vertices, or the Gram matrix."
function normal_form(body::Body{T}) where {T}
    return ask(latsize_body_normal_form, body) do result
        form, cell = rows_of(T, result, LATSIZE_FORM, body.dim), or_nothing(rows_of(T, result, LATSIZE_CELL, body.space_dim))
        fields = (form, cell, map_of(BigInt, result, body.dim), inverse_of(BigInt, result, body.dim), numbers(Int64, result, LATSIZE_VALUES)[1])
        Types = Tuple{Matrix{T},Union{Nothing,Matrix{T}},Map{BigInt},Map{BigInt},Int64}
        NamedTuple{(:form, :cell, :map, :inverse, :automorphisms),Types}(fields)
    end
end

"A map `(; matrix, shift)` that takes one body to the other, or `nothing`."
function equivalence(body::Body, other::Body)::Union{Nothing,Map{BigInt}}
    found = holding(handle -> ask(result -> map_of(BigInt, result, body.dim), latsize_body_equivalence, body, handle), other)
    return isempty(found.shift) ? nothing : found
end
