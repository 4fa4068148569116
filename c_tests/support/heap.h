/* Replaces the C library's allocator with one that can be watched, and made to fail. It needs glibc,
 * and elsewhere does nothing. Watch from one thread only. */
#ifndef SUPPORT_HEAP_H
#define SUPPORT_HEAP_H

#include <stddef.h>

typedef struct {
    /* Set by the watcher: the allocation that fails, counted from 1, and a look at each block that is freed.
     */
    size_t fail_at;
    void (*on_free)(const unsigned char *block, size_t size);
    /* Kept by the allocator. */
    size_t allocations;
    long long live_bytes, peak_bytes;
} heap_watch;

/* NULL ends the watch. */
void heap_set_watch(heap_watch *watch);

#endif
