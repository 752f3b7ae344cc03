# Generated from include/latsize.h by generate.py. `make header` writes it again.

# `open_library` sets it before the first call.
library = ""

const LATSIZE_VERSION_MAJOR = 1
const LATSIZE_VERSION_MINOR = 3
const LATSIZE_OK = 0
const LATSIZE_NULL_POINTER = 1
const LATSIZE_INVALID_ARGUMENT = 2
const LATSIZE_UNSUPPORTED_DIMENSION = 3
const LATSIZE_NO_POINTS = 4
const LATSIZE_DEPENDENT = 5
const LATSIZE_STOPPED = 6
const LATSIZE_LIMIT_REACHED = 7
const LATSIZE_INVALID_NORM = 8
const LATSIZE_ZERO_DENOMINATOR = 9
const LATSIZE_ZERO_NORM = 10
const LATSIZE_OVERFLOW = 11
const LATSIZE_NOT_FINITE = 12
const LATSIZE_MALFORMED_TEXT = 13
const LATSIZE_TOO_LARGE = 14
const LATSIZE_EMPTY = 15
const LATSIZE_UNBOUNDED = 16
const LATSIZE_NOT_SYMMETRIC = 17
const LATSIZE_NOT_SOLID = 18
const LATSIZE_NOT_POSITIVE_DEFINITE = 19
const LATSIZE_WRONG_BODY = 20
const LATSIZE_INEXACT = 21
const LATSIZE_BUFFER_TOO_SMALL = 22
const LATSIZE_OUT_OF_MEMORY = 23
const LATSIZE_INTERNAL = 24
const LATSIZE_TOO_COARSE = 25
const LATSIZE_INFINITE = 26
const LATSIZE_UNBOUNDED_OBJECTIVE = 27
const LATSIZE_METHOD_DEFAULT = 0
const LATSIZE_METHOD_PAPER = 1
const LATSIZE_INT64 = 1
const LATSIZE_RATIO = 2
const LATSIZE_DOUBLE = 3
const LATSIZE_TEXT = 4
const LATSIZE_FLOAT = 5
const LATSIZE_NORM_EUCLIDEAN = 0
const LATSIZE_NORM_SUM = 1
const LATSIZE_NORM_MAX = 2
const LATSIZE_VALUES = 0
const LATSIZE_MATRIX = 1
const LATSIZE_SHIFT = 2
const LATSIZE_INVERSE_MATRIX = 3
const LATSIZE_INVERSE_SHIFT = 4
const LATSIZE_MINIMA = 5
const LATSIZE_BOUNDS = 6
const LATSIZE_CELL = 7
const LATSIZE_FORM = 8
const LATSIZE_EXTENTS = 9
const LATSIZE_FACETS = 10
const LATSIZE_EQUATIONS = 11
const LATSIZE_GENERATORS = 12
const LATSIZE_DEGREE_PARTIAL = 0
const LATSIZE_DEGREE_TOTAL = 1
const LATSIZE_SENSE_DEFAULT = 0
const LATSIZE_SENSE_MIN = 1
const LATSIZE_SENSE_MAX = 2
const LATSIZE_CLAIM_SOLVE = 0
const LATSIZE_CLAIM_INTERIOR = 1
const LATSIZE_CLAIM_WIDTH = 2
const LATSIZE_SHAPE_POLYTOPE = 0
const LATSIZE_SHAPE_CUBE = 1
const LATSIZE_SHAPE_SIMPLEX = 2
const LATSIZE_SHAPE_CROSS_POLYTOPE = 3

struct latsize_options
    size::Csize_t
    method::Int32
    max_calls::UInt64
    start::Ptr{Int64}
    rank::Csize_t
    tolerance::Cdouble
    max_steps::UInt64
end

struct latsize_ratio
    num::Int64
    den::Int64
end

struct latsize_error
    row::Int64
    message::NTuple{504,UInt8}
end

struct latsize_report
    size::Csize_t
    calls::UInt64
    iterations::UInt64
    minima::Ptr{Cdouble}
    exact_minima::Ptr{latsize_ratio}
    minima_vectors::Ptr{Int64}
    error::Ptr{latsize_error}
end

