/* A host may unload the library while a thread that has used it lives on. It takes the library's path. */
#include "check.h"
#include <dlfcn.h>
#include <pthread.h>

typedef latsize_status batch_fn(size_t, const int64_t *, const size_t *, size_t, size_t, int64_t *, int64_t *, int64_t *, int64_t *, latsize_status *);

static void *use_and_unload(void *path) {
    void *library = dlopen(path, RTLD_NOW);
    int64_t matrices[2], shifts[2], widths[2];
    latsize_status statuses[2];
    batch_fn *batch;
    CHECK(library && (*(void **)&batch = dlsym(library, "latsize_cube_size_batch")));
    CHECK(batch(1, (int64_t[]){0, 5, 1, 8}, (size_t[]){0, 2, 4}, 2, 2, matrices, shifts, widths, NULL, statuses) == LATSIZE_OK);
    CHECK(widths[0] == 5 && widths[1] == 7 && dlclose(library) == 0);
    return NULL;
}

int main(int argc, char **argv) {
    pthread_t thread;
    CHECK(argc == 2 && pthread_create(&thread, NULL, use_and_unload, argv[1]) == 0 && pthread_join(thread, NULL) == 0);
    return 0;
}
