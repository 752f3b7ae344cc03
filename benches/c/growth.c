/* How time and memory grow with the number of points, their size, and the number of inequalities. */
#include "bench.h"
#include <sys/resource.h>
#include <sys/wait.h>

static double peak_bytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return 1024.0 * (double)usage.ru_maxrss;
}

/* Points of a box, under a product of shears whose entries reach about `shear`. */
static void scatter(int64_t *points, size_t count, int64_t reach, int64_t shear) {
    int64_t map[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int i = 0; llabs(map[i][0]) + llabs(map[i][1]) + llabs(map[i][2]) < shear; i = (i + 1) % 3)
        for (int64_t k = 0, times = pick(2); k < 3; k++) map[(i + 1) % 3][k] += times * map[i][k];
    for (size_t p = 0; p < count; p++) {
        int64_t x = pick(reach), y = pick(reach), z = pick(reach);
        for (int i = 0; i < 3; i++) points[3 * p + i] = map[i][0] * x + map[i][1] * y + map[i][2] * z;
    }
}

/* The time for each of `sets` scattered sets. */
static double time_sets(int64_t *points, size_t sets, size_t count, int64_t reach, int64_t shear) {
    double least = INFINITY;
    for (size_t i = 0; i < sets; i++) scatter(points + 3 * count * i, count, reach, shear);
    for (int round = 0; round < 5; round++) TIME(least, for (size_t i = 0; i < sets; i++) cube_size((polytope){points + 3 * count * i, count}));
    return least / (double)sets;
}

static void points(void) {
    enum { MOST = 10000000 };
    int64_t *points = room(3 * MOST, 8);
    scatter(points, MOST, 1000, 100);
    double before = peak_bytes();
    cube_size((polytope){points, MOST});
    printf("extra memory for 10^7 points: %.2f%% of the input\n", 100 * (peak_bytes() - before) / (24.0 * MOST));
    for (size_t count = 10; count <= MOST; count *= 10)
        printf("%8zu points: %10.1f us\n", count, 1e6 * time_sets(points, count < 100000 ? 100000 / count : 1, count, 1000, 100));
    for (int64_t power = 0, shear = 1; power <= 15; power += 3, shear *= 1000)
        printf("10 points under a shear of 10^%-2d: %5.1f us\n", (int)power, 1e6 * time_sets(points, 2000, 10, 5, shear));
    free(points);
}

/* Eight points whose last coordinates have this many digits. In a needle the others have one. */
static double time_digits(size_t digits, int needle) {
    char *texts[24];
    latsize_body *body;
    latsize_result *result;
    double least = INFINITY;
    for (size_t i = 0; i < COUNT(texts); i++) {
        texts[i] = room(digits + 1, 1);
        for (size_t k = 0; k < (needle && i % 3 < 2 ? 1 : digits); k++) texts[i][k] = (char)('5' + pick(4));
    }
    CHECK(latsize_body_from_points(3, LATSIZE_TEXT, texts, 8, &body, NULL) == LATSIZE_OK);
    for (int round = 0; round < 3; round++) {
        TIME(least, CHECK(latsize_body_basis(body, &result, NULL) == LATSIZE_OK));
        latsize_result_free(result);
    }
    latsize_body_free(body);
    for (size_t i = 0; i < COUNT(texts); i++) free(texts[i]);
    return least;
}

/* Opposite points of a sphere, so that every row is a facet or a vertex. A child has a fresh heap and its own peak. */
static void measure_sphere(size_t count, int ball, double cost[2]) {
    int ends[2], status;
    CHECK(pipe(ends) == 0 && fflush(stdout) == 0);
    if (fork() == 0) {
        size_t width = ball ? 3 : 4;
        int64_t *rows = room(count * width, 8);
        for (size_t i = 0; i < count; i += 2) {
            double z = ((double)i + 1) / (double)count, angle = 1.1999816 * (double)i, r = sqrt(1 - z * z);
            double row[] = {1, r * cos(angle), r * sin(angle), z};
            for (size_t k = 0; k < width; k++) {
                rows[i * width + k] = llround(1e9 * row[k + ball]);
                rows[(i + 1) * width + k] = rows[i * width + k] * (k + ball ? -1 : 1);
            }
        }
        double before = peak_bytes();
        latsize_body *body;
        latsize_result *result;
        double start = now();
        CHECK((ball ? latsize_body_from_ball_vertices(3, LATSIZE_INT64, rows, count, &body, NULL)
                    : latsize_body_from_inequalities(3, LATSIZE_INT64, rows, count, 0, &body, NULL)) == LATSIZE_OK);
        CHECK(latsize_body_basis(body, &result, NULL) == LATSIZE_OK);
        cost[0] = now() - start, cost[1] = peak_bytes() - before;
        exit(write(ends[1], cost, 16) != 16);
    }
    CHECK(wait(&status) > 0 && status == 0 && read(ends[0], cost, 16) == 16);
    close(ends[0]), close(ends[1]);
}

int main(void) {
    for (int ball = 0; ball < 2; ball++) {
        /* Ten small runs last as long as one large one, so both meet the same share of busy moments. */
        double few[2] = {INFINITY, 0}, many[2] = {INFINITY, 0}, cost[2];
        for (int round = 0; round < 5; round++) {
            double mean = 0;
            for (int i = 0; i < 10; i++) measure_sphere(10000, ball, cost), mean += cost[0] / 10;
            few[0] = fmin(few[0], mean), few[1] = cost[1];
            measure_sphere(100000, ball, cost);
            many[0] = fmin(many[0], cost[0]), many[1] = cost[1];
        }
        printf("10^5 %s: %.2f s and %.0f MB, %.1f and %.1f times those of 10^4 (n log n is 12.5)\n", ball ? "ball vertices" : "inequalities",
               many[0], many[1] / 1e6, many[0] / few[0], many[1] / few[1]);
    }
    points();
    for (size_t digits = 10; digits <= 10000; digits *= 10) {
        double plain = time_digits(digits, 0);
        printf("8 points of %5zu digits: %.3f ms, and as a needle %.3f ms\n", digits, 1e3 * plain, 1e3 * time_digits(digits, 1));
    }
}
