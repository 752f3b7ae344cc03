/* Calls of the norm on Reeve tetrahedra, for both methods, as CSV. A run that spends 10^8 calls is left blank. */
#include "bench.h"

int main(void) {
    puts("q,default,paper");
    for (int power = 1; power <= 60; power += power < 16 ? 1 : 4) {
        int64_t q = ((int64_t)1 << power) + 1, points[] = {1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, q}, basis[9];
        printf("%lld", (long long)q);
        for (latsize_method method = LATSIZE_METHOD_DEFAULT; method <= LATSIZE_METHOD_PAPER; method++) {
            latsize_options options = {.size = sizeof options, .method = method, .max_calls = 100000000};
            latsize_report report = {.size = sizeof report};
            latsize_ratio norms[3];
            int wanted = method == LATSIZE_METHOD_DEFAULT || power <= 16;
            if (wanted && latsize_reduce_exact(3, exact_width, &(polytope){points, 4}, &options, basis, norms, &report) == LATSIZE_OK)
                printf(",%llu", (unsigned long long)report.calls);
            else
                printf(",");
        }
        puts("");
    }
}
