/* The examples of Harrison and Soprunova, by both methods. */
#include "check.h"

static latsize_options options = {.size = sizeof options};

static int equals(latsize_ratio x, int64_t num, int64_t den) { return x.den != 0 && x.num * den == num * x.den; }

static void polytope_has_widths(size_t dim, const int64_t *points, size_t count, const int64_t *expected) {
    polytope body = {points, count};
    int64_t basis[9], shift[3], widths[3];
    latsize_ratio norms[3];
    CHECK(latsize_reduce_exact(dim, exact_width, &body, &options, basis, norms, NULL) == LATSIZE_OK);
    for (size_t k = 0; k < dim; k++) CHECK(equals(norms[k], expected[k], 1) && width_along(&body, basis + k * dim, dim) == expected[k]);
    CHECK(latsize_cube_size(dim, points, count, basis, shift, widths) == LATSIZE_OK);
    for (size_t k = 0; k < dim; k++) CHECK(widths[k] == expected[k] && width_along(&body, basis + k * dim, dim) == expected[k]);
}

/* The unit ball is conv{(+-2, 0), (0, +-1)}. */
static int rhombus(void *context, const int64_t *h, size_t dim, latsize_ratio *norm) {
    (void)context, (void)dim;
    *norm = (latsize_ratio){llabs(h[0]) + 2 * llabs(h[1]), 2};
    return 0;
}

/* The unit ball is conv{+-e1, +-e2, +-(1, 1, 2)}. */
static int octahedron(void *context, const int64_t *h, size_t dim, latsize_ratio *norm) {
    (void)context, (void)dim;
    *norm = (latsize_ratio){llabs(2 * h[0] - h[2]) + llabs(2 * h[1] - h[2]) + llabs(h[2]), 2};
    return 0;
}

static int quartic(void *context, const int64_t *h, size_t dim, double *norm) {
    double x = (double)h[0], y = (double)h[1];
    (void)context, (void)dim;
    *norm = pow(4 * pow(x, 4) - 22 * pow(x, 3) * y + 49 * x * x * y * y - 52 * x * pow(y, 3) + 22 * pow(y, 4), 0.25);
    return 0;
}

static void unit_balls(void) {
    int64_t basis[9], vectors[9];
    latsize_ratio norms[3], minima[3], attained;
    double rounded[2], rounded_minima[2];
    latsize_report report = {.size = sizeof report, .minima = rounded_minima, .exact_minima = minima, .minima_vectors = vectors};

    CHECK(latsize_reduce_exact(2, rhombus, NULL, &options, basis, norms, &report) == LATSIZE_OK);
    CHECK(equals(minima[0], 1, 2) && equals(minima[1], 1, 1) && report.iterations == 0 && report.calls >= 3);

    CHECK(latsize_reduce_exact(3, octahedron, NULL, &options, basis, norms, &report) == LATSIZE_OK);
    CHECK(equals(norms[0], 1, 1) && equals(norms[1], 1, 1) && equals(norms[2], 3, 2));
    for (size_t k = 0; k < 3; k++) {
        octahedron(NULL, vectors + 3 * k, 3, &attained);
        CHECK(equals(minima[k], 1, 1) && equals(attained, 1, 1));
    }
    CHECK(llabs(vectors[8]) == 2);

    CHECK(latsize_reduce(2, quartic, NULL, &options, basis, rounded, &report) == LATSIZE_OK);
    CHECK(fabs(rounded[0] - 1) < 1e-12 && fabs(rounded[1] - pow(2, 0.25)) < 1e-12 && rounded_minima[1] == rounded[1]);
}

static void reeve(int64_t q) {
    polytope_has_widths(3, (int64_t[]){1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, q}, 4, (int64_t[]){1, 1, (q + 1) / 2});
}

int main(void) {
    for (options.method = LATSIZE_METHOD_DEFAULT; options.method <= LATSIZE_METHOD_PAPER; options.method++) {
        polytope_has_widths(2, (int64_t[]){0, 0, 1, 0, 2, 3}, 3, (int64_t[]){2, 2});
        polytope_has_widths(3, (int64_t[]){0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1}, 4, (int64_t[]){1, 1, 1});
        unit_balls();
        for (int64_t q = 1; q < 20; q += 2) reeve(q);
    }
    options.method = LATSIZE_METHOD_DEFAULT;
    reeve(1000000000001);
    return 0;
}
