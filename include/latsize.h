/* latsize: basis reduction under any norm, lattice width and lattice size.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 * Generated from src/capi by cbindgen. `make header` writes it again.
 *
 * These rules hold everywhere.
 *
 * - A function that can fail returns a latsize_status, a 32-bit integer. LATSIZE_OK is 0, and
 *   latsize_status_message describes each value.
 * - An answer with LATSIZE_OK is proved. Exact input gets an exact answer, and nothing wraps.
 * - The dimension is an argument, from 1 to 64. Matrices are row-major, and points are rows.
 * - The caller owns every buffer. A pointer must be valid for the stated length. NULL gives
 *   LATSIZE_NULL_POINTER, except where it is allowed: for `context`, for `error`, and for empty arrays.
 * - latsize_reduce, latsize_reduce_exact and latsize_cube_size do not allocate on small inputs in up to three
 *   dimensions, unless a norm is both long and noisy.
 * - A struct that may grow starts with its own size, so an old program works with a new library.
 * - There is no global state. Every function is reentrant, also from inside a callback.
 * - Callbacks run on the calling thread. They must return: no longjmp and no exception may cross the
 *   library. Their output is invalid before each call, so one that fails without saying so is caught.
 * - The host's floating-point mode changes nothing: traps, rounding and flush-to-zero are set aside during a
 *   call, and are back in force in each callback. A mode that a callback sets stays in force for the host.
 * - No panic crosses the boundary. The library does not abort, print, or start a thread unasked.
 * - Every answer is the same on every processor. A basis or a map has determinant +1, but for fits, normal forms and
 *   equivalence. An input that is already reduced comes back unchanged.
 *
 * Each row of a Minkowski basis is a shortest vector that, with those before it, extends to a basis. Their
 * norms are mu_1 <= ... <= mu_d. The successive minima lambda_k ask only for independent vectors. The width of a
 * body along h is max h . x - min h . x. It is a norm in h, under which mu_1 is the lattice width. In up to three
 * dimensions mu_d is the lattice size for the cube.
 *
 * Callbacks as norms. A callback is also asked about a few negatives and multiples. One that differs at a negative, or that
 * looks squared, gives LATSIZE_INVALID_NORM and a message that says so.
 *
 * Rounded callbacks. Let e be the error of the value of an answer's vector, as a share of that value. It comes from
 * the tolerances that you state, from the rounding of the terms that make the value, and from values that fail to
 * scale or to be convex. The terms of a norm at h are as large as the sum of |h_j| times the norm of axis j. Those of a
 * support function are as large as |h| times the body's distance from the origin.
 * - With LATSIZE_OK, the true norms of the answer are within max(1e-9, 1000 e) of the least ones, and within 5%.
 *   For a target in doubles, whose multiples are rounded to 53 bits, 1e-8 takes the place of 1e-9.
 * - Otherwise the status is LATSIZE_TOO_COARSE or another failure, and no value of e rules that out. It is rare for
 *   round bodies at e up to 1e-6, and common for the closest vector in a very long body.
 * - Where terms cancel, the library tests how the callback rounds them. One that rounds only its result is answered.
 * - For a maximiser, the answer is proved for the points that it gave. For a norm or a support function it is proved
 *   if no value errs by more than is stated, or by more than three times what has shown. So state what you know.
 * - A convex body counts as flat along a direction if its width there is within its error, and both are at most 0.01.
*/

#ifndef LATSIZE_H
#define LATSIZE_H

#include <stddef.h>
#include <stdint.h>

/* A program that defines LATSIZE_WARN_UNUSED before it includes this file is warned of each status that it ignores. */
#ifndef LATSIZE_WARN_UNUSED
#  define LATSIZE_CHECKED
#elif defined(_MSC_VER) && !defined(__clang__)
#  define LATSIZE_CHECKED _Check_return_
#else
#  define LATSIZE_CHECKED __attribute__((warn_unused_result))
#endif

/**
 * The major version of this header. It is 1 for good.
 */
#define LATSIZE_VERSION_MAJOR 1

/**
 * The minor version. It grows when something is added.
 */
#define LATSIZE_VERSION_MINOR 3

/**
 * A convex body, a unit ball or a lattice: anything that gives integer vectors a norm.
 *
 * A constructor copies its input, and sets `*body` to NULL if it fails. No question changes a body, so
 * threads may share it. `dim` is 1 to 64, or up to 512 for an integer program. Free it with latsize_body_free.
 *
 * A constructor checks its input for at most a few tenths of a second. Longer checks are left to the first question,
 * under its limit and its poll, and that question then gives the refusal.
 */
typedef struct latsize_body latsize_body;

/**
 * The answer to a question about a body: lists of numbers of any length.
 *
 * A question sets `*result` to NULL if it has no answer. One that reaches its limit, or that the poll stops, still
 * gives a result: LATSIZE_VALUES is empty, LATSIZE_MATRIX has the best rows so far, and LATSIZE_BOUNDS has bounds on
 * the last value that was asked for. LATSIZE_TOO_COARSE gives such a result too. A question that has no bounds to give says so.
 * Threads may share a result. Free it with latsize_result_free.
 */
typedef struct latsize_result latsize_result;

/**
 * How a call ended. Later versions may add values, so treat an unknown one as a failure.
 */
typedef int32_t latsize_status;

/**
 * Success: the answer is proved.
 */
#define LATSIZE_OK 0

/**
 * A required pointer is NULL.
 */
#define LATSIZE_NULL_POINTER 1

/**
 * An unknown constant, a wrong `size` field, a misaligned pointer, or an index out of range.
 */
#define LATSIZE_INVALID_ARGUMENT 2

/**
 * The dimension or rank is outside the range of this function.
 */
#define LATSIZE_UNSUPPORTED_DIMENSION 3

/**
 * There are no points.
 */
#define LATSIZE_NO_POINTS 4

/**
 * The rows of a start basis or of a cell are linearly dependent.
 */
#define LATSIZE_DEPENDENT 5

/**
 * A callback returned non-zero. The result is not proved.
 */
#define LATSIZE_STOPPED 6

/**
 * The limit on calls or on search steps was reached. The result is not proved.
 */
#define LATSIZE_LIMIT_REACHED 7

/**
 * A callback gave NaN, infinity or a negative norm, wrote nothing, or gave values that no norm has.
 */
#define LATSIZE_INVALID_NORM 8

/**
 * A fraction in the input or from a callback has denominator 0.
 */
#define LATSIZE_ZERO_DENOMINATOR 9

/**
 * A non-zero vector has norm 0.
 */
#define LATSIZE_ZERO_NORM 10

/**
 * The answer, or a vector that a callback must be asked about, does not fit in 64 bits.
 */
#define LATSIZE_OVERFLOW 11

/**
 * An input number is NaN or infinite.
 */
#define LATSIZE_NOT_FINITE 12

/**
 * A text is not an integer, a fraction or a decimal.
 */
#define LATSIZE_MALFORMED_TEXT 13

/**
 * The input is past a limit, such as 20,000 digits a number, 10^6 inequalities or ball vertices, 10^9 points.
 */
#define LATSIZE_TOO_LARGE 14

/**
 * No point satisfies the inequalities, or a maximiser says so.
 */
#define LATSIZE_EMPTY 15

/**
 * The inequalities do not bound the body. The message names a ray. Or a maximiser says so.
 */
#define LATSIZE_UNBOUNDED 16

/**
 * A unit ball or a Gram matrix is not symmetric.
 */
#define LATSIZE_NOT_SYMMETRIC 17

/**
 * A unit ball does not hold the origin in its interior, or a shape is flat.
 */
