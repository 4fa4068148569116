/* Seeds, digests, streamed keys and compact keys: their results, and their misuse. */
#include "../support/digests.h"
#include "../support/guard.h"
#include "../support/sets.h"

/* The set that is misused, and what belongs to it. */
static const wave_set *set;
static const keys *k;
static const digested *d;
static uint8_t state[WAVE1644FDH_STREAM_BYTES];

static int streamed(const keys *c, const uint8_t *digest, const uint8_t *fingerprint, size_t piece) {
    static uint8_t *end;
    if (!end) end = guarded(NULL, sizeof state, GUARD_AFTER) + sizeof state;
    size_t len = wave_stream_bytes(c->set);
    OK(wave_stream_init(end - len, len, c->set, c->sig, c->sig_len, digest, fingerprint));
    for (size_t at = 0; at < c->pk_len; at += piece) {
        size_t size = c->pk_len - at < piece ? c->pk_len - at : piece;
        int expected = at + size > wave_public_key_bytes(c->set) ? WAVE_ERR_LENGTH : WAVE_OK;
        CHECK(wave_stream_update(end - len, c->pk + at, size) == expected);
    }
    return wave_stream_final(end - len);
}

static int start(void *at) {
    return wave_stream_init(at, WAVE822FDH_STREAM_BYTES, set, k->sig, k->sig_len, d->digest, NULL);
}

static int with_hint(const wave_compact *compact, const uint8_t *hint, size_t len) {
    return wave_compact_verify(compact, k->sig, k->sig_len, hint, len, d->digest);
}

