# cube_size of a small matrix from Julia, beside the bare C call.
using LatSize
using Random

function bare(all::Vector{Vector{Int64}})::Nothing
    matrix, shift, widths = zeros(Int64, 9), zeros(Int64, 3), zeros(Int64, 3)
    foreach(points -> LatSize.latsize_cube_size(3, points, 8, matrix, shift, widths), all)
    return nothing
end

function main()::Nothing
    random = MersenneTwister(2021)
    matrices = [rand(random, -2:2, 8, 3) for _ in 1:5000]
    rows = [vec(permutedims(matrix)) for matrix in matrices]
    times = [(@elapsed(foreach(cube_size, matrices)), @elapsed(bare(rows))) for _ in 1:40]
    ours, c = minimum(first, times), minimum(last, times)
    println("Julia $VERSION cube_size: $(round(ours / c; digits = 1)) times the C call ($(round(Int, 1e9 * c / 5000)) ns)")
    return nothing
end

main()
