/* Prints answers in doubles with all their bits, for comparing two processors. */
#include "check.h"

static double next(void) {
    static uint64_t state = 2021;
    state ^= state << 13, state ^= state >> 7, state ^= state << 17;
    return (double)(state >> 11) / 0x1p52 - 1;
}

static int curved(void *cell, const int64_t *h, size_t dim, double *norm) {
    double sum = 0;
    for (size_t j = 0; j < dim; j++) {
        double x = 0;
        for (size_t i = 0; i < dim; i++) x += (double)h[i] * ((const double *)cell)[i * dim + j];
        sum += x * x * x * x;
    }
    *norm = sqrt(sqrt(sum));
    return 0;
}

static void show(const double *values, size_t count) {
    for (size_t i = 0; i < count; i++) printf("%a%c", values[i], i + 1 < count ? ' ' : '\n');
}

int main(void) {
    for (size_t round = 0; round < 300; round++) {
        size_t dim = 1 + round % 5;
        double cell[25], reduced[25], norms[5], vectors[70 * 5];
        int64_t matrix[25];
        latsize_status status;
        latsize_body *body;
        for (size_t i = 0; i < dim * dim; i++) cell[i] = next() + (i < dim ? 0 : 37 * cell[i - dim]);
        for (size_t i = 0; i < COUNT(vectors); i++) vectors[i] = 50 * next();
        CHECK(latsize_reduce_cells(dim, dim, cell, 1, (int32_t)(round % 3), 1, matrix, reduced, norms, &status) == LATSIZE_OK && status == LATSIZE_OK);
        show(reduced, dim * dim);
        CHECK(latsize_reduce(dim, curved, reduced, NULL, matrix, norms, NULL) == LATSIZE_OK);
        show(norms, dim);
        if (dim == 3) CHECK(latsize_body_from_lengths_and_angles(norms, (double[]){90 + 25 * next(), 90 + 25 * next(), 90}, &body, NULL) == LATSIZE_OK);
        else CHECK(latsize_body_from_cell(dim, LATSIZE_DOUBLE, cell, dim, LATSIZE_NORM_EUCLIDEAN, &body, NULL) == LATSIZE_OK);
        CHECK(latsize_body_minimum_images(body, vectors, 70, vectors, NULL, NULL) == LATSIZE_OK);
        show(vectors, 70 * dim);
        latsize_body_free(body);
    }
    return 0;
}
