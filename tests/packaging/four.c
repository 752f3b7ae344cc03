/* Prints the status of a cube size in four dimensions. */
#include <latsize.h>
#include <stdio.h>

int main(void) {
    int64_t points[8] = {0, 0, 0, 0, 1, 2, 3, 4}, matrix[16], shift[4], widths[4];
    return printf("%d\n", (int)latsize_cube_size(4, points, 2, matrix, shift, widths)) < 0;
}
