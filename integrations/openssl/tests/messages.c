/* EVP_PKEY_sign_message_init and its kin, which OpenSSL has from 3.4. */
#include "evp.h"

#if OPENSSL_VERSION_PREREQ(3, 4)

#define TEXT ((const uint8_t *)"text")

static library lib;
static EVP_PKEY *secret, *public;
static EVP_SIGNATURE *algorithm;
static const OSSL_PARAM use[] = {OSSL_PARAM_octet_string("context-string", "use", 3), OSSL_PARAM_END};

static EVP_PKEY_CTX *started(int (*init)(EVP_PKEY_CTX *, EVP_SIGNATURE *, const OSSL_PARAM[]), EVP_PKEY *key) {
    EVP_PKEY_CTX *ctx = EVP_PKEY_CTX_new_from_pkey(lib.libctx, key, NULL);
    CHECK(ctx && init(ctx, algorithm, use) == 1);
    return ctx;
}

static void whole_messages(void) {
    EVP_PKEY_CTX *signer = started(EVP_PKEY_sign_message_init, secret);
    EVP_PKEY_CTX *verifier = started(EVP_PKEY_verify_message_init, public);
    for (int round = 0; round < 2; round++) {
        signature sig;
        CHECK(EVP_PKEY_sign(signer, NULL, &sig.len, TEXT, 4) == 1 && sig.len == WAVE822FDH_SIGNATURE_BYTES);
        CHECK(EVP_PKEY_sign(signer, sig.bytes, &sig.len, TEXT, 4) == 1 && is_valid(&sig, "text", "use"));
        CHECK(EVP_PKEY_verify(verifier, sig.bytes, sig.len, TEXT, 4) == 1);
        REFUSED(EVP_PKEY_verify(verifier, sig.bytes, sig.len, TEXT, 3), "does not verify");
    }
    EVP_PKEY_CTX_free(signer);
    EVP_PKEY_CTX_free(verifier);
}

static void messages_in_pieces(void) {
    signature sig;
    EVP_PKEY_CTX *ctx = started(EVP_PKEY_sign_message_init, secret);
    CHECK(EVP_PKEY_sign_message_update(ctx, TEXT, 1) == 1 && EVP_PKEY_sign_message_update(ctx, TEXT + 1, 3) == 1);
    CHECK(EVP_PKEY_sign_message_final(ctx, NULL, &sig.len) == 1);
    CHECK(EVP_PKEY_sign_message_final(ctx, sig.bytes, &sig.len) == 1 && is_valid(&sig, "text", "use"));
    EVP_PKEY_CTX_free(ctx);

    ctx = started(EVP_PKEY_verify_message_init, public);
    REFUSED(EVP_PKEY_verify_message_final(ctx), "no signature");
    CHECK(EVP_PKEY_CTX_set_signature(ctx, sig.bytes, sig.len) == 1 && EVP_PKEY_verify_message_update(ctx, TEXT, 3) == 1);
    /* The provider has its own copy of the signature, and so has a copy of the operation. */
    memset(&sig, 0, sizeof sig);
    EVP_PKEY_CTX *copy = EVP_PKEY_CTX_dup(ctx);
    REFUSED(EVP_PKEY_verify_message_final(ctx), "does not verify");
    EVP_PKEY_CTX_free(ctx);
    CHECK(EVP_PKEY_verify_message_update(copy, TEXT + 3, 1) == 1 && EVP_PKEY_verify_message_final(copy) == 1);
    EVP_PKEY_CTX_free(copy);
}

static void the_key_must_fit(void) {
    EVP_SIGNATURE *other = EVP_SIGNATURE_fetch(lib.libctx, "wave1644fdh", NULL);
    EVP_PKEY_CTX *ctx = EVP_PKEY_CTX_new_from_pkey(lib.libctx, public, NULL);
    REFUSED(EVP_PKEY_sign_message_init(ctx, algorithm, NULL), "no secret key");
    CHECK(other && EVP_PKEY_verify_message_init(ctx, other, NULL) <= 0);
    ERR_clear_error();
    EVP_PKEY_CTX_free(ctx);
    EVP_SIGNATURE_free(other);
}

void test_messages(void) {
    lib = open_library();
    secret = secret_key(lib);
    public = public_key(lib);
    CHECK((algorithm = EVP_SIGNATURE_fetch(lib.libctx, SET, NULL)));
    RUN(whole_messages);
    RUN(messages_in_pieces);
    RUN(the_key_must_fit);
    EVP_SIGNATURE_free(algorithm);
    EVP_PKEY_free(secret);
    EVP_PKEY_free(public);
    close_library(lib);
}

#else
void test_messages(void) { puts("OpenSSL " OPENSSL_VERSION_STR " has no message calls to test"); }
#endif
