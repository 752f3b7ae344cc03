# Bodies. latsize.h describes each in full.

"""
A convex body, a unit ball or a lattice. Its coordinates are of the type `T`, and its norms of the type `L`.

It never changes, so a copy is the body itself. It frees itself. After `finalize`, a question about it is an error.
"""
mutable struct Body{T<:Real,L<:Real}
    handle::Ptr{Cvoid}
    dim::Int
    space_dim::Int
    # Its callback and its poll, which must live as long as the handle.
    relays::Vector{Relay}
    # Twice the calls that are under way, plus 1 until it is finalized. The handle is freed at 0.
    holds::Threads.Atomic{Int}
    # The names that `from_constraints` gave to its rows. Those of a model file are with the library.
    row_names::Vector{String}
end

Base.show(io::IO, body::Body) = print(io, "LatSize.Body of dimension ", body.dim)
Base.broadcastable(body::Body) = Ref(body)
Base.copy(body::Body) = body
Base.deepcopy_internal(body::Body, ::IdDict) = body

function release(body::Body)::Nothing
    Threads.atomic_and!(body.holds, ~1) == 1 && latsize_body_free(body.handle)
    return nothing
end

"Runs `work(handle)`, during which nothing frees the body."
function holding(work::F, body::Body) where {F}
    while true
        holds = body.holds[]
        (isodd(holds) && body.handle != C_NULL) || throw(ArgumentError("the body has been finalized, or comes from another process"))
        Threads.atomic_cas!(body.holds, holds, holds + 2) == holds && break
    end
    try
        return GC.@preserve body work(body.handle)
    finally
        Threads.atomic_sub!(body.holds, 2) == 2 && latsize_body_free(body.handle)
    end
end

function progress_of(result::Ptr{Cvoid}, dim::Int)::NamedTuple
    bounds = numbers(Real, result, LATSIZE_BOUNDS)
    return (lower = bounds[1], upper = get(bounds, 2, nothing), matrix = unflatten(point_entries(result), dim))
end

"Runs `constructor(body, error)`, and sets the options."
function construct(constructor, ::Type{Body{T,L}}, relays::Relay...; tolerance = nothing, limit::Integer = 0, poll = nothing, absolute_tolerance::Real = 0, start = nothing, fixed::Bool = false, threads::Integer = 1, max_calls::Integer = 0, others...)::Body{T,L} where {T,L}
    isempty(others) || throw(ArgumentError("there is no option $(join(keys(others), " or ")): see the help of from_points"))
    out = Ref{Ptr{Cvoid}}(C_NULL)
    checked(detail -> constructor(out, detail))
    dim = Int(latsize_body_dim(out[]))
    body = finalizer(release, Body{T,L}(out[], dim, latsize_body_space_dim(out[]), Relay[relays...], Threads.Atomic{Int}(1), String[]))
    rows = start === nothing ? Int64[] : convert(Vector{Int64}, first(flatten(ordered(start, "the rows of the start"))))
    start === nothing || length(rows) == dim^2 || throw(DimensionMismatch("the start must have $dim rows of $dim entries"))
    # A question in any dimension may be long, and Ctrl-C can only get in through a poll.
    watcher = last(push!(body.relays, Relay(result -> poll === nothing || poll(progress_of(result, dim)))))
    options = Ref(latsize_body_options(sizeof(latsize_body_options), something(tolerance, 0.0), limit, result_callback(), context(watcher), absolute_tolerance, isempty(rows) ? C_NULL : pointer(rows), fixed, threads, max_calls))
    GC.@preserve rows holding(handle -> checked(detail -> latsize_body_set_options(handle, options, detail)), body)
    return body
end

"Runs `constructor(columns, type, data, rows, body, error)` on a matrix."
function of_rows(constructor, kind_of_body, rows; options...)
    given, height, columns = flatten(rows)
    entries = unmixed(given)
    make(out, detail) = with_numbers((kind, data) -> constructor(columns, kind, data, height, out, detail), entries)
    return construct(make, kind_of_body(eltype(entries), get(values(options), :tolerance, get(values(options), :absolute_tolerance, nothing))); options...)
end

# The type of a body, from that of its entries and from its tolerance.
exact_body(::Type, _) = Body{Fraction,Fraction}
points_body(::Type{E}, tolerance) where {E} =
    E <: Integer ? Body{BigInt,BigInt} : tolerance === nothing || E <: Exact ? Body{Fraction,Fraction} : Body{Real,Real}
cell_body(::Type{E}, _) where {E} =
    E <: Double ? Body{Float64,Float64} : E <: Integer ? Body{BigInt,Real} : E <: Exact ? Body{Fraction,Real} : Body{Real,Real}
gram_body(::Type{E}, tolerance) where {E} = E <: Integer ? Body{BigInt,Real} : tolerance === nothing ? Body{Fraction,Real} : Body{Real,Real}