#define LATSIZE_NOT_SOLID 18

/**
 * A Gram matrix is not positive definite.
 */
#define LATSIZE_NOT_POSITIVE_DEFINITE 19

/**
 * The question does not apply to this kind of body.
 */
#define LATSIZE_WRONG_BODY 20

/**
 * The number is a square root or a double, so it cannot be read as a ratio.
 */
#define LATSIZE_INEXACT 21

/**
 * The buffer cannot hold the text.
 */
#define LATSIZE_BUFFER_TOO_SMALL 22

/**
 * An allocation failed.
 */
#define LATSIZE_OUT_OF_MEMORY 23

/**
 * A bug in latsize was stopped at the boundary. Please report the input.
 */
#define LATSIZE_INTERNAL 24

/**
 * The values of a callback, or points in doubles, are rounded too coarsely to decide the answer.
 */
#define LATSIZE_TOO_COARSE 25

/**
 * There are infinitely many integer points, so they cannot be counted or listed.
 */
#define LATSIZE_INFINITE 26

/**
 * The objective grows without bound on the integer points.
 */
#define LATSIZE_UNBOUNDED_OBJECTIVE 27

/**
 * Writes the norm of `h`, which has `dim` entries, and returns 0. Any other value stops the computation.
 */
typedef int (*latsize_norm_fn)(void *context, const int64_t *h, size_t dim, double *norm);

/**
 * Which algorithm reduces the basis. Both give the same norms.
 */
typedef int32_t latsize_method;

/**
 * Exact searches whose calls grow like a power of the logarithm of the norms.
 */
#define LATSIZE_METHOD_DEFAULT 0

/**
 * The paper's algorithms, for up to three dimensions. In three the last step takes about mu_3^2 / (mu_1 mu_2) calls.
 */
#define LATSIZE_METHOD_PAPER 1

/**
 * Choices for a reduction. Zero it and set `size`; a zero field means its default.
 */
typedef struct latsize_options {
  /**
   * sizeof(latsize_options).
   */
  size_t size;
  /**
   * The algorithm.
   */
  latsize_method method;
  /**
   * The most calls of the norm. The default is 100,000.
   */
  uint64_t max_calls;
  /**
   * `rank` independent rows of `dim` entries, with `dim` up to 64. The lattice that they span is
   * reduced, and keeps their orientation. This may be the output buffer. The default is all of Z^dim.
   */
  const int64_t *start;
  /**
   * The number of rows in `start`: 1 to 64. It is 0 without a start.
   */
  size_t rank;
  /**
   * The relative error of a norm in doubles, up to 1e-3. By default it is judged from the values.
   */
  double tolerance;
  /**
   * The most steps of the search between the calls, as in latsize_body_options.
   */
  uint64_t max_steps;
} latsize_options;

/**
 * A fraction. Those that the library computes are in lowest terms, with a positive denominator.
 */
typedef struct latsize_ratio {
  /**
   * The numerator.
   */
  int64_t num;
  /**
   * The denominator.
   */
  int64_t den;
} latsize_ratio;

/**
 * What went wrong, in more detail than a status. A function that takes one always fills it.
 */
typedef struct latsize_error {
  /**
   * The input row at fault, counted from 0, or -1. The message counts from 1.
   */
  int64_t row;
  /**
   * UTF-8 text that ends in NUL. It is empty on success, and cut short if it is too long.
   */
  char message[504];
} latsize_error;

/**
 * More about a reduction. Zero it, set `size`, and point at the buffers that you want filled.
 */
typedef struct latsize_report {
  /**
   * sizeof(latsize_report).
   */
  size_t size;
  /**
   * Out: how often the norm was called.
   */
  uint64_t calls;
  /**
   * Out: how often a step changed the basis and had to be repeated.
   */
  uint64_t iterations;
  /**
   * NULL, or room for the `rank` successive minima. latsize_reduce fills it on success.
   */
  double *minima;
  /**
   * The same for latsize_reduce_exact.
   */
  struct latsize_ratio *exact_minima;
  /**
   * NULL, or room for `rank` rows of `dim` entries that attain the minima. It is filled on success.
   */
  int64_t *minima_vectors;
  /**
   * NULL, or a place for the message that names the cause of a failure.
   */
  struct latsize_error *error;
} latsize_report;

/**
 * As latsize_norm_fn, with an exact value. It need not be in lowest terms.
 */
typedef int (*latsize_exact_norm_fn)(void *context, const int64_t *h, size_t dim, struct latsize_ratio *norm);

/**
 * The type of the entries behind a `const void *`.
 */
typedef int32_t latsize_number_type;

/**
 * Each entry is an int64_t.
 */
#define LATSIZE_INT64 1

/**
 * Each entry is a latsize_ratio.
 */
#define LATSIZE_RATIO 2

/**
 * Each entry is a double. It stands for the simple fraction or short decimal within a few units of its last place, if
 * there is one, in a question about integer points, a model, a hull, the shape of a fit, a body that is fitted with an
 * integer shift, and the quick basis of inequalities. The quick basis of points with no stated tolerance reads it so
 * only where an integer slice could otherwise be lost. Elsewhere it is the exact number that it is.
 */
#define LATSIZE_DOUBLE 3

/**
 * Each entry is a `const char *` such as "-12", "7/3" or "1.5e-3", read exactly. A bound on norms may also be "sqrt(7/3)".
 * An ending such as "@53" says that the number came from a floating-point type with that many bits. If all did,
 * from types that doubles hold, they count as doubles.
 */
#define LATSIZE_TEXT 4

/**
 * Each entry is a float, and is read as a double is, in its own precision. It is for input only.
 */
#define LATSIZE_FLOAT 5

/**
 * The norm of the space that a cell lies in.
 */
typedef int32_t latsize_cell_norm;

/**
 * The ordinary length.
 */
#define LATSIZE_NORM_EUCLIDEAN 0

/**
 * The 1-norm: the sum of the absolute coordinates.
 */
#define LATSIZE_NORM_SUM 1

/**
 * The max-norm: the largest absolute coordinate.
 */
#define LATSIZE_NORM_MAX 2

/**
 * Writes the greatest h . x over a body and returns 0. Any other value stops the computation.
 */
typedef int (*latsize_support_fn)(void *context, const int64_t *h, size_t dim, double *support);

/**
 * Writes the norm of the `ambient` doubles at `x` and returns 0. Any other value stops the computation.
 *
 * If `gradient` is not NULL, it has as many entries, all NaN. Write a subgradient of the norm at x there, or leave it.
 */
typedef int (*latsize_real_norm_fn)(void *context, const double *x, size_t ambient, double *norm, double *gradient);

/**
 * Writes a point of the body where h . x is greatest, and returns 0.
 *
 * LATSIZE_EMPTY and LATSIZE_UNBOUNDED say that there is none, and become the status of the question. Any other
 * value stops it.
 */
typedef int (*latsize_maximiser_fn)(void *context, const int64_t *h, size_t dim, double *point);

/**
 * As latsize_maximiser_fn, with exact coordinates. They need not be in lowest terms.
 */
typedef int (*latsize_exact_maximiser_fn)(void *context, const int64_t *h, size_t dim, struct latsize_ratio *point);

/**
 * One list of numbers in a result. Each question says which it fills; the others are empty.
 */
typedef int32_t latsize_part;

/**
 * The norms, widths or size that were asked for.
 */
#define LATSIZE_VALUES 0

/**
 * Vectors of `dim` entries, row by row.
 */
#define LATSIZE_MATRIX 1

/**
 * The shift of the map x -> matrix * x + shift.
 */
#define LATSIZE_SHIFT 2

