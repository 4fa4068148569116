/* Every operation of every set on a 64 KiB stack, and what is left there. */
#include "../support/calls.h"
#include "../support/guard.h"

#include <pthread.h>

/* On AArch64 glibc refuses a stack below 128 KiB. So the thread is given more, which it may not touch. */
enum { STACK = 64 << 10, FORBIDDEN = 64 << 10 };

typedef struct {
    call_id id;
    const keys *k;
    uint8_t *stack, after[STACK];
    /* How much of the stack is below the frame that makes the call. */
    size_t below;
} job;

static void *run(void *argument) {
    job *j = argument;
    j->below = (size_t)((uint8_t *)__builtin_frame_address(0) - j->stack);
    OK(call(j->id, j->k));
    memcpy(j->after, j->stack, j->below);
    return NULL;
}

static void every_set_fits_64_kib_and_its_secrets_are_wiped(void) {
    static job j;
    uint8_t *block = between_guards(FORBIDDEN + STACK);
    CHECK(mprotect(block, FORBIDDEN, PROT_NONE) == 0);
    j.stack = block + FORBIDDEN;
    for (size_t i = 0; wave_set_by_index(i); i++)
        for (j.id = KEYPAIR; j.id < CALLS; j.id++) {
            pthread_attr_t attributes;
            pthread_t thread;
            j.k = keys_of(wave_set_name(wave_set_by_index(i)));
            if (!can_call(j.id, j.k)) continue;
            CHECK(pthread_attr_init(&attributes) == 0);
            memset(j.stack, UNTOUCHED, STACK);
            CHECK(pthread_attr_setstack(&attributes, block, FORBIDDEN + STACK) == 0);
            CHECK(pthread_create(&thread, &attributes, run, &j) == 0 && pthread_join(thread, NULL) == 0);
            if (j.id >= VERIFY) continue;

            /* The wiping must be the deepest that the call went, but for the frames of the wiping itself. */
            size_t deepest = 0;
            while (j.after[deepest] == UNTOUCHED) deepest++;
            for (size_t at = deepest + 256; at < deepest + 4096; at++) CHECK(j.after[at] == 0);
            for (size_t at = 0; at < 32; at += 8) CHECK(!memmem(j.after, j.below, j.k->sk + at, 8));
        }
}

int main(void) {
    RUN(every_set_fits_64_kib_and_its_secrets_are_wiped);
    return report();
}
