# Constraints with two sides and bounds on the variables, as rows (b, a).

"The text of `-x` from that of `x`. It is negated as text, since negation may wrap an integer or round a `BigFloat`."
negated(written::String)::String = startswith(written, '-') ? written[2:end] : "-" * written

"Whether `x` is one end of an interval: a number, or `nothing` for no bound."
is_end(x)::Bool = x isa Union{Nothing,Real} || is_foreign(x)

"One bound stands for all."
function one_each(name::String, given, count::Int)::Vector{Any}
    is_end(given) && return fill(native(given), count)
    given isa Union{AbstractVector,Tuple} && length(given) == count && return Any[native(x) for x in given]
    throw(DimensionMismatch("$name is a number, or a vector of $count"))
end

"The text of each bound on one side, or `nothing` where that side is `open`."
function side_texts(name::String, given, count::Int, open::Float64)::Vector{Union{Nothing,String}}
    return Union{Nothing,String}[x === nothing || x == open ? nothing : text(x) for x in one_each(name, given, count)]
end

"The two ends of an interval such as `0:5` or `(0, 5)`, and `nothing` for anything else."
interval(given::AbstractRange) = step(given) == 1 ? (native(first(given)), native(last(given))) : nothing
interval(given::Union{AbstractVector,Tuple,Pair}) = length(given) == 2 && all(is_end, given) ? (native(first(given)), native(last(given))) : nothing
interval(_) = nothing

"Whether these bounds leave each variable more than one value."
are_wide(lows, highs)::Bool = all(low === nothing || high === nothing || native(low) < native(high) for (low, high) in zip(lows, highs))

"The lower and the upper bounds of x."
function sides_of(bounds, dim::Int)::Tuple
    bounds === nothing && return (0, Inf)
    interval(bounds) === nothing || return interval(bounds)
    parts = bounds isa AbstractMatrix ? collect(eachrow(bounds)) : bounds
    if parts isa Union{AbstractVector,Tuple} && !(parts isa AbstractRange)
        are_ranges, intervals = all(part -> part isa AbstractRange, parts), map(interval, parts)
        if length(parts) == dim && all(!isnothing, intervals)
            lows, highs = Any[first(ends) for ends in intervals], Any[last(ends) for ends in intervals]
            (dim != 2 || are_ranges || parts isa AbstractVector && all(part -> part isa Union{Tuple,Pair}, parts) || highs[1] == lows[2]) && return (lows, highs)
            # Two pairs may also be the lower and the upper bounds. Only their usual spellings tell.
            parts isa Tuple && all(part -> part isa Vector, parts) && (are_wide(parts...) || !are_wide(lows, highs)) && return parts
            throw(ArgumentError("bounds could be a pair for each of the two variables, or their lower and then their upper bounds: write a vector of tuples, [(low, high), (low, high)]"))
        end
        length(parts) == 2 && !are_ranges && return (first(parts), last(parts))
    end
    throw(ArgumentError("bounds is a range such as 0:5, a tuple (lower, upper), or a vector of $dim ranges or tuples (low, high), one for each variable"))
end

"""
    from_constraints(A, lower = -Inf, upper = Inf; bounds = (0, Inf), integrality = nothing, congruences = nothing, options...)

The polyhedron lower ≤ A x ≤ upper, with x within `bounds`. A side is a number or a vector, and `nothing` or infinite for
no bound. `bounds` is a tuple `(lower, upper)` of such sides, a range such as `0:5`, or a vector with a range or a tuple
`(low, high)` for each variable. `integrality` is 1 for an integer variable, which is the default, and 0 for a continuous one.
`congruences` are rows (m, b, a), which say that b + a⋅x is a multiple of m.
"""
function from_constraints(A::Rows, lower::Side = -Inf, upper::Side = Inf; bounds = (0, Inf), integrality = nothing, congruences = nothing, options...)
    # A vector of numbers could be one row or one column.
    A isa Union{AbstractVector,Tuple} && !all(is_collection, A) && throw(ArgumentError("A is a matrix or a collection of rows: write one row as [6 11]"))
    entries, height::Int, dim::Int = flatten(ordered(A, "the rows of A"))
    least, greatest = sides_of(bounds, dim)
    # Each number becomes text by itself, since promotion would hide the precision of a float.
    texts = String[text(a) for a in entries]
    normals = [[texts[((i - 1) * dim + 1):(i * dim)] for i in 1:height]; [[i == j ? "1" : "0" for j in 1:dim] for i in 1:dim]]
    lows = [side_texts("lower", lower, height, -Inf); side_texts("the lower bound of x", least, dim, -Inf)]
    highs = [side_texts("upper", upper, height, Inf); side_texts("the upper bound of x", greatest, dim, Inf)]
    names = [["row $i" for i in 1:height]; ["x $i" for i in 1:dim]]
    equations, inequalities = Pair{String,Vector{String}}[], Pair{String,Vector{String}}[]
    for (name, normal, low, high) in zip(names, normals, lows, highs)
        if low !== nothing && low == high
            push!(equations, name => vcat([negated(low)], normal))
        else
            low === nothing || push!(inequalities, "$name lower" => vcat([negated(low)], normal))
            high === nothing || push!(inequalities, "$name upper" => vcat([high], map(negated, normal)))
        end
    end
    named = [equations; inequalities]
    # Where nothing is bounded, the row 0 ≥ 0 tells the dimension.
    rows = isempty(named) ? [fill("0", dim + 1)] : map(last, named)
    body = if integrality === nothing && congruences === nothing
        from_polyhedron(rows; equations = length(equations), options...)
    else
        of_model(rows, length(equations), integrality, congruences; options...)
    end
    prepend!(body.row_names, isempty(named) ? ["no bound"] : map(first, named))
    return body
end