/**
 * The matrix of the inverse map. A result that has a shift has this too, and so has a quick basis.
 */
#define LATSIZE_INVERSE_MATRIX 3

/**
 * The shift of the inverse map.
 */
#define LATSIZE_INVERSE_SHIFT 4

/**
 * The successive minima.
 */
#define LATSIZE_MINIMA 5

/**
 * A proved lower bound on the answer, and then what the matrix attains, if that has been measured.
 */
#define LATSIZE_BOUNDS 6

/**
 * The rows of matrix * cell.
 */
#define LATSIZE_CELL 7

/**
 * The vertices or the Gram matrix of a normal form, or the vertices of the dilate of a shape, row by row.
 */
#define LATSIZE_FORM 8

/**
 * The least and the greatest h . x of each row h, in pairs.
 */
#define LATSIZE_EXTENTS 9

/**
 * Rows (b, a) of `dim` + 1 coprime integers, which say b + a . x >= 0.
 */
#define LATSIZE_FACETS 10

/**
 * A basis of the integer rows (b, a) with b + a . x = 0 on a flat body.
 */
#define LATSIZE_EQUATIONS 11

/**
 * Maps one after the other: the `dim` rows of a matrix, and then one row for the shift.
 */
#define LATSIZE_GENERATORS 12

/**
 * Looks at a question under way, and returns 0. Any other value stops it with LATSIZE_STOPPED.
 *
 * `progress` has LATSIZE_BOUNDS, and LATSIZE_MATRIX once there are rows. It is valid during the call only, and the
 * library frees it.
 */
typedef int (*latsize_poll_fn)(void *context, const struct latsize_result *progress);

/**
 * Choices for every question about a body. Zero it and set `size`; a zero field means its default.
 */
typedef struct latsize_body_options {
  /**
   * sizeof(latsize_body_options).
   */
  size_t size;
  /**
   * The relative error of the body's doubles, up to 1e-3. Norms within four times that share are tied. Points and
   * Gram matrices of type LATSIZE_DOUBLE are then answered in doubles. Exact numbers are not affected.
   */
  double tolerance;
  /**
   * The most steps of a question. A step is about one product of machine words. The default is 10^10.
   */
  uint64_t max_steps;
  /**
   * It is called about every million steps, and before each call of the body's own callback. A small question
   * may be over before that. It runs on the thread that asks.
   */
  latsize_poll_fn poll;
  /**
   * The first argument of `poll`. It must stay valid while the options hold.
   */
  void *poll_context;
  /**
   * An error that each coordinate of a point in doubles, or each value of a norm, may have beside its relative one.
   * That is the feasibility tolerance of a linear program. It applies to callbacks and to points, not to lattices.
   */
  double absolute_tolerance;
  /**
   * A basis to start from, such as the quick basis of the parent node: `dim` rows of determinant +1 or -1. It is copied.
   */
  const int64_t *start;
  /**
   * Not 0 promises that the body's callback always describes the same body. It then keeps its quick basis, as other
   * bodies do, and past three dimensions its exact questions start from that.
   */
  uint64_t is_fixed;
  /**
   * The threads of a long search, the calling one among them. The default is 1. The answers and their order do not
   * depend on it, and callbacks still run on the calling thread alone.
   */
  size_t threads;
  /**
   * The most calls of the body's callback in a question. The two for a width of a support function count as one. The
   * default is 100,000. A quick basis measures its rows even past it.
   */
  uint64_t max_calls;
} latsize_body_options;

/**
 * Takes one short vector and returns 0. Any other value stops the list.
 *
 * `vector` has the entries in LATSIZE_MATRIX and the norm in LATSIZE_VALUES. It is valid during the
 * call only, and the library frees it.
 */
typedef int (*latsize_vector_fn)(void *context, const struct latsize_result *vector);

/**
 * Which degree of a polynomial to make least.
 */
typedef int32_t latsize_degree;

/**
 * The largest degree in any one variable.
 */
#define LATSIZE_DEGREE_PARTIAL 0

/**
 * The total degree.
 */
#define LATSIZE_DEGREE_TOTAL 1

/**
 * An array of numbers of one type. NULL says that it is not given.
 */
typedef struct latsize_numbers {
  /**
   * The type of its entries.
   */
  latsize_number_type type;
  /**
   * The entries.
   */
  const void *data;
} latsize_numbers;

/**
 * Which way an objective goes.
 */
typedef int64_t latsize_sense;

/**
 * As the model file says. Any other objective is made greatest.
 */
#define LATSIZE_SENSE_DEFAULT 0

/**
 * It is made least.
 */
#define LATSIZE_SENSE_MIN 1

/**
 * It is made greatest.
 */
#define LATSIZE_SENSE_MAX 2

/**
 * An integer program, and what is asked of it. Zero it and set `size`; a zero field means its default.
 *
 * latsize_body_from_model reads the fields up to `congruence_count`, and latsize_body_solve the others. A floating-point
 * entry stands for the simple fraction that it rounds.
 */
typedef struct latsize_model {
  /**
   * sizeof(latsize_model).
   */
  size_t size;
  /**
   * The number of variables, from 1 to 512.
   */
  size_t dim;
  /**
   * Rows (b, a) of `dim` + 1 entries, which say b + a . x >= 0.
   */
  struct latsize_numbers rows;
  /**
   * The number of rows.
   */
  size_t row_count;
  /**
   * This many of the first rows say b + a . x = 0 instead.
   */
  size_t equations;
  /**
   * A lower bound for each variable. One that is not there is an infinite double, the text "-inf", or the ratio -1/0.
   */
  struct latsize_numbers lower;
  /**
   * The same for the upper bounds.
   */
  struct latsize_numbers upper;
  /**
   * For each variable, 1 if it is an integer and 0 if it is continuous. Without it all are integers.
   */
  const uint8_t *integrality;
  /**
   * Rows (m, b, a) of `dim` + 2 entries, which say that b + a . x is a multiple of m.
   */
  struct latsize_numbers congruences;
  /**
   * The number of those, up to 512.
   */
  size_t congruence_count;
  /**
   * One coefficient for each variable. It takes the place of a model file's objective.
   */
  struct latsize_numbers objective;
  /**
   * Whether that is made least or greatest.
   */
  latsize_sense sense;
  /**
   * How many points are wanted, up to a million. The default is 1.
   */
  size_t first;
  /**
   * A point to start from. Its integer variables are rounded, and its continuous ones are found anew.
   */
  struct latsize_numbers start;
  /**
   * One number. A point with a worse value is not wanted.
   */
  struct latsize_numbers cutoff;
} latsize_model;

/**
 * What a certificate proves.
 */
typedef int32_t latsize_claim;

/**
 * The answer of latsize_body_solve for one point: the best value, a point, or that there is none.
 */
#define LATSIZE_CLAIM_SOLVE 0

/**
 * The answer of latsize_body_interior_point. It states the facets as rows, each moved inwards by 1.
 */
#define LATSIZE_CLAIM_INTERIOR 1

/**
 * The lattice width of a hull of points, in one certificate for each dimension.
 */
#define LATSIZE_CLAIM_WIDTH 2

/**
 * Takes the next `length` bytes of the certificate with this number, and returns 0. Any other value stops the question.
 *
 * The text does not end in NUL, and is valid during the call only.
 */
typedef int (*latsize_write_fn)(void *context, size_t number, const char *text, size_t length);

/**
 * The shape that a body is fitted into.
 */
typedef int32_t latsize_shape;

/**
 * A solid body from points or inequalities.
 */
#define LATSIZE_SHAPE_POLYTOPE 0

/**
 * The cube 0 <= x <= 1.
 */
