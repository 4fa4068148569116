/* Sets, round trips, and each wrong argument: NULL, lengths, room and contexts. */
#include "../support/sets.h"
#include "../support/test.h"

#include <stdint.h>

static void sets_are_found_by_name_and_index(void) {
    size_t count = 0;
    for (const wave_set *set; (set = wave_set_by_index(count)); count++)
        CHECK(wave_set_by_name(wave_set_name(set)) == set && wave_set_by_name(wave_set_algname(set)) == set);
    CHECK(count == SET_COUNT && !wave_set_by_index(SIZE_MAX));
    CHECK(wave_set_by_name("Wave_822-fdh") == wave_set_by_name("wave822fdh"));
    CHECK(!wave_set_by_name("wave82") && !wave_set_by_name("wave8222") && !wave_set_by_name("") &&
          !wave_set_by_name(NULL));
    CHECK(!wave_set_name(NULL) && !wave_set_algname(NULL) && !wave_nist_level(NULL) &&
          !wave_context_bytes(NULL));
    CHECK(!wave_public_key_bytes(NULL) && !wave_secret_key_bytes(NULL) && !wave_signature_bytes(NULL));
    CHECK(wave_nist_level(wave_set_by_name("wave1249fdh")) == 3 && !wave_nist_level(wave_set_by_name("wavepaper")));
    CHECK(!strcmp(wave_version(), WAVE_VERSION));
}

static void each_code_has_its_own_message(void) {
    /* The first is no code at all. */
    for (int a = WAVE_ERR_STATE - 1; a <= WAVE_OK; a++)
        for (int b = a + 1; b <= WAVE_OK; b++) CHECK(strcmp(wave_strerror(a), wave_strerror(b)));
}

static void the_back_end_has_a_name(void) {
    const char *name = wave_backend();
    CHECK(name && *name && strstr("avx512 avx2 neon portable", name));
}

static void one_shot_and_prepared_agree_on_every_set(void) {
    for (size_t i = 0; wave_set_by_index(i); i++) {
        const keys *k = keys_of(wave_set_name(wave_set_by_index(i)));
        uint8_t *sig = untouched(MAX_SIGNATURE), *pk = untouched(k->pk_len);
        size_t len = wave_signature_bytes(k->set);
        OK(wave_signer_sign(k->signer, sig, &len, k->message, MESSAGE_BYTES, NULL, 0, seeded(2)));
        CHECK(len == k->sig_len && !memcmp(sig, k->sig, len) && is_untouched(sig + len, MAX_SIGNATURE - len));
        OK(verify_both(k, sig, len, k->message, MESSAGE_BYTES, NULL, 0));
        OK(wave_public_key(k->set, pk, k->pk_len, k->sk, k->sk_len));
        CHECK(!memcmp(pk, k->pk, k->pk_len));
        free(sig), free(pk);
    }
}

static uint8_t out[MAX_SIGNATURE];
static size_t out_len;

/* Requires a signing call to fail with `code`, a length of 0, and `out` as it was. */
#define SIGNING_FAILS(code, room, call)                    \
    (memset(out, UNTOUCHED, sizeof out), out_len = (room), \
     CHECK((call) == (code) && !out_len && is_untouched(out, sizeof out)))

