/* The state of a signing or a verifying, which signature.c runs and signature_params.c sets. */
#ifndef SIGNATURE_H
#define SIGNATURE_H

#include "key.h"
#include "message.h"

typedef struct {
    const provider *prov;
    wave_key *key;
    message message;

    /* Either one replaces the generator. The entropy comes first, as in OpenSSL's ML-DSA. */
    int has_test_entropy;
    int is_deterministic;
    uint8_t test_entropy[WAVE_SEED_BYTES];

    /* What EVP_PKEY_verify_message_final is to verify, or NULL. */
    uint8_t *signature;
    size_t signature_len;
} operation;

OSSL_FUNC_signature_settable_ctx_params_fn settable_signature_params;
OSSL_FUNC_signature_set_ctx_params_fn set_signature_params;
OSSL_FUNC_signature_gettable_ctx_params_fn gettable_signature_params;
OSSL_FUNC_signature_get_ctx_params_fn get_signature_params;

/* Succeeds only if the name is NULL or empty. */
int refuse_digest(const operation *op, const char *name);

void forget_signature(operation *op);

#endif