struct latsize_body_options
    size::Csize_t
    tolerance::Cdouble
    max_steps::UInt64
    poll::Ptr{Cvoid}
    poll_context::Ptr{Cvoid}
    absolute_tolerance::Cdouble
    start::Ptr{Int64}
    is_fixed::UInt64
    threads::Csize_t
    max_calls::UInt64
end

struct latsize_numbers
    type::Int32
    data::Ptr{Cvoid}
end

struct latsize_model
    size::Csize_t
    dim::Csize_t
    rows::latsize_numbers
    row_count::Csize_t
    equations::Csize_t
    lower::latsize_numbers
    upper::latsize_numbers
    integrality::Ptr{UInt8}
    congruences::latsize_numbers
    congruence_count::Csize_t
    objective::latsize_numbers
    sense::Int64
    first::Csize_t
    start::latsize_numbers
    cutoff::latsize_numbers
end

function latsize_version()
    ccall((:latsize_version, library), Ptr{UInt8}, ())
end

function latsize_status_message(status)
    ccall((:latsize_status_message, library), Ptr{UInt8}, (Int32,), status)
end

function latsize_reduce(dim, norm, context, options, basis, norms, report)
    ccall((:latsize_reduce, library), Int32, (Csize_t, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{latsize_options}, Ptr{Int64}, Ptr{Cdouble}, Ptr{latsize_report}), dim, norm, context, options, basis, norms, report)
end

function latsize_reduce_exact(dim, norm, context, options, basis, norms, report)
    ccall((:latsize_reduce_exact, library), Int32, (Csize_t, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{latsize_options}, Ptr{Int64}, Ptr{latsize_ratio}, Ptr{latsize_report}), dim, norm, context, options, basis, norms, report)
end

function latsize_cube_size(dim, points, count, matrix, shift, widths)
    ccall((:latsize_cube_size, library), Int32, (Csize_t, Ptr{Int64}, Csize_t, Ptr{Int64}, Ptr{Int64}, Ptr{Int64}), dim, points, count, matrix, shift, widths)
end

function latsize_cube_size_batch(dim, points, offsets, sets, threads, matrices, shifts, widths, minima, statuses)
    ccall((:latsize_cube_size_batch, library), Int32, (Csize_t, Ptr{Int64}, Ptr{Csize_t}, Csize_t, Csize_t, Ptr{Int64}, Ptr{Int64}, Ptr{Int64}, Ptr{Int64}, Ptr{Int32}), dim, points, offsets, sets, threads, matrices, shifts, widths, minima, statuses)
end

function latsize_body_from_points(dim, type, points, count, body, error)
    ccall((:latsize_body_from_points, library), Int32, (Csize_t, Int32, Ptr{Cvoid}, Csize_t, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), dim, type, points, count, body, error)
end

function latsize_body_from_inequalities(dim, type, rows, count, equations, body, error)
    ccall((:latsize_body_from_inequalities, library), Int32, (Csize_t, Int32, Ptr{Cvoid}, Csize_t, Csize_t, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), dim, type, rows, count, equations, body, error)
end

function latsize_body_from_polyhedron(dim, type, rows, count, equations, body, error)
    ccall((:latsize_body_from_polyhedron, library), Int32, (Csize_t, Int32, Ptr{Cvoid}, Csize_t, Csize_t, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), dim, type, rows, count, equations, body, error)
end

function latsize_body_from_ball_vertices(dim, type, vertices, count, body, error)
    ccall((:latsize_body_from_ball_vertices, library), Int32, (Csize_t, Int32, Ptr{Cvoid}, Csize_t, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), dim, type, vertices, count, body, error)
end

function latsize_body_from_ball_inequalities(dim, type, rows, count, body, error)
    ccall((:latsize_body_from_ball_inequalities, library), Int32, (Csize_t, Int32, Ptr{Cvoid}, Csize_t, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), dim, type, rows, count, body, error)
end

function latsize_body_from_cell(dim, type, rows, ambient, norm, body, error)
    ccall((:latsize_body_from_cell, library), Int32, (Csize_t, Int32, Ptr{Cvoid}, Csize_t, Int32, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), dim, type, rows, ambient, norm, body, error)
end

function latsize_body_from_generators(count, type, rows, ambient, norm, body, error)
    ccall((:latsize_body_from_generators, library), Int32, (Csize_t, Int32, Ptr{Cvoid}, Csize_t, Int32, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), count, type, rows, ambient, norm, body, error)