static void null_is_refused_in_each_position(void) {
    const keys *k = keys_of("wave822fdh");
    const wave_rng no_function = {NULL, NULL};
    uint8_t *pk = untouched(k->pk_len), *sk = untouched(k->sk_len);
#define OR_NULL(position, pointer) (at == (position) ? NULL : (pointer))
    for (int at = 0; at < 7; at++) {
        const wave_set *set = OR_NULL(0, k->set);
        const uint8_t *key = OR_NULL(1, k->sk), *public_key = OR_NULL(1, k->pk);
        const uint8_t *m = OR_NULL(3, k->message), *ctx = OR_NULL(4, k->message);
        const wave_rng *rng = at == 5 ? &no_function : NULL;
        if (at < 3 || at == 5)
            CHECK(wave_keypair(set, OR_NULL(2, pk), k->pk_len, OR_NULL(1, sk), k->sk_len, rng) ==
                  WAVE_ERR_NULL);
        if (at < 3) {
            wave_signer *signer = k->signer;
            wave_verifier *verifier = k->verifier;
            CHECK(wave_public_key(set, OR_NULL(2, pk), k->pk_len, key, k->sk_len) == WAVE_ERR_NULL);
            CHECK(wave_signer_new(OR_NULL(2, &signer), set, key, k->sk_len) == WAVE_ERR_NULL);
            CHECK(wave_verifier_new(OR_NULL(2, &verifier), set, public_key, k->pk_len) == WAVE_ERR_NULL);
            CHECK(at == 2 || (!signer && !verifier));
        }
        if (at < 5) {
            const uint8_t *sig = OR_NULL(2, k->sig);
            CHECK(wave_verify(set, sig, k->sig_len, m, 1, ctx, 1, public_key, k->pk_len) == WAVE_ERR_NULL);
            CHECK(wave_verifier_verify(at < 2 ? NULL : k->verifier, sig, k->sig_len, m, 1, ctx, 1) ==
                  WAVE_ERR_NULL);
        }
        size_t *len = OR_NULL(6, &out_len), room = at == 6 ? 0 : sizeof out;
        SIGNING_FAILS(WAVE_ERR_NULL, room,
                      wave_sign(set, OR_NULL(2, out), len, m, 1, ctx, 1, key, k->sk_len, rng));
        SIGNING_FAILS(WAVE_ERR_NULL, room,
                      wave_signer_sign(at < 2 ? NULL : k->signer, OR_NULL(2, out), len, m, 1, ctx, 1, rng));
    }
    CHECK(is_untouched(pk, k->pk_len) && is_untouched(sk, k->sk_len));
    free(pk), free(sk);

    wave_drbg drbg;
    CHECK(wave_drbg_init(NULL, out) == WAVE_ERR_NULL && wave_drbg_init(&drbg, NULL) == WAVE_ERR_NULL);
    CHECK(wave_drbg_fill(NULL, out, 1) == WAVE_ERR_NULL && wave_drbg_fill(&drbg, NULL, 1) == WAVE_ERR_NULL);
    wave_signer_free(NULL), wave_verifier_free(NULL);
}

static void null_with_length_0_is_empty(void) {
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        const keys *k = keys_of(families[i]);
        out_len = sizeof out;
        OK(wave_sign(k->set, out, &out_len, NULL, 0, NULL, 0, k->sk, k->sk_len, NULL));
        OK(verify_both(k, out, out_len, k->message, 0, k->message, 0));
        CHECK(verify_both(k, NULL, 0, NULL, 0, NULL, 0) == WAVE_ERR_SIGNATURE);
    }
}

static void key_lengths_are_exact(void) {
    const keys *k = keys_of("wave822");
    uint8_t *pk = untouched(k->pk_len), *sk = untouched(k->sk_len);
    const size_t errors[] = {1, (size_t)-1, 32, SIZE_MAX / 2, (size_t)1 << (4 * sizeof(size_t))};
    for (size_t i = 0; i < COUNT_OF(errors); i++) {
        size_t pk_len = k->pk_len + errors[i], sk_len = k->sk_len + errors[i];
        wave_signer *signer;
        wave_verifier *verifier;
        CHECK(wave_keypair(k->set, pk, pk_len, sk, k->sk_len, NULL) == WAVE_ERR_LENGTH);
        CHECK(wave_keypair(k->set, pk, k->pk_len, sk, sk_len, NULL) == WAVE_ERR_LENGTH);
        CHECK(wave_public_key(k->set, pk, pk_len, k->sk, k->sk_len) == WAVE_ERR_LENGTH);
        CHECK(wave_public_key(k->set, pk, k->pk_len, k->sk, sk_len) == WAVE_ERR_LENGTH);
        CHECK(wave_verify(k->set, k->sig, k->sig_len, k->message, MESSAGE_BYTES, NULL, 0, k->pk, pk_len) ==
              WAVE_ERR_LENGTH);
        CHECK(wave_signer_new(&signer, k->set, k->sk, sk_len) == WAVE_ERR_LENGTH);
        CHECK(wave_verifier_new(&verifier, k->set, k->pk, pk_len) == WAVE_ERR_LENGTH);
        SIGNING_FAILS(WAVE_ERR_LENGTH, sizeof out,
                      wave_sign(k->set, out, &out_len, NULL, 0, NULL, 0, k->sk, sk_len, NULL));
    }
    CHECK(is_untouched(pk, k->pk_len) && is_untouched(sk, k->sk_len));
    free(pk), free(sk);
}

