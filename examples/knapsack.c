/* Decides whether non-negative integers x have weights . x = TOTAL. docs/solver.md walks through it.
 *
 *   cc examples/knapsack.c $(pkg-config --cflags --libs latsize) -lglpk -lm -o knapsack
 *   ./knapsack TOTAL WEIGHT...
 */
#include <errno.h>
#include <glpk.h>
#include <inttypes.h>
#include <latsize.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 16 };
static const int64_t LARGEST_WEIGHT = 1000000000, LARGEST_TOTAL = 1000000000000000;

/* The linear programs let x be this far below 0. That adds no integer point, and outweighs their rounding. */
static const double MARGIN = 1e-3;

/* The integer points x = origin + y . steps that are still in question. y has `dim` entries, and x has `count`. */
typedef struct {
    int count, dim;
    int64_t origin[MOST], steps[MOST][MOST];
} coset;

typedef struct {
    long nodes, programs;
    int64_t x[MOST];
} search;

typedef struct {
    glp_prob *problem;
    search *totals;
} relaxation;

static void fail(const char *why) {
    fprintf(stderr, "knapsack: %s\n", why);
    exit(2);
}

static void add(int64_t *to, int64_t times, const int64_t *from, int count) {
    for (int j = 0; j < count; j++) {
        if (fabs((double)times * (double)from[j]) + fabs((double)to[j]) > 9e18) fail("a number leaves 64 bits");
        to[j] += times * from[j];
    }
}

/* Reads the matrix of a result, and frees it. */
static void take_matrix(latsize_result *result, int64_t *entries) {
    for (size_t i = 0; i < latsize_result_count(result, LATSIZE_MATRIX); i++) {
        latsize_ratio entry;
        if (latsize_result_ratio(result, LATSIZE_MATRIX, i, &entry) != LATSIZE_OK) fail("a number leaves 64 bits");
        entries[i] = entry.num;
    }
    latsize_result_free(result);
}

/* Replaces the steps by a Minkowski basis, under the lengths of the rows of `cell`. */
static void reduce_steps(coset *part, const int64_t *cell, int ambient) {
    int64_t matrix[MOST * MOST], steps[MOST][MOST] = {{0}};
    latsize_body *body;
    latsize_result *result;
    latsize_error error;
    if (latsize_body_from_cell((size_t)part->dim, LATSIZE_INT64, cell, (size_t)ambient, LATSIZE_NORM_EUCLIDEAN, &body, &error) ||
        latsize_body_basis(body, &result, &error))
        fail(error.message);
    latsize_body_free(body);
    take_matrix(result, matrix);
    for (int i = 0; i < part->dim * part->dim; i++) add(steps[i / part->dim], matrix[i], part->steps[i % part->dim], part->count);
    memcpy(part->steps, steps, sizeof steps);
}

/* The maximiser: the y of the real points x >= 0 at which h . y is greatest. */
static int maximise(void *context, const int64_t *h, size_t dim, double *y) {
    relaxation *real = context;
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    for (size_t i = 0; i < dim; i++) glp_set_obj_coef(real->problem, (int)i + 1, (double)h[i]);
    real->totals->programs++;
    /* Doubles are not believed when they find no optimum. */
    if (glp_simplex(real->problem, &settings) || glp_get_status(real->problem) != GLP_OPT) {
        glp_std_basis(real->problem);
        if (glp_exact(real->problem, &settings)) fail("a linear program failed");
    }
    if (glp_get_status(real->problem) != GLP_OPT) return LATSIZE_EMPTY;
    for (size_t i = 0; i < dim; i++) y[i] = glp_get_col_prim(real->problem, (int)i + 1);
    return 0;
}

static void set_origin(glp_prob *problem, const coset *part) {
    for (int j = 0; j < part->count; j++) glp_set_row_bnds(problem, j + 1, GLP_LO, -(double)part->origin[j] - MARGIN, 0);
}

static glp_prob *relax(const coset *part) {
    glp_prob *problem = glp_create_prob();
    glp_set_obj_dir(problem, GLP_MAX);
    glp_add_rows(problem, part->count);
    glp_add_cols(problem, part->dim);
    for (int i = 0; i < part->dim; i++) {
        int rows[MOST + 1];
        double entries[MOST + 1];
        for (int j = 0; j < part->count; j++) rows[j + 1] = j + 1, entries[j + 1] = (double)part->steps[i][j];
        glp_set_mat_col(problem, i + 1, part->count, rows, entries);
        glp_set_col_bnds(problem, i + 1, GLP_FR, 0, 0);
    }
    set_origin(problem, part);
    return problem;
}

/* Asks latsize for a direction with few slices. Any direction is right, so `h` stays if there is no answer. */
static void find_direction(relaxation *real, int dim, int64_t *h) {
    latsize_body_options options = {.size = sizeof options, .tolerance = 1e-9};
    latsize_body *body;
    latsize_result *result = NULL;
    if (latsize_body_from_maximiser((size_t)dim, maximise, real, &body, NULL)) fail("out of memory");
    if (!latsize_body_set_options(body, &options, NULL) && !latsize_body_direction(body, LATSIZE_INT64, &(int64_t){2}, &result, NULL))
        take_matrix(result, h);
    else
        latsize_result_free(result);
    latsize_body_free(body);
}