#define LATSIZE_SHAPE_CUBE 1

/**
 * The simplex x >= 0, sum of x <= 1.
 */
#define LATSIZE_SHAPE_SIMPLEX 2

/**
 * The cross-polytope: the sum of |x| is at most 1.
 */
#define LATSIZE_SHAPE_CROSS_POLYTOPE 3

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The version of the linked library, as "MAJOR.MINOR.PATCH". The text is static.
 */
const char *latsize_version(void);

/**
 * A static message for a status. It is never NULL.
 */
const char *latsize_status_message(latsize_status status);

/**
 * Finds a Minkowski basis of Z^dim, under a norm in doubles.
 *
 * `basis` gets `dim` rows, shortest first, and `norms` their norms mu_1 ... mu_dim. With a start basis
 * there are `rank` of each. `options` and `report` may be NULL. The rule for rounded values is at
 * the top of this file.
 *
 * If the arguments are refused, `basis` and `norms` are untouched. After any other failure they hold
 * the best basis so far, with NaN for a norm that is not yet known. The exception is
 * LATSIZE_ZERO_NORM, where the first row is the vector of norm 0.
 */
LATSIZE_CHECKED
latsize_status latsize_reduce(size_t dim,
                              latsize_norm_fn norm,
                              void *context,
                              const struct latsize_options *options,
                              int64_t *basis,
                              double *norms,
                              struct latsize_report *report);

/**
 * As latsize_reduce, with exact norms. They come back as the callback wrote them, or as 0/0 if unknown.
 */
LATSIZE_CHECKED
latsize_status latsize_reduce_exact(size_t dim,
                                    latsize_exact_norm_fn norm,
                                    void *context,
                                    const struct latsize_options *options,
                                    int64_t *basis,
                                    struct latsize_ratio *norms,
                                    struct latsize_report *report);

/**
 * The smallest box of `count` points of `dim` coordinates.
 *
 * x -> matrix * x + shift takes the points into [0, widths[0]] x ... x [0, widths[dim - 1]], touching
 * every side. The last width is the cube size. Among the boxes that attain it this one has the least
 * next width, and so on. In up to three dimensions the first is the lattice width. Points may repeat,
 * and may span fewer dimensions, which gives leading widths 0 and short rows.
 *
 * The outputs are written only on success. LATSIZE_OVERFLOW means that an entry of the answer does
 * not fit in 64 bits; latsize_body_box gives it at any length, and gives bounds after LATSIZE_LIMIT_REACHED.
 */
LATSIZE_CHECKED
latsize_status latsize_cube_size(size_t dim,
                                 const int64_t *points,
                                 size_t count,
                                 int64_t *matrix,
                                 int64_t *shift,
                                 int64_t *widths);

/**
 * latsize_cube_size of each of `sets` point sets. Set i is the points from offsets[i] up to offsets[i + 1].
 *
 * `offsets` has `sets` + 1 entries that count points, and `points` has offsets[sets] rows. The outputs
 * hold one answer after another; `minima`, for the successive minima, may be NULL. Each set gets its
 * own entry in `statuses`, and the outputs of a set that fails are untouched.
 *
 * At most `threads` threads work, the caller's among them, so 0 and 1 start none. Their number changes
 * no output. The function returns LATSIZE_OK if every set got its status, whatever those are.
 */
LATSIZE_CHECKED
latsize_status latsize_cube_size_batch(size_t dim,
                                       const int64_t *points,
                                       const size_t *offsets,
                                       size_t sets,
                                       size_t threads,
                                       int64_t *matrices,
                                       int64_t *shifts,
                                       int64_t *widths,
                                       int64_t *minima,
                                       latsize_status *statuses);

/**
 * The convex hull of `count` points of `dim` coordinates.
 */
LATSIZE_CHECKED
latsize_status latsize_body_from_points(size_t dim,
                                        latsize_number_type type,
                                        const void *points,
                                        size_t count,
                                        struct latsize_body **body,
                                        struct latsize_error *error);

/**
 * The solutions of `count` rows (b, a) of `dim` + 1 entries, which say b + a . x >= 0.
 *
 * The first `equations` rows say b + a . x = 0 instead. The body may be flat, but not empty or unbounded.
 */
LATSIZE_CHECKED
latsize_status latsize_body_from_inequalities(size_t dim,
                                              latsize_number_type type,
                                              const void *rows,
                                              size_t count,
                                              size_t equations,
                                              struct latsize_body **body,
                                              struct latsize_error *error);

/**
 * The same, but the polyhedron may be empty or unbounded.
 *
 * It answers the questions about integer points, and has a quick basis unless it is empty. The other questions give
 * LATSIZE_EMPTY or LATSIZE_UNBOUNDED then. For its integer points alone it may have up to 512 dimensions.
 */
LATSIZE_CHECKED
latsize_status latsize_body_from_polyhedron(size_t dim,
                                            latsize_number_type type,
                                            const void *rows,
                                            size_t count,
                                            size_t equations,
                                            struct latsize_body **body,
                                            struct latsize_error *error);

/**
 * The norm whose unit ball is the hull of `count` points. It must be symmetric and solid.
 */
LATSIZE_CHECKED
latsize_status latsize_body_from_ball_vertices(size_t dim,
                                               latsize_number_type type,
                                               const void *vertices,
                                               size_t count,
                                               struct latsize_body **body,
                                               struct latsize_error *error);

/**
 * The same, for a unit ball that solves `count` rows (b, a), which say b + a . x >= 0.
 */
LATSIZE_CHECKED
latsize_status latsize_body_from_ball_inequalities(size_t dim,
                                                   latsize_number_type type,
                                                   const void *rows,
                                                   size_t count,
                                                   struct latsize_body **body,
                                                   struct latsize_error *error);

/**
 * The lattice that `dim` rows of `ambient` coordinates span: a crystal cell. Its vectors are their
 * coefficients. `ambient` is at most 100,000.
 *
 * A cell of type LATSIZE_DOUBLE is answered in doubles, and lengths within a relative 1e-12 of each
 * other count as tied. Any other cell is answered exactly. Of a slab or a wire, give the periodic rows alone.
 * Rows that are dependent within the rounding of their floating-point entries give LATSIZE_DEPENDENT.
 */
LATSIZE_CHECKED
latsize_status latsize_body_from_cell(size_t dim,
                                      latsize_number_type type,
                                      const void *rows,
                                      size_t ambient,
                                      latsize_cell_norm norm,
                                      struct latsize_body **body,
                                      struct latsize_error *error);

/**
 * The lattice that `count` exact rows of `ambient` coordinates generate. They may depend on each other, and be up to 1,000.
 *
 * It is the cell of a basis of that lattice, which latsize_body_span gives. Doubles must be whole numbers. `ambient` is at
 * most 64.
 */
LATSIZE_CHECKED
latsize_status latsize_body_from_generators(size_t count,
                                            latsize_number_type type,
                                            const void *rows,
                                            size_t ambient,
                                            latsize_cell_norm norm,
                                            struct latsize_body **body,
                                            struct latsize_error *error);

/**
 * The Euclidean cell in doubles with the three `lengths` a, b, c and the three `angles` alpha, beta, gamma in degrees.
 *
 * Its first row lies along the first axis, and its second in the plane of the first two.
 */
LATSIZE_CHECKED
latsize_status latsize_body_from_lengths_and_angles(const double *lengths,
                                                    const double *angles,
                                                    struct latsize_body **body,
                                                    struct latsize_error *error);

/**
 * The Euclidean lattice with this symmetric, positive definite Gram matrix.
 *
 * One of type LATSIZE_DOUBLE need only be symmetric up to rounding, and the mean with its transpose is taken.
 * It must be definite by more than that rounding.
 */
