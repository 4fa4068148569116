/* PQClean's signature interface for every set, over libwave. Its headers are under include/pqclean/. */
#include <string.h>

#include <wave.h>

#include "sets.h"

/* An ordinary reference, so the linker takes the function out of an archive, and fails if there is none. */
int PQCLEAN_randombytes(uint8_t *output, size_t n);

static int fill(void *state, uint8_t *out, size_t len) {
    (void)state;
    return PQCLEAN_randombytes(out, len);
}

static const wave_rng generator = {fill, NULL};

static int fail(size_t *len) {
    if (len) *len = 0;
    return -1;
}

static int keypair(const char *name, uint8_t *pk, uint8_t *sk) {
    const wave_set *set = wave_set_by_name(name);
    int code = wave_keypair(set, pk, wave_public_key_bytes(set), sk, wave_secret_key_bytes(set), &generator);
    return code == WAVE_OK ? 0 : -1;
}

static int sign_detached(const char *name, uint8_t *sig, size_t *siglen, const uint8_t *m, size_t mlen,
                         const uint8_t *ctx, size_t ctxlen, const uint8_t *sk) {
    if (!siglen) return -1;
    const wave_set *set = wave_set_by_name(name);
    size_t len = wave_signature_bytes(set);
    int code = wave_sign(set, sig, &len, m, mlen, ctx, ctxlen, sk, wave_secret_key_bytes(set), &generator);
    *siglen = len;
    return code == WAVE_OK ? 0 : -1;
}

static int verify(const char *name, const uint8_t *sig, size_t siglen, const uint8_t *m, size_t mlen,
                  const uint8_t *ctx, size_t ctxlen, const uint8_t *pk) {
    const wave_set *set = wave_set_by_name(name);
    int code = wave_verify(set, sig, siglen, m, mlen, ctx, ctxlen, pk, wave_public_key_bytes(set));
    return code == WAVE_OK ? 0 : -1;
}

static int sign_attached(const char *name, uint8_t *sm, size_t *smlen, const uint8_t *m, size_t mlen,
                         const uint8_t *ctx, size_t ctxlen, const uint8_t *sk) {
    uint8_t sig[MAX_SIGNATURE_BYTES];
    size_t siglen;
    if (!sm || !smlen || mlen > PTRDIFF_MAX - sizeof sig) return fail(smlen);
    if (sign_detached(name, sig, &siglen, m, mlen, ctx, ctxlen, sk) != 0) return fail(smlen);

    /* The message moves before the signature can overwrite it. */
    if (mlen > 0) memmove(sm + siglen, m, mlen);
    memcpy(sm, sig, siglen);
    *smlen = siglen + mlen;
    return 0;
}

static int open_attached(const char *name, uint8_t *m, size_t *mlen, const uint8_t *sm, size_t smlen,
                         const uint8_t *ctx, size_t ctxlen, const uint8_t *pk) {
    size_t siglen;
    if (!mlen || wave_signature_length(wave_set_by_name(name), &siglen, sm, smlen) != WAVE_OK) return fail(mlen);
    size_t len = smlen - siglen;
    if (len > 0 && !m) return fail(mlen);
    if (verify(name, sm, siglen, sm + siglen, len, ctx, ctxlen, pk) != 0) return fail(mlen);

    if (len > 0) memmove(m, sm + siglen, len);
    *mlen = len;
    return 0;
}

#define DEFINE_FUNCTIONS(space, name)                                                                     \
    int space##_crypto_sign_keypair(uint8_t *pk, uint8_t *sk) { return keypair(#name, pk, sk); }          \
    int space##_crypto_sign_signature(uint8_t *sig, size_t *siglen, const uint8_t *m, size_t mlen,        \
                                      const uint8_t *sk) {                                                \
        return sign_detached(#name, sig, siglen, m, mlen, NULL, 0, sk);                                   \
    }                                                                                                     \
    int space##_crypto_sign_verify(const uint8_t *sig, size_t siglen, const uint8_t *m, size_t mlen,      \
                                   const uint8_t *pk) {                                                   \
        return verify(#name, sig, siglen, m, mlen, NULL, 0, pk);                                          \
    }                                                                                                     \
    int space##_crypto_sign(uint8_t *sm, size_t *smlen, const uint8_t *m, size_t mlen,                    \
                            const uint8_t *sk) {                                                          \
        return sign_attached(#name, sm, smlen, m, mlen, NULL, 0, sk);                                     \
    }                                                                                                     \
    int space##_crypto_sign_open(uint8_t *m, size_t *mlen, const uint8_t *sm, size_t smlen,               \
                                 const uint8_t *pk) {                                                     \
        return open_attached(#name, m, mlen, sm, smlen, NULL, 0, pk);                                     \
    }

#define DEFINE_CONTEXT_FUNCTIONS(space, name)                                                             \
    int space##_crypto_sign_signature_ctx(uint8_t *sig, size_t *siglen, const uint8_t *m, size_t mlen,    \
                                          const uint8_t *ctx, size_t ctxlen, const uint8_t *sk) {         \
        return sign_detached(#name, sig, siglen, m, mlen, ctx, ctxlen, sk);                               \
    }                                                                                                     \
    int space##_crypto_sign_verify_ctx(const uint8_t *sig, size_t siglen, const uint8_t *m, size_t mlen,  \
                                       const uint8_t *ctx, size_t ctxlen, const uint8_t *pk) {            \
        return verify(#name, sig, siglen, m, mlen, ctx, ctxlen, pk);                                      \
    }                                                                                                     \
    int space##_crypto_sign_ctx(uint8_t *sm, size_t *smlen, const uint8_t *m, size_t mlen,                \
                                const uint8_t *ctx, size_t ctxlen, const uint8_t *sk) {                   \
        return sign_attached(#name, sm, smlen, m, mlen, ctx, ctxlen, sk);                                 \
    }                                                                                                     \
    int space##_crypto_sign_open_ctx(uint8_t *m, size_t *mlen, const uint8_t *sm, size_t smlen,           \
                                     const uint8_t *ctx, size_t ctxlen, const uint8_t *pk) {              \
        return open_attached(#name, m, mlen, sm, smlen, ctx, ctxlen, pk);                                 \
    }

EACH_SET(DEFINE_FUNCTIONS)
EACH_SET_WITH_CONTEXTS(DEFINE_CONTEXT_FUNCTIONS)
