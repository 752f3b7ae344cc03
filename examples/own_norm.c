#include <latsize.h>
#include <math.h>
#include <stdio.h>

static int norm(void *context, const int64_t *h, size_t dim, double *out) {
    (void)context, (void)dim;
    *out = fabs(7.0 * h[0] + 10.0 * h[1]) + fabs(2.0 * h[0] + 3.0 * h[1]);
    return 0;
}

int main(void) {
    int64_t basis[4];
    double norms[2];
    latsize_status status = latsize_reduce(2, norm, NULL, NULL, basis, norms, NULL);
    if (status != LATSIZE_OK) return puts(latsize_status_message(status)), 1;
    printf("%g %g\n", norms[0], norms[1]); /* 1 1 */
}