LATSIZE_CHECKED
latsize_status latsize_body_from_gram(size_t dim,
                                      latsize_number_type type,
                                      const void *gram,
                                      struct latsize_body **body,
                                      struct latsize_error *error);

/**
 * The `dim` that the body was made with, or 0 for NULL.
 */
size_t latsize_body_dim(const struct latsize_body *body);

/**
 * The number of entries in a target: for a cell the length of its rows, and otherwise `dim`. It is 0 for NULL.
 */
size_t latsize_body_space_dim(const struct latsize_body *body);

/**
 * Frees a body. NULL is allowed. Results from it stay valid.
 */
void latsize_body_free(struct latsize_body *body);

/**
 * The body that has this support function. Answers about it are doubles.
 *
 * `context` must outlive the body. The callback runs on each thread that asks the body a question.
 */
LATSIZE_CHECKED
latsize_status latsize_body_from_support(size_t dim,
                                         latsize_support_fn support,
                                         void *context,
                                         struct latsize_body **body,
                                         struct latsize_error *error);

/**
 * The lattice Z^dim under a norm in doubles. For the basis and the minima alone, latsize_reduce is quicker.
 *
 * `context` and threads are as in latsize_body_from_support.
 */
LATSIZE_CHECKED
latsize_status latsize_body_from_norm(size_t dim,
                                      latsize_norm_fn norm,
                                      void *context,
                                      struct latsize_body **body,
                                      struct latsize_error *error);

/**
 * As latsize_body_from_norm, with exact values and exact answers.
 */
LATSIZE_CHECKED
latsize_status latsize_body_from_exact_norm(size_t dim,
                                            latsize_exact_norm_fn norm,
                                            void *context,
                                            struct latsize_body **body,
                                            struct latsize_error *error);

/**
 * A cell, as in latsize_body_from_cell, under the caller's norm of its space. Answers about it are doubles.
 *
 * The library computes each lattice vector, less any target, exactly, and rounds it once. It also asks about other real
 * points of their span. A subgradient spares most calls. One with an entry that is not finite counts as not given, and
 * one that contradicts the values gives LATSIZE_INVALID_NORM. `context` and threads are as in latsize_body_from_support.
 */
LATSIZE_CHECKED
latsize_status latsize_body_from_real_norm(size_t dim,
                                           latsize_number_type type,
                                           const void *rows,
                                           size_t ambient,
                                           latsize_real_norm_fn norm,
                                           void *context,
                                           struct latsize_body **body,
                                           struct latsize_error *error);

/**
 * The body that has this maximiser, as a linear program gives one. It takes far fewer calls than a support function.
 *
 * Answers about it are doubles. A coordinate that is always a whole number counts as exact. `context` and threads
 * are as in latsize_body_from_support.
 */
LATSIZE_CHECKED
latsize_status latsize_body_from_maximiser(size_t dim,
                                           latsize_maximiser_fn maximiser,
                                           void *context,
                                           struct latsize_body **body,
                                           struct latsize_error *error);

/**
 * As latsize_body_from_maximiser, with exact points and exact answers.
 */
LATSIZE_CHECKED
latsize_status latsize_body_from_exact_maximiser(size_t dim,
                                                 latsize_exact_maximiser_fn maximiser,
                                                 void *context,
                                                 struct latsize_body **body,
                                                 struct latsize_error *error);

/**
 * The lattice width of each of `count` point sets, in `widths`. The other arguments are as in latsize_cube_size_batch.
 */
LATSIZE_CHECKED
latsize_status latsize_width_batch(size_t dim,
                                   const int64_t *points,
                                   const size_t *offsets,
                                   size_t count,
                                   size_t threads,
                                   int64_t *widths,
                                   latsize_status *statuses);

/**
 * The Minkowski basis of each of `count` cells of `dim` rows of `ambient` doubles, as latsize_body_basis gives it.
 *
 * For each cell, `matrices` gets `dim` rows of coefficients, `reduced` the rows of matrix * cell, and `norms` their
 * norms. The last two may be NULL, and `reduced` may be `cells`. `threads` and `statuses` are as in
 * latsize_cube_size_batch. A cell of up to nine entries allocates nothing, unless it is too skewed for doubles.
 * `ambient` is at most 64.
 */
LATSIZE_CHECKED
latsize_status latsize_reduce_cells(size_t dim,
                                    size_t ambient,
                                    const double *cells,
                                    size_t count,
                                    latsize_cell_norm norm,
                                    size_t threads,
                                    int64_t *matrices,
                                    double *reduced,
                                    double *norms,
                                    latsize_status *statuses);

/**
 * How many numbers a part has. It is 0 for NULL and for an unknown part.
 */
size_t latsize_result_count(const struct latsize_result *result, latsize_part part);

/**
 * 1 if the directions of a width were cut short, and 0 if they are all there. It is 0 for NULL and for any other result.
 */
int32_t latsize_result_has_more(const struct latsize_result *result);

/**
 * Reads a number exactly; an integer has denominator 1. It gives LATSIZE_OVERFLOW for one that needs
 * latsize_result_text, and LATSIZE_INEXACT for a square root or a double.
 */
LATSIZE_CHECKED
latsize_status latsize_result_ratio(const struct latsize_result *result,
                                    latsize_part part,
                                    size_t index,
                                    struct latsize_ratio *value);

/**
 * Reads a number, rounded to a double. It gives LATSIZE_OVERFLOW for one that is too large.
 */
LATSIZE_CHECKED
latsize_status latsize_result_double(const struct latsize_result *result,
                                     latsize_part part,
                                     size_t index,
                                     double *value);

/**
 * The first of LATSIZE_INT64, LATSIZE_RATIO, LATSIZE_DOUBLE and LATSIZE_TEXT that holds each number of a part as it is.
 *
 * It is LATSIZE_DOUBLE only if they are doubles, and 0 for NULL and for an unknown part.
 */
latsize_number_type latsize_result_type(const struct latsize_result *result,
                                        latsize_part part);

/**
 * Reads all numbers of a part into an array of `capacity` entries of the type LATSIZE_INT64, LATSIZE_RATIO or LATSIZE_DOUBLE.
 *
 * Each is read as above, and a fraction is LATSIZE_INEXACT as an integer. The array is written up to the first failure.
 */
LATSIZE_CHECKED
latsize_status latsize_result_array(const struct latsize_result *result,
                                    latsize_part part,
                                    latsize_number_type type,
                                    void *values,
                                    size_t capacity);

/**
 * Reads a number as text: "-3", "7/3", "sqrt(7/3)", or for a double "1.5" or "1e-9".
 *
 * `*length`, unless `length` is NULL, gets the length without the final NUL. If `capacity` is not
 * larger than that, the status is LATSIZE_BUFFER_TOO_SMALL, and `text` is untouched and may be NULL.
 */
LATSIZE_CHECKED
latsize_status latsize_result_text(const struct latsize_result *result,
                                   latsize_part part,
                                   size_t index,
                                   char *text,
                                   size_t capacity,
                                   size_t *length);

/**
 * Frees a result. NULL is allowed.
 */
void latsize_result_free(struct latsize_result *result);

/**
 * Replaces the options of a body. NULL restores the defaults. No question about the body may be under way.
 */
LATSIZE_CHECKED
latsize_status latsize_body_set_options(struct latsize_body *body,
                                        const struct latsize_body_options *options,
                                        struct latsize_error *error);

/**
 * The norm of a vector of `dim` entries, in LATSIZE_VALUES. For a convex body that is its width along it.
 */