"The points as rows. A matrix with too few rows to span its space may have been meant by columns."
function as_points(points, columns::Union{Nothing,Bool})
    given = as_rows(points)
    if columns === nothing && given isa AbstractMatrix && 1 < size(given, 1) < size(given, 2)
        @warn "The $(size(given, 1)) rows are read as points, and cannot span $(size(given, 2)) dimensions. Say columns = true or columns = false." maxlog = 1
    end
    columns === true || return given
    return given isa AbstractMatrix ? permutedims(given) : throw(ArgumentError("only a matrix has columns"))
end

"""
    from_points(rows; columns = nothing, options...)

The convex hull of points. They are the items of a collection, or the rows of a matrix unless `columns` is true. A matrix
with more columns than rows gets a warning, unless that keyword is given.

Each constructor takes the options `tolerance`, the relative error of its floats; `limit`, the most steps of a question;
and `poll`, which is shown `(; lower, upper, matrix)` during a question, and returns `false` to stop it.
`absolute_tolerance` is a further error of each coordinate or value, and `start` a basis to start from. `fixed` promises
that a callback does not change, so that the body may keep its quick basis. A long search uses `threads` threads. A
question may call the body's callback `max_calls` times, by default 100,000.
"""
function from_points(rows::Rows; columns::Union{Nothing,Bool} = nothing, options...)
    return of_rows(latsize_body_from_points, points_body, as_points(rows, columns); options...)
end

"""
    from_ball_vertices(rows; options...)

The norm whose unit ball is the hull of the rows. It must be symmetric and solid.
"""
from_ball_vertices(rows::Rows; options...) = of_rows(latsize_body_from_ball_vertices, exact_body, rows; options...)

"""
    from_ball_inequalities(rows; options...)

The norm whose unit ball solves rows (b, a), which say b + a⋅x ≥ 0.
"""
function from_ball_inequalities(rows::Rows; options...)
    make(columns, rest...) = latsize_body_from_ball_inequalities(max(columns - 1, 0), rest...)
    return of_rows(make, exact_body, rows; options...)
end

"""
    from_inequalities(rows; equations = 0, options...)

Rows (b, a) say b + a⋅x ≥ 0, and the first `equations` of them b + a⋅x = 0. The body may be flat, but not empty or unbounded.
"""
function from_inequalities(rows::Rows; equations::Integer = 0, options...)
    make(columns, kind, data, height, out...) = latsize_body_from_inequalities(max(columns - 1, 0), kind, data, height, equations, out...)
    return of_rows(make, exact_body, equations == 0 ? rows : ordered(rows, "rows with equations"); options...)
end

"""
    from_polyhedron(rows; equations = 0, options...)

As `from_inequalities`, but it may be empty or unbounded. It has integer points and a quick basis.
"""
function from_polyhedron(rows::Rows; equations::Integer = 0, options...)
    make(columns, kind, data, height, out...) = latsize_body_from_polyhedron(max(columns - 1, 0), kind, data, height, equations, out...)
    return of_rows(make, exact_body, equations == 0 ? rows : ordered(rows, "rows with equations"); options...)
end

function cell_norm(norm::Symbol)::Int
    place = findfirst(==(norm), (:euclidean, :sum, :max))
    place === nothing && throw(ArgumentError("the norm is :euclidean, :sum or :max, not :$norm"))
    return (LATSIZE_NORM_EUCLIDEAN, LATSIZE_NORM_SUM, LATSIZE_NORM_MAX)[place]
end

"""
    from_cell(rows; norm = :euclidean, pbc = nothing, options...)

The lattice that the rows span, under the `norm` `:euclidean`, `:sum` or `:max`. A cell in floats is answered in floats, and
any other exactly. Only the rows that `pbc` marks as periodic span it, and its vectors have a coefficient for each of those.
"""
function from_cell(cell::Rows; norm::Symbol = :euclidean, pbc = nothing, options...)
    given = as_rows(ordered(cell, "the rows of a cell"))
    flags = pbc === nothing ? trues(size(given, 1)) : pbc isa Bool ? fill(pbc, size(given, 1)) : Bool[ordered(pbc, "the flags of pbc")...]
    length(flags) == size(given, 1) || throw(DimensionMismatch("pbc must have a flag for each of the $(size(given, 1)) rows"))
    any(flags) || pbc === nothing || throw(ArgumentError("no row of the cell is periodic, so its lattice has no vector but 0"))
    rows = given isa AbstractMatrix ? given[findall(flags) .+ (first(axes(given, 1)) - 1), :] : collect(given)[flags]
    make(columns, kind, data, height, out...) = latsize_body_from_cell(height, kind, data, columns, cell_norm(norm), out...)
    return of_rows(make, cell_body, rows; options...)
