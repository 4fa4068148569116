/* Generated: change ffi/headers/src/pqclean.rs, and run `make headers`. */

#include <pqclean/wave822/api.h>
#include <pqclean/wave1249/api.h>
#include <pqclean/wave1644/api.h>
#include <pqclean/wave822fdh/api.h>
#include <pqclean/wave1249fdh/api.h>
#include <pqclean/wave1644fdh/api.h>
#include <pqclean/wavepaper/api.h>

/* Each set's namespace and name, and the trits and the bytes of salt in its signatures. */
#define EACH_SET(X) \
    X(PQCLEAN_WAVE822_CLEAN, wave822, 4288, 32) \
    X(PQCLEAN_WAVE1249_CLEAN, wave1249, 6272, 48) \
    X(PQCLEAN_WAVE1644_CLEAN, wave1644, 8256, 64) \
    X(PQCLEAN_WAVE822FDH_CLEAN, wave822fdh, 4288, 32) \
    X(PQCLEAN_WAVE1249FDH_CLEAN, wave1249fdh, 6272, 48) \
    X(PQCLEAN_WAVE1644FDH_CLEAN, wave1644fdh, 8256, 64) \
    X(PQCLEAN_WAVEPAPER_CLEAN, wavepaper, 5747, 32)

#define EACH_SET_WITH_CONTEXTS(X) \
    X(PQCLEAN_WAVE822FDH_CLEAN, wave822fdh) \
    X(PQCLEAN_WAVE1249FDH_CLEAN, wave1249fdh) \
    X(PQCLEAN_WAVE1644FDH_CLEAN, wave1644fdh) \
    X(PQCLEAN_WAVEPAPER_CLEAN, wavepaper)

enum { MAX_SIGNATURE_BYTES = 1644 };

/* For any next eight bits of a signature, the length of the codeword that they start with. */
static const uint8_t CODEWORD_BITS[256] = {
    4, 3, 6, 3, 4, 3, 6, 3, 4, 3, 6, 3, 4, 3, 5, 3, 4, 3, 6, 3, 4, 3, 8, 3, 4, 3, 6, 3, 4, 3, 5, 3,
    4, 3, 6, 3, 4, 3, 6, 3, 4, 3, 6, 3, 4, 3, 5, 3, 4, 3, 6, 3, 4, 3, 8, 3, 4, 3, 6, 3, 4, 3, 5, 3,
    4, 3, 6, 3, 4, 3, 6, 3, 4, 3, 6, 3, 4, 3, 5, 3, 4, 3, 6, 3, 4, 3, 8, 3, 4, 3, 6, 3, 4, 3, 5, 3,
    4, 3, 6, 3, 4, 3, 6, 3, 4, 3, 6, 3, 4, 3, 5, 3, 4, 3, 6, 3, 4, 3, 7, 3, 4, 3, 6, 3, 4, 3, 5, 3,
    4, 3, 6, 3, 4, 3, 6, 3, 4, 3, 6, 3, 4, 3, 5, 3, 4, 3, 6, 3, 4, 3, 8, 3, 4, 3, 6, 3, 4, 3, 5, 3,
    4, 3, 6, 3, 4, 3, 6, 3, 4, 3, 6, 3, 4, 3, 5, 3, 4, 3, 6, 3, 4, 3, 8, 3, 4, 3, 6, 3, 4, 3, 5, 3,
    4, 3, 6, 3, 4, 3, 6, 3, 4, 3, 6, 3, 4, 3, 5, 3, 4, 3, 6, 3, 4, 3, 8, 3, 4, 3, 6, 3, 4, 3, 5, 3,
    4, 3, 6, 3, 4, 3, 6, 3, 4, 3, 6, 3, 4, 3, 5, 3, 4, 3, 6, 3, 4, 3, 7, 3, 4, 3, 6, 3, 4, 3, 5, 3,
};
