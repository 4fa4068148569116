#include "generation.h"

#include <string.h>

#include <openssl/core_names.h>
#include <openssl/params.h>

#include "compat.h"
#include "error.h"
#include "key.h"

typedef struct {
    const provider *prov;
    const wave_set *set;
    int selection;
    int has_seed;
    uint8_t seed[WAVE_SEED_BYTES];
} generation;

/* The properties choose among the algorithms that generating fetches, and Wave fetches none. */
const OSSL_PARAM *settable_generation_params(void *gen, void *prov) {
    (void)gen;
    (void)prov;
    static const OSSL_PARAM params[] = {
        OSSL_PARAM_octet_string(PARAM_SEED, NULL, 0),
        OSSL_PARAM_utf8_string(OSSL_PKEY_PARAM_PROPERTIES, NULL, 0),
        OSSL_PARAM_END,
    };
    return params;
}

static int take_seed(generation *gen, const OSSL_PARAM *param) {
    const void *bytes;
    size_t len;
    if (!OSSL_PARAM_get_octet_string_ptr(param, &bytes, &len) || !bytes)
        return FAIL_WITH(gen->prov, REASON_PARAMETER, PARAM_SEED);
    if (!check_seed_length(gen->prov, len)) return 0;
    memcpy(gen->seed, bytes, len);
    gen->has_seed = 1;
    return 1;
}

/* Whoever gives a size or a group expects it to decide the key, so none is passed over. */
int set_generation_params(void *context, const OSSL_PARAM params[]) {
    generation *gen = context;
    for (const OSSL_PARAM *param = params; param && param->key; param++) {
        if (strcmp(param->key, PARAM_SEED) == 0) {
            if (!take_seed(gen, param)) return 0;
        } else if (strcmp(param->key, OSSL_PKEY_PARAM_PROPERTIES) != 0) {
            return FAIL_WITH(gen->prov, REASON_UNSUPPORTED, "%s", param->key);
        }
    }
    return 1;
}

void *start_generation(const provider *prov, const wave_set *set, int selection, const OSSL_PARAM params[]) {
    generation *gen = OPENSSL_malloc(sizeof *gen);
    if (!gen) {
        FAIL(prov, REASON_MEMORY);
        return NULL;
    }
    *gen = (generation){.prov = prov, .set = set, .selection = selection};
    if (set_generation_params(gen, params)) return gen;
    end_generation(gen);
    return NULL;
}

void *generate(void *context, OSSL_CALLBACK *progress, void *argument) {
    (void)progress;
    (void)argument;
    const generation *gen = context;
    wave_key *key = key_new(gen->prov, gen->set);
    /* Parameters alone are an empty key. */
    if (!key || !(gen->selection & OSSL_KEYMGMT_SELECT_KEYPAIR)) return key;
    int filled = gen->has_seed ? key_set_seed(key, gen->seed, sizeof gen->seed) : key_generate(key);
    return key_keep_if(filled, key);
}

void end_generation(void *gen) { OPENSSL_clear_free(gen, sizeof(generation)); }
