"The square root of `square`: an exact Euclidean length. It compares exactly, and other arithmetic is in floats."
struct Sqrt <: Real
    square::Rational{BigInt}
    Sqrt(square::Real) = square < 0 ? throw(DomainError(square, "a square is not negative")) : new(square)
end

function Base.show(io::IO, root::Sqrt)
    return print(io, "Sqrt(", isinteger(root.square) ? numerator(root.square) : root.square, ")")
end

Base.BigFloat(root::Sqrt) = sqrt(BigFloat(root.square))
Base.AbstractFloat(root::Sqrt) = Float64(root)
(::Type{T})(root::Sqrt) where {T<:Union{Float16,Float32,Float64}} = T(BigFloat(root))
Base.convert(::Type{Sqrt}, x::Real) = x isa Sqrt ? x : x < 0 ? throw(InexactError(:convert, Sqrt, x)) : Sqrt(signed_square(x))
Base.promote_rule(::Type{Sqrt}, ::Type{T}) where {T<:Union{Integer,Rational,AbstractFloat}} = promote_type(Float64, T)
Base.promote_rule(::Type{Sqrt}, ::Type{<:AbstractIrrational}) = Float64

signed_square(x::Sqrt)::Real = x.square
signed_square(x::Real)::Real = isfinite(x) ? (y -> y * abs(y))(Rational{BigInt}(x isa AbstractIrrational ? big(x) : x)) : x

for compare in (:(==), :<, :<=, :isless)
    @eval Base.$compare(a::Sqrt, b::Sqrt) = $compare(a.square, b.square)
    for Other in (Integer, Rational, AbstractFloat)
        @eval Base.$compare(a::Sqrt, b::$Other) = $compare(a.square, signed_square(b))
        @eval Base.$compare(a::$Other, b::Sqrt) = $compare(signed_square(a), b.square)
    end
end

for operation in (:+, :-)
    @eval Base.$operation(a::Sqrt, b::Sqrt) = $operation(float(a), float(b))
end
Base.:-(root::Sqrt) = -float(root)
Base.:*(a::Sqrt, b::Sqrt) = Sqrt(a.square * b.square)
Base.:/(a::Sqrt, b::Sqrt) = Sqrt(a.square / b.square)
Base.abs(root::Sqrt) = root
Base.abs2(root::Sqrt) = root.square
Base.isfinite(::Sqrt) = true
Base.isnan(::Sqrt) = false
Base.round(root::Sqrt, mode::RoundingMode) = round(float(root), mode)

"A fraction that is at most the root, and within 2^-bits of it."
function below(root::Sqrt, bits::Int)::Rational{BigInt}
    top, bottom = numerator(root.square), denominator(root.square)
    return isqrt((top * bottom) << 2bits) // (bottom << bits)
end

Base.hash(root::Sqrt, seed::UInt) = below(root, 0)^2 == root.square ? hash(below(root, 0), seed) : hash(root.square, hash(:Sqrt, seed))
