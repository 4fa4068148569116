/* A digest, a fingerprint, a hint and a compact key for the keys of test.h. */
#ifndef SUPPORT_DIGESTS_H
#define SUPPORT_DIGESTS_H

#include "test.h"

typedef struct {
    const keys *k;
    uint8_t digest[WAVE_DIGEST_BYTES], fingerprint[WAVE_FINGERPRINT_BYTES], hint[WAVE1644FDH_HINT_BYTES];
    /* The compact key, from seeded(3). */
    uint8_t *key;
    size_t hint_len, key_len;
} digested;

/* Made on a set's first use, and kept. NULL for a set that has no digests. */
static inline const digested *digested_of(const wave_set *set) {
    static digested made[16];
    if (!wave_hint_bytes(set)) return NULL;
    digested *d = made;
    while (d->k && d->k->set != set) d++;
    if (d->k) return d;

    const keys *k = d->k = keys_of(wave_set_name(set));
    wave_hasher hasher;
    d->hint_len = wave_hint_bytes(set);
    d->key_len = wave_compact_key_bytes(set);
    d->key = untouched(d->key_len);
    OK(wave_hasher_init(&hasher, set, NULL, 0));
    OK(wave_hasher_update(&hasher, k->message, MESSAGE_BYTES));
    OK(wave_hasher_final(&hasher, d->digest));
    OK(wave_fingerprint(set, d->fingerprint, k->pk, k->pk_len));
    OK(wave_hint(set, d->hint, d->hint_len, k->sig, k->sig_len, d->digest, k->pk, k->pk_len));
    OK(wave_compact_key(set, d->key, d->key_len, k->pk, k->pk_len, seeded(3)));
    return d;
}

#endif
