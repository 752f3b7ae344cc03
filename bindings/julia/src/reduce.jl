"""
    reduce_basis(norm, dim; start = nothing, paper = false, max_calls = 0, exact = nothing, tolerance = 0, limit = 0)

A Minkowski basis of Z^dim under `norm(h::Vector{Int64})`, or of the lattice that the rows of `start` span.
It gives `(; basis, norms, minima, minima_vectors, calls, iterations)`, with vectors as rows.
Unless `exact` is given, one extra call tells whether the values are exact.
"""
function reduce_basis(
    norm::F,
    dim::Integer;
    start = nothing,
    paper::Bool = false,
    max_calls::Integer = 0,
    exact::Union{Nothing,Bool} = nothing,
    tolerance::Real = 0,
    limit::Integer = 0,
) where {F}
    entries, rank, columns = isnothing(start) ? (Int64[], 0, Int(dim)) : flatten(ordered(start, "the rows of the start"))
    columns == dim || throw(DimensionMismatch("the rows of the start must have dim entries"))
    1 <= dim <= MAX_DIM || check(Int32(LATSIZE_UNSUPPORTED_DIMENSION))
    rows = Vector{Int64}(entries)
    probe = rank == 0 ? Int64[i == 1 for i in 1:dim] : rows[1:dim]
    settings = (paper ? LATSIZE_METHOD_PAPER : LATSIZE_METHOD_DEFAULT, UInt64(max_calls), Float64(tolerance), UInt64(limit))
    # The type of the value picks the branch, so the type of the answer is inferred.
    if exact === nothing ? native(norm(probe)) isa Exact : exact
        return reduce_as(Rational{Int64}, Relay(norm), Int(dim), rows, rank, settings)
    end
    return reduce_as(Float64, Relay(norm), Int(dim), rows, rank, settings)
end

value_of(x::latsize_ratio)::Rational{Int64} = x.num // x.den
value_of(x::Cdouble)::Float64 = x

function reduce_as(::Type{T}, relay::Relay, dim::Int, rows::Vector{Int64}, rank::Int, settings::Tuple) where {T}
    is_exact, (method, max_calls, tolerance, limit) = T != Float64, settings
    Value = is_exact ? latsize_ratio : Cdouble
    used, detail = rank == 0 ? dim : rank, Ref{latsize_error}()
    norms, minima = Vector{Value}(undef, used), Vector{Value}(undef, used)
    found, vectors = zeros(Int64, used * dim), zeros(Int64, used * dim)
    options = Ref(latsize_options(sizeof(latsize_options), method, max_calls, rank == 0 ? C_NULL : pointer(rows), rank, tolerance, limit))
    buffers = is_exact ? (C_NULL, pointer(minima)) : (pointer(minima), C_NULL)
    report = Ref(latsize_report(sizeof(latsize_report), 0, 0, buffers[1], buffers[2], pointer(vectors), address_of(detail)))
    f, callback = is_exact ? latsize_reduce_exact : latsize_reduce, value_callback(is_exact)
    status = GC.@preserve rows minima vectors relay detail begin
        guarded(() -> f(dim, callback, context(relay), options, found, norms, report))
    end
    as_matrix(flat::Vector{Int64}) = unflatten(flat, dim)
    if status != LATSIZE_OK
        best = report[].calls == 0 ? nothing : as_matrix(found)
        throw(LatSizeError(status, message_of(detail), best))
    end
    as_values(raw::Vector) = T[value_of(x) for x in raw]
    return (
        basis = as_matrix(found),
        norms = as_values(norms),
        minima = as_values(minima),
        minima_vectors = as_matrix(vectors),
        calls = Int(report[].calls),
        iterations = Int(report[].iterations),
    )
end
