/* No block that libcrypto's allocator frees still holds the secret key. libwave's own tests cover its signer. */
#include <malloc.h>

#include <openssl/pem.h>

#include "evp.h"

/* While it is set, freed blocks are searched for its first bytes. */
static const uint8_t *watched;
enum { WATCHED_BYTES = 16 };
static int unwiped_blocks;

static void *allocate(size_t len, const char *file, int line) {
    (void)file;
    (void)line;
    return calloc(1, len);
}

static void *reallocate(void *block, size_t len, const char *file, int line) {
    (void)file;
    (void)line;
    return realloc(block, len);
}

static void release(void *block, const char *file, int line) {
    (void)file;
    (void)line;
    if (block && watched && memmem(block, malloc_usable_size(block), watched, WATCHED_BYTES)) unwiped_blocks++;
    free(block);
}

static void write_and_free(EVP_PKEY *key) {
    BIO *out = BIO_new(BIO_s_null());
    CHECK(i2d_PKCS8PrivateKey_bio(out, key, NULL, NULL, 0, NULL, NULL) == 1);
    CHECK(PEM_write_bio_PrivateKey(out, key, EVP_aes_256_cbc(), NULL, 0, NULL, "passphrase") == 1);
    CHECK(PEM_write_bio_PrivateKey(out, key, NULL, NULL, 0, NULL, NULL) == 1);
    BIO_free(out);
    EVP_PKEY_free(key);
}

static void secrets_are_wiped(void) {
    library lib = open_library();
    watched = keys_of(SET)->sk;
    write_and_free(secret_key(lib));

    /* A seed's end is in the last line of its PEM. */
    uint8_t seed[WAVE_SEED_BYTES];
    memcpy(seed, watched + WATCHED_BYTES, sizeof seed);
    watched = seed + sizeof seed - WATCHED_BYTES;
    OSSL_PARAM params[] = {OSSL_PARAM_octet_string("seed", seed, sizeof seed), OSSL_PARAM_END};
    EVP_PKEY_CTX *ctx = EVP_PKEY_CTX_new_from_name(lib.libctx, SET, NULL);
    EVP_PKEY *key = NULL;
    CHECK(EVP_PKEY_fromdata_init(ctx) == 1 && EVP_PKEY_fromdata(ctx, &key, EVP_PKEY_KEYPAIR, params) == 1);
    EVP_PKEY_CTX_free(ctx);
    write_and_free(key);
    CHECK(unwiped_blocks == 0);

    /* The control. */
    OPENSSL_free(OPENSSL_memdup(watched, WATCHED_BYTES));
    CHECK(unwiped_blocks == 1);
    watched = NULL;
    close_library(lib);
}

void test_wiping(void) {
    CHECK(CRYPTO_set_mem_functions(allocate, reallocate, release));
    RUN(secrets_are_wiped);
}
