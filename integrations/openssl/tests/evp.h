/* What the provider's tests share. They compare it with libwave, on the keys of keys_of. */
#ifndef OPENSSL_TESTS_EVP_H
#define OPENSSL_TESTS_EVP_H

#include <openssl/core_names.h>
#include <openssl/err.h>
#include <openssl/evp.h>
#include <openssl/provider.h>

#include "../../../c_tests/support/test.h"

#define SET "wave822fdh"

/* The call fails, and the provider has raised a reason with these words. */
#define REFUSED(call, words) (CHECK(ERR_peek_error() == 0), CHECK(!(call)), CHECK(raised(words)))

typedef struct {
    uint8_t bytes[MAX_SIGNATURE];
    size_t len;
} signature;

/* A library context with the providers `default` and `wave`. */
typedef struct {
    OSSL_LIB_CTX *libctx;
    OSSL_PROVIDER *standard, *wave;
} library;

library open_library(void);
void close_library(library lib);

/* Empties the error stack. */
int raised(const char *words);

/* Those of keys_of(SET). */
EVP_PKEY *secret_key(library lib);
EVP_PKEY *public_key(library lib);
/* NULL on failure. */
EVP_PKEY *new_key(library lib, const char *name);

/* Started, with no digest and no context. */
EVP_MD_CTX *signing(library lib, EVP_PKEY *key);
EVP_MD_CTX *verifying(library lib, EVP_PKEY *key);

/* These two return OpenSSL's verdict. */
int sign_text(library lib, EVP_PKEY *key, signature *sig, const char *text);
int verify_text(library lib, EVP_PKEY *key, const signature *sig, const char *text);

/* Whether libwave accepts the signature under keys_of(SET). */
int is_valid(const signature *sig, const char *text, const char *context);

/* One to a file. */
void test_wiping(void);
void test_signing(void);
void test_parameters(void);
void test_messages(void);
void test_keys(void);
void test_seeds(void);
void test_files(void);
void test_loading(void);

#endif
