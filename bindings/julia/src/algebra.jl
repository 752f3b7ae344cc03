# The matrices and numbers of AbstractAlgebra, and so of Nemo and OSCAR. They are no `AbstractMatrix` and no `Real`, so
# they get methods of their own once that package is loaded.
#
# This is no package extension, since Pkg of Julia 1.10.4 writes a broken manifest when a package with a weak dependency
# is developed by a relative path into a new environment. That is the usual way to install this one.

const ALGEBRA = Base.PkgId(Base.UUID("c3fe647b-3220-5bb0-a1ea-a7954cac585d"), "AbstractAlgebra")

"The types of the arguments of each method that takes `Rows`, an `Entry` or a `Side`."
const SIGNATURES = (
    (Rows,) => (
        :cube_size, :least_degree, :from_points, :from_inequalities, :from_polyhedron, :from_constraints,
        :from_ball_vertices, :from_ball_inequalities, :from_cell, :from_generators, :from_gram,
    ),
    (Rows, Side) => (:from_constraints,),
    (Rows, Side, Side) => (:from_constraints,),
    (Any, Rows) => (:from_real_norm,),
    (MapLike, Rows) => (:apply,),
    (Body, Rows) => (:fit, :minimum_images),
    (Body, Entry) => (:direction, :branching_direction, :short_vector_array),
    (Any, Body, Entry) => (:short_vectors,),
    (Any, Body, Row, Entry) => (:close_vectors,),
)

native_number(x)::Exact = is_foreign(x) ? native(x) : throw(ArgumentError("a bound is a real number, not the $(typeof(x)) $(repr(x))"))

"The types that may stand for one of ours, each with the function that makes Julia's own value of it."
function stand_ins(type::Type)::Vector{Pair{Any,Function}}
    type == Rows && return [type => identity, :(Base.root_module(ALGEBRA).MatrixElem) => collect]
    return type in (Entry, Side) ? [type => identity, :(Base.root_module(ALGEBRA).RingElem) => native_number] : [type => identity]
end

"The code of a method for each way to put their matrices and numbers into one of the signatures."
function algebra_methods()::Expr
    code = Expr(:block)
    # The first way is the method that is there already.
    for (types, names) in SIGNATURES, way in Iterators.drop(Iterators.product(map(stand_ins, types)...), 1), name in names
        variables = [Symbol(:x, i) for i in eachindex(types)]
        parameters = [:($x::$type) for (x, (type, _)) in zip(variables, way)]
        arguments = [:($own($x)) for (x, (_, own)) in zip(variables, way)]
        push!(code.args, :($name($(parameters...); options...) = $name($(arguments...); options...)))
    end
    return code
end

# The code is written when the package precompiles, since compiling what writes it takes over a second.
const ALGEBRA_METHODS = algebra_methods()

function admit_if_algebra(package::Base.PkgId)::Nothing
    package == ALGEBRA && eval(ALGEBRA_METHODS)
    return nothing
end

"Admits AbstractAlgebra now, or when it is loaded. Julia lets no method be added here while another package precompiles."
function await_algebra()::Nothing
    # The hook is not public, and a Julia that lacks it must still load this package.
    (ccall(:jl_generating_output, Cint, ()) == 1 || !isdefined(Base, :package_callbacks)) && return nothing
    Base.root_module_exists(ALGEBRA) ? admit_if_algebra(ALGEBRA) : push!(Base.package_callbacks, admit_if_algebra)
    return nothing
end
