# The calls that take machine numbers and no body.

"""
    cube_size(rows; columns = nothing) -> (; widths, minima, matrix, shift)

The smallest box of points, whose last width is their cube size. `columns` is as in `from_points`.

A matrix of machine integers is answered in `Int128`. An answer that is longer still is an `InexactError`: pass `big.(points)`.
"""
cube_size(rows::Rows; columns::Union{Nothing,Bool} = nothing) = box_of(as_points(rows, columns))

function box_of(rows::AbstractVecOrMat)
    box = smallest_box(from_points(rows; columns = false))
    return (widths = box.widths, minima = box.minima, matrix = box.map.matrix, shift = box.map.shift)
end

const Box = NamedTuple{(:widths, :minima, :matrix, :shift),Tuple{Vector{Int128},Vector{Int128},Matrix{Int128},Vector{Int128}}}

function box_of(rows::AbstractMatrix{<:Word})::Box
    count, dim = size(rows)
    # A search in many dimensions may be long, and only that of a body lets Ctrl-C in.
    dim <= 8 || return Box(Tuple(box_of(big.(rows))))
    # One array holds the points, the two offsets, the status, and then the answer.
    start = count * dim
    words, place = Vector{Int64}(undef, start + 3 + dim * (dim + 3)), 0
    for i in axes(rows, 1), j in axes(rows, 2)
        @inbounds words[place += 1] = rows[i, j]
    end
    words[start + 1], words[start + 2], words[start + 3] = 0, count, 0
    first, last = start + 3, start + 3 + dim * dim
    status = GC.@preserve words let at = pointer(words)
        offsets, statuses = Ptr{Csize_t}(at + 8start), Ptr{Int32}(at + 8(start + 2))
        outputs = (at + 8first, at + 8last, at + 8(last + dim), at + 8(last + 2dim))
        Sys.WORD_SIZE == 64 ? disable_sigint(() -> latsize_cube_size_batch(dim, at, offsets, 1, 1, outputs..., statuses)) : Int32(1)
    end
    status == LATSIZE_OK && words[start + 3] == 0 || return Box(Tuple(box_of(big.(rows))))
    part(k::Int) = Int128[words[last + k * dim + i] for i in 1:dim]
    return (widths = part(1), minima = part(2), matrix = Int128[words[first + (i - 1) * dim + j] for i in 1:dim, j in 1:dim], shift = part(0))
end

"The dimension, the points and the offsets of integer point sets."
function gathered(sets)::Tuple{Int,Vector{Int64},Vector{Csize_t}}
    # The values of a dictionary are taken, since its keys say which answer is whose.
    sets isa AbstractSet && ordered(sets, "the items of a batch")
    dim, entries, offsets = 0, Int64[], Csize_t[0]
    for set in sets
        own, count, columns = flatten(set)
        dim = dim == 0 ? columns : dim
        count == 0 || columns == dim || throw(DimensionMismatch("the sets differ in dimension"))
        append!(entries, own)
        push!(offsets, offsets[end] + count)
    end
    dim <= MAX_DIM || check(Int32(LATSIZE_UNSUPPORTED_DIMENSION))
    return max(dim, 1), entries, offsets
end

"Calls `work(before, count)` on shares of a batch. They grow to take a moment each, and Ctrl-C gets in between them."
function in_shares(work::F, total::Int, threads::Integer)::Nothing where {F}
    done, share = 0, Int(clamp(threads, 1, 4096))
    while true
        count, start = min(share, total - done), time_ns()
        check(guarded(() -> work(done, count)))
        (done += count) == total && return nothing
        share = time_ns() - start < 30_000_000 ? 2share : max(share ÷ 2, Int(clamp(threads, 1, 4096)))
    end
end

"The part of an array from the item after `before` on. Its last axis counts the items."
from(items::Array, before::Int) = view(vec(items), (before * prod(size(items)[1:(end - 1)]) + 1):length(items))

function check_each(statuses::Vector{Int32}, noun::String)::Nothing
    place = findfirst(!iszero, statuses)
    return place === nothing ? nothing : throw(LatSizeError(statuses[place], "$noun $place: $(message_of(statuses[place]))"))
end

"""
    cube_size_batch(sets; threads = 1) -> (; widths, minima, matrices, shifts)

`cube_size` of integer point sets of one dimension. The last axis of each array counts the sets.
"""
function cube_size_batch(sets::Rows; threads::Integer = 1)
    dim, entries, offsets = gathered(sets)
    count = length(offsets) - 1
    matrices, statuses = zeros(Int64, dim, dim, count), zeros(Int32, count)
    shifts, widths, least = zeros(Int64, dim, count), zeros(Int64, dim, count), zeros(Int64, dim, count)
    in_shares(count, threads) do before, share
        latsize_cube_size_batch(dim, entries, from(offsets, before), share, threads, from.((matrices, shifts, widths, least, statuses), before)...)
    end
    check_each(statuses, "set")
    return (widths = widths, minima = least, matrices = permutedims(matrices, (2, 1, 3)), shifts = shifts)
end

"""
    width_batch(sets; threads = 1)

The lattice width of each integer point set. All have one dimension.
"""
function width_batch(sets::Rows; threads::Integer = 1)::Vector{Int64}
    dim, entries, offsets = gathered(sets)
    widths, statuses = zeros(Int64, length(offsets) - 1), zeros(Int32, length(offsets) - 1)
    in_shares(length(widths), threads) do before, share
        latsize_width_batch(dim, entries, from(offsets, before), share, threads, from(widths, before), from(statuses, before))
    end
    check_each(statuses, "set")
    return widths
end

"""
    reduce_cells(cells; norm = :euclidean, threads = 1) -> (; matrices, norms, cells)

The Minkowski basis of each cell `cells[:, :, i]`, in floats.
"""
function reduce_cells(cells::AbstractArray{<:Real,3}; norm::Symbol = :euclidean, threads::Integer = 1)
    dim, ambient, count = size(cells)
    rows = convert(Array{Float64,3}, permutedims(cells, (2, 1, 3)))
    matrices, norms, statuses = zeros(Int64, dim, dim, count), zeros(dim, count), zeros(Int32, count)
    kind = cell_norm(norm)
    in_shares(count, threads) do before, share
        latsize_reduce_cells(dim, ambient, from(rows, before), share, kind, threads, from.((matrices, rows, norms, statuses), before)...)
    end
    # The batch takes doubles, and cannot tell whether a cell is singular within the rounding of shorter floats.
    for place in (eltype(cells) <: Union{Float16,Float32} ? findall(iszero, statuses) : Int[])
        entries, out = first(flatten(selectdim(cells, 3, firstindex(cells, 3) + place - 1))), Ref{Ptr{Cvoid}}(C_NULL)
        statuses[place] = with_numbers((type, data) -> guarded(() -> latsize_body_from_cell(dim, type, data, ambient, kind, out, C_NULL)), entries)
        latsize_body_free(out[])
    end
    check_each(statuses, "cell")
    return (matrices = permutedims(matrices, (2, 1, 3)), norms = norms, cells = permutedims(rows, (2, 1, 3)))
end
