/* Key management, as in provider-keymgmt(7). */
#ifndef KEYMGMT_H
#define KEYMGMT_H

#include "provider.h"

/* Hands the selected parts of a wave_key to the callback, as the parameters "priv" and "pub". */
OSSL_FUNC_keymgmt_export_fn export_key;

#endif
