/* Buffers that touch a page which may be neither read nor written. */
#ifndef SUPPORT_GUARD_H
#define SUPPORT_GUARD_H

#include "test.h"

#include <sys/mman.h>
#include <unistd.h>

typedef enum { GUARD_BEFORE, GUARD_AFTER } guard_side;

/* A copy of `bytes`, or UNTOUCHED bytes for NULL. It lasts until the program ends. */
static inline uint8_t *guarded(const uint8_t *bytes, size_t len, guard_side side) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE), room = (len / page + 1) * page;
    uint8_t *pages = mmap(NULL, room + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(pages != MAP_FAILED && mprotect(pages + page, room, PROT_READ | PROT_WRITE) == 0);
    uint8_t *buffer = pages + page + (side == GUARD_AFTER ? room - len : 0);
    return bytes ? memcpy(buffer, bytes, len) : memset(buffer, UNTOUCHED, len);
}

#endif
