/* No block that libcrypto's allocator frees still holds the secret key. libwave's own tests cover its signer. */
#include <malloc.h>

#include <openssl/pem.h>

#include "evp.h"

/* While it is set, freed blocks are searched for its first bytes. */
static const uint8_t *watched;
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
    if (block && watched && memmem(block, malloc_usable_size(block), watched, WAVE_SEED_BYTES)) unwiped_blocks++;
    free(block);
}

static void secrets_are_wiped(void) {
    library lib = open_library();
    watched = keys_of(SET)->sk;
    EVP_PKEY *key = secret_key(lib);
    BIO *out = BIO_new(BIO_s_null());
    CHECK(i2d_PKCS8PrivateKey_bio(out, key, NULL, NULL, 0, NULL, NULL) == 1);
    CHECK(PEM_write_bio_PrivateKey(out, key, EVP_aes_256_cbc(), NULL, 0, NULL, "passphrase") == 1);
    BIO_free(out);
    EVP_PKEY_free(key);
    CHECK(unwiped_blocks == 0);

    /* The control. */
    OPENSSL_free(OPENSSL_memdup(watched, WAVE_SEED_BYTES));
    CHECK(unwiped_blocks == 1);
    watched = NULL;
    close_library(lib);
}

void test_wiping(void) {
    CHECK(CRYPTO_set_mem_functions(allocate, reallocate, release));
    RUN(secrets_are_wiped);
}