LATSIZE_CHECKED
latsize_status latsize_body_norm(const struct latsize_body *body,
                                 latsize_number_type type,
                                 const void *vector,
                                 struct latsize_result **result,
                                 struct latsize_error *error);

/**
 * A Minkowski basis in LATSIZE_MATRIX, and its norms mu_1 ... mu_dim in LATSIZE_VALUES.
 *
 * For a convex body in up to three dimensions the norms are the sides of its smallest box.
 * For a cell, LATSIZE_CELL has the reduced cell.
 */
LATSIZE_CHECKED
latsize_status latsize_body_basis(const struct latsize_body *body,
                                  struct latsize_result **result,
                                  struct latsize_error *error);

/**
 * The successive minima in LATSIZE_VALUES, and vectors that attain them in LATSIZE_MATRIX.
 */
LATSIZE_CHECKED
latsize_status latsize_body_minima(const struct latsize_body *body,
                                   struct latsize_result **result,
                                   struct latsize_error *error);

/**
 * The map into the smallest box, as in latsize_cube_size, for points, inequalities, a support function or a maximiser.
 *
 * It fills LATSIZE_VALUES with the widths, LATSIZE_MINIMA, and the four parts of the map and its inverse.
 */
LATSIZE_CHECKED
latsize_status latsize_body_box(const struct latsize_body *body,
                                struct latsize_result **result,
                                struct latsize_error *error);

/**
 * The least l such that a unimodular image of the body lies in {x >= 0, sum of x <= l}.
 *
 * It takes points, inequalities and maximisers that span up to 8 dimensions, and support functions with `dim` up to 2. A flat
 * body has the size that it has in the lattice of its own affine hull. It fills
 * LATSIZE_VALUES with l, LATSIZE_BOUNDS, and the four parts of the map and its inverse.
 *
 * Past the plane it is a search of at most `limit` steps. 0 means 2 * 10^7 in three dimensions, and the body's own limit in more.
 * If it reaches that limit, the status is LATSIZE_LIMIT_REACHED and there is still a result to free: it has the bounds and the
 * best map found, and LATSIZE_VALUES is empty.
 */
LATSIZE_CHECKED
latsize_status latsize_body_simplex(const struct latsize_body *body,
                                    uint64_t limit,
                                    struct latsize_result **result,
                                    struct latsize_error *error);

/**
 * The lattice width, or least norm, in LATSIZE_VALUES, and the vectors that attain it in LATSIZE_MATRIX.
 *
 * They are in lexicographic order, and the first non-zero entry of each is positive. A flat body has
 * width 0, and gives a basis of its directions of width 0. Where norms
 * are doubles, those within a relative 1e-12 of the least one attain it.
 *
 * The list is cut short at 100,000 vectors, or where the limit is reached after the width has been proved.
 * latsize_result_has_more then says so.
 */
LATSIZE_CHECKED
latsize_status latsize_body_width(const struct latsize_body *body,
                                  struct latsize_result **result,
                                  struct latsize_error *error);

/**
 * The first direction found whose width is at most the one number at `enough`. That is all that branching needs.
 *
 * LATSIZE_MATRIX has the direction, and LATSIZE_VALUES its width. If that is more than `enough`, it is the
 * lattice width.
 */
LATSIZE_CHECKED
latsize_status latsize_body_direction(const struct latsize_body *body,
                                      latsize_number_type type,
                                      const void *enough,
                                      struct latsize_result **result,
                                      struct latsize_error *error);

/**
 * Hands `visit` each non-zero lattice vector whose norm is at most the one number at `bound`.
 *
 * Of each pair h and -h it gives the one whose first non-zero entry is positive. The order is fixed,
 * but it is not by norm. A flat body has infinitely many, and gives LATSIZE_ZERO_NORM.
 * Ties are as in latsize_body_width.
 */
LATSIZE_CHECKED
latsize_status latsize_body_short_vectors(const struct latsize_body *body,
                                          latsize_number_type type,
                                          const void *bound,
                                          latsize_vector_fn visit,
                                          void *context,
                                          struct latsize_error *error);

/**
 * The same list in arrays with room for `capacity` vectors: `dim` entries each in `vectors`, and their norms, as
 * doubles, in `norms`. `*count` gets their number. `norms` may be NULL.
 *
 * If there are more, the status is LATSIZE_BUFFER_TOO_SMALL, and the arrays are full.
 */
LATSIZE_CHECKED
latsize_status latsize_body_short_vector_array(const struct latsize_body *body,
                                               latsize_number_type type,
                                               const void *bound,
                                               size_t capacity,
                                               int64_t *vectors,
                                               double *norms,
                                               size_t *count,
                                               struct latsize_error *error);

/**
 * The points that a body was given, or the vertices of its inequalities, in LATSIZE_MATRIX.
 */
LATSIZE_CHECKED
latsize_status latsize_body_points(const struct latsize_body *body,
                                   struct latsize_result **result,
                                   struct latsize_error *error);

/**
 * The least degree of a Laurent polynomial in `dim` variables that has these `count` exponent vectors.
 *
 * For the total degree, the exponents may span up to 8 dimensions.
 * The term with exponents e gets the exponents matrix * e + shift. So variable j becomes the monomial
 * whose exponents are column j of the matrix, and the shift is the monomial factor. The result and
 * `limit` are as in latsize_body_simplex.
 */
LATSIZE_CHECKED
latsize_status latsize_least_degree(size_t dim,
                                    const int64_t *exponents,
                                    size_t count,
                                    latsize_degree degree,
                                    uint64_t limit,
                                    struct latsize_result **result,
                                    struct latsize_error *error);

/**
 * For a body from generators: in LATSIZE_CELL the basis whose coefficients its vectors are, and how that was made.
 *
 * LATSIZE_MATRIX is square, with an entry for each generator in a row, and has determinant 1 or -1. Its first `dim` rows are
 * the combinations that make the basis. The others are a basis of the relations, which are the combinations that make 0.
 */
LATSIZE_CHECKED
latsize_status latsize_body_span(const struct latsize_body *body,
                                 struct latsize_result **result,
                                 struct latsize_error *error);

/**
 * A basis of short rows in polynomial time. It is not proved to be the shortest, but its numbers are proved.
 *
 * LATSIZE_MATRIX has the rows, shortest first, LATSIZE_INVERSE_MATRIX its inverse, and LATSIZE_VALUES their norms.
 * LATSIZE_BOUNDS has bounds on the least norm. For a convex body, LATSIZE_EXTENTS has the range of each row, its error included.
 * Rows of width 0 are the body's equations. Rows of no finite width come last, and have no value and no extent.
 * A maximiser that returns LATSIZE_UNBOUNDED may write a ray in place of the point. Without one, some rows of finite
 * width may be missed. Rounding or a limit makes the basis poorer, and the status is still LATSIZE_OK. It fails only if a
 * norm is too coarse even along the axes, or if the extents alone take more than both the limit and 2 * 10^8 steps.
 */
LATSIZE_CHECKED
latsize_status latsize_body_quick_basis(const struct latsize_body *body,
                                        struct latsize_result **result,
                                        struct latsize_error *error);

/**
 * As latsize_body_direction, among the directions that are not equations of the body. A point gives LATSIZE_ZERO_NORM.
 */
LATSIZE_CHECKED
latsize_status latsize_body_branching_direction(const struct latsize_body *body,
                                                latsize_number_type type,
                                                const void *enough,
                                                struct latsize_result **result,
                                                struct latsize_error *error);

/**
 * One integer point of a body from inequalities or points, in LATSIZE_MATRIX. If that is empty, there is none.
 */
