# The calls that take machine numbers and no body.

"""
The smallest box of points as `(; widths, minima, matrix, shift)`.

A matrix of machine integers is answered in `Int128`. An answer that is longer still is an `InexactError`: pass `big.(points)`.
"""
function cube_size(rows::AbstractVecOrMat)
    box = smallest_box(from_points(rows))
    return (widths = box.widths, minima = box.minima, matrix = box.map.matrix, shift = box.map.shift)
end

const Box = NamedTuple{(:widths, :minima, :matrix, :shift),Tuple{Vector{Int128},Vector{Int128},Matrix{Int128},Vector{Int128}}}

function cube_size(rows::AbstractMatrix{<:Word})::Box
    count, dim = size(rows)
    # One array holds the points, the two offsets, the status, and then the answer.
    start = count * dim
    words, place = Vector{Int64}(undef, start + 3 + min(dim, 16) * (min(dim, 16) + 3)), 0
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
    status == LATSIZE_OK && words[start + 3] == 0 || return Box(Tuple(cube_size(big.(rows))))
    part(k::Int) = Int128[words[last + k * dim + i] for i in 1:dim]
    return (widths = part(1), minima = part(2), matrix = Int128[words[first + (i - 1) * dim + j] for i in 1:dim, j in 1:dim], shift = part(0))
end

"The dimension, the points and the offsets of integer point sets."
function gathered(sets)::Tuple{Int,Vector{Int64},Vector{Csize_t}}
    dim, entries, offsets = 0, Int64[], Csize_t[0]
    for set in sets
        own, count, columns = flatten(set)
        dim = dim == 0 ? columns : dim
        count == 0 || columns == dim || throw(DimensionMismatch("the sets differ in dimension"))
        append!(entries, own)
        push!(offsets, offsets[end] + count)
    end
    return clamp(dim, 1, 17), entries, offsets
end

function check_each(statuses::Vector{Int32}, noun::String)::Nothing
    place = findfirst(!iszero, statuses)
    return place === nothing ? nothing : throw(LatSizeError(statuses[place], "$noun $place: $(message_of(statuses[place]))"))
end

"`cube_size` of integer point sets of one dimension, as `(; widths, minima, matrices, shifts)`. The last axis counts the sets."
function cube_size_batch(sets; threads::Integer = 1)
    dim, entries, offsets = gathered(sets)
    count = length(offsets) - 1
    matrices, statuses = zeros(Int64, dim, dim, count), zeros(Int32, count)
    shifts, widths, least = zeros(Int64, dim, count), zeros(Int64, dim, count), zeros(Int64, dim, count)
    check(guarded(() -> latsize_cube_size_batch(dim, entries, offsets, count, threads, matrices, shifts, widths, least, statuses)))
    check_each(statuses, "set")
    return (widths = widths, minima = least, matrices = permutedims(matrices, (2, 1, 3)), shifts = shifts)
end

"The lattice width of each such set."
function width_batch(sets; threads::Integer = 1)::Vector{Int64}
    dim, entries, offsets = gathered(sets)
    widths, statuses = zeros(Int64, length(offsets) - 1), zeros(Int32, length(offsets) - 1)
    check(guarded(() -> latsize_width_batch(dim, entries, offsets, length(widths), threads, widths, statuses)))
    check_each(statuses, "set")
    return widths
end

"The Minkowski basis of each cell `cells[:, :, i]` in floats, as `(; matrices, norms, cells)`."
function reduce_cells(cells::AbstractArray{<:Real,3}; norm::Symbol = :euclidean, threads::Integer = 1)
    dim, ambient, count = size(cells)
    rows = convert(Array{Float64,3}, permutedims(cells, (2, 1, 3)))
    matrices, norms, statuses = zeros(Int64, dim, dim, count), zeros(dim, count), zeros(Int32, count)
    check(guarded(() -> latsize_reduce_cells(dim, ambient, rows, count, cell_norm(norm), threads, matrices, rows, norms, statuses)))
    check_each(statuses, "cell")
    return (matrices = permutedims(matrices, (2, 1, 3)), norms = norms, cells = permutedims(rows, (2, 1, 3)))
end
