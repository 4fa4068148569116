/* Counts the instructions of a call under `qemu -icount`, and finds how much stack it used. */
#ifndef METER_H
#define METER_H

#include <stdint.h>

/* How far below its caller a call's stack is watched. */
#define WATCHED_WORDS 4096
/* What is there before the call. */
#define PAINT 0xa5c35a3cu

typedef struct {
    int code;
    uint32_t instructions;
    uint32_t stack_bytes;
    /* The stack as the call left it, deepest first. */
    uint32_t stack[WATCHED_WORDS];
} reading;

void meter(reading *out, int (*call)(void *), void *argument);

#endif
