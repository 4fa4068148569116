/* Generators, as libwave takes them. */
#ifndef RANDOM_H
#define RANDOM_H

#include <wave.h>

#include "provider.h"

/* OpenSSL's. It lives as long as the provider. */
wave_rng openssl_rng(const provider *prov);

/* Gives these WAVE_SEED_BYTES, which must outlive it. An fdh set asks for no more, and hashes them with the key and
 * the digest, so they may repeat. */
wave_rng fixed_rng(const uint8_t *seed);

/* Follows anything that draws from the provider's library context.
 *
 * A draw leaves a generator in the thread, which libcrypto frees through that context when the thread ends. By then
 * the provider may have been unloaded, and the context freed. This frees the thread's generator at once. */
void release_thread_generator(OSSL_LIB_CTX *libctx);

#endif
