"""
    Sqrt(square)

The square root of a rational: an exact Euclidean length. It compares exactly, and may be a bound. Products, quotients,
`max` and `min` with integers and rationals are exact, and so are sums that are roots again and rounding to an integer.
All else is in floats. A root that is rational converts to an integer or a rational, as in `Int(Sqrt(4))`.
`big` gives a `BigFloat`, as it does for π.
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

"The value of a finite number. Julia's own conversion may round a `BigFloat` to the default precision."
exactly(x::Real)::Rational{BigInt} = Rational{BigInt}(x isa AbstractIrrational ? big(x) : x)

function exactly(x::AbstractFloat)::Rational{BigInt}
    significand, exponent, sign = Base.decompose(x)
    return big(significand) * sign * (big(2) // 1)^exponent
end

signed_square(x::Sqrt)::Real = x.is_negative ? -x.square : x.square
signed_square(x::Real)::Real = isfinite(x) ? (y -> y * abs(y))(exactly(x)) : x
of_signed(square::Real)::Sqrt = Sqrt(abs(square), square < 0)

"The root of a rational if that is rational too, and otherwise `nothing`."
function rational_root(square::Rational{BigInt})::Union{Nothing,Rational{BigInt}}
    root = isqrt(numerator(square)) // isqrt(denominator(square))
    return root^2 == square ? root : nothing
end

"The rational that a root is, on its way to the type `T`."
function rational_value(::Type{T}, root::Sqrt)::Rational{BigInt} where {T}
    value = rational_root(root.square)
    value === nothing && throw(InexactError(nameof(T), T, root))
    return root.is_negative ? -value : value
end

"A float that rounds to `bits` bits as the root does, in every mode."
function float_stand_in(root::Sqrt, bits::Integer)::BigFloat
    isfinite(root) || return BigFloat(signed_square(root))
    # Scaled so, the root has more than that many bits before its point. The half stands for all that follows the point.
    shift = bits + 2 + ndigits(denominator(root.square); base = 2)
    scaled = root.square * big(4)^shift
    below = isqrt(floor(BigInt, scaled))
    halves = (root.is_negative ? -1 : 1) * (2below + (below^2 != scaled))
    # Arithmetic on floats would round to the global precision, and reading a text does not.
    return BigFloat("$(halves < 0 ? "-" : "")0x$(string(abs(halves); base = 16))p$(-shift - 1)"; precision = ndigits(halves; base = 2) + 1)
end

Base.BigFloat(root::Sqrt, mode::RoundingMode = rounding(BigFloat); precision::Integer = precision(BigFloat)) = BigFloat(float_stand_in(root, precision), mode; precision)
Base.big(root::Sqrt) = BigFloat(root)
Base.big(::Type{Sqrt}) = BigFloat
Base.widen(::Type{Sqrt}) = Sqrt
Base.rationalize(::Type{T}, root::Sqrt; options...) where {T<:Integer} = rationalize(T, float(root); options...)
Base.rationalize(root::Sqrt; options...) = rationalize(Int, root; options...)
Base.numerator(root::Sqrt) = numerator(Rational(root))
Base.denominator(root::Sqrt) = denominator(Rational(root))
Base.AbstractFloat(root::Sqrt) = Float64(root)
(::Type{T})(root::Sqrt) where {T<:Union{Float16,Float32,Float64}} = T(float_stand_in(root, 53))
(::Type{T})(root::Sqrt) where {T<:Union{Integer,Rational}} = T(rational_value(T, root))
Base.Bool(root::Sqrt) = Bool(rational_value(Bool, root))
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

Base.rem(a::Sqrt, b::Sqrt) = remainder(a, b, RoundToZero)
Base.mod(a::Sqrt, b::Sqrt) = remainder(a, b, RoundDown)
Base.:^(a::Sqrt, b::Sqrt) = float(a)^float(b)
Base.div(a::Sqrt, b::Sqrt, mode::RoundingMode) = round(a / b, mode)
Base.:-(root::Sqrt) = Sqrt(root.square, !root.is_negative)
Base.:-(a::Sqrt, b::Sqrt) = a + -b
Base.:*(a::Sqrt, b::Sqrt) = of_signed(signed_square(a) * signed_square(b))
Base.:/(a::Sqrt, b::Sqrt) = of_signed(signed_square(a) / signed_square(b))
Base.://(a::Sqrt, b::Union{Sqrt,Integer,Rational}) = a / b
Base.://(a::Union{Integer,Rational}, b::Sqrt) = a / b
Base.:^(root::Sqrt, power::Integer) = Sqrt(root.square^power, root.is_negative && isodd(power))
Base.sign(root::Sqrt) = of_signed(sign(signed_square(root)))
Base.abs(root::Sqrt) = Sqrt(root.square)
Base.abs2(root::Sqrt) = root.square
Base.isfinite(root::Sqrt) = isfinite(root.square)
Base.isinteger(root::Sqrt) = isinteger(root.square) && rational_root(root.square) !== nothing
Base.isnan(::Sqrt) = false

"A rational that rounds to the same integer as the root, in every mode."
function stand_in(root::Sqrt)::Rational{BigInt}
    # An irrational root lies strictly between two neighbouring multiples of 1/2, and so does their mean.
    value = something(rational_root(root.square), (2isqrt(floor(BigInt, 4root.square)) + 1) // 4)
    return root.is_negative ? -value : value
end

Base.round(root::Sqrt, mode::RoundingMode) = round(BigInt, stand_in(root), mode)
Base.round(::Type{T}, root::Sqrt, mode::RoundingMode = RoundNearest) where {T<:Integer} = T(round(root, mode))
for (name, mode) in ((:floor, RoundDown), (:ceil, RoundUp), (:trunc, RoundToZero))
    @eval Base.$name(::Type{T}, root::Sqrt) where {T<:Integer} = round(T, root, $mode)
end

"What `div` leaves. The two terms may nearly cancel, so their difference is taken from that of their squares."
function remainder(a::Sqrt, b::Sqrt, mode::RoundingMode)::Float64
    taken = b * div(a, b, mode)
    (a < 0) == (taken < 0) && a != 0 || return BigFloat(a) - BigFloat(taken)
    return (signed_square(a) - signed_square(taken)) / (BigFloat(abs(a)) + BigFloat(abs(taken)))
end

function Base.hash(root::Sqrt, seed::UInt)
    value = rational_root(root.square)
    return value === nothing ? hash(signed_square(root), hash(:Sqrt, seed)) : hash(root.is_negative ? -value : value, seed)
end
