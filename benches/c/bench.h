/* What the C benchmarks share: a clock, seeded numbers, and polytopes in flat arrays. */
#ifndef BENCH_H
#define BENCH_H

#define _DEFAULT_SOURCE
#include "../../ctests/check.h"
#include <time.h>
#include <unistd.h>

static inline double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

/* Runs a statement, and lowers `least` to its time in seconds. Jobs that are compared take turns. */
#define TIME(least, statement) do { double start_ = now(); statement; least = fmin(least, now() - start_); } while (0)

/* A number from -reach to reach, the same on every run. */
static inline int64_t pick(int64_t reach) {
    static uint64_t state = 2021;
    state ^= state << 13, state ^= state >> 7, state ^= state << 17;
    return (int64_t)(state % (uint64_t)(2 * reach + 1)) - reach;
}

static inline void *room(size_t count, size_t size) {
    void *memory = calloc(count, size);
    CHECK(memory);
    return memory;
}

typedef struct {
    size_t count, *offsets;
    int64_t *points, *matrices, *shifts, *widths;
    latsize_status *statuses;
} batch;

/* `count` 3-polytopes of at most 16 points from a PALP file, which is read again when it ends. */
static inline batch read_batch(const char *path, size_t count) {
    batch all = {count, room(count + 1, sizeof(size_t)), room(48 * count, 8), room(9 * count, 8), room(3 * count, 8), room(3 * count, 8), room(count, 4)};
    FILE *file = fopen(path, "r");
    CHECK(file);
    for (size_t i = 0, rows, columns; i < count; i++) {
        if (fscanf(file, "%zu %zu%*[^\n]", &rows, &columns) != 2) {
            rewind(file);
            CHECK(fscanf(file, "%zu %zu%*[^\n]", &rows, &columns) == 2);
        }
        CHECK(rows == 3 && columns <= 16);
        for (size_t k = 0; k < 3 * columns; k++) {
            long long entry;
            CHECK(fscanf(file, "%lld", &entry) == 1);
            all.points[3 * (all.offsets[i] + k % columns) + k / columns] = entry;
        }
        all.offsets[i + 1] = all.offsets[i] + columns;
    }
    fclose(file);
    return all;
}

static inline polytope member(const batch *all, size_t i) {
    return (polytope){all->points + 3 * all->offsets[i], all->offsets[i + 1] - all->offsets[i]};
}

static inline void run_batch(const batch *all, size_t threads) {
    CHECK(latsize_cube_size_batch(3, all->points, all->offsets, all->count, threads, all->matrices, all->shifts, all->widths, NULL, all->statuses) == LATSIZE_OK);
}

static inline void cube_size(polytope body) {
    int64_t matrix[9], shift[3], widths[3];
    CHECK(latsize_cube_size(3, body.points, body.count, matrix, shift, widths) == LATSIZE_OK);
}

#endif
