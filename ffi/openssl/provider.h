/* What the parts of the OpenSSL provider share: its state, its sets, and its tables of algorithms.
 *
 *     init.c        the entry point                    key.c      a key, and its prepared forms
 *     keymgmt.c     OpenSSL's calls on keys            keyfile.c  the ASN.1 of key files
 *     signature.c   signing and verifying              random.c   OpenSSL's generator
 *     encoder.c     writing key files; text.c, -text   error.c    OpenSSL's error stack
 *     decoder.c     reading key files
 *
 * As in OpenSSL, a function that returns int gives 1 for success and 0 for failure.
 */
#ifndef PROVIDER_H
#define PROVIDER_H

#include <openssl/core.h>
#include <openssl/core_dispatch.h>

/* One for each time that the module is loaded. There is no global state. */
typedef struct {
    const OSSL_CORE_HANDLE *handle;
    /* A child of the application's library context: it offers what the application's providers do. */
    OSSL_LIB_CTX *libctx;
    OSSL_FUNC_core_new_error_fn *new_error;
    OSSL_FUNC_core_set_error_debug_fn *set_error_debug;
    OSSL_FUNC_core_vset_error_fn *vset_error;
} provider;

/* Expands X(name, identifier) for each set. The last arc is 1 plus the set's index in wave_set_by_index. */
#define WAVE_ARC "1.2.840.113556.1.8000.2554.22873.34852.46569.19496.34166.1510115.6553788"
#define FOR_EACH_SET(X)           \
    X(wave822fdh, WAVE_ARC ".4")  \
    X(wave1249fdh, WAVE_ARC ".5") \
    X(wave1644fdh, WAVE_ARC ".6")

/* A row of an OSSL_ALGORITHM table. */
#define ALGORITHM(name, oid, properties, functions) {#name ":" oid, "provider=wave" properties, functions, NULL}

/* A row of an OSSL_DISPATCH table. */
#define FUNCTION(id, function) {OSSL_FUNC_##id, (void (*)(void))(function)}

extern const OSSL_ALGORITHM key_managers[];
extern const OSSL_ALGORITHM signatures[];
extern const OSSL_ALGORITHM encoders[];
extern const OSSL_ALGORITHM decoders[];

#endif
