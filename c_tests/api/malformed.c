/* Damaged signatures and keys, and those of another set. */
#include "../support/test.h"

static void refused(const keys *k, const uint8_t *sig, size_t len) {
    CHECK(verify_both(k, sig, len, k->message, MESSAGE_BYTES, NULL, 0) == WAVE_ERR_SIGNATURE);
}

static void every_cut_addition_and_flipped_bit_of_a_signature_is_refused(void) {
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        const keys *k = keys_of(families[i]);
        uint8_t sig[2 * MAX_SIGNATURE] = {0};
        memcpy(sig, k->sig, k->sig_len);
        for (size_t len = 0; len <= sizeof sig; len++)
            if (len != k->sig_len) refused(k, sig, len);
        for (size_t bit = 0; bit < 8 * k->sig_len; bit++) {
            sig[bit / 8] ^= 1 << bit % 8;
            refused(k, sig, k->sig_len);
            sig[bit / 8] ^= 1 << bit % 8;
        }
        OK(verify_both(k, sig, k->sig_len, k->message, MESSAGE_BYTES, NULL, 0));

        /* A byte between the trits and the salt, and trits whose codewords pass the cap. */
        memmove(sig + k->sig_len - 31, sig + k->sig_len - 32, 32);
        sig[k->sig_len - 32] = 0;
        refused(k, sig, k->sig_len + 1);
        refused(k, memset(sig, 0xb6, sizeof sig), 1429 + 1 + 32);
    }
}

static void another_sets_signatures_and_keys_are_refused(void) {
    for (size_t i = 0; i < COUNT_OF(families); i++)
        for (size_t j = 0; j < COUNT_OF(families); j++) {
            const keys *k = keys_of(families[i]), *other = keys_of(families[j]);
            wave_signer *signer;
            if (i == j) continue;
            refused(k, other->sig, other->sig_len);
            CHECK(wave_signer_new(&signer, k->set, other->sk, other->sk_len) == WAVE_ERR_LENGTH);
            /* Even under the signature's own public key, where the lengths agree. */
            int code = wave_verify(k->set, other->sig, other->sig_len, k->message, MESSAGE_BYTES, NULL, 0,
                                   other->pk, other->pk_len);
            CHECK(code == (k->pk_len == other->pk_len ? WAVE_ERR_SIGNATURE : WAVE_ERR_LENGTH));
        }
}

static void a_public_key_has_one_encoding(void) {
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        keys k = *keys_of(families[i]);
        k.pk = memcpy(untouched(k.pk_len), k.pk, k.pk_len);
        /* The last byte holds fewer than five trits, so 81 is filling that is not zero. */
        for (size_t back = 0; back < k.pk_len; back += 1 + back / 8) {
            uint8_t *byte = &k.pk[back + 1 + back / 8 < k.pk_len ? k.pk_len - 1 - back : 0], before = *byte;
            wave_verifier *verifier;
            *byte = back == 0 ? 81 : 243 + back % 13;
            CHECK(wave_verify(k.set, k.sig, k.sig_len, k.message, MESSAGE_BYTES, NULL, 0, k.pk, k.pk_len) ==
                  WAVE_ERR_KEY);
            CHECK(wave_verifier_new(&verifier, k.set, k.pk, k.pk_len) == WAVE_ERR_KEY);
            *byte = before;
        }
        free(k.pk);
    }
}

static void secret_key_is_refused(const keys *k, const uint8_t *sk) {
    uint8_t sig[MAX_SIGNATURE], *pk = untouched(k->pk_len);
    size_t len = sizeof sig;
    wave_signer *signer;
    CHECK(wave_sign(k->set, sig, &len, NULL, 0, NULL, 0, sk, k->sk_len, NULL) == WAVE_ERR_KEY && len == 0);
    CHECK(wave_signer_new(&signer, k->set, sk, k->sk_len) == WAVE_ERR_KEY && !signer);
    CHECK(wave_public_key(k->set, pk, k->pk_len, sk, k->sk_len) == WAVE_ERR_KEY &&
          is_untouched(pk, k->pk_len));
    free(pk);
}

static void a_round_1_secret_key_has_one_encoding(void) {
    enum { N = 8576, PI = 32, MAP = PI + 2 * N, LAST = WAVE822_SECRET_KEY_BYTES - 1 };
    const keys *k = keys_of("wave822");
    const struct {
        size_t at, len;
        uint8_t bytes[2];
    } changes[] = {
        {PI, 2, {k->sk[PI + 2], k->sk[PI + 3]}}, /* an entry of π twice */
        {PI, 2, {N % 256, N / 256}},             /* an entry past n */
        {PI + 1, 1, {k->sk[PI + 1] | 0x80}},     /* the same entry, but for its top bit */
        {MAP, 1, {243}},                         /* no five trits */
        {LAST - 1, 1, {120}},                    /* a zero in c */
        {LAST, 1, {k->sk[LAST] + 3}},            /* filling that is not zero */
    };
    uint8_t *sk = untouched(k->sk_len);
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        memcpy((uint8_t *)memcpy(sk, k->sk, k->sk_len) + changes[i].at, changes[i].bytes, changes[i].len);
        secret_key_is_refused(k, sk);
    }
    secret_key_is_refused(k, memset(sk, 0, k->sk_len));
    secret_key_is_refused(k, memset(sk, 0xff, k->sk_len));
    free(sk);
}

/* Every bit if WAVE_TEST_THOROUGH is set, else one in 17. */
static void a_flipped_bit_of_an_fdh_secret_key_is_refused(void) {
    const keys *k = keys_of("wave822fdh");
    uint8_t *sk = memcpy(untouched(k->sk_len), k->sk, k->sk_len);
    for (size_t bit = 0, step = getenv("WAVE_TEST_THOROUGH") ? 1 : 17; bit < 8 * k->sk_len; bit += step) {
        wave_signer *signer;
        sk[bit / 8] ^= 1 << bit % 8;
        CHECK(wave_signer_new(&signer, k->set, sk, k->sk_len) == WAVE_ERR_KEY);
        if (bit == 0) secret_key_is_refused(k, sk);
        sk[bit / 8] ^= 1 << bit % 8;
    }
    free(sk);
}

int main(void) {
    RUN(another_sets_signatures_and_keys_are_refused);
    RUN(a_public_key_has_one_encoding);
    RUN(a_round_1_secret_key_has_one_encoding);
    RUN(a_flipped_bit_of_an_fdh_secret_key_is_refused);
    RUN(every_cut_addition_and_flipped_bit_of_a_signature_is_refused);
    return report();
}
