/* The parameters of OpenSSL's ML-DSA: each is honoured or refused. */
#include "evp.h"

#define UNSUPPORTED "does not support this parameter"

static library lib;
static EVP_PKEY *secret, *public;

static int set(EVP_MD_CTX *ctx, OSSL_PARAM param) {
    return EVP_PKEY_CTX_set_params(EVP_MD_CTX_get_pkey_ctx(ctx), (OSSL_PARAM[]){param, OSSL_PARAM_END});
}

static int set_number(EVP_MD_CTX *ctx, const char *name, int value) {
    return set(ctx, OSSL_PARAM_construct_int(name, &value));
}

static int set_bytes(EVP_MD_CTX *ctx, const char *name, const void *bytes, size_t len) {
    return set(ctx, OSSL_PARAM_construct_octet_string(name, (void *)bytes, len));
}

static int sign_bytes(EVP_MD_CTX *ctx, signature *sig, const void *bytes, size_t len) {
    sig->len = sizeof sig->bytes;
    return EVP_DigestSign(ctx, sig->bytes, &sig->len, bytes, len);
}

static EVP_MD_CTX *with_mu(EVP_MD_CTX *ctx) {
    CHECK(set_number(ctx, "mu", 1) == 1);
    return ctx;
}

static void mu_takes_the_digest(void) {
    uint8_t digest[WAVE_DIGEST_BYTES];
    wave_hasher hasher;
    OK(wave_hasher_init(&hasher, keys_of(SET)->set, (const uint8_t *)"use", 3));
    OK(wave_hasher_update(&hasher, (const uint8_t *)"text", 4));
    OK(wave_hasher_final(&hasher, digest));

    signature sig;
    EVP_MD_CTX *ctx = with_mu(signing(lib, secret));
    CHECK(sign_bytes(ctx, &sig, digest, sizeof digest) == 1 && is_valid(&sig, "text", "use"));
    EVP_MD_CTX_free(ctx);

    ctx = with_mu(verifying(lib, public));
    CHECK(EVP_DigestVerifyUpdate(ctx, digest, 1) == 1 && EVP_DigestVerifyUpdate(ctx, digest + 1, 63) == 1);
    CHECK(EVP_DigestVerifyFinal(ctx, sig.bytes, sig.len) == 1);

    /* After a new start, the same bytes are a message. */
    CHECK(EVP_DigestVerifyInit(ctx, NULL, NULL, NULL, NULL) == 1);
    REFUSED(EVP_DigestVerify(ctx, sig.bytes, sig.len, digest, sizeof digest), "does not verify");
    EVP_MD_CTX_free(ctx);
}

static void mu_takes_nothing_else(void) {
    const uint8_t input[WAVE_DIGEST_BYTES + 1] = {0};
    const size_t lengths[] = {0, WAVE_DIGEST_BYTES - 1, WAVE_DIGEST_BYTES + 1};
    signature sig;
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        EVP_MD_CTX *ctx = with_mu(signing(lib, secret));
        REFUSED(sign_bytes(ctx, &sig, input, lengths[i]), "digest of 64 bytes");
        EVP_MD_CTX_free(ctx);
    }

    EVP_MD_CTX *ctx = with_mu(signing(lib, secret));
    CHECK(EVP_DigestSignUpdate(ctx, input, WAVE_DIGEST_BYTES) == 1);
    REFUSED(EVP_DigestSignUpdate(ctx, input, 1), "digest of 64 bytes");
    REFUSED(set_number(ctx, "mu", 0), "before the message");
    REFUSED(sign_bytes(ctx, &sig, NULL, 0), "digest of 64 bytes");
    EVP_MD_CTX_free(ctx);

    ctx = with_mu(signing(lib, secret));
    CHECK(set_bytes(ctx, "context-string", "use", 3) == 1);
    REFUSED(sign_bytes(ctx, &sig, input, WAVE_DIGEST_BYTES), "belongs in the digest");
    EVP_MD_CTX_free(ctx);
}

static int fill_with(void *byte, uint8_t *out, size_t len) {
    memset(out, *(uint8_t *)byte, len);
    return 0;
}

/* Signs, and starts again. Whether libwave gives the same bytes on a generator that gives only `byte`. */
static int signs_as_on(EVP_MD_CTX *ctx, uint8_t byte) {
    signature sig, expected = {.len = sizeof expected.bytes};
    wave_rng rng = {fill_with, &byte};
    OK(wave_signer_sign(keys_of(SET)->signer, expected.bytes, &expected.len, (const uint8_t *)"text", 4, NULL, 0, &rng));
    CHECK(sign_bytes(ctx, &sig, "text", 4) == 1 && EVP_DigestSignInit(ctx, NULL, NULL, NULL, NULL) == 1);
    return sig.len == expected.len && !memcmp(sig.bytes, expected.bytes, sig.len);
}

