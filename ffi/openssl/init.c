/* The module's entry point, as in provider-base(7). */
#include <openssl/core_names.h>
#include <openssl/crypto.h>
#include <openssl/params.h>
#include <wave.h>

#include "error.h"
#include "provider.h"

static const OSSL_ALGORITHM *query_operation(void *prov, int operation, int *no_cache) {
    (void)prov;
    *no_cache = 0;
    switch (operation) {
    case OSSL_OP_KEYMGMT: return key_managers;
    case OSSL_OP_SIGNATURE: return signatures;
    case OSSL_OP_ENCODER: return encoders;
    case OSSL_OP_DECODER: return decoders;
    default: return NULL;
    }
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

/* The row of the core's table with this number. A missing one gives the last row, whose function is NULL. */
static const OSSL_DISPATCH *find(const OSSL_DISPATCH *core, int id) {
    while (core->function_id != 0 && core->function_id != id) core++;
    return core;
}

/* Certificates find an algorithm by its identifier, which stands for both the key and the signature, with no
 * digest. The table is the process's, and registering again does no harm. */
static int register_identifier(const OSSL_CORE_HANDLE *handle, const OSSL_DISPATCH *core, const char *name,
                               const char *oid) {
    OSSL_FUNC_core_obj_create_fn *create = OSSL_FUNC_core_obj_create(find(core, OSSL_FUNC_CORE_OBJ_CREATE));
    OSSL_FUNC_core_obj_add_sigid_fn *add_signature =
        OSSL_FUNC_core_obj_add_sigid(find(core, OSSL_FUNC_CORE_OBJ_ADD_SIGID));
    return create && add_signature && create(handle, oid, name, name) && add_signature(handle, name, "", name);
}

__attribute__((visibility("default")))
int OSSL_provider_init(const OSSL_CORE_HANDLE *handle, const OSSL_DISPATCH *core, const OSSL_DISPATCH **out,
                       void **context) {
#define REGISTER(name, oid) if (!register_identifier(handle, core, #name, oid)) return 0;
    FOR_EACH_SET(REGISTER)

    provider *prov = OPENSSL_malloc(sizeof *prov);
    if (!prov) return 0;
    *prov = (provider){
        .handle = handle,
        .libctx = OSSL_LIB_CTX_new_child(handle, core),
        .new_error = OSSL_FUNC_core_new_error(find(core, OSSL_FUNC_CORE_NEW_ERROR)),
        .set_error_debug = OSSL_FUNC_core_set_error_debug(find(core, OSSL_FUNC_CORE_SET_ERROR_DEBUG)),
        .vset_error = OSSL_FUNC_core_vset_error(find(core, OSSL_FUNC_CORE_VSET_ERROR)),
    };
    if (!prov->libctx || !prov->new_error || !prov->set_error_debug || !prov->vset_error) {
        teardown(prov);
        return 0;
    }
    *out = functions;
    *context = prov;
    return 1;
}
