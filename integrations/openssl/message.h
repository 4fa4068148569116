/* Turns what a caller signs or verifies into Wave's digest. A function that fails has raised a reason. */
#ifndef MESSAGE_H
#define MESSAGE_H

#include <wave.h>

#include "provider.h"

/* It may be copied. Wipe it afterwards, since it holds the end of the input. */
typedef struct {
    const provider *prov;
    const wave_set *set;
    uint8_t context[UINT8_MAX];
    size_t context_len;
    /* Whether the input is the digest itself, which the caller has computed. */
    int is_digest;

    /* Once input has come, the settings above are fixed. */
    int has_begun;
    wave_hasher hasher;
    uint8_t digest[WAVE_DIGEST_BYTES];
    size_t digest_len;
} message;

/* Drops any input, and keeps the settings. */
int message_restart(message *m);

int message_set_context(message *m, const uint8_t *bytes, size_t len);
int message_set_is_digest(message *m, int is_digest);
int message_update(message *m, const uint8_t *piece, size_t len);

/* The digest of the input so far, and then `rest`. */
int message_digest(const message *m, uint8_t *digest, const uint8_t *rest, size_t rest_len);

#endif
