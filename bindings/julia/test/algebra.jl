# The matrices and numbers of Nemo. A stand-in has the name and the UUID of AbstractAlgebra, so the tests need no registry.

const STAND_IN = joinpath(@__DIR__, "stand-in")
push!(LOAD_PATH, STAND_IN)
import AbstractAlgebra

"Asks with the integers `ZZ(x)`, the rationals `QQ(x)` and the matrices `matrix(ring, entries)` of another package."
function test_foreign_numbers(ZZ, QQ, matrix)::Nothing
    triangle, long = LatSize.from_points(matrix(ZZ, TRIANGLE)), big(10)^40 + 1
    @test triangle isa LatSize.Body{BigInt} && LatSize.points(triangle) == LatSize.points(LatSize.from_points(TRIANGLE))
    @test LatSize.from_points(matrix(QQ, TRIANGLE)) isa LatSize.Body{Rational{BigInt}}
    @test cube_size(matrix(QQ, TRIANGLE // 3)).widths == [2 // 3, 2 // 3]
    @test cube_size(matrix(ZZ, permutedims(TRIANGLE)); columns = true) == cube_size(TRIANGLE)
    @test cube_size([ZZ(0), ZZ(long)]).widths == [long]
    @test cube_size([matrix(ZZ, TRIANGLE[i:i, :]) for i in 1:3]) == cube_size([ZZ.(row) for row in eachrow(TRIANGLE)]) == cube_size(TRIANGLE)
    @test cube_size(Any[ZZ(0) 0.0; QQ(1 // 2) 0; 1 QQ(3 // 2)]).widths == [1, 1]
    @test least_degree(matrix(ZZ, TRIANGLE)).size == 2 && LatSize.width_batch([matrix(ZZ, TRIANGLE)]) == [2]
    @test LatSize.norm(triangle, ZZ.([0, 1])) isa BigInt && LatSize.norm(triangle, QQ.([0, 1 // 2])) == 3 // 2
    @test length(LatSize.short_vector_array(triangle, QQ(5 // 2)).norms) == 3
    @test LatSize.apply(LatSize.smallest_box(triangle).map, matrix(ZZ, TRIANGLE)) == [0 1; 1 0; 2 2]

    cell = LatSize.from_cell(matrix(ZZ, [4 0; 1001 3]))
    @test LatSize.closest(cell, QQ.([5 // 2, 2])).vector == [1, 3]
    @test LatSize.closest(cell, ZZ.([1, 3]); lower = ZZ(0), upper = ZZ.([9, 9])).vector == [0, 0]
    @test LatSize.basis(LatSize.from_gram(matrix(QQ, [2 5; 5 14] // 2))).norms == [1, 1]

    coins = LatSize.from_constraints(matrix(ZZ, [6 11]), nothing, ZZ(50); bounds = (ZZ(0), QQ.([17 // 2, 9])))
    @test LatSize.integer_count(coins) == 26
    @test only(LatSize.solve(coins, ZZ.([5, 9]); cutoff = QQ(1 // 2))).value == 41

    @test reduce_basis(h -> ZZ(skew(h)), 2).norms isa Vector{Rational{Int64}}
    @test LatSize.width(LatSize.from_exact_maximiser(h -> QQ.(TRIANGLE[argmax(TRIANGLE * h), :] // 3), 2)).width == 2 // 3
    @test LatSize.integer_count(LatSize.from_constraints([6 11], QQ(1 // 2), ZZ(50))) == 25
    @test LatSize.direction(triangle, ZZ(2)) == LatSize.direction(triangle, 2)
    @test LatSize.fit(triangle, matrix(ZZ, TRIANGLE); integer_shift = true).size == 1
    return nothing
end

@testset "the numbers and matrices of Nemo are taken" begin
    test_foreign_numbers(AbstractAlgebra.Whole, AbstractAlgebra.Quotient, (ring, entries) -> AbstractAlgebra.Table(ring.(entries)))
    @test_throws "a bound is a real number" LatSize.direction(LatSize.from_points(TRIANGLE), AbstractAlgebra.Variable())
end

@testset "each argument that takes rows or a number takes those of Nemo" begin
    theirs = (LatSize.Rows => AbstractAlgebra.Table, LatSize.Entry => AbstractAlgebra.Whole, LatSize.Side => AbstractAlgebra.Whole)
    # A batch is a collection of matrices, and no matrix itself.
    for name in setdiff(FUNCTIONS, LatSize.BATCHES), method in methods(getfield(LatSize, name))
        types = Any[type isa DataType && nameof(type) === :Body ? LatSize.Body : type for type in Base.unwrap_unionall(method.sig).parameters[2:end]]
        for (own, foreign) in theirs, place in findall(==(own), types)
            @test hasmethod(getfield(LatSize, name), Tuple{setindex!(copy(types), foreign, place)...})
        end
    end
end
