/* The steps that libwave and the firmware library share. Each returns the first code that is not WAVE_OK. */
#ifndef VECTORS_NO_HEAP_H
#define VECTORS_NO_HEAP_H

#include <wave.h>

static inline int hash(uint8_t *digest, const wave_set *set, const uint8_t *msg, size_t msg_len,
                       const uint8_t *ctx, size_t ctx_len) {
    wave_hasher hasher;
    int code = wave_hasher_init(&hasher, set, ctx, ctx_len);
    if (code == WAVE_OK) code = wave_hasher_update(&hasher, msg, msg_len);
    if (code == WAVE_OK) code = wave_hasher_final(&hasher, digest);
    return code;
}

static inline int verify_streamed(const wave_set *set, const uint8_t *sig, size_t sig_len, const uint8_t *digest,
                                  const uint8_t *key, size_t key_len, const uint8_t *fingerprint) {
    /* A prime, so that pieces end at every place in a row. */
    enum { PIECE = 4099 };
    uint8_t state[WAVE1644FDH_STREAM_BYTES];
    int code = wave_stream_init(state, wave_stream_bytes(set), set, sig, sig_len, digest, fingerprint);
    for (size_t at = 0; at < key_len && code == WAVE_OK; at += PIECE)
        code = wave_stream_update(state, key + at, key_len - at < PIECE ? key_len - at : PIECE);
    if (code == WAVE_OK) code = wave_stream_final(state);
    return code;
}

static inline int verify_compact(const wave_set *set, const uint8_t *sig, size_t sig_len, const uint8_t *digest,
                                 const uint8_t *key, size_t key_len, const uint8_t *hint, size_t hint_len) {
    wave_compact compact;
    int code = wave_compact_init(&compact, set, key, key_len);
    if (code == WAVE_OK) code = wave_compact_verify(&compact, sig, sig_len, hint, hint_len, digest);
    return code;
}

#endif
