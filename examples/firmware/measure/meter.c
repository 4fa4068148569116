#include "meter.h"

/* The board's first timer, which counts down at 25 MHz. */
#define TIMER ((volatile struct { uint32_t enabled, value, reload; } *)0x40000000)
#define TICK_NANOSECONDS 40
/* With `-icount shift=N`, an instruction takes 2^N ns. That is several ticks, so rounding gives an exact count. */
#define INSTRUCTION_NANOSECONDS (1 << ICOUNT_SHIFT)

void meter(reading *out, int (*call)(void *), void *argument) {
    volatile uint32_t *top;
    __asm__ volatile("mov %0, sp" : "=r"(top));
    volatile uint32_t *watched = top - WATCHED_WORDS;
    for (int i = 0; i < WATCHED_WORDS; i++) watched[i] = PAINT;

    TIMER->reload = UINT32_MAX;
    TIMER->value = UINT32_MAX;
    TIMER->enabled = 1;
    uint32_t before = TIMER->value;
    int code = call(argument);
    uint32_t after = TIMER->value;

    for (int i = 0; i < WATCHED_WORDS; i++) out->stack[i] = watched[i];
    int untouched = 0;
    while (untouched < WATCHED_WORDS && out->stack[untouched] == PAINT) untouched++;

    uint64_t nanoseconds = (uint64_t)(before - after) * TICK_NANOSECONDS;
    out->code = code;
    out->instructions = (uint32_t)((nanoseconds + INSTRUCTION_NANOSECONDS / 2) / INSTRUCTION_NANOSECONDS);
    out->stack_bytes = 4 * (uint32_t)(WATCHED_WORDS - untouched);
}
