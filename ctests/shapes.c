/* Fits, hulls, interior points, linear forms and maps. */
#include "check.h"

static latsize_body *hull_of(const int64_t *points, size_t count) {
    latsize_body *body;
    CHECK(latsize_body_from_points(2, LATSIZE_INT64, points, count, &body, NULL) == LATSIZE_OK);
    return body;
}

static int count_point(void *count, const latsize_result *point) {
    ++*(int *)count;
    return !reads(point, LATSIZE_MATRIX, "1 1");
}

int main(void) {
    const int64_t corners[] = {0, 0, 1, 0, 2, 3}, moved[] = {1, 1, 2, 1, 3, 4}, entries[] = {1, 1, 0, 1, 5, 0}, singular[] = {2, 0, 0, 1, 0, 0};
    latsize_body *triangle = hull_of(corners, 3), *shifted = hull_of(moved, 3), *segment = hull_of(corners, 2);
    latsize_result *result, *map, *twice;
    latsize_error error;
    int count = 0;

    CHECK(latsize_body_fit(triangle, LATSIZE_SHAPE_CROSS_POLYTOPE, NULL, 0, &result, NULL) == LATSIZE_OK);
    CHECK(reads(result, LATSIZE_VALUES, "3/2") && reads(result, LATSIZE_FORM, "-3/2 0 0 -3/2 0 3/2 3/2 0"));
    latsize_result_free(result);
    CHECK(latsize_body_fit(triangle, LATSIZE_SHAPE_POLYTOPE, shifted, 1, &result, NULL) == LATSIZE_OK);
    CHECK(reads(result, LATSIZE_VALUES, "1") && reads(result, LATSIZE_SHIFT, "1 1"));
    latsize_result_free(result);
    CHECK(latsize_body_fit(triangle, LATSIZE_SHAPE_POLYTOPE, segment, 0, &result, &error) == LATSIZE_NOT_SOLID && strstr(error.message, "flat"));
    CHECK(latsize_body_fit(triangle, LATSIZE_SHAPE_POLYTOPE, NULL, 0, &result, NULL) == LATSIZE_NULL_POINTER);
    CHECK(latsize_body_fit(triangle, LATSIZE_SHAPE_CUBE, segment, 0, &result, NULL) == LATSIZE_INVALID_ARGUMENT);
    CHECK(latsize_body_fit(triangle, 9, NULL, 0, &result, NULL) == LATSIZE_INVALID_ARGUMENT && result == NULL);

    CHECK(latsize_body_hull(segment, &result, NULL) == LATSIZE_OK);
    CHECK(reads(result, LATSIZE_MATRIX, "0 0 1 0") && reads(result, LATSIZE_FACETS, "0 1 0 1 -1 0") && reads(result, LATSIZE_EQUATIONS, "0 0 1"));
    latsize_result_free(result);
    CHECK(latsize_body_interior_point(segment, &result, NULL) == LATSIZE_OK && reads(result, LATSIZE_MATRIX, ""));
    latsize_result_free(result);
    CHECK(latsize_body_interior_count(triangle, &result, NULL) == LATSIZE_OK && reads(result, LATSIZE_VALUES, "1"));
    latsize_result_free(result);
    CHECK(latsize_body_interior_points(triangle, count_point, &count, NULL) == LATSIZE_OK && count == 1);

    CHECK(latsize_body_linear_normal_form(triangle, &result, NULL) == LATSIZE_OK && reads(result, LATSIZE_VALUES, "2"));
    latsize_result_free(result);
    CHECK(latsize_body_linear_equivalence(triangle, shifted, &result, NULL) == LATSIZE_OK && reads(result, LATSIZE_VALUES, "0"));
    latsize_result_free(result);
    CHECK(latsize_body_automorphisms(triangle, 1, &result, NULL) == LATSIZE_OK && reads(result, LATSIZE_GENERATORS, "2 -1 3 -2 0 0"));

    CHECK(latsize_result_from_map(2, LATSIZE_INT64, singular, &map, NULL) == LATSIZE_INVALID_ARGUMENT);
    CHECK(latsize_result_from_map(2, LATSIZE_INT64, entries, &map, NULL) == LATSIZE_OK);
    CHECK(latsize_result_then(map, result, &twice, &error) == LATSIZE_INVALID_ARGUMENT && strstr(error.message, "no map"));
    latsize_result_free(result);
    CHECK(latsize_result_then(map, map, &twice, NULL) == LATSIZE_OK && reads(twice, LATSIZE_INVERSE_SHIFT, "-10 0"));
    CHECK(latsize_result_apply(twice, LATSIZE_INT64, corners, 3, &result, NULL) == LATSIZE_OK && reads(result, LATSIZE_MATRIX, "10 0 11 0 18 3"));
    latsize_result_free(result), latsize_result_free(map), latsize_result_free(twice);
    latsize_body_free(triangle), latsize_body_free(shifted), latsize_body_free(segment);
    return 0;
}
