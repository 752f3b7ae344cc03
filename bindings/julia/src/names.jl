# The public names.

const CONSTRUCTORS = (
    :from_points, :from_inequalities, :from_polyhedron, :from_constraints, :from_ball_vertices, :from_ball_inequalities,
    :from_cell, :from_generators, :from_lengths_and_angles, :from_gram, :from_support, :from_norm, :from_exact_norm, :from_real_norm,
    :from_maximiser, :from_exact_maximiser, :from_model_text,
)
const QUESTIONS = (
    :norm_of, :basis, :minima, :width, :direction, :branching_direction, :quick_basis, :points, :smallest_box, :simplex_size,
    :short_vectors, :short_vector_array, :shortest_vectors, :closest, :close_vectors, :nearest_vectors, :minimum_images,
    :span, :normal_form, :equivalence, :integer_point, :integer_points, :integer_count, :integer_maximum,
    :fit, :hull, :interior_point, :interior_points, :interior_count, :is_hollow, :automorphisms,
    :solve, :certify, :conflict, :variable_names, :row_names,
)
const BATCHES = (:cube_size_batch, :width_batch, :reduce_cells)
const STATUSES = (
    :LATSIZE_OK, :LATSIZE_NULL_POINTER, :LATSIZE_INVALID_ARGUMENT, :LATSIZE_UNSUPPORTED_DIMENSION, :LATSIZE_NO_POINTS,
    :LATSIZE_DEPENDENT, :LATSIZE_STOPPED, :LATSIZE_LIMIT_REACHED, :LATSIZE_INVALID_NORM, :LATSIZE_ZERO_DENOMINATOR,
    :LATSIZE_ZERO_NORM, :LATSIZE_OVERFLOW, :LATSIZE_NOT_FINITE, :LATSIZE_MALFORMED_TEXT, :LATSIZE_TOO_LARGE, :LATSIZE_EMPTY,
    :LATSIZE_UNBOUNDED, :LATSIZE_NOT_SYMMETRIC, :LATSIZE_NOT_SOLID, :LATSIZE_NOT_POSITIVE_DEFINITE, :LATSIZE_WRONG_BODY,
    :LATSIZE_INEXACT, :LATSIZE_BUFFER_TOO_SMALL, :LATSIZE_OUT_OF_MEMORY, :LATSIZE_INTERNAL, :LATSIZE_TOO_COARSE,
    :LATSIZE_INFINITE, :LATSIZE_UNBOUNDED_OBJECTIVE,
)

for name in STATUSES
    @eval @doc "A `status` of a `LatSizeError`. latsize.h says what each means." $name
end

"`norm_of`, under the name that the other languages have."
const norm = norm_of

"`reduce_basis`, under the name that the other languages have."
const reduce = reduce_basis

# Julia 1.10 cannot parse the keyword.
if VERSION >= v"1.11"
    eval(Expr(:public, CONSTRUCTORS..., QUESTIONS..., BATCHES..., STATUSES..., :apply, :compose, :norm, :reduce, :version, :Body, :NormalForm, :Sqrt, :Unbounded, :Width))
end
