/* New keys, as in provider-keymgmt(7). */
#ifndef GENERATION_H
#define GENERATION_H

#include <wave.h>

#include "provider.h"

void *start_generation(const provider *prov, const wave_set *set, int selection, const OSSL_PARAM params[]);
OSSL_FUNC_keymgmt_gen_settable_params_fn settable_generation_params;
OSSL_FUNC_keymgmt_gen_set_params_fn set_generation_params;
OSSL_FUNC_keymgmt_gen_fn generate;
OSSL_FUNC_keymgmt_gen_cleanup_fn end_generation;

#endif
