/* EVP_DigestSign and EVP_DigestVerify. */
#include "evp.h"

static library lib;
static EVP_PKEY *secret, *public;

static int set_context(EVP_MD_CTX *ctx, const void *bytes, size_t len) {
    OSSL_PARAM params[] = {OSSL_PARAM_octet_string("context-string", (void *)bytes, len), OSSL_PARAM_END};
    return EVP_PKEY_CTX_set_params(EVP_MD_CTX_get_pkey_ctx(ctx), params);
}

static signature finish(EVP_MD_CTX *ctx) {
    signature sig = {.len = sizeof sig.bytes};
    CHECK(EVP_DigestSignFinal(ctx, sig.bytes, &sig.len) == 1);
    return sig;
}

static void agrees_with_libwave(void) {
    signature sig;
    CHECK(sign_text(lib, secret, &sig, "") == 1 && is_valid(&sig, "", ""));
    CHECK(sign_text(lib, secret, &sig, "text") == 1 && is_valid(&sig, "text", ""));
    CHECK(verify_text(lib, public, &sig, "text") == 1);
    REFUSED(verify_text(lib, public, &sig, "test"), "does not verify");

    const keys *k = keys_of(SET);
    EVP_MD_CTX *ctx = verifying(lib, public);
    for (size_t i = 0; i < MESSAGE_BYTES; i++) CHECK(EVP_DigestVerifyUpdate(ctx, k->message + i, 1) == 1);
    CHECK(EVP_DigestVerifyFinal(ctx, k->sig, k->sig_len) == 1);
    REFUSED(EVP_DigestVerifyFinal(ctx, k->sig, k->sig_len - 1), "malformed");
    REFUSED(EVP_DigestVerifyFinal(ctx, NULL, 0), "malformed");
    EVP_MD_CTX_free(ctx);
}

static void asking_for_the_size_takes_no_message(void) {
    EVP_MD_CTX *ctx = signing(lib, secret);
    signature sig;
    for (int round = 0; round < 2; round++) {
        CHECK(EVP_DigestSign(ctx, NULL, &sig.len, (const uint8_t *)"text", 4) == 1);
        CHECK(sig.len == WAVE822FDH_SIGNATURE_BYTES);
        CHECK(EVP_DigestSign(ctx, sig.bytes, &sig.len, (const uint8_t *)"text", 4) == 1 && is_valid(&sig, "text", ""));
        /* From 3.2, OpenSSL wants a new start after each signature. */
        if (OPENSSL_VERSION_PREREQ(3, 2)) CHECK(EVP_DigestSignInit(ctx, NULL, NULL, NULL, NULL) == 1);
    }
    sig.len = WAVE822FDH_SIGNATURE_BYTES - 1;
    REFUSED(EVP_DigestSignFinal(ctx, sig.bytes, &sig.len), "too small");
    EVP_MD_CTX_free(ctx);
}

static void a_copy_goes_its_own_way(void) {
    EVP_MD_CTX *ctx = signing(lib, secret);
    EVP_MD_CTX *copy = EVP_MD_CTX_new();
    CHECK(set_context(ctx, "use", 3) == 1 && EVP_DigestSignUpdate(ctx, "one ", 4) == 1);
    CHECK(EVP_MD_CTX_copy_ex(copy, ctx) == 1);
    CHECK(EVP_DigestSignUpdate(ctx, "way", 3) == 1);
    signature sig = finish(ctx);
    CHECK(is_valid(&sig, "one way", "use"));
    EVP_MD_CTX_free(ctx);

    CHECK(EVP_DigestSignUpdate(copy, "more", 4) == 1);
    sig = finish(copy);
    CHECK(is_valid(&sig, "one more", "use"));
    EVP_MD_CTX_free(copy);
}

static void starting_again_keeps_the_key_and_context(void) {
    EVP_MD_CTX *ctx = signing(lib, secret);
    CHECK(set_context(ctx, "use", 3) == 1 && EVP_DigestSignUpdate(ctx, "dropped", 7) == 1);
    CHECK(EVP_DigestSignInit(ctx, NULL, NULL, NULL, NULL) == 1 && EVP_DigestSignUpdate(ctx, "text", 4) == 1);
    signature sig = finish(ctx);
    CHECK(is_valid(&sig, "text", "use"));

    OSSL_PARAM other[] = {OSSL_PARAM_octet_string("context-string", "other", 5), OSSL_PARAM_END};
    CHECK(EVP_DigestSignInit_ex(ctx, NULL, NULL, NULL, NULL, NULL, other) == 1);
    sig = finish(ctx);
    CHECK(is_valid(&sig, "", "other"));

    /* With a key, it starts afresh. */
    CHECK(EVP_DigestSignInit_ex(ctx, NULL, NULL, lib.libctx, NULL, secret, NULL) == 1);
    sig = finish(ctx);
    CHECK(is_valid(&sig, "", ""));
    EVP_MD_CTX_free(ctx);
}

static void limits_of_contexts(void) {
    char longest[256] = "";
    memset(longest, 'c', 255);
    EVP_MD_CTX *ctx = signing(lib, secret);
    CHECK(set_context(ctx, longest, 255) == 1);
    REFUSED(set_context(ctx, longest, 256), "too long");
    CHECK(EVP_DigestSignUpdate(ctx, "text", 4) == 1);
    REFUSED(set_context(ctx, "late", 4), "before the message");
    signature sig = finish(ctx);
    CHECK(is_valid(&sig, "text", longest));
    REFUSED(verify_text(lib, public, &sig, "text"), "does not verify");
    EVP_MD_CTX_free(ctx);
}

static void refuses_digests_and_signing_with_a_public_key(void) {
    EVP_MD_CTX *ctx = EVP_MD_CTX_new();
    REFUSED(EVP_DigestSignInit_ex(ctx, NULL, "SHA256", lib.libctx, NULL, secret, NULL), "takes no digest");
    CHECK(EVP_MD_CTX_reset(ctx));
    REFUSED(EVP_DigestVerifyInit_ex(ctx, NULL, "SHA3-512", lib.libctx, NULL, public, NULL), "takes no digest");
    CHECK(EVP_MD_CTX_reset(ctx));
    OSSL_PARAM digest[] = {OSSL_PARAM_utf8_string(OSSL_SIGNATURE_PARAM_DIGEST, "SHA256", 6), OSSL_PARAM_END};
    REFUSED(EVP_DigestSignInit_ex(ctx, NULL, NULL, lib.libctx, NULL, secret, digest), "takes no digest");
    CHECK(EVP_MD_CTX_reset(ctx));
    REFUSED(EVP_DigestSignInit_ex(ctx, NULL, NULL, lib.libctx, NULL, public, NULL), "no secret key");
    EVP_MD_CTX_free(ctx);
}

void test_signing(void) {
    lib = open_library();
    secret = secret_key(lib);
    public = public_key(lib);
    RUN(agrees_with_libwave);
    RUN(asking_for_the_size_takes_no_message);
    RUN(a_copy_goes_its_own_way);
    RUN(starting_again_keeps_the_key_and_context);
    RUN(limits_of_contexts);
    RUN(refuses_digests_and_signing_with_a_public_key);
    EVP_PKEY_free(secret);
    EVP_PKEY_free(public);
    close_library(lib);
}
