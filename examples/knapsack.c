/* Decides whether non-negative integers x have weights . x = TOTAL, by branching on a quick basis.
 * docs/solver.md walks through it.
 *
 *   cc examples/knapsack.c $(pkg-config --cflags --libs latsize) -lm -o knapsack
 *   ./knapsack TOTAL WEIGHT...
 */
#include <errno.h>
#include <inttypes.h>
#include <latsize.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST = 64 };

/* The rows (b, a) of a node. Its equations grow upwards from row `count`, which is the first of x >= 0. */
typedef struct {
    size_t count;
    long nodes;
    int64_t rows[2 * MOST * (MOST + 1)], x[MOST];
} search;

static void fail(const char *why) {
    fprintf(stderr, "knapsack: %s\n", why);
    exit(2);
}

/* An end of the range of a row. Rounding to a double passes no integer, so no slice is lost. */
static double end(const latsize_result *basis, size_t index) {
    double value;
    if (latsize_result_double(basis, LATSIZE_EXTENTS, index, &value) || fabs(value) > 9e15) fail("a number leaves 53 bits");
    return value;
}

static int64_t entry(const latsize_result *result, latsize_part part, size_t index, int *is_whole) {
    latsize_ratio value = {1, 2};
    *is_whole &= latsize_result_ratio(result, part, index, &value) == LATSIZE_OK && value.den == 1;
    return value.num;
}

static int solve(search *all, size_t equations) {
    size_t n = all->count, row = 0;
    int64_t *rows = all->rows + (n - equations) * (n + 1);
    int is_whole = 1, found = 0;
    latsize_body *body;
    latsize_result *basis, *point;
    latsize_error error;
    all->nodes++;
    if (latsize_body_from_polyhedron(n, LATSIZE_INT64, rows, n + equations, equations, &body, &error)) fail(error.message);
    latsize_status status = latsize_body_quick_basis(body, &basis, &error);
    if (status != LATSIZE_OK && status != LATSIZE_EMPTY) fail(error.message);
    /* Rows of width 0 are equations, which an integer point can meet only at a whole height. */
    for (int is_exact = 1; !status && row < n && !entry(basis, LATSIZE_VALUES, row, &is_exact); row++)
        entry(basis, LATSIZE_EXTENTS, 2 * row, &is_whole), end(basis, 2 * row);
    if (!status && is_whole && row == n) {
        if (latsize_body_points(body, &point, &error) || latsize_result_array(point, LATSIZE_MATRIX, LATSIZE_INT64, all->x, n)) fail("no point");
        latsize_result_free(point);
        found = 1;
    } else if (!status && is_whole) {
        int64_t *slice = rows - (n + 1), low = (int64_t)ceil(end(basis, 2 * row)), high = (int64_t)floor(end(basis, 2 * row + 1));
        for (size_t j = 0; j < n; j++) slice[j + 1] = entry(basis, LATSIZE_MATRIX, row * n + j, &is_whole);
        if (!is_whole) fail("a number leaves 64 bits");
        /* The slices from the middle outwards, since the middle ones are the largest. */
        for (int64_t k = 0; !found && k <= high - low; k++) {
            slice[0] = -(low + (high - low) / 2 + (k % 2 ? k / 2 + 1 : -k / 2));
            found = solve(all, equations + 1);
        }
    }
    latsize_result_free(basis);
    latsize_body_free(body);
    return found;
}

/* Whether there is a solution. If so, it is in all->x. `all` starts as zeros. */
static int knapsack(int64_t total, const int64_t *weights, int count, search *all) {
    size_t n = all->count = (size_t)count;
    int64_t *equation = all->rows + (n - 1) * (n + 1);
    equation[0] = -total;
    for (size_t j = 0; j < n; j++) equation[j + 1] = weights[j], all->rows[(n + j) * (n + 1) + j + 1] = 1;
    return solve(all, 1);
}

#ifndef KNAPSACK_WITHOUT_MAIN
static int64_t number(const char *text, int64_t least, int64_t most) {
    char *rest;
    long long value = (errno = 0, strtoll(text, &rest, 10));
    if (errno || rest == text || *rest || value < least || value > most) fail("TOTAL is from 0 to 10^15, and each weight from 1 to 10^9");
    return value;
}

int main(int argc, char **argv) {
    static search all;
    int64_t weights[MOST];
    if (argc < 3 || argc > MOST + 2) fail("usage: knapsack TOTAL WEIGHT..., with 1 to 64 weights");
    for (int j = 2; j < argc; j++) weights[j - 2] = number(argv[j], 1, 1000000000);
    if (knapsack(number(argv[1], 0, 1000000000000000), weights, argc - 2, &all))
        for (int j = 2; j < argc; j++) printf("%" PRId64 "%s", all.x[j - 2], j + 1 < argc ? " " : "\n");
    else
        puts("infeasible");
    printf("%ld nodes\n", all.nodes);
    return 0;
}
#endif
