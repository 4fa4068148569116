/* Generators that fail, or that repeat themselves. */
#include "../support/test.h"

typedef struct {
    const wave_rng *inner;
    size_t calls, fail_at;
} failing;

static int fill_or_fail(void *state, uint8_t *out, size_t len) {
    failing *f = state;
    return ++f->calls == f->fail_at ? 1 : f->inner->fill(f->inner->state, out, len);
}

static int fill_constant(void *state, uint8_t *out, size_t len) {
    memset(out, *(uint8_t *)state, len);
    return 0;
}

static void a_failure_at_each_call_of_key_generation_is_reported(void) {
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        const keys *k = keys_of(families[i]);
        uint8_t *pk = untouched(k->pk_len), *sk = untouched(k->sk_len);
        failing f = {0};
        int code;
        do {
            CHECK(is_untouched(pk, k->pk_len) && is_untouched(sk, k->sk_len));
            f = (failing){seeded(1), 0, f.fail_at + 1};
            code = wave_keypair(k->set, pk, k->pk_len, sk, k->sk_len, &(wave_rng){fill_or_fail, &f});
        } while (code == WAVE_ERR_RNG && f.calls == f.fail_at);
        CHECK(code == WAVE_OK && f.calls == f.fail_at - 1 && !memcmp(sk, k->sk, k->sk_len));
        CHECK(i == 0 ? f.calls >= 4 : f.calls == 1);
        free(pk), free(sk);
    }
}

static void a_failure_at_each_call_of_signing_is_reported_and_keeps_the_message(void) {
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        const keys *k = keys_of(families[i]);
        uint8_t *buffer = memcpy(untouched(MAX_SIGNATURE), k->message, MESSAGE_BYTES);
        failing f = {0};
        size_t len = 0;
        int code;
        do {
            CHECK(len == 0 && !memcmp(buffer, k->message, MESSAGE_BYTES));
            CHECK(is_untouched(buffer + MESSAGE_BYTES, MAX_SIGNATURE - MESSAGE_BYTES));
            f = (failing){seeded(2), 0, f.fail_at + 1}, len = MAX_SIGNATURE;
            code = wave_signer_sign(k->signer, buffer, &len, buffer, MESSAGE_BYTES, NULL, 0,
                                    &(wave_rng){fill_or_fail, &f});
        } while (code == WAVE_ERR_RNG && f.calls == f.fail_at);
        CHECK(code == WAVE_OK && f.calls == f.fail_at - 1 && len == k->sig_len &&
              !memcmp(buffer, k->sig, len));
        CHECK(i == 0 ? f.calls >= 8 : f.calls == 1);
        free(buffer);
    }
}

/* Claims success, but writes only so many eighths of each request. */
static int fill_part(void *eighths, uint8_t *out, size_t len) {
    return wave_drbg_fill(seeded(1)->state, out, len * *(size_t *)eighths / 8);
}

static void bytes_that_are_left_unwritten_are_a_failure(void) {
    for (size_t i = 0; i < COUNT_OF(families); i++)
        for (size_t eighths = 0; eighths <= 6; eighths++) {
            const keys *k = keys_of(families[i]);
            const wave_rng rng = {fill_part, &eighths};
            uint8_t *pk = untouched(k->pk_len), *sk = untouched(k->sk_len), sig[MAX_SIGNATURE];
            size_t len = sizeof sig;
            CHECK(wave_keypair(k->set, pk, k->pk_len, sk, k->sk_len, &rng) == WAVE_ERR_RNG);
            CHECK(wave_signer_sign(k->signer, sig, &len, NULL, 0, NULL, 0, &rng) == WAVE_ERR_RNG);
            CHECK(is_untouched(sk, k->sk_len) && len == 0);
            free(pk), free(sk);
        }
}

static void round_1_gives_up_on_a_constant(void) {
    const keys *k = keys_of("wave822");
    uint8_t constants[] = {0, 1, 0x55, 0xff}, *pk = untouched(k->pk_len), *sk = untouched(k->sk_len),
            sig[MAX_SIGNATURE];
    for (size_t i = 0; i < COUNT_OF(constants); i++) {
        wave_rng rng = {fill_constant, &constants[i]};
        size_t len = sizeof sig;
        CHECK(wave_keypair(k->set, pk, k->pk_len, sk, k->sk_len, &rng) == WAVE_ERR_RNG);
        CHECK(wave_signer_sign(k->signer, sig, &len, NULL, 0, NULL, 0, &rng) == WAVE_ERR_RNG);
    }
    free(pk), free(sk);
}

/* The salt is the start of the stream that makes all the decoders' choices. */
static void hedged_sets_make_unrelated_choices_on_a_constant(void) {
    enum { SALT = 32 };
    uint8_t zero = 0;
    const wave_rng rng = {fill_constant, &zero};
    for (size_t i = 1; i < COUNT_OF(families); i++) {
        keys stuck = *keys_of(families[i]);
        stuck.pk = untouched(stuck.pk_len), stuck.sk = untouched(stuck.sk_len);
        OK(wave_keypair(stuck.set, stuck.pk, stuck.pk_len, stuck.sk, stuck.sk_len, &rng));

        /* Another message, another context and another key, and then the first case again. */
        const struct {
            const keys *k;
            const char *m, *ctx;
        } cases[] = {{&stuck, "a", "x"},
                     {&stuck, "b", "x"},
                     {&stuck, "a", "y"},
                     {keys_of(families[i]), "a", "x"},
                     {&stuck, "a", "x"}};
        uint8_t salts[COUNT_OF(cases)][SALT];
        for (size_t c = 0; c < COUNT_OF(cases); c++) {
            const keys *k = cases[c].k;
            const uint8_t *m = (const uint8_t *)cases[c].m, *ctx = (const uint8_t *)cases[c].ctx;
            uint8_t sig[MAX_SIGNATURE];
            size_t len = sizeof sig;
            OK(wave_sign(k->set, sig, &len, m, 1, ctx, 1, k->sk, k->sk_len, &rng));
            OK(wave_verify(k->set, sig, len, m, 1, ctx, 1, k->pk, k->pk_len));
            memcpy(salts[c], sig + len - SALT, SALT);
            for (size_t before = 0; before < c; before++)
                CHECK(!memcmp(salts[before], salts[c], SALT) == (before == 0 && c == 4));
        }
        free(stuck.pk), free(stuck.sk);
    }
}

int main(void) {
    RUN(a_failure_at_each_call_of_key_generation_is_reported);
    RUN(a_failure_at_each_call_of_signing_is_reported_and_keeps_the_message);
    RUN(bytes_that_are_left_unwritten_are_a_failure);
    RUN(round_1_gives_up_on_a_constant);
    RUN(hedged_sets_make_unrelated_choices_on_a_constant);
    return report();
}
