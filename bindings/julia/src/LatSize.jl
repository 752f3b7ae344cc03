"""
Exact basis reduction under any norm, lattice width and lattice size.

Points and vectors are the rows of a matrix, or the items of a vector. Exact answers about a body are `BigInt`,
`Rational{BigInt}` or `Sqrt`. The library is `ENV["LATSIZE_LIBRARY"]`, or else the package's artifact or the one that
`Pkg.build` made, or else the system's `liblatsize`.
"""
module LatSize

import Artifacts
import Libdl

export LatSizeError, cube_size, least_degree, reduce_basis

include("capi.jl")
include("library.jl")
include("inputs.jl")
include("calls.jl")
include("sqrt.jl")
include("numbers.jl")
include("reduce.jl")
include("body.jl")
include("constraints.jl")
include("questions.jl")
include("results.jl")
include("solver.jl")
include("models.jl")
include("shapes.jl")
include("batches.jl")
include("algebra.jl")
include("names.jl")
include("precompile.jl")

end
