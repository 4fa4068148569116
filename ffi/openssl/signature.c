/* Signing and verifying, as in provider-signature(7). OpenSSL's "digest" calls are those that take a message. */
#include <string.h>

#include <openssl/core_names.h>
#include <openssl/params.h>

#include "error.h"
#include "key.h"
#include "keyfile.h"

/* OpenSSL's name for it, which its headers have from 3.2. */
#define CONTEXT_STRING "context-string"

typedef struct {
    const provider *prov;
    wave_key *key;
    uint8_t context[UINT8_MAX];
    size_t context_len;
    wave_hasher hasher;
    /* The hasher takes the context first, so that is fixed once the message has begun. */
    int message_has_begun;
} operation;

static operation *copy_of(const operation *original) {
    operation *op = OPENSSL_memdup(original, sizeof *original);
    if (!op) FAIL(original->prov, REASON_MEMORY);
    if (op && op->key) key_share(op->key);
    return op;
}

static void *new_operation(void *prov, const char *properties) {
    (void)properties;
    return copy_of(&(operation){.prov = prov});
}

static void *copy_operation(void *op) { return copy_of(op); }

static void free_operation(void *context) {
    operation *op = context;
    if (op) key_free(op->key);
    /* The hasher holds the end of the message. */
    OPENSSL_clear_free(op, sizeof *op);
}

static int restart_message(operation *op) {
    op->message_has_begun = 0;
    return SUCCEEDS(op->prov, wave_hasher_init(&op->hasher, op->key->set, op->context, op->context_len));
}

/* Parameters */

static int refuse_digest(const operation *op, const char *name) {
    return !name || !*name || FAIL_WITH(op->prov, REASON_DIGEST, "%s was given", name);
}

static int set_context(operation *op, const OSSL_PARAM *param) {
    const void *bytes;
    size_t len;
    if (!OSSL_PARAM_get_octet_string_ptr(param, &bytes, &len) || (len > 0 && !bytes))
        return FAIL_WITH(op->prov, REASON_PARAMETER, "%s", param->key);
    if (len > sizeof op->context)
        return FAIL_WITH(op->prov, REASON_LONG_CONTEXT, "it has %zu bytes, and may have %zu", len, sizeof op->context);
    if (op->message_has_begun) return FAIL(op->prov, REASON_LATE_CONTEXT);

    if (len > 0) memcpy(op->context, bytes, len);
    op->context_len = len;
    return restart_message(op);
}

static const OSSL_PARAM *settable_params(void *op, void *prov) {
    (void)op;
    (void)prov;
    static const OSSL_PARAM params[] = {OSSL_PARAM_octet_string(CONTEXT_STRING, NULL, 0), OSSL_PARAM_END};
    return params;
}

static int set_params(void *context, const OSSL_PARAM params[]) {
    operation *op = context;
    if (!op->key) return FAIL(op->prov, REASON_NO_PUBLIC_KEY);

    const OSSL_PARAM *digest = OSSL_PARAM_locate_const(params, OSSL_SIGNATURE_PARAM_DIGEST);
    const char *digest_name = NULL;
    if (digest && !OSSL_PARAM_get_utf8_string_ptr(digest, &digest_name))
        return FAIL_WITH(op->prov, REASON_PARAMETER, "%s", digest->key);
    if (!refuse_digest(op, digest_name)) return 0;

    const OSSL_PARAM *context_string = OSSL_PARAM_locate_const(params, CONTEXT_STRING);
    return !context_string || set_context(op, context_string);
}

static const OSSL_PARAM *gettable_params(void *op, void *prov) {
    (void)op;
    (void)prov;
    static const OSSL_PARAM params[] = {
        OSSL_PARAM_octet_string(OSSL_SIGNATURE_PARAM_ALGORITHM_ID, NULL, 0),
        OSSL_PARAM_END,
    };
    return params;
}

static int get_params(void *context, OSSL_PARAM params[]) {
    const operation *op = context;
    OSSL_PARAM *identifier = OSSL_PARAM_locate(params, OSSL_SIGNATURE_PARAM_ALGORITHM_ID);
    if (!identifier) return 1;
    if (!op->key) return FAIL(op->prov, REASON_NO_PUBLIC_KEY);
    /* Whoever reads the identifier verifies under the empty context, so such a certificate would never verify. */
    if (op->context_len > 0) return FAIL(op->prov, REASON_CONTEXT_IN_CERTIFICATE);

    encoding der = encode_algorithm(op->key->set);
    int ok = der.bytes && OSSL_PARAM_set_octet_string(identifier, der.bytes, der.len);
    encoding_free(der);
    return ok;
}

/* Starting */

