/* This ignores a status, so it must not compile once a program asks for the warning. */
#include <latsize.h>

int main(void) {
    latsize_cube_size(0, NULL, 0, NULL, NULL, NULL);
    return 0;
}
