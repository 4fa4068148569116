/* Each operation of the library in one shape, for tests that try the same thing on all of them. */
#ifndef SUPPORT_CALLS_H
#define SUPPORT_CALLS_H

#include "test.h"

/* Those before VERIFY handle secrets. */
typedef enum {
    KEYPAIR,
    PUBLIC_KEY,
    SIGN,
    SIGNER_NEW,
    SIGNER_SIGN,
    VERIFY,
    VERIFIER_NEW,
    VERIFIER_VERIFY,
    CALLS
} call_id;

/* Runs an operation so that it gives what `k` holds, and requires that it does, or that it fails and
 * leaves its outputs alone. It allocates nothing of its own. */
int call(call_id id, const keys *k);

#endif