LATSIZE_CHECKED
latsize_status latsize_body_integer_point(const struct latsize_body *body,
                                          struct latsize_result **result,
                                          struct latsize_error *error);

/**
 * The number of integer points in LATSIZE_VALUES, or LATSIZE_INFINITE. If it is cut short, LATSIZE_BOUNDS has the
 * count so far.
 */
LATSIZE_CHECKED
latsize_status latsize_body_integer_count(const struct latsize_body *body,
                                          struct latsize_result **result,
                                          struct latsize_error *error);

/**
 * Hands `visit` each integer point in LATSIZE_MATRIX, with its number from 1 in LATSIZE_VALUES. It takes constant memory.
 *
 * Infinitely many give LATSIZE_INFINITE, before any is handed on.
 */
LATSIZE_CHECKED
latsize_status latsize_body_integer_points(const struct latsize_body *body,
                                           latsize_vector_fn visit,
                                           void *context,
                                           struct latsize_error *error);

/**
 * As latsize_body_integer_point, for the relative interior: the interior within the affine hull. A body with none is hollow.
 *
 * The questions about the interior take at most 64 variables, all integer, and no congruences. Any other model gives
 * LATSIZE_WRONG_BODY.
 */
LATSIZE_CHECKED
latsize_status latsize_body_interior_point(const struct latsize_body *body,
                                           struct latsize_result **result,
                                           struct latsize_error *error);

/**
 * As latsize_body_integer_count, for the relative interior.
 */
LATSIZE_CHECKED
latsize_status latsize_body_interior_count(const struct latsize_body *body,
                                           struct latsize_result **result,
                                           struct latsize_error *error);

/**
 * As latsize_body_integer_points, for the relative interior.
 */
LATSIZE_CHECKED
latsize_status latsize_body_interior_points(const struct latsize_body *body,
                                            latsize_vector_fn visit,
                                            void *context,
                                            struct latsize_error *error);

/**
 * An integer point where objective . x is greatest in LATSIZE_MATRIX, and that value in LATSIZE_VALUES.
 *
 * The objective has `dim` entries. Both parts are empty if there is no integer point. If there is no greatest value, the
 * status is LATSIZE_UNBOUNDED_OBJECTIVE. If it is cut short, LATSIZE_MATRIX has the best point. LATSIZE_BOUNDS then has
 * that point's value, or minus infinity before the first, and then a proved upper bound once there is one.
 */
LATSIZE_CHECKED
latsize_status latsize_body_integer_maximum(const struct latsize_body *body,
                                            latsize_number_type type,
                                            const void *objective,
                                            struct latsize_result **result,
                                            struct latsize_error *error);

/**
 * An integer program, which may have bounds, continuous variables and congruences.
 *
 * It answers latsize_body_solve and the other questions about integer points. Its quick basis is that of its integer
 * variables, followed by a unit row with no value for each continuous one.
 *
 * Counts and lists refuse continuous variables, and the quick basis refuses more than 64 integer variables. A congruence may
 * not have a continuous variable.
 */
LATSIZE_CHECKED
latsize_status latsize_body_from_model(const struct latsize_model *model,
                                       struct latsize_body **body,
                                       struct latsize_error *error);

/**
 * The same from `length` bytes of a file in the MPS format, fixed or free, or in CPLEX's LP format. Its names are UTF-8.
 *
 * Decimals are read exactly. It keeps the file's objective and the names of its variables. The error's row is the line at fault.
 * The text is limited to 64 MiB.
 */
LATSIZE_CHECKED
latsize_status latsize_body_from_model_text(const char *text,
                                            size_t length,
                                            struct latsize_body **body,
                                            struct latsize_error *error);

/**
 * The name of a variable of a model file, which lives as long as the body. It is NULL for any other body or index.
 */
const char *latsize_body_variable_name(const struct latsize_body *body, size_t index);

/**
 * The best points of a model, or the best integer points of a body from inequalities or points. `goal` may be NULL.
 *
 * LATSIZE_MATRIX has the points, best first, and LATSIZE_VALUES their values, which are 0 without an objective. Fewer than
 * `first` are a proof that there are no more. They differ in their integer variables. If the objective has no best value, the
 * status is LATSIZE_UNBOUNDED_OBJECTIVE. If it is cut short, LATSIZE_MATRIX has the best point so far. LATSIZE_BOUNDS then has
 * a lower bound on the best value, which may be minus infinity, and an upper one if that is known. The point attains one of them.
 */
LATSIZE_CHECKED
latsize_status latsize_body_solve(const struct latsize_body *body,
                                  const struct latsize_model *goal,
                                  struct latsize_result **result,
                                  struct latsize_error *error);

/**
 * An answer with its certificate in the format VIPR 1.0, in memory that does not grow with its length.
 *
 * LATSIZE_MATRIX has the best point, a point of the interior, or a direction, and LATSIZE_VALUES its value or width. Both
 * are empty if there is no point. `goal` is as in latsize_body_solve, and is read for that claim alone.
 *
 * The certificate takes a search of its own, with a limit of its own. If either search for an optimum is cut short, there
 * is a result with LATSIZE_BOUNDS, and the text is a whole certificate of those. After any other failure it is of no use.
 */
LATSIZE_CHECKED
latsize_status latsize_body_certify(const struct latsize_body *body,
                                    latsize_claim claim,
                                    const struct latsize_model *goal,
                                    latsize_write_fn write,
                                    void *context,
                                    struct latsize_result **result,
                                    struct latsize_error *error);

/**
 * Rows that have no integer point together. LATSIZE_VALUES has 1 if there are such, and 0 if all rows have a point.
 *
 * LATSIZE_MATRIX has their numbers in rising order, and is no matrix here. Rows count from 0 as they were given, and
 * congruences after them. A model's bounds and integrality always hold. The rows are those that a proof has used, or
 * all rows if that proof takes much longer than the plain search. If `is_minimal` is not 0, each one that is not
 * needed is left out, at one search each.
 */
LATSIZE_CHECKED
latsize_status latsize_body_conflict(const struct latsize_body *body,
                                     int32_t is_minimal,
                                     struct latsize_result **result,
                                     struct latsize_error *error);

/**
 * The name of a row of a model file, which lives as long as the body. It is NULL for any other body or index.
 */
const char *latsize_body_row_name(const struct latsize_body *body, size_t index);

/**
 * The lattice size for a shape X: the least l such that a unimodular image of the body lies in l * X.
 *
 * It takes points, inequalities and maximisers with `dim` up to 8. `polytope` is X if `shape` is LATSIZE_SHAPE_POLYTOPE,
 * and otherwise NULL. A flat one gives LATSIZE_NOT_SOLID. The shift is real, unless `has_integer_shift` is not 0. That
 * needs points or inequalities. Doubles in X, and with an integer shift those of the body, stand for simple fractions.
 *
 * It fills LATSIZE_VALUES with l, LATSIZE_BOUNDS, LATSIZE_FORM with the vertices of l * X, and the four parts of the map and
 * its inverse, whose determinant may be -1. If the body's limit is reached, the result is as in latsize_body_simplex.
 */
LATSIZE_CHECKED
latsize_status latsize_body_fit(const struct latsize_body *body,
                                latsize_shape shape,
                                const struct latsize_body *polytope,
                                int32_t has_integer_shift,
                                struct latsize_result **result,
                                struct latsize_error *error);

/**
 * The vertices of a body from points or inequalities in LATSIZE_MATRIX, with LATSIZE_FACETS and LATSIZE_EQUATIONS.
 *
 * Each is in lexicographic order. Doubles stand for simple fractions, as in a question about integer points.
 */
