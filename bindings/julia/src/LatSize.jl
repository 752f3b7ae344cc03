"""
Exact basis reduction under any norm, lattice width and lattice size.

Points and vectors are the rows of a matrix, or the items of a vector. Exact answers are `BigInt`,
`Rational{BigInt}` or `Sqrt`. The library is `ENV["LATSIZE_LIBRARY"]`, or else the system's `liblatsize`.
"""
module LatSize

export LatSizeError, cube_size, least_degree, reduce_basis

include("capi.jl")
include("calls.jl")
include("numbers.jl")
include("reduce.jl")
include("body.jl")

end
