/* Puts the provider's reasons on OpenSSL's error stack. */
#ifndef ERROR_H
#define ERROR_H

#include <openssl/err.h>

#include "provider.h"

/* Programs see these numbers, so a new reason goes at the end. */
typedef enum {
    REASON_BAD_SIGNATURE = 1,
    REASON_BAD_KEY,
    REASON_NO_SECRET_KEY,
    REASON_NO_PUBLIC_KEY,
    REASON_NOT_A_PAIR,
    REASON_KEY_IS_SET,
    REASON_DIGEST,
    REASON_LONG_CONTEXT,
    REASON_LATE_CONTEXT,
    REASON_CONTEXT_IN_CERTIFICATE,
    REASON_ROOM,
    REASON_PARAMETER,
    REASON_CIPHER,
    REASON_PASSPHRASE,
    REASON_RANDOM,
    REASON_MEMORY,
    REASON_INTERNAL,
    REASON_UNSUPPORTED,
    REASON_MU_LENGTH,
    REASON_LATE_MU,
    REASON_CONTEXT_WITH_MU,
    REASON_NO_SIGNATURE,
} reason;

/* While the provider loads, OpenSSL does not have those yet, so this is one of its own. */
#define REASON_AT_LOADING ((reason)ERR_R_UNSUPPORTED)

extern const OSSL_ITEM reason_strings[];

/* Each raises an error and is 0, so that a function can end with `return FAIL(...)`. */
#define FAIL(prov, why) raise_error(prov, __FILE__, __LINE__, __func__, why, NULL)
#define FAIL_WITH(prov, why, ...) raise_error(prov, __FILE__, __LINE__, __func__, why, __VA_ARGS__)

/* 1 if a call to libwave gave WAVE_OK. Otherwise it raises the code's reason, and is 0. */
#define SUCCEEDS(prov, call) check_code(prov, __FILE__, __LINE__, __func__, call)

int raise_error(const provider *prov, const char *file, int line, const char *function, reason why,
                const char *format, ...) __attribute__((format(printf, 6, 7)));
int check_code(const provider *prov, const char *file, int line, const char *function, int code);

#endif
