/* Generated: change tools/headers/src/lists.rs, and run `make headers`. */

enum { SET_COUNT = 7 };

#define EACH_SET_NAME(X) \
    X(WAVE822) \
    X(WAVE1249) \
    X(WAVE1644) \
    X(WAVE822FDH) \
    X(WAVE1249FDH) \
    X(WAVE1644FDH) \
    X(WAVEPAPER)

#define EACH_SET_NAME_WITH_DIGESTS(X) \
    X(WAVE822FDH) \
    X(WAVE1249FDH) \
    X(WAVE1644FDH) \
    X(WAVEPAPER)
