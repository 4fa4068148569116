/* What the host hands to the device. Both are little-endian, and lay it out alike. */
#ifndef TRACE_INPUTS_H
#define TRACE_INPUTS_H

#include <wave.h>

typedef struct {
    char set[16];
    uint32_t signature_len;
    uint8_t signature[WAVE1644FDH_SIGNATURE_BYTES];
    uint8_t digest[WAVE_DIGEST_BYTES];
    uint8_t hint[WAVE1644FDH_HINT_BYTES];
    /* It has the right weight, so only the secret test refuses it. */
    uint8_t wrong_hint[WAVE1644FDH_HINT_BYTES];
    /* Only these two differ between the runs that are compared. */
    uint8_t key[WAVE1644FDH_COMPACT_KEY_BYTES];
    uint8_t damaged_key[WAVE1644FDH_COMPACT_KEY_BYTES];
} inputs;

#endif
