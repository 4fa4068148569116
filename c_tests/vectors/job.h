/* What firmware.c hands to device.c: one case, which qemu loads into the board's external flash. */
#ifndef VECTORS_JOB_H
#define VECTORS_JOB_H

#include <stdint.h>

#define JOB_ADDRESS 0x21000000
/* The device prints this before the text of each code. */
#define VERDICT_MARK "verdict: "

/* The compact key is empty if the public key gave none. */
enum { JOB_MSG, JOB_CTX, JOB_SIG, JOB_HINT, JOB_COMPACT_KEY, JOB_PUBLIC_KEY, JOB_PARTS };

/* The parts follow it, with nothing between them. */
typedef struct {
    char set[16];
    uint32_t len[JOB_PARTS];
} job_heading;

#endif
