/* Generated: change tools/headers/src/lists.rs, and run `make headers`. */

/* Expands X(name, TEXT(name, identifier)) for each set. The last arc is 1 plus the set's index in wave_set_by_index. */
#define FOR_EACH_SET_WITH(X, TEXT) \
    X(wave822fdh, TEXT(wave822fdh, WAVE_ARC ".4")) \
    X(wave1249fdh, TEXT(wave1249fdh, WAVE_ARC ".5")) \
    X(wave1644fdh, TEXT(wave1644fdh, WAVE_ARC ".6"))

/* The verification that prepares a public key. cli/src/preparing.rs has the reason. */
enum { PREPARE_FROM = 16 };