LATSIZE_CHECKED
latsize_status latsize_body_hull(const struct latsize_body *body,
                                 struct latsize_result **result,
                                 struct latsize_error *error);

/**
 * A result that has the map with these entries: the `dim` rows of a matrix of determinant 1 or -1, and then the shift.
 */
LATSIZE_CHECKED
latsize_status latsize_result_from_map(size_t dim,
                                       latsize_number_type type,
                                       const void *entries,
                                       struct latsize_result **result,
                                       struct latsize_error *error);

/**
 * The map of `first`, followed by that of `second`. It fills the four parts of that map and of its inverse.
 */
LATSIZE_CHECKED
latsize_status latsize_result_then(const struct latsize_result *first,
                                   const struct latsize_result *second,
                                   struct latsize_result **result,
                                   struct latsize_error *error);

/**
 * The images of `count` points under the map of a result, in LATSIZE_MATRIX.
 *
 * Each coordinate is computed exactly. It is rounded once if the points or the shift are doubles.
 */
LATSIZE_CHECKED
latsize_status latsize_result_apply(const struct latsize_result *map,
                                    latsize_number_type type,
                                    const void *points,
                                    size_t count,
                                    struct latsize_result **result,
                                    struct latsize_error *error);

/**
 * A lattice vector nearest to a target under the body's norm: its coefficients in LATSIZE_MATRIX, and its distance
 * in LATSIZE_VALUES. For a cell, LATSIZE_CELL has coefficients * cell.
 *
 * The target has `length` entries. A cell takes it in the coordinates of its space, and any other body in those of its
 * lattice vectors. Of vectors that tie, it gives the one whose coefficients are lexicographically least. Rounded
 * callbacks, support functions and norm callbacks may give any of them. A flat body gives LATSIZE_ZERO_NORM.
 *
 * A callback is asked about multiples of the difference from the target. For one in doubles they have up to 53 bits.
 * An exact one takes a target whose common denominator is below 2^32.
 */
LATSIZE_CHECKED
latsize_status latsize_body_closest(const struct latsize_body *body,
                                    latsize_number_type type,
                                    const void *target,
                                    size_t length,
                                    struct latsize_result **result,
                                    struct latsize_error *error);

/**
 * The same for a cell under any norm or a Gram matrix, among the vectors whose coefficients are from `lower` to `upper`.
 *
 * Each has `dim` entries, or is NULL. INT64_MIN in `lower` and INT64_MAX in `upper` are no bound.
 */
LATSIZE_CHECKED
latsize_status latsize_body_bounded_closest(const struct latsize_body *body,
                                            latsize_number_type type,
                                            const void *target,
                                            size_t length,
                                            const int64_t *lower,
                                            const int64_t *upper,
                                            struct latsize_result **result,
                                            struct latsize_error *error);

/**
 * The coefficients of the `count` lattice vectors nearest to a target in LATSIZE_MATRIX, and their distances in LATSIZE_VALUES.
 *
 * The nearest comes first, and those that tie are in lexicographic order. The target is as in latsize_body_closest.
 */
LATSIZE_CHECKED
latsize_status latsize_body_nearest_vectors(const struct latsize_body *body,
                                            latsize_number_type type,
                                            const void *target,
                                            size_t length,
                                            size_t count,
                                            struct latsize_result **result,
                                            struct latsize_error *error);

/**
 * The same for the `count` shortest non-zero vectors. Of each pair h, -h it gives the one that latsize_body_short_vectors does.
 */
LATSIZE_CHECKED
latsize_status latsize_body_shortest_vectors(const struct latsize_body *body,
                                             size_t count,
                                             struct latsize_result **result,
                                             struct latsize_error *error);

/**
 * Hands `visit` the coefficients and the distance of each lattice vector within the one number at `bound` of a target.
 *
 * The target is as in latsize_body_closest, and both have one `type`. The order and the ties are as in
 * latsize_body_short_vectors.
 */
LATSIZE_CHECKED
latsize_status latsize_body_close_vectors(const struct latsize_body *body,
                                          latsize_number_type type,
                                          const void *target,
                                          size_t length,
                                          const void *bound,
                                          latsize_vector_fn visit,
                                          void *context,
                                          struct latsize_error *error);

/**
 * Writes the minimum images of `count` displacements in a Euclidean cell: each, less the lattice vector nearest to it.
 *
 * A row of `displacements` and of `images` has as many entries as a row of the cell. They may be the same array, and
 * must not overlap otherwise. `coefficients` may be NULL, and gets `dim` entries a row: those of the lattice vector.
 *
 * It is right for any skew. The work is in doubles, so an image is right up to the rounding of its displacement, and
 * either of two that tie may come. If an entry is not finite, nothing is written.
 *
 * The first call on a body allocates, since it computes a basis and keeps it. After that only the exact search does. That
 * serves a displacement more than 2^30 cells away, a cell whose reduced lengths differ by more than 2^40, and coefficients
 * under a shear of more than 2^26.
 */
LATSIZE_CHECKED
latsize_status latsize_body_minimum_images(const struct latsize_body *body,
                                           const double *displacements,
                                           size_t count,
                                           double *images,
                                           int64_t *coefficients,
                                           struct latsize_error *error);

/**
 * The normal form of a polytope that spans up to 16 dimensions, under affine maps, or of a Euclidean lattice of rank up to 16.
 *
 * LATSIZE_FORM has the vertices or the Gram matrix, row by row. They are the same exactly when an affine unimodular
 * map, with an integer shift, takes one body to the other, and no release changes them. LATSIZE_VALUES has the number
 * of automorphisms. It fills the four parts of the map and its inverse, whose determinant may be -1, and for a cell
 * LATSIZE_CELL.
 *
 * At rank 3 the form is Niggli's. A cell in doubles, of rank up to 3, is taken as rounded: by the body's tolerance, or
 * else by a relative 1e-6. A search that reaches its limit gives no result.
 */
LATSIZE_CHECKED
latsize_status latsize_body_normal_form(const struct latsize_body *body,
                                        struct latsize_result **result,
                                        struct latsize_error *error);

/**
 * The same under linear maps, which fix the origin, as for Fano and reflexive polytopes. For a lattice it is no different.
 */
LATSIZE_CHECKED
latsize_status latsize_body_linear_normal_form(const struct latsize_body *body,
                                               struct latsize_result **result,
                                               struct latsize_error *error);

/**
 * Maps of a body to itself in LATSIZE_GENERATORS. They generate all those that its normal form counts, or its linear one if
 * `is_linear` is not 0. For a lattice, matrix * gram * transpose(matrix) is its Gram matrix. The identity is left out.
 */
LATSIZE_CHECKED
latsize_status latsize_body_automorphisms(const struct latsize_body *body,
                                          int32_t is_linear,
                                          struct latsize_result **result,
                                          struct latsize_error *error);

/**
 * Whether two bodies have one normal form under affine maps: 1 or 0 in LATSIZE_VALUES.
 *
 * If they do, it fills the four parts of a map that takes `body` to `other`, and of its inverse. For lattices,
 * matrix * gram * transpose(matrix) is the other's Gram matrix: up to the larger tolerance, if one is rounded.
 */
LATSIZE_CHECKED
latsize_status latsize_body_equivalence(const struct latsize_body *body,
                                        const struct latsize_body *other,
                                        struct latsize_result **result,
                                        struct latsize_error *error);

/**
 * The same under linear maps.
 */
LATSIZE_CHECKED
latsize_status latsize_body_linear_equivalence(const struct latsize_body *body,
                                               const struct latsize_body *other,
                                               struct latsize_result **result,
                                               struct latsize_error *error);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* LATSIZE_H */
