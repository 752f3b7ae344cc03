"""
    Sqrt(square)

The square root of a rational: an exact Euclidean length. It compares exactly, and may be a bound. Products, quotients,
`max` and `min` with integers and rationals are exact, and so are sums that are roots again. All else is in floats.
"""
struct Sqrt <: Real
    square::Rational{BigInt}
    is_negative::Bool
    function Sqrt(square::Real, is_negative::Bool = false)
        return square < 0 ? throw(DomainError(square, "a square is not negative")) : new(square, is_negative && square > 0)
    end
end

function Base.show(io::IO, root::Sqrt)
    return print(io, root.is_negative ? "-Sqrt(" : "Sqrt(", isinteger(root.square) ? numerator(root.square) : root.square, ")")
end

signed_square(x::Sqrt)::Real = x.is_negative ? -x.square : x.square
signed_square(x::Real)::Real = isfinite(x) ? (y -> y * abs(y))(Rational{BigInt}(x isa AbstractIrrational ? big(x) : x)) : x
of_signed(square::Real)::Sqrt = Sqrt(abs(square), square < 0)

"The root of a rational if that is rational too, and otherwise `nothing`."
function rational_root(square::Rational{BigInt})::Union{Nothing,Rational{BigInt}}
    root = isqrt(numerator(square)) // isqrt(denominator(square))
    return root^2 == square ? root : nothing
end

Base.BigFloat(root::Sqrt) = (root.is_negative ? -1 : 1) * sqrt(BigFloat(root.square))
Base.AbstractFloat(root::Sqrt) = Float64(root)
(::Type{T})(root::Sqrt) where {T<:Union{Float16,Float32,Float64}} = T(BigFloat(root))
Base.convert(::Type{Sqrt}, x::Real) = x isa Sqrt ? x : of_signed(signed_square(x))
Base.promote_rule(::Type{Sqrt}, ::Type{<:Union{Integer,Rational}}) = Sqrt
Base.promote_rule(::Type{Sqrt}, ::Type{T}) where {T<:AbstractFloat} = promote_type(Float64, T)
Base.promote_rule(::Type{Sqrt}, ::Type{<:AbstractIrrational}) = Float64

for compare in (:(==), :<, :<=, :isless)
    @eval Base.$compare(a::Sqrt, b::Sqrt) = $compare(signed_square(a), signed_square(b))
    for Other in (Integer, Rational, AbstractFloat)
        @eval Base.$compare(a::Sqrt, b::$Other) = $compare(signed_square(a), signed_square(b))
        @eval Base.$compare(a::$Other, b::Sqrt) = $compare(signed_square(a), signed_square(b))
    end
end

# Promotion would round the root even where it is the answer.
for (choose, is_first) in ((:max, :>), (:min, :<))
    @eval Base.$choose(a::Sqrt, b::AbstractFloat) = $is_first(a, b) ? a : b
    @eval Base.$choose(a::AbstractFloat, b::Sqrt) = $choose(b, a)
end

function Base.:+(a::Sqrt, b::Sqrt)
    product = rational_root(a.square * b.square)
    product === nothing && return float(a) + float(b)
    return Sqrt(a.square + b.square + (a.is_negative == b.is_negative ? 2product : -2product), signed_square(a) + signed_square(b) < 0)
end

for operation in (:rem, :mod, :^)
    @eval Base.$operation(a::Sqrt, b::Sqrt) = $operation(float(a), float(b))
end
Base.div(a::Sqrt, b::Sqrt, mode::RoundingMode) = round(a / b, mode)
Base.:-(root::Sqrt) = Sqrt(root.square, !root.is_negative)
Base.:-(a::Sqrt, b::Sqrt) = a + -b
Base.:*(a::Sqrt, b::Sqrt) = of_signed(signed_square(a) * signed_square(b))
Base.:/(a::Sqrt, b::Sqrt) = of_signed(signed_square(a) / signed_square(b))
Base.:^(root::Sqrt, power::Integer) = Sqrt(root.square^power, root.is_negative && isodd(power))
Base.abs(root::Sqrt) = Sqrt(root.square)
Base.abs2(root::Sqrt) = root.square
Base.isfinite(root::Sqrt) = isfinite(root.square)
Base.isnan(::Sqrt) = false
Base.round(root::Sqrt, mode::RoundingMode) = round(float(root), mode)

function Base.hash(root::Sqrt, seed::UInt)
    value = rational_root(root.square)
    return value === nothing ? hash(signed_square(root), hash(:Sqrt, seed)) : hash(root.is_negative ? -value : value, seed)
end
