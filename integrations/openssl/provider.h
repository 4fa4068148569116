/* What the parts of the OpenSSL provider share: its state, its sets, and its tables of algorithms.
 *
 *     init.c              the entry point                  key.c          a key, and its prepared forms
 *     keymgmt.c           OpenSSL's calls on keys          keyfile.c      the ASN.1 of key files
 *     generation.c        new keys                         identifiers.c  the sets' object identifiers
 *     signature.c         signing and verifying            message.c      from a message to its digest
 *     signature_params.c  their parameters                 random.c       generators
 *     encoder.c           writing key files; text.c, -text error.c        OpenSSL's error stack
 *     decoder.c           reading key files                compat.h       what older headers lack
 *
 * As in OpenSSL, a function that returns int gives 1 for success and 0 for failure.
 */
#ifndef PROVIDER_H
#define PROVIDER_H

#include <openssl/core.h>
#include <openssl/core_dispatch.h>

#include "sets.h"

/* One for each time that the module is loaded. */
typedef struct {
    const OSSL_CORE_HANDLE *handle;
    /* A child of the application's library context: it offers what the application's providers do. */
    OSSL_LIB_CTX *libctx;
    /* Of the OpenSSL that loaded the module, which may be newer than its headers. */
    int is_before_3_4;
    OSSL_FUNC_core_new_error_fn *new_error;
    OSSL_FUNC_core_set_error_debug_fn *set_error_debug;
    OSSL_FUNC_core_vset_error_fn *vset_error;
} provider;

/* The start of each identifier in sets.h. */
#define WAVE_ARC "1.2.840.113556.1.8000.2554.22873.34852.46569.19496.34166.1510115.6553788"

#define IDENTIFIER(name, oid) oid
#define NAME(name, oid) #name
#define NAME_AND_IDENTIFIER(name, oid) #name ":" oid

/* Expands X(name, identifier) for each set. */
#define FOR_EACH_SET(X) FOR_EACH_SET_WITH(X, IDENTIFIER)

/* The algorithms of one operation. Before OpenSSL 3.4, a set's identifier is a second name for it. Later versions
 * compare only the start of a name, 64 bytes at most, and would take all the identifiers, and so all the sets, for one. */
typedef struct {
    const OSSL_ALGORITHM *before_3_4;
    const OSSL_ALGORITHM *from_3_4;
} algorithms;

/* ROWS(name, names) gives one set's rows, each an ALGORITHM. */
#define TABLE(ROWS, NAMES) (const OSSL_ALGORITHM[]){FOR_EACH_SET_WITH(ROWS, NAMES){NULL, NULL, NULL, NULL}}
#define TABLE_BEFORE_3_4(ROWS) TABLE(ROWS, NAME_AND_IDENTIFIER)
#define TABLE_FROM_3_4(ROWS) TABLE(ROWS, NAME)
#define ALGORITHM(names, properties, functions) {names, "provider=wave" properties, functions, NULL}

/* A row of an OSSL_DISPATCH table. */
#define FUNCTION(id, function) {OSSL_FUNC_##id, (void (*)(void))(function)}

/* The row of the core's table with this number. A missing one gives the last row, whose function is NULL. */
static inline const OSSL_DISPATCH *find_function(const OSSL_DISPATCH *core, int id) {
    while (core->function_id != 0 && core->function_id != id) core++;
    return core;
}

extern const algorithms key_managers;
extern const algorithms signatures;
extern const algorithms encoders;
extern const algorithms decoders;

#endif