/* Writes the least and the greatest h . y for a thin direction h, and says whether there is a real point at all. */
static int find_slices(coset *part, search *totals, int64_t *h, double *ends) {
    relaxation real = {relax(part), totals};
    double y[MOST];
    int is_feasible = 1;
    h[part->dim - 1] = 1;
    /* With the origin next to the body, the numbers in the linear programs stay small. */
    for (int moved = 1, round = 0; is_feasible && moved && round < 4; round++) {
        is_feasible = !maximise(&real, h, (size_t)part->dim, y);
        moved = 0;
        for (int i = 0; is_feasible && i < part->dim; i++) add(part->origin, llround(y[i]), part->steps[i], part->count), moved |= fabs(y[i]) > 1e6;
        set_origin(real.problem, part);
    }
    if (is_feasible && part->dim > 1) find_direction(&real, part->dim, h);
    for (int end = 1; is_feasible && end >= 0; end--) {
        if (maximise(&real, h, (size_t)part->dim, y)) fail("a linear program failed");
        ends[end] = 0;
        for (int i = 0; i < part->dim; i++) ends[end] += (end ? 1 : -1) * (double)h[i] * y[i], h[i] = -h[i];
    }
    glp_delete_prob(real.problem);
    return is_feasible;
}

static int solve(coset part, search *totals) {
    int64_t h[MOST] = {0}, cell[MOST * MOST], low, high;
    double ends[2];
    int last = part.dim - 1;
    totals->nodes++;
    if (part.dim == 0) {
        for (int j = 0; j < part.count; j++)
            if (part.origin[j] < 0) return 0;
        memcpy(totals->x, part.origin, sizeof part.origin);
        return 1;
    }
    /* Short steps keep the linear program well scaled. */
    for (int i = 0; i < part.dim * part.count; i++) cell[i] = part.steps[i / part.count][i % part.count];
    reduce_steps(&part, cell, part.count);
    if (!find_slices(&part, totals, h, ends)) return 0;
    /* Euclid's algorithm changes the steps until h . y is the last entry of y, or its negative. */
    for (int i = 0; i < last; i++) {
        while (h[i]) {
            int64_t times = h[last] / h[i], rest = h[last] % h[i], step[MOST];
            memcpy(step, part.steps[last], sizeof step);
            add(step, -times, part.steps[i], part.count);
            memcpy(part.steps[last], part.steps[i], sizeof step);
            memcpy(part.steps[i], step, sizeof step);
            h[last] = h[i], h[i] = rest;
        }
    }
    /* The slices from the middle outwards, since the middle ones are the largest. */
    low = (int64_t)ceil(ends[0] - 1e-6), high = (int64_t)floor(ends[1] + 1e-6);
    for (int64_t n = 0; n <= high - low; n++) {
        coset slice = part;
        slice.dim = last;
        add(slice.origin, h[last] * (low + (high - low) / 2 + (n % 2 ? n / 2 + 1 : -n / 2)), part.steps[last], part.count);
        if (solve(slice, totals)) return 1;
    }
    return 0;
}

/* Whether there is a solution. If so, it is in totals->x. */
static int knapsack(int64_t total, const int64_t *weights, int count, search *totals) {
    coset all = {.count = count, .dim = count};
    int64_t cell[MOST * (MOST + 1)] = {0}, factor = 0;
    /* If weight counts this heavily, all steps of a reduced basis weigh 0 but the last, which weighs the gcd. */
    for (int i = 0; i < count; i++) {
        all.steps[i][i] = cell[i * (count + 2)] = 1;
        cell[i * (count + 1) + count] = 8 * LARGEST_WEIGHT * weights[i];
    }
    reduce_steps(&all, cell, count + 1);
    all.dim--;
    for (int j = 0; j < count; j++) add(&factor, weights[j], &all.steps[all.dim][j], 1);
    if (total % factor) return 0;
    all.origin[0] = total / weights[0];
    add(all.origin, total % weights[0] / factor, all.steps[all.dim], count);
    return solve(all, totals);
}

#ifndef KNAPSACK_WITHOUT_MAIN
static int64_t number(const char *text, int64_t least, int64_t most) {
    char *end;
    long long value = (errno = 0, strtoll(text, &end, 10));
    if (errno || end == text || *end || value < least || value > most) fail("TOTAL is from 0 to 10^15, and each weight from 1 to 10^9");
    return value;
}

int main(int argc, char **argv) {
    int64_t weights[MOST];
    search totals = {0};
    if (argc < 3 || argc > MOST + 2) fail("usage: knapsack TOTAL WEIGHT..., with 1 to 16 weights");
    for (int j = 2; j < argc; j++) weights[j - 2] = number(argv[j], 1, LARGEST_WEIGHT);
    if (knapsack(number(argv[1], 0, LARGEST_TOTAL), weights, argc - 2, &totals))
        for (int j = 2; j < argc; j++) printf("%" PRId64 "%s", totals.x[j - 2], j + 1 < argc ? " " : "\n");
    else
        puts("infeasible");
    printf("%ld nodes, %ld linear programs\n", totals.nodes, totals.programs);
    glp_free_env();
    return 0;
}
#endif
