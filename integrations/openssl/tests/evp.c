#include "evp.h"

library open_library(void) {
    library lib = {.libctx = OSSL_LIB_CTX_new()};
    CHECK(lib.libctx);
    CHECK((lib.wave = OSSL_PROVIDER_load(lib.libctx, "wave")));
    CHECK((lib.standard = OSSL_PROVIDER_load(lib.libctx, "default")));
    CHECK(ERR_peek_error() == 0);
    return lib;
}

void close_library(library lib) {
    CHECK(OSSL_PROVIDER_unload(lib.wave));
    CHECK(OSSL_PROVIDER_unload(lib.standard));
    OSSL_LIB_CTX_free(lib.libctx);
}

int raised(const char *words) {
    int found = 0;
    const char *details;
    for (unsigned long error; (error = ERR_get_error_all(NULL, NULL, NULL, &details, NULL));) {
        const char *origin = ERR_lib_error_string(error);
        const char *reason = ERR_reason_error_string(error);
        if (origin && reason && !strcmp(origin, "wave") && (strstr(reason, words) || strstr(details, words))) found = 1;
    }
    return found;
}

EVP_PKEY *secret_key(library lib) {
    const keys *k = keys_of(SET);
    EVP_PKEY *key = EVP_PKEY_new_raw_private_key_ex(lib.libctx, SET, NULL, k->sk, k->sk_len);
    CHECK(key);
    return key;
}

EVP_PKEY *public_key(library lib) {
    const keys *k = keys_of(SET);
    EVP_PKEY *key = EVP_PKEY_new_raw_public_key_ex(lib.libctx, SET, NULL, k->pk, k->pk_len);
    CHECK(key);
    return key;
}

EVP_PKEY *new_key(library lib, const char *name) {
    EVP_PKEY *key = NULL;
    EVP_PKEY_CTX *ctx = EVP_PKEY_CTX_new_from_name(lib.libctx, name, NULL);
    CHECK(ctx && EVP_PKEY_keygen_init(ctx) == 1);
    EVP_PKEY_generate(ctx, &key);
    EVP_PKEY_CTX_free(ctx);
    return key;
}

EVP_MD_CTX *signing(library lib, EVP_PKEY *key) {
    EVP_MD_CTX *ctx = EVP_MD_CTX_new();
    CHECK(ctx && EVP_DigestSignInit_ex(ctx, NULL, NULL, lib.libctx, NULL, key, NULL) == 1);
    return ctx;
}

EVP_MD_CTX *verifying(library lib, EVP_PKEY *key) {
    EVP_MD_CTX *ctx = EVP_MD_CTX_new();
    CHECK(ctx && EVP_DigestVerifyInit_ex(ctx, NULL, NULL, lib.libctx, NULL, key, NULL) == 1);
    return ctx;
}

int sign_text(library lib, EVP_PKEY *key, signature *sig, const char *text) {
    EVP_MD_CTX *ctx = signing(lib, key);
    sig->len = sizeof sig->bytes;
    int verdict = EVP_DigestSign(ctx, sig->bytes, &sig->len, (const uint8_t *)text, strlen(text));
    EVP_MD_CTX_free(ctx);
    return verdict;
}

int verify_text(library lib, EVP_PKEY *key, const signature *sig, const char *text) {
    EVP_MD_CTX *ctx = verifying(lib, key);
    int verdict = EVP_DigestVerify(ctx, sig->bytes, sig->len, (const uint8_t *)text, strlen(text));
    EVP_MD_CTX_free(ctx);
    return verdict;
}

int is_valid(const signature *sig, const char *text, const char *context) {
    return verify_both(keys_of(SET), sig->bytes, sig->len, (const uint8_t *)text, strlen(text),
                       (const uint8_t *)context, strlen(context)) == WAVE_OK;
}
