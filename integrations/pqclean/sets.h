/* Generated: change tools/headers/src/pqclean.rs, and run `make headers`. */

#include <pqclean/wave822/api.h>
#include <pqclean/wave1249/api.h>
#include <pqclean/wave1644/api.h>
#include <pqclean/wave822fdh/api.h>
#include <pqclean/wave1249fdh/api.h>
#include <pqclean/wave1644fdh/api.h>
#include <pqclean/wavepaper/api.h>

/* Each set's namespace and name. */
#define EACH_SET(X) \
    X(PQCLEAN_WAVE822_CLEAN, wave822) \
    X(PQCLEAN_WAVE1249_CLEAN, wave1249) \
    X(PQCLEAN_WAVE1644_CLEAN, wave1644) \
    X(PQCLEAN_WAVE822FDH_CLEAN, wave822fdh) \
    X(PQCLEAN_WAVE1249FDH_CLEAN, wave1249fdh) \
    X(PQCLEAN_WAVE1644FDH_CLEAN, wave1644fdh) \
    X(PQCLEAN_WAVEPAPER_CLEAN, wavepaper)

#define EACH_SET_WITH_CONTEXTS(X) \
    X(PQCLEAN_WAVE822FDH_CLEAN, wave822fdh) \
    X(PQCLEAN_WAVE1249FDH_CLEAN, wave1249fdh) \
    X(PQCLEAN_WAVE1644FDH_CLEAN, wave1644fdh) \
    X(PQCLEAN_WAVEPAPER_CLEAN, wavepaper)

enum { MAX_SIGNATURE_BYTES = 1644 };
