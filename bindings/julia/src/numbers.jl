# Matrices on their way in and out. Julia stores columns, and the library takes rows.

const Exact = Union{Integer,Rational}

"The square root of `square`: an exact Euclidean length."
struct Sqrt
    square::Rational{BigInt}
end

Base.Float64(root::Sqrt) = Float64(sqrt(BigFloat(root.square)))
Base.:(==)(a::Sqrt, b::Sqrt) = a.square == b.square
Base.hash(root::Sqrt, seed::UInt) = hash(root.square, hash(:Sqrt, seed))

"The entries row by row, the number of rows, and their length."
flatten(rows::AbstractMatrix)::Tuple{Vector,Int,Int} = ([x for row in eachrow(rows) for x in row], size(rows)...)

function flatten(rows::AbstractVector)::Tuple{Vector,Int,Int}
    columns = isempty(rows) ? 0 : length(first(rows))
    all(row -> length(row) == columns, rows) || throw(DimensionMismatch("the rows differ in length"))
    return ([x for row in rows for x in row], length(rows), columns)
end

unflatten(entries::Vector, columns::Integer)::Matrix = permutedims(reshape(entries, Int(columns), :))

text(x::AbstractString)::String = replace(String(x), '\0' => "\\0")
text(x::Exact)::String = "$(big(numerator(x)))/$(big(denominator(x)))"
text(x::AbstractFloat)::String = isfinite(x) ? text(Rational{BigInt}(x)) : string(x)

"Calls `work(type, data)` with the entries in the first form that holds them exactly."
function with_numbers(work, entries::Vector)
    if all(x -> x isa Integer && typemin(Int64) <= x <= typemax(Int64), entries)
        return work(LATSIZE_INT64, Vector{Int64}(entries))
    elseif all(x -> x isa Union{Float16,Float32,Float64}, entries)
        return work(LATSIZE_DOUBLE, Vector{Float64}(entries))
    end
    texts = String[text(x) for x in entries]
    return GC.@preserve texts work(LATSIZE_TEXT, Ptr{UInt8}[pointer(x) for x in texts])
end

function number(written::AbstractString)
    startswith(written, "sqrt(") && return Sqrt(number(written[6:(end - 1)]))
    any(in(".e"), written) && return parse(Float64, written)
    parts = [parse(BigInt, part) for part in split(written, '/')]
    return length(parts) == 1 ? parts[1] : parts[1] // parts[2]
end

"One part of a `latsize_result`."
function numbers(result::Ptr{Cvoid}, part::Integer)::Vector
    return map(0:(Int(latsize_result_count(result, part)) - 1)) do index
        needed = Ref{Csize_t}(0)
        latsize_result_text(result, part, index, C_NULL, 0, needed)
        bytes = zeros(UInt8, Int(needed[]) + 1)
        latsize_result_text(result, part, index, bytes, length(bytes), needed) == LATSIZE_OK || throw(OutOfMemoryError())
        number(String(bytes[1:(end - 1)]))
    end
end
