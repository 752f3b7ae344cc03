/* latsize_cube_size for programs that were linked against version 1.0. Its C++ header has room for three dimensions,
 * and counts on the library to refuse more. A reference with no version gets the first one in latsize.map. */
#include <latsize.h>

latsize_status old_cube_size(size_t dim, const int64_t *points, size_t count, int64_t *matrix, int64_t *shift, int64_t *widths) {
    return dim > 3 ? LATSIZE_UNSUPPORTED_DIMENSION : latsize_cube_size(dim, points, count, matrix, shift, widths);
}
__asm__(".symver old_cube_size, latsize_cube_size@latsize_1.0");