end

function latsize_body_from_lengths_and_angles(lengths, angles, body, error)
    ccall((:latsize_body_from_lengths_and_angles, library), Int32, (Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), lengths, angles, body, error)
end

function latsize_body_from_gram(dim, type, gram, body, error)
    ccall((:latsize_body_from_gram, library), Int32, (Csize_t, Int32, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), dim, type, gram, body, error)
end

function latsize_body_dim(body)
    ccall((:latsize_body_dim, library), Csize_t, (Ptr{Cvoid},), body)
end

function latsize_body_space_dim(body)
    ccall((:latsize_body_space_dim, library), Csize_t, (Ptr{Cvoid},), body)
end

function latsize_body_free(body)
    ccall((:latsize_body_free, library), Cvoid, (Ptr{Cvoid},), body)
end

function latsize_body_from_support(dim, support, context, body, error)
    ccall((:latsize_body_from_support, library), Int32, (Csize_t, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), dim, support, context, body, error)
end

function latsize_body_from_norm(dim, norm, context, body, error)
    ccall((:latsize_body_from_norm, library), Int32, (Csize_t, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), dim, norm, context, body, error)
end

function latsize_body_from_exact_norm(dim, norm, context, body, error)
    ccall((:latsize_body_from_exact_norm, library), Int32, (Csize_t, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), dim, norm, context, body, error)
end

function latsize_body_from_real_norm(dim, type, rows, ambient, norm, context, body, error)
    ccall((:latsize_body_from_real_norm, library), Int32, (Csize_t, Int32, Ptr{Cvoid}, Csize_t, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), dim, type, rows, ambient, norm, context, body, error)
end

function latsize_body_from_maximiser(dim, maximiser, context, body, error)
    ccall((:latsize_body_from_maximiser, library), Int32, (Csize_t, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), dim, maximiser, context, body, error)
end

function latsize_body_from_exact_maximiser(dim, maximiser, context, body, error)
    ccall((:latsize_body_from_exact_maximiser, library), Int32, (Csize_t, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), dim, maximiser, context, body, error)
end

function latsize_width_batch(dim, points, offsets, count, threads, widths, statuses)
    ccall((:latsize_width_batch, library), Int32, (Csize_t, Ptr{Int64}, Ptr{Csize_t}, Csize_t, Csize_t, Ptr{Int64}, Ptr{Int32}), dim, points, offsets, count, threads, widths, statuses)
end

function latsize_reduce_cells(dim, ambient, cells, count, norm, threads, matrices, reduced, norms, statuses)
    ccall((:latsize_reduce_cells, library), Int32, (Csize_t, Csize_t, Ptr{Cdouble}, Csize_t, Int32, Csize_t, Ptr{Int64}, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Int32}), dim, ambient, cells, count, norm, threads, matrices, reduced, norms, statuses)
end

function latsize_result_count(result, part)
    ccall((:latsize_result_count, library), Csize_t, (Ptr{Cvoid}, Int32), result, part)
end

function latsize_result_has_more(result)
    ccall((:latsize_result_has_more, library), Int32, (Ptr{Cvoid},), result)
end

function latsize_result_ratio(result, part, index, value)
    ccall((:latsize_result_ratio, library), Int32, (Ptr{Cvoid}, Int32, Csize_t, Ptr{latsize_ratio}), result, part, index, value)
end

function latsize_result_double(result, part, index, value)
    ccall((:latsize_result_double, library), Int32, (Ptr{Cvoid}, Int32, Csize_t, Ptr{Cdouble}), result, part, index, value)
end

function latsize_result_type(result, part)
    ccall((:latsize_result_type, library), Int32, (Ptr{Cvoid}, Int32), result, part)
end

function latsize_result_array(result, part, type, values, capacity)
    ccall((:latsize_result_array, library), Int32, (Ptr{Cvoid}, Int32, Int32, Ptr{Cvoid}, Csize_t), result, part, type, values, capacity)
end

function latsize_result_text(result, part, index, text, capacity, length)
    ccall((:latsize_result_text, library), Int32, (Ptr{Cvoid}, Int32, Csize_t, Ptr{UInt8}, Csize_t, Ptr{Csize_t}), result, part, index, text, capacity, length)
end

