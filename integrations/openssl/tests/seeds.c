/* Keys that come from a seed, and give it back. */
#include <string.h>

#include <openssl/params.h>

#include "evp.h"

static library lib;
static uint8_t seed[WAVE_SEED_BYTES] = {1, 2, 3};

static OSSL_PARAM seed_of(size_t len) { return OSSL_PARAM_construct_octet_string("seed", seed, len); }

static int gives_seed(const EVP_PKEY *key) {
    uint8_t got[WAVE_SEED_BYTES + 1];
    size_t len = 0;
    return EVP_PKEY_get_octet_string_param(key, "seed", got, sizeof got, &len) == 1 && len == sizeof seed &&
           !memcmp(got, seed, len);
}

static int is_key_of_seed(const EVP_PKEY *key) {
    const keys *k = keys_of(SET);
    size_t len = k->sk_len;
    uint8_t *pk = OPENSSL_malloc(k->pk_len), *sk = OPENSSL_malloc(len), *got = OPENSSL_malloc(len);
    OK(wave_keypair_from_seed(wave_set_by_name(SET), pk, k->pk_len, sk, len, seed));
    int same = EVP_PKEY_get_raw_private_key(key, got, &len) == 1 && len == k->sk_len && !memcmp(got, sk, len);
    OPENSSL_free(pk);
    OPENSSL_free(sk);
    OPENSSL_free(got);
    return same;
}

/* NULL on failure. */
static EVP_PKEY *import(OSSL_PARAM params[]) {
    EVP_PKEY_CTX *ctx = EVP_PKEY_CTX_new_from_name(lib.libctx, SET, NULL);
    EVP_PKEY *key = NULL;
    CHECK(ctx && EVP_PKEY_fromdata_init(ctx) == 1);
    int ok = EVP_PKEY_fromdata(ctx, &key, EVP_PKEY_KEYPAIR, params) == 1;
    EVP_PKEY_CTX_free(ctx);
    if (!ok) EVP_PKEY_free(key);
    return ok ? key : NULL;
}

static void a_seed_decides_each_generation(void) {
    EVP_PKEY_CTX *ctx = EVP_PKEY_CTX_new_from_name(lib.libctx, SET, NULL);
    EVP_PKEY *first = NULL, *second = NULL;
    CHECK(ctx && EVP_PKEY_keygen_init(ctx) == 1);
    REFUSED(EVP_PKEY_CTX_set_params(ctx, (OSSL_PARAM[]){seed_of(31), OSSL_PARAM_END}), "seed has 31 bytes");
    CHECK(EVP_PKEY_CTX_set_params(ctx, (OSSL_PARAM[]){seed_of(32), OSSL_PARAM_END}) == 1);
    CHECK(EVP_PKEY_generate(ctx, &first) == 1 && gives_seed(first) && is_key_of_seed(first));
    CHECK(EVP_PKEY_generate(ctx, &second) == 1 && gives_seed(second) && EVP_PKEY_eq(first, second) == 1);
    EVP_PKEY_free(first);
    EVP_PKEY_free(second);
    EVP_PKEY_CTX_free(ctx);
}

static void a_seed_goes_out_with_the_secret_key_alone(void) {
    EVP_PKEY *key = import((OSSL_PARAM[]){seed_of(32), OSSL_PARAM_END});
    CHECK(key && is_key_of_seed(key));
    OSSL_PARAM *all = NULL, *public = NULL;
    CHECK(EVP_PKEY_todata(key, EVP_PKEY_PUBLIC_KEY, &public) == 1 && !OSSL_PARAM_locate(public, "seed"));
    CHECK(EVP_PKEY_todata(key, EVP_PKEY_KEYPAIR, &all) == 1);
    EVP_PKEY *copy = import(all);
    CHECK(copy && gives_seed(copy) && EVP_PKEY_eq(copy, key) == 1);
    OSSL_PARAM_free(all);
    OSSL_PARAM_free(public);
    EVP_PKEY_free(copy);
    EVP_PKEY_free(key);
}

static void a_seed_refuses_the_parts_of_another_key(void) {
    const keys *k = keys_of(SET);
    OSSL_PARAM secret = OSSL_PARAM_octet_string(OSSL_PKEY_PARAM_PRIV_KEY, k->sk, k->sk_len);
    OSSL_PARAM public = OSSL_PARAM_octet_string(OSSL_PKEY_PARAM_PUB_KEY, k->pk, k->pk_len);
    REFUSED(import((OSSL_PARAM[]){seed_of(32), secret, OSSL_PARAM_END}), "not the key of its seed");
    REFUSED(import((OSSL_PARAM[]){seed_of(32), public, OSSL_PARAM_END}), "not the key of its seed");
    REFUSED(import((OSSL_PARAM[]){seed_of(16), OSSL_PARAM_END}), "seed has 16 bytes");
}

void test_seeds(void) {
    lib = open_library();
    RUN(a_seed_decides_each_generation);
    RUN(a_seed_goes_out_with_the_secret_key_alone);
    RUN(a_seed_refuses_the_parts_of_another_key);
    close_library(lib);
}
