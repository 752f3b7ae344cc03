"""
    reduce_basis(norm, dim; start = nothing, paper = false, max_calls = 0, exact = nothing)

A Minkowski basis of Z^dim under `norm(h::Vector{Int64})`, or of the lattice that the rows of `start` span.
It gives `(; basis, norms, minima, minima_vectors, calls, iterations)`, with vectors as rows.
Unless `exact` is given, one extra call tells whether the values are exact.
"""
function reduce_basis(
    norm,
    dim::Integer;
    start::Union{Nothing,AbstractVecOrMat} = nothing,
    paper::Bool = false,
    max_calls::Integer = 0,
    exact::Union{Nothing,Bool} = nothing,
)::NamedTuple
    entries, rank, columns = isnothing(start) ? (Int64[], 0, dim) : flatten(start)
    columns == dim || throw(DimensionMismatch("the rows of the start must have dim entries"))
    rows = Vector{Int64}(entries)
    probe = rank == 0 ? Int64[i == 1 for i in 1:dim] : rows[1:dim]
    is_exact = isnothing(exact) ? dim > 0 && norm(probe) isa Exact : exact
    Value = is_exact ? latsize_ratio : Cdouble
    norms, minima = Vector{Value}(undef, 16), Vector{Value}(undef, 16)
    found, vectors, relay = zeros(Int64, 16 * dim), zeros(Int64, 16 * dim), Relay(norm)
    method = paper ? LATSIZE_METHOD_PAPER : LATSIZE_METHOD_DEFAULT
    options = Ref(latsize_options(sizeof(latsize_options), method, max_calls, rank == 0 ? C_NULL : pointer(rows), rank, 0.0, 0))
    buffers = is_exact ? (C_NULL, pointer(minima)) : (pointer(minima), C_NULL)
    report = Ref(latsize_report(sizeof(latsize_report), 0, 0, buffers[1], buffers[2], pointer(vectors)))
    f, callback = is_exact ? (latsize_reduce_exact, exact_callback()) : (latsize_reduce, double_callback())
    status = GC.@preserve rows minima vectors relay begin
        guarded(() -> f(dim, callback, context(relay), options, found, norms, report))
    end
    used = rank == 0 ? dim : rank
    as_rows(flat::Vector{Int64}) = unflatten(flat[1:(used * dim)], dim)
    if status != LATSIZE_OK
        best = report[].calls == 0 ? nothing : as_rows(found)
        throw(LatSizeError(status, unsafe_string(latsize_status_message(status)), best))
    end
    as_values(raw::Vector) = [is_exact ? x.num // x.den : x for x in raw[1:used]]
    return (
        basis = as_rows(found),
        norms = as_values(norms),
        minima = as_values(minima),
        minima_vectors = as_rows(vectors),
        calls = Int(report[].calls),
        iterations = Int(report[].iterations),
    )
end
