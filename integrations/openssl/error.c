#include "error.h"

#include <stdarg.h>

#include <wave.h>

const OSSL_ITEM reason_strings[] = {
    {REASON_BAD_SIGNATURE, "the signature is malformed, or does not verify"},
    {REASON_BAD_KEY, "the key is malformed, damaged, or of another set"},
    {REASON_NO_SECRET_KEY, "there is no secret key"},
    {REASON_NO_PUBLIC_KEY, "there is no public key"},
    {REASON_NOT_A_PAIR, "the public key is not that of the secret key"},
    {REASON_KEY_IS_SET, "a key cannot be changed"},
    {REASON_DIGEST, "Wave hashes the message itself, and takes no digest"},
    {REASON_LONG_CONTEXT, "the context string is too long"},
    {REASON_LATE_CONTEXT, "the context string must be set before the message"},
    {REASON_CONTEXT_IN_CERTIFICATE, "an algorithm identifier cannot carry a context string"},
    {REASON_ROOM, "the buffer is too small"},
    {REASON_PARAMETER, "a parameter has the wrong type"},
    {REASON_CIPHER, "there is no cipher to encrypt the key with"},
    {REASON_PASSPHRASE, "there is no passphrase to encrypt the key with"},
    {REASON_RANDOM, "the random generator failed"},
    {REASON_MEMORY, "out of memory"},
    {REASON_INTERNAL, "internal error"},
    {REASON_UNSUPPORTED, "Wave does not support this parameter or value"},
    {REASON_MU_LENGTH, "with mu, the input must be a digest of 64 bytes"},
    {REASON_LATE_MU, "mu must be set before the message"},
    {REASON_CONTEXT_WITH_MU, "with mu, the context string belongs in the digest"},
    {REASON_NO_SIGNATURE, "no signature has been set"},
    {0, NULL},
};

int raise_error(const provider *prov, const char *file, int line, const char *function, reason why,
                const char *format, ...) {
    va_list details;
    va_start(details, format);
    prov->new_error(prov->handle);
    prov->set_error_debug(prov->handle, file, line, function);
    prov->vset_error(prov->handle, why, format, details);
    va_end(details);
    return 0;
}

static reason reason_of(int code) {
    switch (code) {
    case WAVE_ERR_SIGNATURE: return REASON_BAD_SIGNATURE;
    case WAVE_ERR_KEY: return REASON_BAD_KEY;
    case WAVE_ERR_ROOM: return REASON_ROOM;
    case WAVE_ERR_RNG: return REASON_RANDOM;
    case WAVE_ERR_MEMORY: return REASON_MEMORY;
    default: return REASON_INTERNAL;
    }
}

int check_code(const provider *prov, const char *file, int line, const char *function, int code) {
    if (code == WAVE_OK) return 1;
    reason why = reason_of(code);
    if (why == REASON_INTERNAL) return raise_error(prov, file, line, function, why, "%s", wave_strerror(code));
    return raise_error(prov, file, line, function, why, NULL);
}
