# Collections as rows, and the numbers of other packages as Julia's own.

"The lazy collections of `Base`. They have no supertype but `Any`."
const Lazy = Union{
    Base.Generator,Base.SkipMissing,Base.ValueIterator,AbstractChannel,
    Iterators.Accumulate,Iterators.Drop,Iterators.DropWhile,Iterators.Enumerate,Iterators.Filter,Iterators.Flatten,
    Iterators.PartitionIterator,Iterators.ProductIterator,Iterators.Rest,Iterators.Reverse,Iterators.Stateful,
    Iterators.Take,Iterators.TakeWhile,Iterators.Zip,
}

"A matrix, or a collection of rows or of point sets."
const Rows = Union{AbstractArray,AbstractSet,Tuple,Lazy}

"One vector."
const Row = Union{AbstractVector,Tuple,CartesianIndex,Lazy}

"One number, which may be written as text."
const Entry = Union{Real,AbstractString}

"One side of some constraints."
const Side = Union{Nothing,Real,AbstractVector,Tuple}

"""
Whether `x` is an exact number of a package that has its own hierarchy, such as Nemo. Those offer `Rational{BigInt}(x)`.
So does a character, which is no number.
"""
is_foreign(x)::Bool = applicable(Rational{BigInt}, x)
is_foreign(::Union{Number,AbstractChar,AbstractString,AbstractArray,Tuple,Nothing})::Bool = false

"Such a number as a `BigInt` or a `Fraction`. Anything else stays as it is."
function native(x)
    is_foreign(x) || return x
    value = Fraction(x)
    # An integer is its own numerator, but the numerator of a rational has another type even if it is whole.
    is_of_integer_type = isinteger(value) && applicable(numerator, x) && numerator(x) isa typeof(x)
    return is_of_integer_type ? numerator(value) : value
end

natives(entries::Vector) = any(is_foreign, entries) ? map(native, entries) : entries
natives(entries::Vector{<:Union{Number,AbstractString}}) = entries

"Whether `x` has items. Numbers and text can be iterated too, but they are entries."
is_collection(x)::Bool = applicable(iterate, x) && !is_foreign(x)
is_collection(::Union{AbstractArray,Tuple,CartesianIndex})::Bool = true
is_collection(::Union{Number,AbstractChar,AbstractString,AbstractDict})::Bool = false

"Whether `x` has its items in no order that its user chose. A lazy collection has the order of what it reads."
is_unordered(_)::Bool = false
is_unordered(::Union{AbstractSet,AbstractDict})::Bool = true
is_unordered(x::Lazy)::Bool = any(i -> isdefined(x, i) && is_unordered(getfield(x, i)), 1:nfields(x))
is_unordered(x::Union{Iterators.ProductIterator,Iterators.Zip})::Bool = any(is_unordered, getfield(x, 1))

"Gives `rows` back, unless they have no order. `name` says what they are."
function ordered(rows, name::String)
    is_unordered(rows) && throw(ArgumentError("the order of $name matters, and a set or a dictionary has none: give a vector"))
    return rows
end

"""
Any collection as a matrix of entries, or as a vector of rows. It is iterated once.

Nemo's matrices are no `AbstractMatrix`, but `collect` keeps their shape. So it does for `Iterators.product`, whose items are rows.
"""
function as_rows(given)::AbstractVecOrMat
    is_collection(given) || throw(ArgumentError("rows are given as a matrix or as a collection of vectors, not as a $(typeof(given))"))
    items = given isa AbstractArray ? given : collect(given)
    any(is_collection, items) && return vec(items)
    return items isa AbstractVecOrMat ? items : throw(ArgumentError("an array of entries has one or two axes, not $(ndims(items))"))
end

as_rows(given::Union{AbstractVector,AbstractMatrix{<:Number}}) = given

"The entries of one row. A number alone is a row of one entry."
function as_row(given)
    is_foreign(given) && return (given,)
    is_collection(given) || throw(ArgumentError("each row is a vector of numbers, not a $(typeof(given))"))
    return collect(ordered(given, "the entries of a vector"))
end

as_row(given::Union{AbstractArray,Tuple,Number}) = given
as_row(given::CartesianIndex) = Tuple(given)

"The entries of one vector, each of its own type."
entries_of(vector)::Vector = natives(vec(collect(as_row(vector))))

function entries_of(vector, count::Int)::Vector
    entries = entries_of(vector)
    return length(entries) == count ? entries : throw(DimensionMismatch("the vector must have $count entries"))
end

"The entries row by row, the number of rows, and their length. Julia stores columns, and the library takes rows."
flatten(given) = flatten_rows(as_rows(given))

function flatten_rows(rows::AbstractMatrix{T}) where {T}
    entries, place = Vector{T}(undef, length(rows)), 0
    for i in axes(rows, 1), j in axes(rows, 2)
        @inbounds entries[place += 1] = rows[i, j]
    end
    return natives(entries), size(rows, 1), size(rows, 2)
end

function flatten_rows(given::AbstractVector)
    rows = [as_row(row) for row in given]
    columns = isempty(rows) ? 0 : length(first(rows))
    all(row -> length(row) == columns, rows) || throw(DimensionMismatch("the rows differ in length"))
    return natives(eltype(eltype(rows))[x for row in rows for x in row]), length(rows), columns
end
