/* The parameters of a signature. They are those of EVP_SIGNATURE-ML-DSA(7). */
#include <string.h>

#include <openssl/core_names.h>
#include <openssl/params.h>

#include "compat.h"
#include "error.h"
#include "keyfile.h"
#include "signature.h"

static int read_bytes(const operation *op, const OSSL_PARAM *param, const void **bytes, size_t *len) {
    if (OSSL_PARAM_get_octet_string_ptr(param, bytes, len) && (*bytes || *len == 0)) return 1;
    return FAIL_WITH(op->prov, REASON_PARAMETER, "%s", param->key);
}

static int read_number(const operation *op, const OSSL_PARAM *param, int *number) {
    return OSSL_PARAM_get_int(param, number) || FAIL_WITH(op->prov, REASON_PARAMETER, "%s", param->key);
}

/* As for ML-DSA, any number but 0 turns it on. */
static int read_flag(const operation *op, const OSSL_PARAM *param, int *flag) {
    int number;
    if (!read_number(op, param, &number)) return 0;
    *flag = number != 0;
    return 1;
}

/* What can be set */

static int set_context(operation *op, const OSSL_PARAM *param) {
    const void *bytes;
    size_t len;
    return read_bytes(op, param, &bytes, &len) && message_set_context(&op->message, bytes, len);
}

static int set_mu(operation *op, const OSSL_PARAM *param) {
    int is_digest = 0;
    return read_flag(op, param, &is_digest) && message_set_is_digest(&op->message, is_digest);
}

static int set_deterministic(operation *op, const OSSL_PARAM *param) {
    return read_flag(op, param, &op->is_deterministic);
}

static int set_test_entropy(operation *op, const OSSL_PARAM *param) {
    const void *bytes;
    size_t len;
    if (!read_bytes(op, param, &bytes, &len)) return 0;
    if (len != sizeof op->test_entropy)
        return FAIL_WITH(op->prov, REASON_UNSUPPORTED, "%s needs %zu bytes", param->key, sizeof op->test_entropy);
    memcpy(op->test_entropy, bytes, len);
    op->has_test_entropy = 1;
    return 1;
}

void forget_signature(operation *op) {
    OPENSSL_free(op->signature);
    op->signature = NULL;
    op->signature_len = 0;
}

static int set_signature(operation *op, const OSSL_PARAM *param) {
    const void *bytes;
    size_t len;
    forget_signature(op);
    if (!read_bytes(op, param, &bytes, &len)) return 0;
    if (len == 0) return 1;
    op->signature = OPENSSL_memdup(bytes, len);
    if (!op->signature) return FAIL(op->prov, REASON_MEMORY);
    op->signature_len = len;
    return 1;
}

/* What would change another algorithm's signatures, and Wave cannot do */

int refuse_digest(const operation *op, const char *name) {
    return !name || !*name || FAIL_WITH(op->prov, REASON_DIGEST, "%s was given", name);
}

static int require_no_digest(operation *op, const OSSL_PARAM *param) {
    const char *name;
    if (!OSSL_PARAM_get_utf8_string_ptr(param, &name)) return FAIL_WITH(op->prov, REASON_PARAMETER, "%s", param->key);
    return refuse_digest(op, name);
}

static int require_flag(const operation *op, const OSSL_PARAM *param, int required) {
    int flag = 0;
    if (!read_number(op, param, &flag)) return 0;
    return flag == required || FAIL_WITH(op->prov, REASON_UNSUPPORTED, "%s is %d", param->key, flag);
}

static int require_on(operation *op, const OSSL_PARAM *param) { return require_flag(op, param, 1); }

static int require_off(operation *op, const OSSL_PARAM *param) { return require_flag(op, param, 0); }

static int refuse(operation *op, const OSSL_PARAM *param) {
    return FAIL_WITH(op->prov, REASON_UNSUPPORTED, "%s", param->key);
}

/* Any other name is passed over, as OSSL_PARAM(3) asks. */
static const struct {
    const char *name;
    int (*set)(operation *op, const OSSL_PARAM *param);
} setters[] = {
    {OSSL_SIGNATURE_PARAM_DIGEST, require_no_digest},
    {PARAM_MESSAGE_ENCODING, require_on},
    {PARAM_NONCE_TYPE, require_off},
    {PARAM_INSTANCE, refuse},
    {PARAM_ADDITIONAL_RANDOM, refuse},
    {PARAM_CONTEXT_STRING, set_context},
    {PARAM_MU, set_mu},
    {PARAM_DETERMINISTIC, set_deterministic},
    {PARAM_TEST_ENTROPY, set_test_entropy},
    {PARAM_SIGNATURE, set_signature},
};

const OSSL_PARAM *settable_signature_params(void *op, void *prov) {
    (void)op;
    (void)prov;
    static const OSSL_PARAM params[] = {
        OSSL_PARAM_octet_string(PARAM_CONTEXT_STRING, NULL, 0),
        OSSL_PARAM_int(PARAM_MU, NULL),
        OSSL_PARAM_int(PARAM_DETERMINISTIC, NULL),
        OSSL_PARAM_octet_string(PARAM_TEST_ENTROPY, NULL, 0),
        OSSL_PARAM_int(PARAM_MESSAGE_ENCODING, NULL),
        OSSL_PARAM_octet_string(PARAM_SIGNATURE, NULL, 0),
        OSSL_PARAM_END,
    };
    return params;
}

int set_signature_params(void *context, const OSSL_PARAM params[]) {
    operation *op = context;
    for (size_t i = 0; i < sizeof setters / sizeof *setters; i++) {
        const OSSL_PARAM *param = OSSL_PARAM_locate_const(params, setters[i].name);
        if (!param) continue;
        if (!op->key) return FAIL(op->prov, REASON_NO_PUBLIC_KEY);
        if (!setters[i].set(op, param)) return 0;
    }
    return 1;
}

/* What can be read */

const OSSL_PARAM *gettable_signature_params(void *op, void *prov) {
    (void)op;
    (void)prov;
    static const OSSL_PARAM params[] = {
        OSSL_PARAM_octet_string(OSSL_SIGNATURE_PARAM_ALGORITHM_ID, NULL, 0),
        OSSL_PARAM_END,
    };
    return params;
}

int get_signature_params(void *context, OSSL_PARAM params[]) {
    const operation *op = context;
    OSSL_PARAM *identifier = OSSL_PARAM_locate(params, OSSL_SIGNATURE_PARAM_ALGORITHM_ID);
    if (!identifier) return 1;
    if (!op->key) return FAIL(op->prov, REASON_NO_PUBLIC_KEY);
    /* Whoever reads the identifier verifies under the empty context, so such a certificate would never verify. */
    if (op->message.context_len > 0) return FAIL(op->prov, REASON_CONTEXT_IN_CERTIFICATE);

    encoding der = encode_algorithm(op->key->set);
    int ok = der.bytes && OSSL_PARAM_set_octet_string(identifier, der.bytes, der.len);
    encoding_free(der);
    return ok;
}
