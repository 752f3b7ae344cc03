# Integer programs and their proofs. latsize.h describes each in full.

const NO_NUMBERS = latsize_numbers(0, C_NULL)
const CLAIMS = (solve = LATSIZE_CLAIM_SOLVE, interior = LATSIZE_CLAIM_INTERIOR, width = LATSIZE_CLAIM_WIDTH)
const Optimal = NamedTuple{(:point, :value),Tuple{Vector{Fraction},Fraction}}

"Calls `work` with each list of entries as a `latsize_numbers`. `nothing` is not given."
with_each(work) = work()
with_each(work, ::Nothing, rest...) = with_each((others...) -> work(NO_NUMBERS, others...), rest...)

function with_each(work, entries::Vector, rest...)
    return with_numbers((kind, data) -> with_each((others...) -> work(latsize_numbers(kind, data), others...), rest...), entries)
end

"The body of some rows with continuous variables or congruences."
function of_model(rows::Vector{Vector{String}}, equations::Integer, integrality, congruences; options...)::Body{Fraction,Fraction}
    entries, height, columns = flatten(rows)
    dim = max(columns - 1, 0)
    kinds = one_each("the integrality", something(integrality, 1), dim)
    all(in((0, 1)), kinds) || throw(ArgumentError("each entry of the integrality is 1 or 0"))
    flags = convert(Vector{UInt8}, kinds)
    moduli, count, width = congruences === nothing ? (nothing, 0, 0) : flatten(congruences)
    count == 0 || width == dim + 2 || throw(DimensionMismatch("a congruence must have $(dim + 2) entries"))
    make(out...) = with_each(entries, moduli) do given, congruent
        none = NO_NUMBERS
        model = latsize_model(sizeof(latsize_model), dim, given, height, equations, none, none, pointer(flags), congruent, count, none, 0, 0, none, none)
        GC.@preserve flags latsize_body_from_model(Ref(model), out...)
    end
    body = construct(make, Body{Fraction,Fraction}; options...)
    append!(body.row_names, ("congruence $i" for i in 1:count))
    return body
end

"""
    from_model_text(text; options...)

An integer program in MPS, fixed or free, or in CPLEX's LP format, such as `read(path, String)`. It keeps its objective and its names.
"""
function from_model_text(text::AbstractString; options...)::Body{Fraction,Fraction}
    bytes = Vector{UInt8}(String(text))
    return construct((out...) -> latsize_body_from_model_text(bytes, length(bytes), out...), Body{Fraction,Fraction}; options...)
end

function all_names(name, body::Body)::Vector{String}
    return holding(body) do handle
        found = String[]
        while (next = name(handle, length(found))) != C_NULL
            push!(found, unsafe_string(next))
        end
        found
    end
end

"""
    variable_names(body)

The names of the variables of a model file.
"""
variable_names(body::Body)::Vector{String} = all_names(latsize_body_variable_name, body)

"""
    row_names(body)

The names of the rows of a model file. For `from_constraints` they are like "row 3 upper" and "x 1 lower".
"""
row_names(body::Body)::Vector{String} = isempty(body.row_names) ? all_names(latsize_body_row_name, body) : copy(body.row_names)

"Asks `question(handle, goal, result, error)`, and reads its points."
function with_goal(question, body::Body, objective, sense::Union{Nothing,Symbol}, first::Integer, start, cutoff)::Vector{Optimal}
    sense in (nothing, :min, :max) || throw(ArgumentError("the sense is :min or :max, not :$sense"))
    first >= 1 || throw(ArgumentError("first is at least 1"))
    direction = sense === nothing ? LATSIZE_SENSE_DEFAULT : sense === :min ? LATSIZE_SENSE_MIN : LATSIZE_SENSE_MAX
    row(given) = given === nothing ? nothing : entries_of(given, body.dim)
    asked(handle, out...) = with_each(row(objective), row(start), cutoff === nothing ? nothing : [cutoff]) do costs, point, worst
        none = NO_NUMBERS
        question(handle, Ref(latsize_model(sizeof(latsize_model), 0, none, 0, 0, none, none, C_NULL, none, 0, costs, direction, first, point, worst)), out...)
    end
    return ask(asked, body) do result
        points = rows_of(Fraction, result, LATSIZE_MATRIX, body.dim)
        Optimal[(point = points[i, :], value = value) for (i, value) in enumerate(numbers(Fraction, result, LATSIZE_VALUES))]
    end
end

"""
    solve(body, objective = nothing; sense = nothing, first = 1, start = nothing, cutoff = nothing) -> Vector of (; point, value)

The `first` best points, best first. Fewer are a proof that there are no more. A model file has its own objective and sense.
Any other objective is made greatest, unless `sense` is `:min`. No point worse than `cutoff` is wanted.
"""
function solve(body::Body, objective::Union{Nothing,Row} = nothing; sense::Union{Nothing,Symbol} = nothing, first::Integer = 1, start = nothing, cutoff = nothing)::Vector{Optimal}
    return with_goal(latsize_body_solve, body, objective, sense, first, start, cutoff)
end

function relay_text(address::Ptr{Cvoid}, number::Csize_t, text::Ptr{UInt8}, length::Csize_t)::Cint
    return relayed(address) do callable
        callable(Int(number) + 1, unsafe_string(text, length))
        0
    end
end

"""
    certify(write, body, objective = nothing; claim = :solve, sense = nothing, start = nothing, cutoff = nothing) -> (; point, value)

The answer of `solve`, or with the `claim` `:interior` or `:width` that of `interior_point` or a direction of least width.
`write(number, text)` takes each piece of its certificate in the format VIPR 1.0. A width has one for each dimension, from 1.
`nothing` says that there is no point.
"""
function certify(write, body::Body, objective::Union{Nothing,Row} = nothing; claim::Symbol = :solve, sense::Union{Nothing,Symbol} = nothing, start = nothing, cutoff = nothing)::Union{Nothing,Optimal}
    haskey(CLAIMS, claim) || throw(ArgumentError("the claim is :solve, :interior or :width, not :$claim"))
    relay, callback = Relay(write), @cfunction(relay_text, Cint, (Ptr{Cvoid}, Csize_t, Ptr{UInt8}, Csize_t))
    question(handle, model, out...) = GC.@preserve relay latsize_body_certify(handle, CLAIMS[claim], model, callback, context(relay), out...)
    return get(with_goal(question, body, objective, sense, 1, start, cutoff), 1, nothing)
end

"""
    conflict(body; minimal = true)

The numbers, from 1, of some rows that have no integer point together, or `nothing` if all rows have one. If it is `minimal`,
none can be left out. `from_constraints` makes a row of each side of a constraint and of each bound, so look those up in `row_names`.
"""
function conflict(body::Body; minimal::Bool = true)::Union{Nothing,Vector{Int}}
    return ask(latsize_body_conflict, body, minimal) do result
        numbers(Int, result, LATSIZE_VALUES)[1] == 1 ? numbers(Int, result, LATSIZE_MATRIX) .+ 1 : nothing
    end
end
