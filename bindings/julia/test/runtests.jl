using LatSize
using Test

skew(h) = abs(7h[1] + 10h[2]) + 2abs(2h[1] + 3h[2])

@testset "points are rows" begin
    triangle = [0 0; 1 0; 2 3]
    box = LatSize.cube_size(triangle)
    @test box.widths == [2, 2]
    @test box.matrix * permutedims(triangle) .+ box.shift == [0 1 2; 1 0 2]
    @test LatSize.cube_size([[0, 0], [1, 0], [2, 3]]) == box
    @test LatSize.least_degree(triangle; total = true).size == 3
    @test LatSize.width(LatSize.from_points(triangle)).directions == [1 -1; 1 0; 2 -1]
end

@testset "numbers go in and come out exactly" begin
    @test LatSize.cube_size([0 0; 1//2 0; 1 3//2]).shift == [0, 1 // 2]
    @test LatSize.cube_size([[0], [big(10)^40 + 1]]).widths == [big(10)^40 + 1]
    @test LatSize.basis(LatSize.from_gram([2 5; 5 14])).norms == [LatSize.Sqrt(2), LatSize.Sqrt(2)]
    @test LatSize.basis(LatSize.from_cell([1.0 0 0; 1000 0 2])).cell == [1 0 0; 0 0 2]
    @test LatSize.points(LatSize.from_inequalities([0 1; 1 -3])) == reshape([0, 1 // 3], 2, 1)
    ball = LatSize.from_ball_vertices([1 0 0; -1 0 0; 0 1 0; 0 -1 0; 1 1 2; -1 -1 -2])
    @test LatSize.basis(ball).norms == [1, 1, 3 // 2]
    @test LatSize.minima(ball).norms == [1, 1, 1]
    @test LatSize.norm_of(ball, [1, 1, 2]) == 1
end

@testset "any function is a norm" begin
    found = LatSize.reduce_basis(skew, 2)
    @test found.norms == [1, 2]
    @test map(skew, eachrow(found.basis)) == [1, 2]
    @test LatSize.reduce_basis(h -> skew(h) / 2, 2).norms == [0.5, 1.0]
    disc = LatSize.from_support(h -> 1.5 * hypot(h[1], h[2]), 2)
    GC.gc()
    @test LatSize.width(disc).width == 3.0
    seen = []
    LatSize.short_vectors((h, _) -> length(push!(seen, h)) < 3, disc, 100)
    @test length(seen) == 3
end

@testset "failures are exceptions" begin
    @test_throws KeyError LatSize.reduce_basis(h -> throw(KeyError(h)), 2; exact = true)
    @test_throws KeyError LatSize.basis(LatSize.from_support(h -> throw(KeyError(h)), 2))
    @test_throws LatSize.LatSizeError LatSize.from_inequalities([0 1 0; 0 0 1])
    @test_throws LatSize.LatSizeError LatSize.reduce_basis(skew, 2; max_calls = 3)
    @test isnothing(LatSize.simplex_size(LatSize.from_points([0 0 0; 9 1 0; 4 1 1000; 2 7 500]); limit = 1).size)
end
