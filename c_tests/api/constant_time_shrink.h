/* Makes level 1 and the paper's set a quarter as long, in the library that is linked into the program.
 *
 * Key generation is cubic, and under Valgrind it takes minutes in a build that is optimized for size. Parameters
 * are data, so overwriting them runs the same machine code on smaller matrices. The laws no longer fit, though.
 */
#ifndef CONSTANT_TIME_SHRINK_H
#define CONSTANT_TIME_SHRINK_H

#include "../support/test.h"

#include <link.h>
#include <sys/mman.h>
#include <unistd.h>

/* `Shape` of src/params.rs. */
typedef struct {
    size_t n, w, ku, kv, g;
} shape;

static int is_to_shrink(const shape *s) {
    return (s->n == 8576 && s->w == 7668 && s->ku == 2966 && s->kv == 1322) ||
           (s->n == 9078 && s->w == 8444 && s->ku == 3749 && s->kv == 1998);
}

static void shrink_shape(shape *s) {
    uintptr_t page = (uintptr_t)s & -(uintptr_t)getpagesize();
    CHECK(!mprotect((void *)page, (uintptr_t)(s + 1) - page, PROT_READ | PROT_WRITE));
    /* n must stay even. */
    *s = (shape){s->n / 8 * 2, s->w / 4, s->ku / 4, s->kv / 4, s->g};
}

/* A set holds pointers, so it lies in the data that the loader relocates and then protects. */
static int shrink_in_object(struct dl_phdr_info *object, size_t size, void *unused) {
    (void)size, (void)unused;
    for (int i = 0; i < object->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
        if (segment->p_type != PT_GNU_RELRO) continue;
        uintptr_t start = object->dlpi_addr + segment->p_vaddr;
        for (size_t at = 0; at + sizeof(shape) <= segment->p_memsz; at += sizeof(size_t))
            if (is_to_shrink((shape *)(start + at))) shrink_shape((shape *)(start + at));
    }
    /* The program comes first, and is the only one. */
    return 1;
}

static void shrink_sets(void) { dl_iterate_phdr(shrink_in_object, NULL); }

#endif
