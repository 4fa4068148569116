/* Buffers that touch a page which may be neither read nor written. */
#ifndef SUPPORT_GUARD_H
#define SUPPORT_GUARD_H

#include "test.h"

#ifdef _WIN32
#include <windows.h>

static inline size_t page_size(void) { return 4096; }

/* Memory that can be used, with a page on each side that cannot. */
static inline uint8_t *between_guards(size_t room) {
    uint8_t *pages = VirtualAlloc(NULL, room + 2 * page_size(), MEM_RESERVE, PAGE_NOACCESS);
    CHECK(pages && VirtualAlloc(pages + page_size(), room, MEM_COMMIT, PAGE_READWRITE));
    return pages + page_size();
}
#else
#include <sys/mman.h>
#include <unistd.h>

static inline size_t page_size(void) { return (size_t)sysconf(_SC_PAGESIZE); }

static inline uint8_t *between_guards(size_t room) {
    uint8_t *pages = mmap(NULL, room + 2 * page_size(), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(pages != MAP_FAILED && mprotect(pages + page_size(), room, PROT_READ | PROT_WRITE) == 0);
    return pages + page_size();
}
#endif
typedef enum { GUARD_BEFORE, GUARD_AFTER } guard_side;

/* A copy of `bytes`, or UNTOUCHED bytes for NULL. It lasts until the program ends. */
static inline uint8_t *guarded(const uint8_t *bytes, size_t len, guard_side side) {
    size_t room = (len / page_size() + 1) * page_size();
    uint8_t *buffer = between_guards(room) + (side == GUARD_AFTER ? room - len : 0);
    return bytes ? memcpy(buffer, bytes, len) : memset(buffer, UNTOUCHED, len);
}

#endif
