"Types with what Nemo's offer to any package, and no more. They are no `Number` and no `AbstractMatrix`."
module AbstractAlgebra

abstract type RingElem end
abstract type MatrixElem{T} end

struct Whole <: RingElem
    value::BigInt
end

struct Quotient <: RingElem
    value::Rational{BigInt}
end

struct Variable <: RingElem end

struct Table{T} <: MatrixElem{T}
    entries::Matrix{T}
end

Base.Rational{BigInt}(x::Union{Whole,Quotient}) = Rational{BigInt}(x.value)
Base.numerator(x::Union{Whole,Quotient}) = Whole(numerator(x.value))
Base.iterate(x::Whole, is_done::Bool = false) = is_done ? nothing : (x, true)
Base.iterate(table::Table, place::Int = 1) = place > length(table) ? nothing : (table.entries[place], place + 1)
Base.IteratorSize(::Type{<:Table}) = Base.HasShape{2}()
Base.eltype(::Type{Table{T}}) where {T} = T
Base.length(table::Table) = length(table.entries)
Base.size(table::Table) = size(table.entries)

end
