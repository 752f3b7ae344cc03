/* What the C tests share. A failed check ends the program. */
#ifndef CHECK_H
#define CHECK_H

#include <latsize.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(holds) ((holds) ? (void)0 : (fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #holds), exit(1)))
#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef struct {
    const int64_t *points;
    size_t count;
} polytope;

static inline int64_t width_along(const polytope *body, const int64_t *h, size_t dim) {
    int64_t low = INT64_MAX, high = INT64_MIN;
    for (size_t i = 0; i < body->count; i++) {
        int64_t height = 0;
        for (size_t k = 0; k < dim; k++) height += h[k] * body->points[i * dim + k];
        low = height < low ? height : low;
        high = height > high ? height : high;
    }
    return high - low;
}

static inline int exact_width(void *body, const int64_t *h, size_t dim, latsize_ratio *norm) {
    norm->num = width_along((const polytope *)body, h, dim);
    norm->den = 1;
    return 0;
}

static inline int double_width(void *body, const int64_t *h, size_t dim, double *norm) {
    *norm = (double)width_along((const polytope *)body, h, dim);
    return 0;
}

/* Whether a part of a result reads as these numbers, parted by spaces. */
static inline int reads(const latsize_result *result, latsize_part part, const char *expected) {
    char all[1024] = "";
    for (size_t i = 0, used = 0, length = 0; i < latsize_result_count(result, part); i++, used += length) {
        if (i > 0) all[used++] = ' ';
        CHECK(latsize_result_text(result, part, i, all + used, sizeof all - 1 - used, &length) == LATSIZE_OK);
    }
    if (strcmp(all, expected) != 0) fprintf(stderr, "it reads \"%s\"\n", all);
    return strcmp(all, expected) == 0;
}

#endif
