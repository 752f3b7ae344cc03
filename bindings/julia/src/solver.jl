# What a solver asks. latsize.h describes each in full.

"""
    quick_basis(body) -> (; matrix, inverse, norms, extents, lower)

A basis of short rows in polynomial time, with their true norms and a proved `lower` bound on the least norm. `extents` has
the least and the greatest h⋅x of each row. Rows of no finite width come last, and have neither.
"""
function quick_basis(body::Body{T,L}) where {T,L}
    return ask(latsize_body_quick_basis, body) do result
        matrix, inverse = vectors_of(result, body.dim), rows_of(BigInt, result, LATSIZE_INVERSE_MATRIX, body.dim)
        norms, extents = numbers(L, result, LATSIZE_VALUES), rows_of(T, result, LATSIZE_EXTENTS, 2)
        (; matrix, inverse, norms, extents, lower = numbers(Real, result, LATSIZE_BOUNDS)[1])
    end
end

"""
    branching_direction(body, enough) -> (; vector, width)

As `direction`, among the directions that are not equations of the body.
"""
function branching_direction(body::Body{T,L}, enough::Entry) where {T,L}
    return ask_about(latsize_body_branching_direction, body, [bound_of(enough)]) do result
        (vector = numbers(BigInt, result, LATSIZE_MATRIX), width = numbers(L, result, LATSIZE_VALUES)[1])
    end
end

"""
    integer_point(body)

One integer point of a body from inequalities or points. `nothing` is a proof that there is none. A continuous variable of a
model may be a fraction.
"""
function integer_point(body::Body)::Union{Nothing,Vector{BigInt},Vector{Fraction}}
    return ask(or_nothing ∘ point_entries, latsize_body_integer_point, body)
end

"""
    integer_count(body)

The number of integer points. Infinitely many are a `LatSizeError`.
"""
integer_count(body::Body)::BigInt = ask(result -> numbers(BigInt, result, LATSIZE_VALUES)[1], latsize_body_integer_count, body)

"Calls `visit(point)` on each integer point, until it returns `false`."
integer_points(visit, body::Body)::Nothing = list((point, _) -> visit(point), latsize_body_integer_points, body)

"All integer points."
function integer_points(body::Body)::Vector{Vector{BigInt}}
    found = Vector{BigInt}[]
    integer_points(point -> push!(found, point), body)
    return found
end

"""
    integer_maximum(body, objective) -> (; point, value)

An integer point where objective⋅x is greatest. `nothing` is a proof that there is no integer point.
"""
function integer_maximum(body::Body, objective::Row)::Union{Nothing,NamedTuple}
    return ask_about(latsize_body_integer_maximum, body, entries_of(objective, body.dim)) do result
        point = point_entries(result)
        isempty(point) ? nothing : (; point, value = numbers(Fraction, result, LATSIZE_VALUES)[1])
    end
end
