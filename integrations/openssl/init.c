/* The module's entry point, as in provider-base(7). */
#include <stdio.h>

#include <openssl/core_names.h>
#include <openssl/crypto.h>
#include <openssl/err.h>
#include <openssl/params.h>
#include <wave.h>

#include "error.h"
#include "identifiers.h"
#include "provider.h"

static const algorithms *algorithms_of(int operation) {
    switch (operation) {
    case OSSL_OP_KEYMGMT: return &key_managers;
    case OSSL_OP_SIGNATURE: return &signatures;
    case OSSL_OP_ENCODER: return &encoders;
    case OSSL_OP_DECODER: return &decoders;
    default: return NULL;
    }
}

static const OSSL_ALGORITHM *query_operation(void *context, int operation, int *no_cache) {
    const provider *prov = context;
    const algorithms *offered = algorithms_of(operation);
    *no_cache = 0;
    if (!offered) return NULL;
    return prov->is_before_3_4 ? offered->before_3_4 : offered->from_3_4;
}

static const OSSL_PARAM *gettable_params(void *prov) {
    (void)prov;
    static const OSSL_PARAM params[] = {
        OSSL_PARAM_utf8_ptr(OSSL_PROV_PARAM_NAME, NULL, 0),
        OSSL_PARAM_utf8_ptr(OSSL_PROV_PARAM_VERSION, NULL, 0),
        OSSL_PARAM_utf8_ptr(OSSL_PROV_PARAM_BUILDINFO, NULL, 0),
        OSSL_PARAM_int(OSSL_PROV_PARAM_STATUS, NULL),
        OSSL_PARAM_END,
    };
    return params;
}

static int answer_text(OSSL_PARAM params[], const char *name, const char *text) {
    OSSL_PARAM *param = OSSL_PARAM_locate(params, name);
    return !param || OSSL_PARAM_set_utf8_ptr(param, text);
}

static int get_params(void *prov, OSSL_PARAM params[]) {
    (void)prov;
    OSSL_PARAM *running = OSSL_PARAM_locate(params, OSSL_PROV_PARAM_STATUS);
    if (running && !OSSL_PARAM_set_int(running, 1)) return 0;
    return answer_text(params, OSSL_PROV_PARAM_NAME, "Wave signatures") &&
           answer_text(params, OSSL_PROV_PARAM_VERSION, wave_version()) &&
           answer_text(params, OSSL_PROV_PARAM_BUILDINFO, wave_backend());
}

static const OSSL_ITEM *get_reason_strings(void *prov) {
    (void)prov;
    return reason_strings;
}

static void teardown(void *context) {
    provider *prov = context;
    OSSL_LIB_CTX_free(prov->libctx);
    OPENSSL_free(prov);
}

static const OSSL_DISPATCH functions[] = {
    FUNCTION(PROVIDER_QUERY_OPERATION, query_operation),
    FUNCTION(PROVIDER_GETTABLE_PARAMS, gettable_params),
    FUNCTION(PROVIDER_GET_PARAMS, get_params),
    FUNCTION(PROVIDER_GET_REASON_STRINGS, get_reason_strings),
    FUNCTION(PROVIDER_TEARDOWN, teardown),
    {0, NULL},
};

/* Reads the version of the OpenSSL that is loading the module, and refuses another major version than that of the
 * headers. It calls nothing in libcrypto, which would then be the wrong one. */
static int check_version(provider *prov, const OSSL_DISPATCH *core) {
    OSSL_FUNC_core_get_params_fn *ask = OSSL_FUNC_core_get_params(find_function(core, OSSL_FUNC_CORE_GET_PARAMS));
    char *version = NULL;
    OSSL_PARAM params[] = {OSSL_PARAM_utf8_ptr(OSSL_PROV_PARAM_CORE_VERSION, &version, 0), OSSL_PARAM_END};
    int major, minor;
    if (!ask || !ask(prov->handle, params) || !version || sscanf(version, "%d.%d", &major, &minor) != 2) return 0;

    prov->is_before_3_4 = major == 3 && minor < 4;
    if (major == OPENSSL_VERSION_MAJOR) return 1;
    return FAIL_WITH(prov, REASON_AT_LOADING, "the wave provider was built for OpenSSL %d, and this is %s",
                     OPENSSL_VERSION_MAJOR, version);
}

__attribute__((visibility("default")))
int OSSL_provider_init(const OSSL_CORE_HANDLE *handle, const OSSL_DISPATCH *core, const OSSL_DISPATCH **out,
                       void **context) {
    provider wanted = {
        .handle = handle,
        .new_error = OSSL_FUNC_core_new_error(find_function(core, OSSL_FUNC_CORE_NEW_ERROR)),
        .set_error_debug = OSSL_FUNC_core_set_error_debug(find_function(core, OSSL_FUNC_CORE_SET_ERROR_DEBUG)),
        .vset_error = OSSL_FUNC_core_vset_error(find_function(core, OSSL_FUNC_CORE_VSET_ERROR)),
    };
    if (!wanted.new_error || !wanted.set_error_debug || !wanted.vset_error) return 0;
    if (!check_version(&wanted, core) || !register_identifiers(&wanted, core)) return 0;

    provider *prov = OPENSSL_memdup(&wanted, sizeof wanted);
    if (!prov) return 0;
    prov->libctx = OSSL_LIB_CTX_new_child(handle, core);
    if (!prov->libctx) {
        teardown(prov);
        return 0;
    }
    *out = functions;
    *context = prov;
    return 1;
}
