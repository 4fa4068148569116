/* The edge vectors through the OpenSSL provider, which OPENSSL_MODULES leads to. */
#include <openssl/err.h>
#include <openssl/evp.h>
#include <openssl/provider.h>

#include "vectors.h"

static bool verifies(EVP_PKEY *key, const test_case *test, bool in_pieces) {
    const OSSL_PARAM params[] = {OSSL_PARAM_octet_string("context-string", test->ctx.bytes, test->ctx.len),
                                 OSSL_PARAM_END};
    EVP_MD_CTX *ctx = EVP_MD_CTX_new();
    CHECK(ctx);
    bool is_accepted = key && EVP_DigestVerifyInit_ex(ctx, NULL, NULL, NULL, NULL, key, params) == 1;
    if (in_pieces) {
        size_t half = test->msg.len / 2;
        is_accepted = is_accepted && EVP_DigestVerifyUpdate(ctx, test->msg.bytes, half) == 1 &&
                      EVP_DigestVerifyUpdate(ctx, test->msg.bytes + half, test->msg.len - half) == 1 &&
                      EVP_DigestVerifyFinal(ctx, SPAN(test->sig)) == 1;
    } else {
        is_accepted = is_accepted && EVP_DigestVerify(ctx, SPAN(test->sig), SPAN(test->msg)) == 1;
    }
    EVP_MD_CTX_free(ctx);
    ERR_clear_error();
    return is_accepted;
}

static void run_group(const group *g) {
    EVP_PKEY *key = EVP_PKEY_new_raw_public_key_ex(NULL, wave_set_name(g->set), NULL, SPAN(g->key));
    for (const test_case *test = g->cases; test < g->end; test++) {
        expect_verdict("EVP_DigestVerify", test, verifies(key, test, false));
        expect_verdict("EVP_DigestVerifyFinal", test, verifies(key, test, true));
    }
    EVP_PKEY_free(key);
}

int main(int argc, char **argv) {
    OSSL_PROVIDER *provider = OSSL_PROVIDER_load(NULL, "wave");
    CHECK(provider);
    int status = run_vectors(argc, argv, run_group);
    CHECK(OSSL_PROVIDER_unload(provider));
    return status;
}
