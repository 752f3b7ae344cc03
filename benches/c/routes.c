/* The time and the memory of the list, batch and normal-form calls, at their usual size and at ten times that. */
#include "bench.h"
#include <sys/resource.h>
#include <sys/wait.h>

static latsize_body *body;
static latsize_result *result;
static int64_t *words, *answers;
static double *doubles, *outputs;
static size_t *offsets;
static latsize_status *statuses;

static void images(size_t n) {
    CHECK(latsize_body_from_lengths_and_angles((double[]){20, 22, 25}, (double[]){70, 80, 100}, &body, NULL) == LATSIZE_OK);
    CHECK(latsize_body_minimum_images(body, doubles, n, outputs, NULL, NULL) == LATSIZE_OK);
}

static void short_vectors(size_t n) {
    CHECK(latsize_body_from_gram(3, LATSIZE_INT64, (int64_t[]){7, 2, -3, 2, 9, 1, -3, 1, 12}, &body, NULL) == LATSIZE_OK);
    CHECK(latsize_body_short_vector_array(body, LATSIZE_DOUBLE, &(double){2.27 * cbrt((double)n)}, n, answers, outputs, &n, NULL) == LATSIZE_OK);
}

static int pass(void *context, const latsize_result *vector) { return context == vector; }

static void close_vectors(size_t n) {
    CHECK(latsize_body_from_cell(3, LATSIZE_INT64, (int64_t[]){3, 1, 0, 0, 3, 1, 1, 0, 3}, 3, LATSIZE_NORM_SUM, &body, NULL) == LATSIZE_OK);
    CHECK(latsize_body_close_vectors(body, LATSIZE_DOUBLE, (double[]){0.5, 0.25, 9}, 3, &(double){2.76 * cbrt((double)n)}, pass, NULL, NULL) == LATSIZE_OK);
}

/* The simplex x >= 0, sum x <= total in eight dimensions has about (total + 4.5)^8 / 8! integer points. */
static void integer_points(size_t n) {
    int64_t rows[9][9] = {{(int64_t)round(100 * (pow(40320.0 * (double)n, 0.125) - 4.5))}};
    for (int j = 1; j < 9; j++) rows[0][j] = j - 104, rows[j][j] = 1;
    CHECK(latsize_body_from_polyhedron(8, LATSIZE_INT64, rows, 9, 0, &body, NULL) == LATSIZE_OK);
    CHECK(latsize_body_integer_count(body, &result, NULL) == LATSIZE_OK);
}

/* The search for a shortest vector of this q-ary lattice outlasts any of these limits. */
static void steps(size_t n) {
    latsize_body_options options = {.size = sizeof options, .max_steps = 1000 * n, .threads = 2};
    for (size_t i = 0; i < 64; i++)
        for (size_t j = 0; j < 64; j++) words[64 * i + j] = i == j ? (i < 32 ? 4093 : 1) : i >= 32 && j < 32 ? pick(2046) : 0;
    CHECK(latsize_body_from_cell(64, LATSIZE_INT64, words, 64, LATSIZE_NORM_EUCLIDEAN, &body, NULL) == LATSIZE_OK);
    CHECK(latsize_body_set_options(body, &options, NULL) == LATSIZE_OK);
    CHECK(latsize_body_width(body, &result, NULL) == LATSIZE_LIMIT_REACHED);
}

static void widths(size_t n) { CHECK(latsize_width_batch(4, words, offsets, n, 1, answers, statuses) == LATSIZE_OK); }

static void cells(size_t n) {
    CHECK(latsize_reduce_cells(3, 3, doubles, n, LATSIZE_NORM_EUCLIDEAN, 1, answers, outputs, NULL, statuses) == LATSIZE_OK);
}

static void normal_form(size_t n) {
    for (size_t i = 0; i < 3 * n; i++) words[i] = pick(1000);
    CHECK(latsize_body_from_points(3, LATSIZE_INT64, words, n, &body, NULL) == LATSIZE_OK);
    CHECK(latsize_body_normal_form(body, &result, NULL) == LATSIZE_OK);
}

static double peak(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return (double)usage.ru_maxrss / 1e3;
}

/* It runs in a process of its own. The caller's arrays are touched first, so the rise of the peak is the library's. */
static void measure(const char *name, void (*route)(size_t), size_t usual) {
    size_t most = 10 * usual, entries = route == widths ? 36 : route == cells ? 9 : 3;
    double least[2] = {INFINITY, INFINITY}, memory[2];
    words = room(entries * most, 8), answers = room(entries * most, 8), doubles = room(entries * most, 8), outputs = room(entries * most, 8);
    offsets = room(most + 1, sizeof *offsets), statuses = room(most, sizeof *statuses);
    for (size_t i = 0; i < entries * most; i++) words[i] = pick(2), answers[i] = 1, outputs[i] = doubles[i] = (double)pick(1 << 30) / (1 << 25);
    for (size_t i = 0; i < most; i++) offsets[i + 1] = 9 * (i + 1), statuses[i] = 1;
    double before = peak();
    for (int round = 0; round < 6; round++) {
        TIME(least[round / 3], route(round < 3 ? usual : most));
        latsize_result_free(result), latsize_body_free(body);
        memory[round / 3] = peak() - before;
    }
    printf("%zu %s: %.1f ms and %.1f MB; ten times as many: %.1f times as long, and %.1f MB\n", usual, name, 1e3 * least[0], memory[0], least[1] / least[0], memory[1]);
    exit(0);
}

int main(void) {
    const struct { const char *name; void (*route)(size_t); size_t usual; } all[] = {
        {"minimum images", images, 1000000}, {"short vectors", short_vectors, 1000000}, {"close vectors", close_vectors, 30000},
        {"widths", widths, 50000}, {"cells", cells, 100000}, {"points of a normal form", normal_form, 10000},
        {"integer points, counted", integer_points, 1000000}, {"thousand steps of a search", steps, 300000},
    };
    for (size_t i = 0; i < COUNT(all); i++) {
        int status;
        if (fork() == 0) measure(all[i].name, all[i].route, all[i].usual);
        CHECK(wait(&status) > 0 && status == 0);
    }
}