#define CHECK_SIZES(NAME)                                                                                    \
    CHECK(wave_stream_bytes(wave_set_by_name(#NAME)) == NAME##_STREAM_BYTES &&                               \
          wave_hint_bytes(wave_set_by_name(#NAME)) == NAME##_HINT_BYTES &&                                   \
          wave_compact_key_bytes(wave_set_by_name(#NAME)) == NAME##_COMPACT_KEY_BYTES);

static void the_macros_give_the_sizes(void) {
    EACH_SET_NAME_WITH_DIGESTS(CHECK_SIZES)
    CHECK(!wave_stream_bytes(NULL) && !wave_hint_bytes(NULL) && !wave_compact_key_bytes(NULL));
}

static void every_set_with_digests_verifies_in_every_way(void) {
    for (size_t i = 0; wave_set_by_index(i); i++) {
        const digested *e = digested_of(wave_set_by_index(i));
        if (!e) continue;
        const keys *c = e->k;
        uint8_t sig[MAX_SIGNATURE], digest[WAVE_DIGEST_BYTES];
        size_t len = sizeof sig;
        OK(wave_signer_sign_digest(c->signer, sig, &len, e->digest, seeded(2)));
        CHECK(len == c->sig_len && !memcmp(sig, c->sig, len));

        wave_compact *compact = (wave_compact *)guarded(NULL, sizeof *compact, GUARD_AFTER);
        uint8_t *key = guarded(e->key, e->key_len, GUARD_BEFORE);
        CHECK(mprotect(key, e->key_len, PROT_READ) == 0);
        OK(wave_compact_init(compact, c->set, key, e->key_len));
        const uint8_t *hint = guarded(e->hint, e->hint_len, GUARD_AFTER);
        memcpy(digest, e->digest, sizeof digest);
        const uint8_t *guarded_sig = guarded(sig, len, GUARD_AFTER);
        for (int changed = 0; changed < 2; changed++) {
            digest[63] ^= (uint8_t)changed;
            int code = changed ? WAVE_ERR_SIGNATURE : WAVE_OK;
            CHECK(wave_verify_digest(c->set, sig, len, digest, c->pk, c->pk_len) == code);
            CHECK(wave_verifier_verify_digest(c->verifier, sig, len, digest) == code);
            CHECK(streamed(c, digest, e->fingerprint, 65536) == code);
            CHECK(wave_compact_verify(compact, guarded_sig, len, hint, e->hint_len, digest) == code);
        }
    }
}

static void round_1_has_seeds_and_fingerprints_but_no_digests(void) {
    const keys *c = keys_of("wave822");
    uint8_t *pk = untouched(c->pk_len), *sk = untouched(c->sk_len), prints[2][WAVE_FINGERPRINT_BYTES];
    for (int i = 0; i < 2; i++) {
        /* The second time, the seed lies in the output. */
        const uint8_t *seed = i ? memcpy(sk, d->digest, 32) : d->digest;
        OK(wave_keypair_from_seed(c->set, pk, c->pk_len, sk, c->sk_len, seed));
        OK(wave_fingerprint(c->set, prints[i], pk, c->pk_len));
    }
    CHECK(!memcmp(prints[0], prints[1], sizeof *prints));
    CHECK(wave_keypair_from_seed(c->set, pk, c->pk_len, sk, c->sk_len, NULL) == WAVE_ERR_NULL);
    free(pk);
    free(sk);

    size_t len = sizeof state;
    const int codes[] = {
        wave_hasher_init(&(wave_hasher){{0}}, c->set, NULL, 0),
        wave_signer_sign_digest(c->signer, state, &len, d->digest, NULL),
        wave_verifier_verify_digest(c->verifier, c->sig, c->sig_len, d->digest),
        wave_verify_digest(c->set, c->sig, c->sig_len, d->digest, c->pk, c->pk_len),
        wave_stream_init(state, sizeof state, c->set, c->sig, c->sig_len, d->digest, NULL),
        wave_hint(c->set, state, d->hint_len, c->sig, c->sig_len, d->digest, c->pk, c->pk_len),
        wave_compact_key(c->set, state, 0, c->pk, c->pk_len, NULL),
        wave_compact_init(&(wave_compact){{0}}, c->set, d->key, d->key_len),
    };
    for (size_t i = 0; i < COUNT_OF(codes); i++) CHECK(codes[i] == WAVE_ERR_UNSUPPORTED);
    CHECK(!len && !wave_stream_bytes(c->set) && !wave_hint_bytes(c->set) && !wave_compact_key_bytes(c->set));
}

static void pieces_may_have_any_size(void) {
    static const size_t sizes[] = {1, 7, 136, 857, 859, 1000};
    uint8_t sig[MAX_SIGNATURE];
    size_t len = sizeof sig;
    OK(wave_signer_sign(k->signer, sig, &len, k->pk, 1000, k->message, 5, seeded(2)));
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        uint8_t bytes[1 + sizeof(wave_hasher)];
        wave_hasher *hasher = (wave_hasher *)(bytes + 1);
        OK(wave_hasher_init(hasher, set, k->message, 5));
        for (size_t at = 0; at < 1000; at += sizes[i]) {
            size_t size = 1000 - at < sizes[i] ? 1000 - at : sizes[i];
            OK(wave_hasher_update(hasher, k->pk + at, size));
        }
        OK(wave_hasher_update(hasher, NULL, 0));
        OK(wave_hasher_final(hasher, bytes + 2));
        OK(wave_verifier_verify_digest(k->verifier, sig, len, bytes + 2));
        OK(streamed(k, d->digest, i % 2 ? d->fingerprint : NULL, sizes[i]));
    }
}

static void a_stream_gives_the_verdict_of_the_whole_key(void) {
    enum { GOOD, CHANGED, CUT, OVERLONG, MALFORMED, FAULTS };
    uint8_t *pk = untouched(k->pk_len + 1), hint[WAVE822FDH_HINT_BYTES];
    for (int key = GOOD; key < FAULTS; key++)
        for (int sig = GOOD; sig < FAULTS; sig++) {
            keys c = *k;
            c.pk = memcpy(pk, k->pk, k->pk_len);
            if (key == CUT) c.pk_len--;
            if (key == OVERLONG) c.pk_len++;
            if (key == CHANGED) memset(pk, 0, 100000);
            if (key == MALFORMED) pk[k->pk_len / 2] = 243;
            if (sig == CUT) c.sig_len--;
            if (sig == OVERLONG) c.sig_len++;
            if (sig == CHANGED) c.sig[c.sig_len - 1] ^= 1;
            if (sig == MALFORMED) memset(c.sig, 0xff, c.sig_len);
            int code = wave_verify_digest(set, c.sig, c.sig_len, d->digest, pk, c.pk_len);
            CHECK((code == WAVE_OK) == (key == GOOD && sig == GOOD));
            CHECK(streamed(&c, d->digest, NULL, 4099) == code);
            int pinned_code = key == CHANGED || key == MALFORMED ? WAVE_ERR_KEY : code;
            CHECK(streamed(&c, d->digest, d->fingerprint, 4099) == pinned_code);
            memset(hint, UNTOUCHED, sizeof hint);
            CHECK(wave_hint(set, hint, sizeof hint, c.sig, c.sig_len, d->digest, pk, c.pk_len) == code);
            CHECK(code == WAVE_OK || is_untouched(hint, sizeof hint));
        }
    free(pk);
}

static void a_state_that_is_not_running_gives_an_error(void) {
    wave_hasher hasher;
    wave_compact compact;
    uint8_t digest[WAVE_DIGEST_BYTES];
    enum { ZEROS, NEVER_STARTED, FINISHED, FAILED, BADLY_RESTARTED, ENDS };
    for (int end = ZEROS; end < ENDS; end++) {
        int fill = end == ZEROS ? 0 : UNTOUCHED;
        memset(&hasher, fill, sizeof hasher);
        memset(&compact, fill, sizeof compact);
        memset(state, fill, sizeof state);
        if (end >= FINISHED) {
            OK(wave_hasher_init(&hasher, set, NULL, 0));
            OK(start(state));
            OK(wave_stream_update(state, k->pk, k->pk_len));
        }
        if (end == FINISHED) {
            OK(wave_hasher_final(&hasher, digest));
            OK(wave_stream_final(state));
        }
        if (end == FAILED) {
            CHECK(wave_hasher_update(&hasher, NULL, 1) == WAVE_ERR_NULL);
            CHECK(wave_stream_update(state, NULL, 1) == WAVE_ERR_NULL);
        }
        if (end == BADLY_RESTARTED) {
            CHECK(wave_hasher_init(&hasher, set, k->pk, 256) == WAVE_ERR_CONTEXT);
            CHECK(wave_stream_init(state, wave_stream_bytes(set) - 1, set, k->sig, k->sig_len, d->digest,
                                   NULL) == WAVE_ERR_LENGTH);
            OK(wave_compact_init(&compact, set, d->key, d->key_len));
            CHECK(wave_compact_init(&compact, set, d->key, d->key_len - 1) == WAVE_ERR_LENGTH);
        }
        CHECK(wave_hasher_update(&hasher, k->pk, 1) == WAVE_ERR_STATE);
        CHECK(wave_hasher_final(&hasher, digest) == WAVE_ERR_STATE);
        CHECK(wave_stream_update(state, k->pk, 1) == WAVE_ERR_STATE);
        CHECK(wave_stream_final(state) == WAVE_ERR_STATE);
        CHECK(with_hint(&compact, d->hint, d->hint_len) == WAVE_ERR_STATE);
    }
}

static void a_state_that_is_too_short_is_left_alone(void) {
    memset(state, UNTOUCHED, sizeof state);
    CHECK(wave_stream_init(state, 100, set, k->sig, k->sig_len, d->digest, NULL) == WAVE_ERR_LENGTH);
    for (size_t i = 0; i < sizeof state; i++) CHECK(state[i] == UNTOUCHED);
    CHECK(wave_stream_init(NULL, 100, set, k->sig, k->sig_len, d->digest, NULL) == WAVE_ERR_NULL);
}

static void nulls_and_overlaps_are_handled(void) {
    wave_compact compact;
    OK(wave_compact_init(&compact, set, d->key, d->key_len));
    const int codes[] = {
        wave_hasher_init(NULL, set, NULL, 0),
        wave_hasher_update(NULL, NULL, 0),
        wave_hasher_final(NULL, state),
        wave_signer_sign_digest(k->signer, state, &(size_t){sizeof state}, NULL, NULL),
        wave_verifier_verify_digest(k->verifier, k->sig, k->sig_len, NULL),
        wave_verify_digest(set, k->sig, k->sig_len, NULL, k->pk, k->pk_len),
        start(NULL),
        wave_stream_update(NULL, NULL, 0),
        wave_stream_final(NULL),
        wave_stream_init(state, sizeof state, set, k->sig, k->sig_len, NULL, NULL),
        wave_fingerprint(set, NULL, k->pk, k->pk_len),
        wave_hint(set, NULL, d->hint_len, k->sig, k->sig_len, d->digest, k->pk, k->pk_len),
        wave_compact_key(set, NULL, d->key_len, k->pk, k->pk_len, NULL),
        wave_compact_init(NULL, set, d->key, d->key_len),
        with_hint(NULL, d->hint, d->hint_len),
        with_hint(&compact, NULL, d->hint_len),
    };
    for (size_t i = 0; i < COUNT_OF(codes); i++) CHECK(codes[i] == WAVE_ERR_NULL);

    memcpy(state + 9, k->sig, k->sig_len);
    OK(wave_stream_init(state, sizeof state, set, state + 9, k->sig_len, d->digest, NULL));
    OK(wave_stream_update(state, k->pk, k->pk_len));
    OK(wave_stream_final(state));
    OK(start(state));
    CHECK(wave_stream_update(state, state + 99, 1) == WAVE_ERR_STATE);

    memcpy(state, k->sig, k->sig_len);
    OK(wave_hint(set, state, d->hint_len, state, k->sig_len, d->digest, k->pk, k->pk_len));
    CHECK(!memcmp(state, d->hint, d->hint_len));

    uint8_t *pk = guarded(k->pk, k->pk_len, GUARD_AFTER);
    OK(wave_compact_key(set, pk + 1, d->key_len, pk, k->pk_len, seeded(3)));
    CHECK(!memcmp(pk + 1, d->key, d->key_len));
    OK(wave_compact_init(&compact, set, pk + 1, d->key_len));
    OK(with_hint(&compact, d->hint, d->hint_len));
}

static void a_piece_may_touch_the_state_but_not_enter_it(void) {
    size_t len = wave_stream_bytes(set);
    uint8_t *before = guarded(NULL, 1 + len + 1, GUARD_AFTER), *inside = before + 1, *after = inside + len;
    *before = k->pk[0], *after = k->pk[1];
    OK(wave_stream_init(inside, len, set, k->sig, k->sig_len, d->digest, NULL));
    OK(wave_stream_update(inside, before, 1));
    OK(wave_stream_update(inside, inside + 9, 0));
    OK(wave_stream_update(inside, after, 1));
    OK(wave_stream_update(inside, k->pk + 2, k->pk_len - 2));
    OK(wave_stream_final(inside));

    const uint8_t *const straddling[] = {before, after - 1};
    for (size_t i = 0; i < COUNT_OF(straddling); i++) {
        OK(wave_stream_init(inside, len, set, k->sig, k->sig_len, d->digest, NULL));
        CHECK(wave_stream_update(inside, straddling[i], 2) == WAVE_ERR_STATE);
    }
}

static void a_signature_is_found_in_its_slot(void) {
    enum { SLOT_BYTES = 2048 };
    uint8_t *slot = guarded(NULL, SLOT_BYTES, GUARD_AFTER);
    size_t len;
    for (size_t i = 0; wave_set_by_index(i); i++) {
        const keys *c = keys_of(wave_set_name(wave_set_by_index(i)));
        for (int fill = 0; fill <= 0xff; fill++) {
            memset(slot, fill, SLOT_BYTES);
            memcpy(slot, c->sig, c->sig_len);
            OK(wave_signature_length(c->set, &len, slot, SLOT_BYTES));
            CHECK(len == c->sig_len);
        }
        CHECK(verify_both(c, slot, len, c->message, MESSAGE_BYTES, NULL, 0) == WAVE_OK);
        CHECK(verify_both(c, slot, len + 1, c->message, MESSAGE_BYTES, NULL, 0) == WAVE_ERR_SIGNATURE);

        for (size_t cut = 0; cut <= c->sig_len; cut++) {
            len = 1;
            const uint8_t *start_of_sig = memcpy(slot + SLOT_BYTES - cut, c->sig, cut);
            int code = wave_signature_length(c->set, &len, start_of_sig, cut);
            CHECK(cut == c->sig_len ? code == WAVE_OK && len == cut : code == WAVE_ERR_SIGNATURE && len == 0);
        }
        /* These are codewords of 8 bits, which go past the cap. */
        memset(slot, 0xb6, SLOT_BYTES);
        CHECK(wave_signature_length(c->set, &len, slot, SLOT_BYTES) == WAVE_ERR_SIGNATURE && len == 0);
    }

    /* The length may be written into the slot, at any alignment. */
    memcpy(slot, k->sig, k->sig_len);
    OK(wave_signature_length(set, (size_t *)(slot + 1), slot, SLOT_BYTES));
    CHECK(!memcmp(slot + 1, &k->sig_len, sizeof len));
    len = 1;
    CHECK(wave_signature_length(NULL, &len, k->sig, k->sig_len) == WAVE_ERR_NULL && len == 0);
    CHECK(wave_signature_length(set, NULL, k->sig, k->sig_len) == WAVE_ERR_NULL);
    CHECK(wave_signature_length(set, &len, NULL, 1) == WAVE_ERR_NULL);
    CHECK(wave_signature_length(set, &len, NULL, 0) == WAVE_ERR_SIGNATURE);
    CHECK(wave_signature_length(set, &len, k->sig, SIZE_MAX) == WAVE_ERR_LENGTH);
}

int main(void) {
    set = wave_set_by_name("wave822fdh");
    d = digested_of(set);
    k = d->k;
    RUN(the_macros_give_the_sizes);
    RUN(every_set_with_digests_verifies_in_every_way);
    RUN(pieces_may_have_any_size);
    RUN(a_stream_gives_the_verdict_of_the_whole_key);
    RUN(a_state_that_is_not_running_gives_an_error);
    RUN(a_state_that_is_too_short_is_left_alone);
    RUN(nulls_and_overlaps_are_handled);
    RUN(a_piece_may_touch_the_state_but_not_enter_it);
    RUN(a_signature_is_found_in_its_slot);
    RUN(round_1_has_seeds_and_fingerprints_but_no_digests);
    return report();
}
