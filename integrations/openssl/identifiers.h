/* The sets' object identifiers. */
#ifndef IDENTIFIERS_H
#define IDENTIFIERS_H

#include <openssl/asn1.h>
#include <wave.h>

#include "provider.h"

/* Tells the OpenSSL that is loading the provider which name goes with each. */
int register_identifiers(const provider *prov, const OSSL_DISPATCH *core);

/* For the caller to free. NULL on failure. */
ASN1_OBJECT *new_identifier(const wave_set *set);

#endif
