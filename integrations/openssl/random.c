#include "random.h"

#include <string.h>

#include <openssl/crypto.h>
#include <openssl/rand.h>

void release_thread_generator(OSSL_LIB_CTX *libctx) { OPENSSL_thread_stop_ex(libctx); }

static int fill(void *libctx, uint8_t *out, size_t len) {
    /* In bits: enough for level 5, and what OpenSSL's generator has by default. */
    const unsigned int strength = 256;
    int drawn = RAND_priv_bytes_ex(libctx, out, len, strength);
    release_thread_generator(libctx);
    return drawn == 1 ? 0 : -1;
}

wave_rng openssl_rng(const provider *prov) { return (wave_rng){.fill = fill, .state = prov->libctx}; }

static int repeat(void *seed, uint8_t *out, size_t len) {
    if (len != WAVE_SEED_BYTES) return -1;
    memcpy(out, seed, len);
    return 0;
}

wave_rng fixed_rng(const uint8_t *seed) { return (wave_rng){.fill = repeat, .state = (void *)seed}; }
