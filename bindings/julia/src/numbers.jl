# Numbers on their way into the library and out of it.

const Exact = Union{Integer,Rational}
const Fraction = Rational{BigInt}
const Word = Union{Bool,Int8,Int16,Int32,Int64,UInt8,UInt16,UInt32}
const Double = Union{Float16,Float32,Float64}

"The highest dimension. The library refuses any other before it writes to a buffer."
const MAX_DIM = 64

function unflatten(entries::Vector{T}, columns::Integer)::Matrix{T} where {T}
    return permutedims(reshape(entries, Int(columns), length(entries) ÷ Int(columns)))
end

"The precision of a float. A long one that equals a `Float64` counts as that."
bits_of(x::AbstractFloat)::Int = Float64(x) == x ? min(precision(x), 53) : precision(x)

text(x::AbstractString)::String = replace(String(x), '\0' => "\\0")
text(x::Exact)::String = "$(big(numerator(x)))/$(big(denominator(x)))"
text(x::AbstractFloat)::String = isfinite(x) ? "$(text(exactly(x)))@$(bits_of(x))" : throw(LatSizeError(LATSIZE_NOT_FINITE, "an entry is $x, not a finite number"))
text(x)::String = is_foreign(x) ? text(native(x)) : throw(ArgumentError("an entry is an integer, a rational, a float or a string, not the $(typeof(x)) $(repr(x))"))

function text(x::Sqrt)::String
    value = rational_root(x.square)
    value === nothing && x.is_negative && throw(ArgumentError("a root is taken only as a bound"))
    return value === nothing ? "sqrt($(text(x.square)))" : text(x.is_negative ? -value : value)
end

"Whether `x` is an integer, and so small that floats of the type `T` hold all integers up to it."
is_whole_in(::Type{T}, x) where {T<:AbstractFloat} = x isa Integer && -Int64(maxintfloat(T)) <= x <= Int64(maxintfloat(T))

"""
Integers beside floats become floats, as in a literal matrix, if no entry is rounded by that. The library answers in
floats only if all entries are floats.
"""
function unmixed(entries::Vector)::Vector
    isconcretetype(eltype(entries)) && return entries
    is_held(x) = x isa Double || x isa AbstractFloat && Float64(x) == x || is_whole_in(Float64, x)
    any(x -> x isa AbstractFloat, entries) && all(is_held, entries) || return entries
    T = all(x -> x isa Float32 || is_whole_in(Float32, x), entries) ? Float32 : Float64
    return map(x -> x isa Integer ? T(x) : x, entries)
end

"Calls `work(type, data)` with the entries in the first form that holds them exactly, and tells their precision."
function with_numbers(work::F, given::Vector) where {F}
    entries = unmixed(natives(given))
    if all(x -> x isa Integer && typemin(Int64) <= x <= typemax(Int64), entries)
        return with_address(work, LATSIZE_INT64, convert(Vector{Int64}, entries))
    elseif all(x -> x isa Float32, entries)
        return with_address(work, LATSIZE_FLOAT, convert(Vector{Float32}, entries))
    elseif all(x -> x isa Float64, entries)
        return with_address(work, LATSIZE_DOUBLE, convert(Vector{Float64}, entries))
    end
    texts = String[text(x) for x in entries]
    return GC.@preserve texts with_address(work, LATSIZE_TEXT, Ptr{UInt8}[pointer(x) for x in texts])
end

entry_size(kind::Int)::Int = kind == LATSIZE_TEXT ? sizeof(Ptr{Cvoid}) : kind == LATSIZE_FLOAT ? 4 : 8

with_address(work::F, kind::Int, data::Vector) where {F} = GC.@preserve data work(kind, Ptr{Cvoid}(pointer(data)))

function number(written::AbstractString)::Real
    startswith(written, "sqrt(") && return Sqrt(number(written[6:(end - 1)]))
    any(in(".ef"), written) && return parse(Float64, written)
    parts = [parse(BigInt, part) for part in split(written, '/')]
    return length(parts) == 1 ? parts[1] : parts[1] // parts[2]
end

"One part of a `latsize_result`, as numbers of the type `T`."
function numbers(::Type{T}, result::Ptr{Cvoid}, part::Integer)::Vector{T} where {T}
    count, kind = Int(latsize_result_count(result, part)), latsize_result_type(result, part)
    if kind == LATSIZE_INT64
        words = Vector{Int64}(undef, count)
        latsize_result_array(result, part, kind, words, count) == LATSIZE_OK && return T[BigInt(x) for x in words]
    elseif kind == LATSIZE_DOUBLE
        doubles = Vector{Float64}(undef, count)
        latsize_result_array(result, part, kind, doubles, count) == LATSIZE_OK && return doubles
    end
    all, needed = Vector{T}(undef, count), Ref{Csize_t}(0)
    for index in 1:count
        latsize_result_text(result, part, index - 1, C_NULL, 0, needed)
        bytes = zeros(UInt8, Int(needed[]) + 1)
        status = latsize_result_text(result, part, index - 1, bytes, length(bytes), needed)
        status == LATSIZE_OK || throw(OutOfMemoryError())
        all[index] = number(String(bytes[1:(end - 1)]))
    end
    return all
end

"The entries of `LATSIZE_MATRIX`. They are integers, unless a continuous variable of a model has another value."
function point_entries(result::Ptr{Cvoid})::Union{Vector{BigInt},Vector{Fraction}}
    entries = numbers(Fraction, result, LATSIZE_MATRIX)
    return all(isinteger, entries) ? map(numerator, entries) : entries
end

rows_of(::Type{T}, result::Ptr{Cvoid}, part::Integer, columns::Int) where {T} = unflatten(numbers(T, result, part), columns)
