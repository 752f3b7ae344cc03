/* Reentrancy: from a callback, from eight threads at once, and in a batch. */
#include "check.h"
#include <pthread.h>

enum { THREADS = 8, SETS = 300 };

static latsize_body *shared;

static void reeve(int64_t q, int64_t *points) {
    memcpy(points, (int64_t[]){1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, q}, 12 * sizeof *points);
}

/* The width along h is the one-dimensional size of the heights, which the library is asked for. */
static int width_by_the_library(void *points, const int64_t *h, size_t dim, double *norm) {
    int64_t heights[4] = {0}, one;
    polytope segment = {heights, 4};
    for (size_t i = 0; i < 4 * dim; i++) heights[i / dim] += h[i % dim] * ((int64_t *)points)[i];
    return latsize_reduce(1, double_width, &segment, NULL, &one, norm, NULL);
}

static void *work(void *first) {
    for (int64_t q = *(int64_t *)first; q < *(int64_t *)first + 40; q += 2) {
        int64_t points[12], basis[9];
        double norms[3];
        latsize_result *result;
        reeve(q, points);
        CHECK(latsize_reduce(3, width_by_the_library, points, NULL, basis, norms, NULL) == LATSIZE_OK);
        CHECK(norms[2] == (double)((q + 1) / 2));
        CHECK(latsize_body_box(shared, &result, NULL) == LATSIZE_OK && reads(result, LATSIZE_VALUES, "1 1 4"));
        latsize_result_free(result);
    }
    return NULL;
}

static void a_batch_is_the_same_on_any_threads(void) {
    static int64_t points[12 * SETS];
    static struct { int64_t matrices[9 * SETS], shifts[3 * SETS], widths[3 * SETS], minima[3 * SETS]; latsize_status statuses[SETS]; } out[3];
    size_t offsets[SETS + 1];
    for (size_t i = 0; i <= SETS; i++) offsets[i] = 4 * i;
    for (int64_t i = 0; i < SETS; i++) reeve(2 * i + 1, points + 12 * i);
    offsets[1] = 0;
    offsets[10] = SIZE_MAX;
    for (size_t run = 0, threads[] = {1, 2, THREADS}; run < 3; run++) {
        CHECK(latsize_cube_size_batch(3, points, offsets, SETS, threads[run], out[run].matrices, out[run].shifts, out[run].widths,
                                      out[run].minima, out[run].statuses) == LATSIZE_OK);
        CHECK(memcmp(&out[run], &out[0], sizeof out[0]) == 0);
    }
    CHECK(out[0].statuses[0] == LATSIZE_NO_POINTS && out[0].statuses[9] == LATSIZE_INVALID_ARGUMENT);
    for (int64_t i = 11; i < SETS; i++) CHECK(out[0].statuses[i] == LATSIZE_OK && out[0].widths[3 * i + 2] == i + 1 && out[0].minima[3 * i + 2] == i + 1);
    CHECK(latsize_cube_size_batch(3, NULL, offsets, 0, 2, NULL, NULL, NULL, NULL, NULL) == LATSIZE_OK);
}

int main(void) {
    pthread_t threads[THREADS];
    int64_t points[12], firsts[THREADS];
    reeve(7, points);
    CHECK(latsize_body_from_points(3, LATSIZE_INT64, points, 4, &shared, NULL) == LATSIZE_OK);
    for (int i = 0; i < THREADS; i++) {
        firsts[i] = 1000 * i + 1;
        CHECK(pthread_create(&threads[i], NULL, work, &firsts[i]) == 0);
    }
    for (int i = 0; i < THREADS; i++) CHECK(pthread_join(threads[i], NULL) == 0);
    latsize_body_free(shared);
    a_batch_is_the_same_on_any_threads();
    return 0;
}