/* With no key, it starts a new message with the key and the context that it has. */
static int start(operation *op, const char *digest_name, wave_key *key, const OSSL_PARAM params[]) {
    if (key) {
        wave_key *previous = op->key;
        op->key = key_share(key);
        op->context_len = 0;
        key_free(previous);
    }
    if (!op->key || key_is_empty(op->key)) return FAIL(op->prov, REASON_NO_PUBLIC_KEY);
    return refuse_digest(op, digest_name) && restart_message(op) && set_params(op, params);
}

static int start_signing(void *context, const char *digest_name, void *keydata, const OSSL_PARAM params[]) {
    operation *op = context;
    const wave_key *key = keydata ? keydata : op->key;
    if (!key || !key->secret) return FAIL(op->prov, REASON_NO_SECRET_KEY);
    return start(op, digest_name, keydata, params);
}

static int start_verifying(void *op, const char *digest_name, void *key, const OSSL_PARAM params[]) {
    return start(op, digest_name, key, params);
}

/* The message */

static int update(void *context, const unsigned char *piece, size_t len) {
    operation *op = context;
    if (len > 0) op->message_has_begun = 1;
    return SUCCEEDS(op->prov, wave_hasher_update(&op->hasher, piece, len));
}

/* The digest of the message so far, and then `rest`. It works on a copy, so that one operation serves any number
 * of whole messages. */
static int digest_with(const operation *op, uint8_t *digest, const uint8_t *rest, size_t rest_len) {
    wave_hasher hasher = op->hasher;
    int ok = SUCCEEDS(op->prov, wave_hasher_update(&hasher, rest, rest_len)) &&
             SUCCEEDS(op->prov, wave_hasher_final(&hasher, digest));
    OPENSSL_cleanse(&hasher, sizeof hasher);
    return ok;
}

static int sign(void *context, unsigned char *sig, size_t *sig_len, size_t room, const unsigned char *m, size_t m_len) {
    const operation *op = context;
    /* With no buffer, the question is for the most that a signature takes. */
    if (!sig) {
        *sig_len = op->key ? wave_signature_bytes(op->key->set) : 0;
        return op->key || FAIL(op->prov, REASON_NO_SECRET_KEY);
    }
    uint8_t digest[WAVE_DIGEST_BYTES];
    *sig_len = room;
    return digest_with(op, digest, m, m_len) && key_sign(op->key, sig, sig_len, digest);
}

static int verify(void *context, const unsigned char *sig, size_t sig_len, const unsigned char *m, size_t m_len) {
    const operation *op = context;
    uint8_t digest[WAVE_DIGEST_BYTES];
    return digest_with(op, digest, m, m_len) && key_verify(op->key, sig, sig_len, digest);
}

static int finish_signing(void *op, unsigned char *sig, size_t *sig_len, size_t room) {
    return sign(op, sig, sig_len, room, NULL, 0);
}

static int finish_verifying(void *op, const unsigned char *sig, size_t sig_len) {
    return verify(op, sig, sig_len, NULL, 0);
}

/* The key says which set it is, so one table serves them all. */
static const OSSL_DISPATCH functions[] = {
    FUNCTION(SIGNATURE_NEWCTX, new_operation),
    FUNCTION(SIGNATURE_DUPCTX, copy_operation),
    FUNCTION(SIGNATURE_FREECTX, free_operation),
    FUNCTION(SIGNATURE_SETTABLE_CTX_PARAMS, settable_params),
    FUNCTION(SIGNATURE_SET_CTX_PARAMS, set_params),
    FUNCTION(SIGNATURE_GETTABLE_CTX_PARAMS, gettable_params),
    FUNCTION(SIGNATURE_GET_CTX_PARAMS, get_params),
    FUNCTION(SIGNATURE_DIGEST_SIGN_INIT, start_signing),
    FUNCTION(SIGNATURE_DIGEST_SIGN_UPDATE, update),
    FUNCTION(SIGNATURE_DIGEST_SIGN_FINAL, finish_signing),
    FUNCTION(SIGNATURE_DIGEST_SIGN, sign),
    FUNCTION(SIGNATURE_DIGEST_VERIFY_INIT, start_verifying),
    FUNCTION(SIGNATURE_DIGEST_VERIFY_UPDATE, update),
    FUNCTION(SIGNATURE_DIGEST_VERIFY_FINAL, finish_verifying),
    FUNCTION(SIGNATURE_DIGEST_VERIFY, verify),
    {0, NULL},
};

#define ROW(name, oid) ALGORITHM(name, oid, "", functions),
const OSSL_ALGORITHM signatures[] = {FOR_EACH_SET(ROW){NULL, NULL, NULL, NULL}};