function latsize_result_free(result)
    ccall((:latsize_result_free, library), Cvoid, (Ptr{Cvoid},), result)
end

function latsize_body_set_options(body, options, error)
    ccall((:latsize_body_set_options, library), Int32, (Ptr{Cvoid}, Ptr{latsize_body_options}, Ptr{latsize_error}), body, options, error)
end

function latsize_body_norm(body, type, vector, result, error)
    ccall((:latsize_body_norm, library), Int32, (Ptr{Cvoid}, Int32, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, type, vector, result, error)
end

function latsize_body_basis(body, result, error)
    ccall((:latsize_body_basis, library), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, result, error)
end

function latsize_body_minima(body, result, error)
    ccall((:latsize_body_minima, library), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, result, error)
end

function latsize_body_box(body, result, error)
    ccall((:latsize_body_box, library), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, result, error)
end

function latsize_body_simplex(body, limit, result, error)
    ccall((:latsize_body_simplex, library), Int32, (Ptr{Cvoid}, UInt64, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, limit, result, error)
end

function latsize_body_width(body, result, error)
    ccall((:latsize_body_width, library), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, result, error)
end

function latsize_body_direction(body, type, enough, result, error)
    ccall((:latsize_body_direction, library), Int32, (Ptr{Cvoid}, Int32, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, type, enough, result, error)
end

function latsize_body_short_vectors(body, type, bound, visit, context, error)
    ccall((:latsize_body_short_vectors, library), Int32, (Ptr{Cvoid}, Int32, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{latsize_error}), body, type, bound, visit, context, error)
end

function latsize_body_short_vector_array(body, type, bound, capacity, vectors, norms, count, error)
    ccall((:latsize_body_short_vector_array, library), Int32, (Ptr{Cvoid}, Int32, Ptr{Cvoid}, Csize_t, Ptr{Int64}, Ptr{Cdouble}, Ptr{Csize_t}, Ptr{latsize_error}), body, type, bound, capacity, vectors, norms, count, error)
end

function latsize_body_points(body, result, error)
    ccall((:latsize_body_points, library), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, result, error)
end

function latsize_least_degree(dim, exponents, count, degree, limit, result, error)
    ccall((:latsize_least_degree, library), Int32, (Csize_t, Ptr{Int64}, Csize_t, Int32, UInt64, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), dim, exponents, count, degree, limit, result, error)
end

function latsize_body_span(body, result, error)
    ccall((:latsize_body_span, library), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, result, error)
end

function latsize_body_quick_basis(body, result, error)
    ccall((:latsize_body_quick_basis, library), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, result, error)
end

function latsize_body_branching_direction(body, type, enough, result, error)
    ccall((:latsize_body_branching_direction, library), Int32, (Ptr{Cvoid}, Int32, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, type, enough, result, error)
end

function latsize_body_integer_point(body, result, error)
    ccall((:latsize_body_integer_point, library), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, result, error)
end

function latsize_body_integer_count(body, result, error)
    ccall((:latsize_body_integer_count, library), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, result, error)
end

function latsize_body_integer_points(body, visit, context, error)
    ccall((:latsize_body_integer_points, library), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{latsize_error}), body, visit, context, error)
end

function latsize_body_interior_point(body, result, error)
    ccall((:latsize_body_interior_point, library), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, result, error)
end

function latsize_body_interior_count(body, result, error)
    ccall((:latsize_body_interior_count, library), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, result, error)
end

function latsize_body_interior_points(body, visit, context, error)
    ccall((:latsize_body_interior_points, library), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{latsize_error}), body, visit, context, error)
end

function latsize_body_integer_maximum(body, type, objective, result, error)
    ccall((:latsize_body_integer_maximum, library), Int32, (Ptr{Cvoid}, Int32, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, type, objective, result, error)
end

function latsize_body_from_model(model, body, error)
    ccall((:latsize_body_from_model, library), Int32, (Ptr{latsize_model}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), model, body, error)
end

function latsize_body_from_model_text(text, length, body, error)
    ccall((:latsize_body_from_model_text, library), Int32, (Ptr{UInt8}, Csize_t, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), text, length, body, error)
end

function latsize_body_variable_name(body, index)
    ccall((:latsize_body_variable_name, library), Ptr{UInt8}, (Ptr{Cvoid}, Csize_t), body, index)
end

function latsize_body_solve(body, goal, result, error)
    ccall((:latsize_body_solve, library), Int32, (Ptr{Cvoid}, Ptr{latsize_model}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, goal, result, error)
end

function latsize_body_certify(body, claim, goal, write, context, result, error)
    ccall((:latsize_body_certify, library), Int32, (Ptr{Cvoid}, Int32, Ptr{latsize_model}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, claim, goal, write, context, result, error)
end

function latsize_body_conflict(body, is_minimal, result, error)
    ccall((:latsize_body_conflict, library), Int32, (Ptr{Cvoid}, Int32, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, is_minimal, result, error)
end

function latsize_body_row_name(body, index)
    ccall((:latsize_body_row_name, library), Ptr{UInt8}, (Ptr{Cvoid}, Csize_t), body, index)
end

function latsize_body_fit(body, shape, polytope, has_integer_shift, result, error)
    ccall((:latsize_body_fit, library), Int32, (Ptr{Cvoid}, Int32, Ptr{Cvoid}, Int32, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, shape, polytope, has_integer_shift, result, error)
end

function latsize_body_hull(body, result, error)
    ccall((:latsize_body_hull, library), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, result, error)
end

function latsize_result_from_map(dim, type, entries, result, error)
    ccall((:latsize_result_from_map, library), Int32, (Csize_t, Int32, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), dim, type, entries, result, error)
end

function latsize_result_then(first, second, result, error)
    ccall((:latsize_result_then, library), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), first, second, result, error)
end

function latsize_result_apply(map, type, points, count, result, error)
    ccall((:latsize_result_apply, library), Int32, (Ptr{Cvoid}, Int32, Ptr{Cvoid}, Csize_t, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), map, type, points, count, result, error)
end

function latsize_body_closest(body, type, target, length, result, error)
    ccall((:latsize_body_closest, library), Int32, (Ptr{Cvoid}, Int32, Ptr{Cvoid}, Csize_t, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, type, target, length, result, error)
end

function latsize_body_bounded_closest(body, type, target, length, lower, upper, result, error)
    ccall((:latsize_body_bounded_closest, library), Int32, (Ptr{Cvoid}, Int32, Ptr{Cvoid}, Csize_t, Ptr{Int64}, Ptr{Int64}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, type, target, length, lower, upper, result, error)
end

function latsize_body_nearest_vectors(body, type, target, length, count, result, error)
    ccall((:latsize_body_nearest_vectors, library), Int32, (Ptr{Cvoid}, Int32, Ptr{Cvoid}, Csize_t, Csize_t, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, type, target, length, count, result, error)
end

function latsize_body_shortest_vectors(body, count, result, error)
    ccall((:latsize_body_shortest_vectors, library), Int32, (Ptr{Cvoid}, Csize_t, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, count, result, error)
end

function latsize_body_close_vectors(body, type, target, length, bound, visit, context, error)
    ccall((:latsize_body_close_vectors, library), Int32, (Ptr{Cvoid}, Int32, Ptr{Cvoid}, Csize_t, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}, Ptr{latsize_error}), body, type, target, length, bound, visit, context, error)
end

function latsize_body_minimum_images(body, displacements, count, images, coefficients, error)
    ccall((:latsize_body_minimum_images, library), Int32, (Ptr{Cvoid}, Ptr{Cdouble}, Csize_t, Ptr{Cdouble}, Ptr{Int64}, Ptr{latsize_error}), body, displacements, count, images, coefficients, error)
end

function latsize_body_normal_form(body, result, error)
    ccall((:latsize_body_normal_form, library), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, result, error)
end

function latsize_body_linear_normal_form(body, result, error)
    ccall((:latsize_body_linear_normal_form, library), Int32, (Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, result, error)
end

function latsize_body_automorphisms(body, is_linear, result, error)
    ccall((:latsize_body_automorphisms, library), Int32, (Ptr{Cvoid}, Int32, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, is_linear, result, error)
end

function latsize_body_equivalence(body, other, result, error)
    ccall((:latsize_body_equivalence, library), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, other, result, error)
end

function latsize_body_linear_equivalence(body, other, result, error)
    ccall((:latsize_body_linear_equivalence, library), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}, Ptr{latsize_error}), body, other, result, error)
end