static void randomness_can_be_fixed(void) {
    uint8_t entropy[WAVE_SEED_BYTES];
    memset(entropy, 7, sizeof entropy);
    EVP_MD_CTX *ctx = signing(lib, secret);
    CHECK(set_number(ctx, "deterministic", 1) == 1 && signs_as_on(ctx, 0) && signs_as_on(ctx, 0));
    CHECK(set_number(ctx, "deterministic", 2) == 1 && signs_as_on(ctx, 0));
    CHECK(set_number(ctx, "deterministic", 0) == 1 && !signs_as_on(ctx, 0));
    REFUSED(set_bytes(ctx, "test-entropy", entropy, sizeof entropy - 1), UNSUPPORTED);
    CHECK(set_bytes(ctx, "test-entropy", entropy, sizeof entropy) == 1 && signs_as_on(ctx, 7));
    CHECK(set_number(ctx, "deterministic", 1) == 1 && signs_as_on(ctx, 7));

    /* With a key, it starts afresh. */
    CHECK(EVP_DigestSignInit_ex(ctx, NULL, NULL, lib.libctx, NULL, secret, NULL) == 1);
    CHECK(!signs_as_on(ctx, 7) && !signs_as_on(ctx, 0));
    EVP_MD_CTX_free(ctx);
}

static void signing_refuses_what_it_cannot_do(void) {
    EVP_MD_CTX *ctx = signing(lib, secret);
    REFUSED(set_number(ctx, "message-encoding", 0), UNSUPPORTED);
    REFUSED(set_number(ctx, "nonce-type", 1), UNSUPPORTED);
    REFUSED(set_number(ctx, "message-encoding", 2), UNSUPPORTED);
    REFUSED(set_bytes(ctx, "additional-random", "bytes", 5), UNSUPPORTED);
    REFUSED(set(ctx, OSSL_PARAM_construct_utf8_string("instance", "Ed25519ph", 0)), UNSUPPORTED);
    REFUSED(set_bytes(ctx, "mu", "1", 1), "wrong type");

    CHECK(set_number(ctx, "message-encoding", 1) == 1 && set_number(ctx, "nonce-type", 0) == 1);
    CHECK(set_number(ctx, "no-such-parameter", 1) == 1);
    signature sig;
    CHECK(sign_bytes(ctx, &sig, "text", 4) == 1 && is_valid(&sig, "text", ""));
    EVP_MD_CTX_free(ctx);
}

static void keys_refuse_what_they_cannot_do(void) {
    const keys *k = keys_of(SET);
    uint8_t seed[WAVE_SEED_BYTES] = {0};
    int bits = 256;
    EVP_PKEY_CTX *ctx = EVP_PKEY_CTX_new_from_name(lib.libctx, SET, NULL);
    CHECK(ctx && EVP_PKEY_keygen_init(ctx) == 1);
    REFUSED(EVP_PKEY_CTX_set_params(ctx, (OSSL_PARAM[]){OSSL_PARAM_int("bits", &bits), OSSL_PARAM_END}), UNSUPPORTED);
    REFUSED(EVP_PKEY_CTX_set_group_name(ctx, "wave1644fdh"), UNSUPPORTED);
    CHECK(EVP_PKEY_CTX_set_params(ctx, (OSSL_PARAM[]){OSSL_PARAM_utf8_string("properties", "", 0), OSSL_PARAM_END}) == 1);

    REFUSED(EVP_PKEY_set_octet_string_param(secret, "seed", seed, sizeof seed), "cannot be changed");
    REFUSED(EVP_PKEY_set1_encoded_public_key(public, k->pk, k->pk_len), "cannot be changed");
    EVP_PKEY_CTX_free(ctx);
}

void test_parameters(void) {
    lib = open_library();
    secret = secret_key(lib);
    public = public_key(lib);
    RUN(mu_takes_the_digest);
    RUN(mu_takes_nothing_else);
    RUN(randomness_can_be_fixed);
    RUN(signing_refuses_what_it_cannot_do);
    RUN(keys_refuse_what_they_cannot_do);
    EVP_PKEY_free(secret);
    EVP_PKEY_free(public);
    close_library(lib);
}
