/* latsize beside isl and GLPK. `solvers widths` and `solvers knapsacks` read rows of integers; benches/run makes them. */
#include "bench.h"
#define KNAPSACK_WITHOUT_MAIN
#include "../../examples/knapsack.c"
#include <isl/ctx.h>
#include <isl/mat.h>
#include <isl/set.h>
#include <isl/space.h>
#include <isl/val.h>

static int64_t next(void) {
    long long entry = 0;
    return scanf("%lld", &entry) == 1 ? entry : 0;
}

static isl_mat *matrix_of(isl_ctx *isl, const int64_t *entries, int rows, int columns) {
    isl_mat *matrix = isl_mat_alloc(isl, (unsigned)rows, (unsigned)columns);
    for (int i = 0; i < rows * columns; i++) matrix = isl_mat_set_element_val(matrix, i / columns, i % columns, isl_val_int_from_si(isl, entries[i]));
    return matrix;
}

/* The first `equations` rows (b, a) are equations, and the others inequalities. */
static isl_basic_set *set_of(isl_ctx *isl, const int64_t *rows, int equations, int count, int dim) {
    isl_mat *equal = matrix_of(isl, rows, equations, dim + 1), *above = matrix_of(isl, rows + equations * (dim + 1), count - equations, dim + 1);
    return isl_basic_set_from_constraint_matrices(isl_space_set_alloc(isl, 0, (unsigned)dim), equal, above, isl_dim_cst, isl_dim_set, isl_dim_param, isl_dim_div);
}

static void our_width(const int64_t *rows, int count, int dim) {
    latsize_body *body;
    latsize_result *result;
    CHECK(!latsize_body_from_inequalities((size_t)dim, LATSIZE_INT64, rows, (size_t)count, 0, &body, NULL) && !latsize_body_width(body, &result, NULL));
    latsize_result_free(result);
    latsize_body_free(body);
}

static int by_size(const void *a, const void *b) { return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b); }

static double median(double *values, size_t count) {
    qsort(values, count, sizeof *values, by_size);
    return values[count / 2];
}

/* Each body is its dimension, its number of rows, and the rows. isl is not charged for making its set. */
static void widths(isl_ctx *isl) {
    double ours[100], theirs[100], ratios[100];
    size_t bodies = 0;
    for (int dim; bodies < COUNT(ours) && (dim = (int)next()); bodies++) {
        int64_t rows[1024];
        int count = (int)next();
        CHECK(count * (dim + 1) <= (int)COUNT(rows));
        for (int i = 0; i < count * (dim + 1); i++) rows[i] = next();
        ours[bodies] = theirs[bodies] = INFINITY;
        for (int round = 0; round < 10; round++) {
            isl_basic_set *set = set_of(isl, rows, 0, count, dim);
            TIME(ours[bodies], our_width(rows, count, dim));
            TIME(theirs[bodies], CHECK(!isl_mat_free(isl_basic_set_reduced_basis(set))));
            isl_basic_set_free(set);
        }
        ratios[bodies] = theirs[bodies] / ours[bodies];
    }
    printf("width of %zu bodies from inequalities: median %.2f ms, isl's reduced basis %.2f ms, ", bodies, 1e3 * median(ours, bodies), 1e3 * median(theirs, bodies));
    printf("%.1f times as fast in the median", median(ratios, bodies));
    printf(" and %.1f at least\n", ratios[0]);
}

static void count_nodes(glp_tree *tree, void *nodes) { glp_ios_tree_size(tree, NULL, NULL, nodes); }

/* 1 for a solution, 0 for none, and -1 if ten seconds are not enough. */
static int by_glpk(int64_t total, const int64_t *weights, int count, int *nodes) {
    glp_prob *problem = glp_create_prob();
    glp_iocp settings;
    int status;
    glp_add_rows(problem, 1);
    glp_set_row_bnds(problem, 1, GLP_FX, (double)total, (double)total);
    glp_add_cols(problem, count);
    for (int j = 1; j <= count; j++) {
        glp_set_col_bnds(problem, j, GLP_LO, 0, 0);
        glp_set_col_kind(problem, j, GLP_IV);
        glp_set_mat_col(problem, j, 1, (int[]){0, 1}, (double[]){0, (double)weights[j - 1]});
    }
    glp_init_iocp(&settings);
    settings.msg_lev = GLP_MSG_OFF, settings.presolve = GLP_ON, settings.tm_lim = 10000, settings.cb_func = count_nodes, settings.cb_info = nodes;
    status = glp_intopt(problem, &settings) == GLP_ETMLIM ? -1 : glp_mip_status(problem) == GLP_OPT;
    glp_delete_prob(problem);
    return status;
}

/* Each problem is its number of weights, the weights, and the largest total that they cannot make. */
static void knapsacks(isl_ctx *isl) {
    puts("weights feasible nodes ms isl_ms glpk_ms glpk_nodes glpk_says");
    for (int count; (count = (int)next());) {
        int64_t rows[(MOST + 1) * (MOST + 1)] = {0}, largest;
        for (int j = 1; j <= count; j++) rows[j] = next(), rows[j * (count + 2)] = 1;
        largest = next();
        for (int feasible = 0; feasible < 2; feasible++) {
            double ours = INFINITY, by_isl = INFINITY, by_branching = INFINITY;
            int nodes = 0, says;
            search totals;
            rows[0] = -largest - feasible;
            for (int round = 0; round < 3; round++) {
                isl_basic_set *set;
                totals = (search){0};
                TIME(ours, CHECK(knapsack(-rows[0], rows + 1, count, &totals) == feasible));
                TIME(by_isl, CHECK(isl_basic_set_is_empty(set = set_of(isl, rows, 1, count + 1, count)) == !feasible));
                isl_basic_set_free(set);
            }
            TIME(by_branching, says = by_glpk(-rows[0], rows + 1, count, &nodes));
            printf("%d %d %ld %.2f %.2f %.0f %d %s\n", count, feasible, totals.nodes, 1e3 * ours, 1e3 * by_isl, 1e3 * by_branching, nodes,
                   says < 0 ? "nothing" : says == feasible ? "right" : "wrong");
        }
    }
}

int main(int argc, char **argv) {
    isl_ctx *isl = isl_ctx_alloc();
    CHECK(argc == 2);
    (strcmp(argv[1], "widths") ? knapsacks : widths)(isl);
    isl_ctx_free(isl);
    return 0;
}
