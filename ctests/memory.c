/* Memory, seen through an allocator that counts and can refuse. It stands on glibc's own. */
#include "check.h"
#include <malloc.h>

void *__libc_malloc(size_t size);
void __libc_free(void *block);

static size_t used, peak, budget = SIZE_MAX;

void *malloc(size_t size) {
    void *block = used <= budget && size <= budget - used ? __libc_malloc(size) : NULL;
    used += malloc_usable_size(block);
    peak = used > peak ? used : peak;
    return block;
}

void free(void *block) {
    used -= malloc_usable_size(block);
    __libc_free(block);
}

void *calloc(size_t count, size_t size) {
    /* The volatile pointer keeps the compiler from turning these two lines into a call of calloc. */
    void *volatile block = malloc(count * size);
    return block ? memset(block, 0, count * size) : NULL;
}

void *realloc(void *old, size_t size) {
    void *block = malloc(size);
    if (block && old) memcpy(block, old, malloc_usable_size(old) < size ? malloc_usable_size(old) : size);
    if (block) free(old);
    return block;
}

enum { MANY = 1500, CLOUD = 1000000 };
static int64_t cloud[3 * CLOUD], tangents[4 * MANY], mirrored[3 * MANY], slabs[5 * 40];
static double doubles[3 * MANY];
static const char *texts[3 * MANY];

static void small_inputs_need_no_memory(void) {
    polytope sheared = {(int64_t[]){0, 0, 0, 1, 70, 0, 30, 2101, 9, 4, 281, 10}, 4};
    int64_t basis[9], shift[3], widths[3];
    double norms[3];
    latsize_ratio ratios[3];
    latsize_options options = {.size = sizeof options, .start = basis, .rank = 3};
    size_t before = peak = used;
    for (size_t count = 1; count <= 4; count++) CHECK(latsize_cube_size(3, sheared.points, count, basis, shift, widths) == LATSIZE_OK);
    CHECK(latsize_reduce(3, double_width, &sheared, NULL, basis, norms, NULL) == LATSIZE_OK);
    CHECK(latsize_reduce_exact(3, exact_width, &sheared, &options, basis, ratios, NULL) == LATSIZE_OK);
    CHECK(peak == before);
}

static void a_cloud_needs_little_memory(void) {
    int64_t matrix[9], shift[3], widths[3];
    size_t before = peak = used;
    CHECK(latsize_cube_size(3, cloud, CLOUD, matrix, shift, widths) == LATSIZE_OK);
    printf("a cloud of %d points takes at most %zu bytes more\n", CLOUD, peak - before);
    CHECK(peak - before < sizeof cloud / 20);
}

static int support(void *context, const int64_t *h, size_t dim, double *height) {
    *height = (double)width_along(&(polytope){cloud, 9}, h, dim);
    return context != NULL;
}

static latsize_status make(int kind, latsize_body **body) {
    switch (kind) {
    case 0: return latsize_body_from_points(3, LATSIZE_INT64, cloud, 20000, body, NULL);
    case 1: return latsize_body_from_points(3, LATSIZE_DOUBLE, doubles, MANY, body, NULL);
    case 2: return latsize_body_from_points(3, LATSIZE_TEXT, texts, MANY / 10, body, NULL);
    case 3: return latsize_body_from_inequalities(3, LATSIZE_INT64, tangents, MANY, 0, body, NULL);
    case 4: return latsize_body_from_ball_vertices(3, LATSIZE_INT64, mirrored, MANY, body, NULL);
    case 5: return latsize_body_from_points(5, LATSIZE_INT64, cloud, 200, body, NULL);
    case 6: return latsize_body_from_points(3, LATSIZE_INT64, (int64_t[]){1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 301}, 4, body, NULL);
    case 7: return latsize_body_from_inequalities(4, LATSIZE_INT64, slabs, 40, 0, body, NULL);
    case 8: return latsize_body_from_cell(8, LATSIZE_DOUBLE, doubles, 9, LATSIZE_NORM_SUM, body, NULL);
    case 9: return latsize_body_from_support(5, support, NULL, body, NULL);
    case 10: return latsize_body_from_points(6, LATSIZE_DOUBLE, doubles, 300, body, NULL);
    default: return latsize_body_from_cell(3, LATSIZE_TEXT, texts, 64, LATSIZE_NORM_EUCLIDEAN, body, NULL);
    }
}

static latsize_status ask(int question, const latsize_body *body, latsize_result **result) {
    switch (question) {
    case 0: return latsize_body_basis(body, result, NULL);
    case 1: return latsize_body_width(body, result, NULL);
    case 2: return latsize_body_points(body, result, NULL);
    default: return latsize_body_simplex(body, 400000, result, NULL);
    }
}

/* Raises the budget from nothing until each step succeeds. Any failure on the way must be a status. */
static void a_failed_allocation_is_a_status(int kind) {
    latsize_body *body = NULL;
    for (int step = -1; step < 4; step++) {
        latsize_status status = LATSIZE_OUT_OF_MEMORY;
        latsize_result *unlimited = NULL;
        latsize_status expected = step < 0 ? LATSIZE_OK : ask(step, body, &unlimited);
        size_t before = (latsize_result_free(unlimited), used);
        CHECK(expected == LATSIZE_OK || step >= 2);
        for (size_t allowed = 0; status == LATSIZE_OUT_OF_MEMORY; allowed += allowed / 8 + 500) {
            latsize_result *result = NULL;
            CHECK(used == before);
            budget = used + allowed;
            status = step < 0 ? make(kind, &body) : ask(step, body, &result);
            CHECK(allowed > 0 || status == LATSIZE_OUT_OF_MEMORY);
            budget = SIZE_MAX;
            latsize_result_free(result);
        }
        /* With enough memory it ends as it does with no budget at all. */
        CHECK(status == expected);
    }
    latsize_body_free(body);
}

int main(void) {
    static char digits[3 * MANY][32];
    for (int i = 0; i < 3 * CLOUD; i++) cloud[i] = rand() % 2001 - 1000;
    for (int i = 0; i < 3 * MANY; i++) {
        snprintf(digits[i], sizeof digits[i], "%d.%de900", rand(), rand());
        texts[i] = digits[i];
        doubles[i] = (double)cloud[i] / 7;
        mirrored[i] = i / 3 % 2 ? -cloud[i - 3] : cloud[i];
        tangents[i / 3 * 4] = 1 + (int64_t)hypot(hypot((double)cloud[i / 3 * 3], (double)cloud[i / 3 * 3 + 1]), (double)cloud[i / 3 * 3 + 2]);
        tangents[i / 3 * 4 + 1 + i % 3] = cloud[i];
    }
    for (int i = 0; i < 5 * 40; i++) slabs[i] = i % 5 ? cloud[i] : 5000;
    small_inputs_need_no_memory();
    a_cloud_needs_little_memory();
    for (int kind = 0; kind < 12; kind++) a_failed_allocation_is_a_status(kind);
    return 0;
}
