#include "heap.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static heap_watch *watch;

void heap_set_watch(heap_watch *next) { watch = next; }

#ifdef __GLIBC__
#include <malloc.h>

void *__libc_memalign(size_t alignment, size_t size);
void *__libc_realloc(void *block, size_t size);
void __libc_free(void *block);

static void *allocate(size_t alignment, size_t size) {
    if (watch && ++watch->allocations == watch->fail_at) return NULL;
    void *block = __libc_memalign(alignment, size);
    if (watch && block) {
        /* Then whatever on_free sees was written during the block's life. */
        if (watch->on_free) memset(block, 0, malloc_usable_size(block));
        watch->live_bytes += (long long)malloc_usable_size(block);
        if (watch->live_bytes > watch->peak_bytes) watch->peak_bytes = watch->live_bytes;
    }
    return block;
}

void *malloc(size_t size) { return allocate(1, size); }

void *calloc(size_t count, size_t size) {
    void *block = size && count > (size_t)-1 / size ? NULL : allocate(1, count * size);
    return block ? memset(block, 0, count * size) : NULL;
}

int posix_memalign(void **block, size_t alignment, size_t size) {
    *block = allocate(alignment, size);
    return *block ? 0 : ENOMEM;
}

void free(void *block) {
    if (watch && block) {
        watch->live_bytes -= (long long)malloc_usable_size(block);
        if (watch->on_free) watch->on_free(block, malloc_usable_size(block));
    }
    __libc_free(block);
}

void *realloc(void *block, size_t size) {
    if (!watch) return __libc_realloc(block, size);
    void *moved = allocate(1, size);
    if (moved && block) {
        memcpy(moved, block, size < malloc_usable_size(block) ? size : malloc_usable_size(block));
        free(block);
    }
    return moved;
}
#endif
