#include "generation.h"

#include <string.h>

#include <openssl/core_names.h>
#include <openssl/params.h>

#include "error.h"
#include "key.h"

typedef struct {
    const provider *prov;
    const wave_set *set;
    int selection;
} generation;

/* The properties choose among the algorithms that generating fetches, and Wave fetches none. */
const OSSL_PARAM *settable_generation_params(void *gen, void *prov) {
    (void)gen;
    (void)prov;
    static const OSSL_PARAM params[] = {OSSL_PARAM_utf8_string(OSSL_PKEY_PARAM_PROPERTIES, NULL, 0), OSSL_PARAM_END};
    return params;
}

/* Whoever gives a seed, a size or a group expects it to decide the key, so none is passed over. */
int set_generation_params(void *context, const OSSL_PARAM params[]) {
    const generation *gen = context;
    for (const OSSL_PARAM *param = params; param && param->key; param++)
        if (strcmp(param->key, OSSL_PKEY_PARAM_PROPERTIES) != 0)
            return FAIL_WITH(gen->prov, REASON_UNSUPPORTED, "%s", param->key);
    return 1;
}

void *start_generation(const provider *prov, const wave_set *set, int selection, const OSSL_PARAM params[]) {
    generation wanted = {.prov = prov, .set = set, .selection = selection};
    if (!set_generation_params(&wanted, params)) return NULL;
    generation *gen = OPENSSL_memdup(&wanted, sizeof wanted);
    if (!gen) FAIL(prov, REASON_MEMORY);
    return gen;
}

void *generate(void *context, OSSL_CALLBACK *progress, void *argument) {
    (void)progress;
    (void)argument;
    const generation *gen = context;
    wave_key *key = key_new(gen->prov, gen->set);
    /* Parameters alone are an empty key. */
    if (!key || !(gen->selection & OSSL_KEYMGMT_SELECT_KEYPAIR)) return key;
    return key_keep_if(key_generate(key), key);
}

void end_generation(void *gen) { OPENSSL_free(gen); }