static void lengths_near_the_limits_are_refused(void) {
    const keys *k = keys_of("wave822fdh");
    const size_t huge[] = {SIZE_MAX, SIZE_MAX - 1, SIZE_MAX - 822, SIZE_MAX / 2 + 1};
    for (const size_t *len = huge; len < huge + COUNT_OF(huge); len++) {
        SIGNING_FAILS(WAVE_ERR_LENGTH, sizeof out,
                      wave_signer_sign(k->signer, out, &out_len, k->message, *len, NULL, 0, NULL));
        SIGNING_FAILS(WAVE_ERR_LENGTH, sizeof out,
                      wave_signer_sign(k->signer, out, &out_len, NULL, 0, k->message, *len, NULL));
        CHECK(verify_both(k, k->sig, *len, k->message, MESSAGE_BYTES, NULL, 0) == WAVE_ERR_LENGTH);
        CHECK(verify_both(k, k->sig, k->sig_len, k->message, *len, NULL, 0) == WAVE_ERR_LENGTH);
        CHECK(verify_both(k, k->sig, k->sig_len, k->message, MESSAGE_BYTES, k->message, *len) ==
              WAVE_ERR_LENGTH);
    }
}

static void the_room_must_hold_the_longest_signature(void) {
    const keys *k = keys_of("wave822");
    const size_t small[] = {0, k->sig_len, WAVE822_SIGNATURE_BYTES - 1};
    for (size_t i = 0; i < COUNT_OF(small); i++)
        SIGNING_FAILS(WAVE_ERR_ROOM, small[i],
                      wave_sign(k->set, out, &out_len, NULL, 0, NULL, 0, k->sk, k->sk_len, NULL));
    out_len = SIZE_MAX;
    OK(wave_signer_sign(k->signer, out, &out_len, NULL, 0, NULL, 0, NULL));
}

static void contexts_bind_where_the_set_has_them(void) {
    static const uint8_t text[300] = "context and message";
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        const keys *k = keys_of(families[i]);
        size_t most = wave_context_bytes(k->set);
        CHECK(most == (i == 0 ? 0 : 255));
        SIGNING_FAILS(WAVE_ERR_CONTEXT, sizeof out,
                      wave_signer_sign(k->signer, out, &out_len, NULL, 0, text, most + 1, NULL));
        CHECK(verify_both(k, k->sig, k->sig_len, k->message, MESSAGE_BYTES, text, most + 1) ==
              WAVE_ERR_CONTEXT);
        if (most == 0) continue;

        out_len = sizeof out;
        OK(wave_signer_sign(k->signer, out, &out_len, text + 255, 9, text, 255, NULL));
        OK(verify_both(k, out, out_len, text + 255, 9, text, 255));
        CHECK(verify_both(k, out, out_len, text + 255, 9, NULL, 0) == WAVE_ERR_SIGNATURE);
        CHECK(verify_both(k, out, out_len, text + 255, 9, text + 1, 255) == WAVE_ERR_SIGNATURE);
        /* The same bytes, split in another place. */
        CHECK(verify_both(k, out, out_len, text + 254, 10, text, 254) == WAVE_ERR_SIGNATURE);
    }
}

int main(void) {
    RUN(sets_are_found_by_name_and_index);
    RUN(each_code_has_its_own_message);
    RUN(the_back_end_has_a_name);
    RUN(null_is_refused_in_each_position);
    RUN(null_with_length_0_is_empty);
    RUN(key_lengths_are_exact);
    RUN(lengths_near_the_limits_are_refused);
    RUN(the_room_must_hold_the_longest_signature);
    RUN(contexts_bind_where_the_set_has_them);
    RUN(one_shot_and_prepared_agree_on_every_set);
    return report();
}