end

"""
    from_generators(rows; norm = :euclidean, options...)

The lattice that exact rows generate. They may depend on each other. `span` gives its basis, and their relations.
"""
function from_generators(rows::Rows; norm::Symbol = :euclidean, options...)
    make(columns, kind, data, height, out...) = latsize_body_from_generators(height, kind, data, columns, cell_norm(norm), out...)
    return of_rows(make, gram_body, ordered(rows, "the generators"); options...)
end

"""
    from_lengths_and_angles(lengths, angles; options...)

The cell in floats with the lengths a, b, c and the angles α, β, γ in degrees.
"""
function from_lengths_and_angles(lengths::Row, angles::Row; options...)::Body{Float64,Float64}
    sides, degrees = Vector{Float64}(entries_of(lengths)), Vector{Float64}(entries_of(angles))
    length(sides) == length(degrees) == 3 || throw(DimensionMismatch("a cell has three lengths and three angles"))
    make(out...) = latsize_body_from_lengths_and_angles(sides, degrees, out...)
    return construct(make, Body{Float64,Float64}; options...)
end

"""
    from_gram(gram; options...)

The Euclidean lattice with this symmetric, positive definite Gram matrix.
"""
function from_gram(gram::Rows; options...)
    function make(columns, kind, data, height, out...)
        height == columns || throw(DimensionMismatch("a Gram matrix must be square"))
        return latsize_body_from_gram(height, kind, data, out...)
    end
    return of_rows(make, gram_body, ordered(gram, "the rows of a Gram matrix"); options...)
end

function of_callable(constructor, callback::Ptr{Cvoid}, callable, dim::Integer, ::Type{T}; options...)::Body{T,T} where {T}
    relay = Relay(callable)
    return construct((out...) -> constructor(dim, callback, context(relay), out...), Body{T,T}, relay; options...)
end

"""
    from_support(support, dim; options...)

The body over which `support(h::Vector{Int64})` is the greatest h⋅x. Answers about it are floats.
"""
from_support(support, dim::Integer; options...) = of_callable(latsize_body_from_support, value_callback(false), support, dim, Float64; options...)

"""
    from_norm(norm, dim; options...)

Z^dim under `norm(h::Vector{Int64})`, in floats.
"""
from_norm(norm, dim::Integer; options...) = of_callable(latsize_body_from_norm, value_callback(false), norm, dim, Float64; options...)

"""
    from_exact_norm(norm, dim; options...)

Z^dim under a `norm(h::Vector{Int64})` that gives integers or rationals of 64 bits. Answers about it are exact.
"""
from_exact_norm(norm, dim::Integer; options...) = of_callable(latsize_body_from_exact_norm, value_callback(true), norm, dim, Fraction; options...)

"""
    from_real_norm(norm, rows; subgradient = nothing, options...)

The lattice that the rows span, under `norm(x::Vector{Float64})` for the vectors of their space. Its norms are floats. Each
lattice vector, less any target, is computed exactly and rounded once. A subgradient spares most calls: `subgradient` is a
function of x, or `true` if `norm` gives its value and a subgradient as a tuple.
"""
function from_real_norm(norm, rows::Rows; subgradient = nothing, options...)
    function both(x::Vector{Float64}, wants_subgradient::Bool)
        subgradient === true && return norm(x)
        slopes = wants_subgradient && subgradient !== nothing && subgradient !== false ? subgradient(copy(x)) : nothing
        return norm(x), slopes
    end
    relay = Relay(both)
    given, height, columns = flatten(ordered(rows, "the rows of a cell"))
    entries = unmixed(given)
    make(out...) = with_numbers((kind, data) -> latsize_body_from_real_norm(height, kind, data, columns, real_callback(), context(relay), out...), entries)
    coordinates(::Type{Body{T,L}}) where {T,L} = T
    return construct(make, Body{coordinates(cell_body(eltype(entries), nothing)),Float64}, relay; options...)
end

"""
    from_maximiser(maximiser, dim; options...)

The body of which `maximiser(h::Vector{Int64})` is a point where h⋅x is greatest, in floats. It takes far fewer calls than
a support function. If there is no such point, it throws `Unbounded`.
"""
function from_maximiser(maximiser, dim::Integer; options...)::Body{Float64,Float64}
    return of_callable(latsize_body_from_maximiser, point_callback(false), maximiser, dim, Float64; options...)
end

"""
    from_exact_maximiser(maximiser, dim; options...)

As `from_maximiser`, for points of integers or rationals. Answers about it are exact.
"""
function from_exact_maximiser(maximiser, dim::Integer; options...)::Body{Fraction,Fraction}
    return of_callable(latsize_body_from_exact_maximiser, point_callback(true), maximiser, dim, Fraction; options...)
end
