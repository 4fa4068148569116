/* What a compact key must refuse: wrong hints, and damage to the key, before and while it is in use. */
#include "../support/digests.h"
#include "../support/guard.h"

static const wave_set *set;
static const keys *k;
static const digested *d;

static int with_hint(const wave_compact *compact, const uint8_t *hint, size_t len) {
    return wave_compact_verify(compact, k->sig, k->sig_len, hint, len, d->digest);
}

static void a_wrong_hint_is_refused(void) {
    wave_compact compact;
    uint8_t hint[WAVE822FDH_HINT_BYTES + 1] = {0};
    OK(wave_compact_init(&compact, set, d->key, d->key_len));
    memcpy(hint, d->hint, d->hint_len);
    for (size_t len = 0; len <= sizeof hint; len++)
        CHECK(with_hint(&compact, hint, len) == (len == d->hint_len ? WAVE_OK : WAVE_ERR_SIGNATURE));
    for (size_t at = 0; at < d->hint_len; at++) {
        /* Negating a trit keeps the weight, so that only the secret test can refuse it. */
        const int wrong[] = {hint[at] + (hint[at] % 3 == 2 ? -1 : 1), 243 + hint[at] % 13};
        for (size_t i = 0; i < COUNT_OF(wrong); i++) {
            hint[at] = (uint8_t)wrong[i];
            CHECK(with_hint(&compact, hint, d->hint_len) == WAVE_ERR_SIGNATURE);
        }
        hint[at] = d->hint[at];
    }
}

static void a_damaged_erased_or_foreign_key_is_refused(void) {
    wave_compact compact, erased;
    uint8_t *key = guarded(d->key, d->key_len, GUARD_AFTER);
    size_t step = getenv("WAVE_TEST_THOROUGH") ? 1 : 13;
    for (size_t at = 0; at < d->key_len; at++) {
        int is_near_an_end = at < 64 || d->key_len - at < 64;
        if (!is_near_an_end && at % step) continue;
        key[at] ^= (uint8_t)(1 << at % 8);
        CHECK(wave_compact_init(&compact, set, key, d->key_len) == WAVE_ERR_KEY);
        key[at] = d->key[at];
    }
    OK(wave_compact_init(&erased, set, key, d->key_len));
    OK(with_hint(&erased, d->hint, d->hint_len));
    for (int fill = 0; fill <= 0xff; fill += 0xff) {
        memset(key, fill, d->key_len);
        CHECK(wave_compact_init(&compact, set, key, d->key_len) == WAVE_ERR_KEY);
        CHECK(with_hint(&erased, d->hint, d->hint_len) != WAVE_OK);
    }
    const uint8_t *foreign = digested_of(wave_set_by_name("wavepaper"))->key;
    CHECK(wave_compact_init(&compact, set, foreign, d->key_len) == WAVE_ERR_KEY);
    OK(wave_compact_key(set, key, d->key_len, keys_of("wave822")->pk, k->pk_len, NULL));
    OK(wave_compact_init(&compact, set, key, d->key_len));
    CHECK(with_hint(&compact, d->hint, d->hint_len) == WAVE_ERR_SIGNATURE);
}

/* Overwrites a range of a key that is in use, and then restores it. Another digest must be refused. So must the
 * signed one, unless all that changed lies between two of the words that each call reads again. */
static void overwrite(const digested *e, const wave_compact *compact, uint8_t *key, size_t start, size_t end,
                      int fill) {
    enum { UNSAMPLED_BYTES = 248 };
    size_t first = start;
    size_t last = end;
    memset(key + start, fill, end - start);
    while (first < last && key[first] == e->key[first]) first++;
    while (first < last && key[last - 1] == e->key[last - 1]) last--;

    uint8_t other[WAVE_DIGEST_BYTES];
    memcpy(other, e->digest, sizeof other);
    other[(start + end) % sizeof other] ^= (uint8_t)(1 + fill % 255);
    const uint8_t *sig = e->k->sig;
    size_t sig_len = e->k->sig_len;
    CHECK(wave_compact_verify(compact, sig, sig_len, e->hint, e->hint_len, other) == WAVE_ERR_SIGNATURE);
    if (last - first > UNSAMPLED_BYTES)
        CHECK(wave_compact_verify(compact, sig, sig_len, e->hint, e->hint_len, e->digest) == WAVE_ERR_SIGNATURE);
    memcpy(key + start, e->key + start, end - start);
}

static void overwrite_ranges(const char *name, size_t columns, size_t trits) {
    const digested *e = digested_of(wave_set_by_name(name));
    size_t len = e->key_len;
    uint8_t *key = guarded(e->key, len, GUARD_AFTER);
    wave_compact compact;
    OK(wave_compact_init(&compact, e->k->set, key, len));

    /* The edges of the parts, from docs/formats.md. */
    size_t plane = 32 * ((trits + 255) / 256);
    size_t matrix = 32;
    size_t tau = matrix + columns * 2 * plane;
    size_t check = len - 16;
    const size_t edges[] = {0, matrix, matrix + plane, matrix + 2 * plane, matrix + 4 * plane, tau - 2 * plane,
                            tau, (tau + check) / 2, check, len};
    int is_thorough = e == d || getenv("WAVE_TEST_THOROUGH");
    for (int fill = 0; fill <= 0xff; fill += is_thorough ? 1 : 0x55)
        for (size_t i = 0; i < COUNT_OF(edges); i++)
            for (size_t j = i + 1; j < COUNT_OF(edges); j++) overwrite(e, &compact, key, edges[i], edges[j], fill);

    /* Ranges of every order of size, anywhere, and from there to the end. */
    const wave_rng *rng = seeded(4);
    for (int round = 0; round < (is_thorough ? 2048 : 256); round++) {
        uint32_t random[2];
        OK(rng->fill(rng->state, (uint8_t *)random, sizeof random));
        size_t start = random[0] % len;
        size_t size = 1 + random[1] % (1u << round % 19);
        overwrite(e, &compact, key, start, size < len - start ? start + size : len, round % 256);
        overwrite(e, &compact, key, start, len, round % 2 * 0xff);
    }

    /* One bit of the heading, of τ or of the check is enough. */
    for (size_t at = 0; at < len; at = at + 1 == matrix ? tau : at + 1) {
        key[at] ^= (uint8_t)(1 << at % 8);
        CHECK(wave_compact_verify(&compact, e->k->sig, e->k->sig_len, e->hint, e->hint_len, e->digest) != WAVE_OK);
        key[at] = e->key[at];
    }
    OK(wave_compact_verify(&compact, e->k->sig, e->k->sig_len, e->hint, e->hint_len, e->digest));
}

static void a_key_that_is_overwritten_in_use_fails_closed(void) {
    overwrite_ranges("wave822fdh", 81, 4288);
    overwrite_ranges("wave1249fdh", 122, 6272);
    overwrite_ranges("wave1644fdh", 162, 8256);
    overwrite_ranges("wavepaper", 81, 5747);
}

int main(void) {
    set = wave_set_by_name("wave822fdh");
    d = digested_of(set);
    k = d->k;
    RUN(a_wrong_hint_is_refused);
    RUN(a_damaged_erased_or_foreign_key_is_refused);
    RUN(a_key_that_is_overwritten_in_use_fails_closed);
    return report();
}
