/* One NIST drop-in, beside libwave, which it must agree with. With OWN_RANDOMBYTES, the program has that
 * function. */
#include "../support/guard.h"

#include <api.h>
#include <limits.h>

static const keys *k;
static uint8_t *pk, *sk;
static unsigned long long smlen, mlen;

#ifdef OWN_RANDOMBYTES
static const wave_rng *source;

int randombytes(unsigned char *out, unsigned long long len) {
    return source->fill(source->state, out, (size_t)len);
}

static void it_draws_from_randombytes(void) {
    uint8_t sig[CRYPTO_BYTES];
    size_t len;
    source = seeded(1);
    CHECK(crypto_sign_keypair(pk, sk) == 0 && !memcmp(pk, k->pk, k->pk_len) && !memcmp(sk, k->sk, k->sk_len));
    source = seeded(2);
    CHECK(crypto_sign_signature(sig, &len, k->message, MESSAGE_BYTES, sk) == 0 && len == k->sig_len &&
          !memcmp(sig, k->sig, len));
}
#else
static void it_draws_from_the_operating_system(void) {
    uint8_t first[CRYPTO_BYTES], second[CRYPTO_BYTES];
    size_t len;
    CHECK(crypto_sign_keypair(pk, sk) == 0 && memcmp(sk, k->sk, 32));
    CHECK(crypto_sign_signature(first, &len, NULL, 0, sk) == 0 &&
          crypto_sign_signature(second, &len, NULL, 0, sk) == 0);
    CHECK(memcmp(first, second, 32));
    OK(wave_verify(k->set, second, len, NULL, 0, NULL, 0, pk, CRYPTO_PUBLICKEYBYTES));
}
#endif

static void its_sizes_are_the_sets(void) {
    CHECK(CRYPTO_PUBLICKEYBYTES == k->pk_len && CRYPTO_SECRETKEYBYTES == k->sk_len);
    CHECK(CRYPTO_BYTES == wave_signature_bytes(k->set));
}

static void messages_of_any_length_come_back(void) {
    const size_t lengths[] = {0, 1, 5000};
    for (const size_t *len = lengths; len < lengths + COUNT_OF(lengths); len++) {
        uint8_t *sm = untouched(*len + CRYPTO_BYTES), *m = guarded(NULL, *len, GUARD_AFTER);
        CHECK(crypto_sign(sm, &smlen, *len ? k->pk : NULL, *len, sk) == 0);
        CHECK(is_untouched(sm + smlen, *len + CRYPTO_BYTES - smlen));
        CHECK(crypto_sign_open(*len ? m : NULL, &mlen, guarded(sm, smlen, GUARD_AFTER), smlen, pk) == 0);
        CHECK(mlen == *len && !memcmp(m, k->pk, *len));
        CHECK(crypto_sign_verify(sm, smlen - mlen, m, mlen, pk) == 0 &&
              crypto_sign_verify(sm, smlen - mlen - 1, m, mlen, pk) == -1);
        free(sm);
    }
}

static void outputs_may_overlap_inputs(void) {
    enum { LEN = 3000 };
    const ptrdiff_t shifts[] = {0, 1, -1, CRYPTO_BYTES, -LEN + 1};
    uint8_t *room = untouched(4 * LEN), *sm = room + LEN;
    for (size_t i = 0; i < COUNT_OF(shifts); i++) {
        uint8_t *m = memcpy(sm + shifts[i], k->pk, LEN);
        CHECK(crypto_sign(sm, &smlen, m, LEN, sk) == 0 && !memcmp(sm + smlen - LEN, k->pk, LEN));
        CHECK(crypto_sign_open(m, &mlen, sm, smlen, pk) == 0 && mlen == LEN && !memcmp(m, k->pk, LEN));
    }

    /* The signed message over the secret key, and the message over the public key. */
    uint8_t *key = memcpy(untouched(k->pk_len), sk, k->sk_len);
    CHECK(crypto_sign(key, &smlen, k->pk, LEN, key) == 0);
    memcpy(sm, key, smlen), memcpy(key, pk, k->pk_len);
    CHECK(crypto_sign_open(key, &mlen, sm, smlen, key) == 0 && mlen == LEN && !memcmp(key, k->pk, LEN));
    free(room), free(key);
}

#define FAILS(length, call) ((length) = 1, CHECK((call) == -1 && (length) == 0))

static void failure_releases_and_changes_nothing(void) {
    uint8_t sm[CRYPTO_BYTES + 8], *out = untouched(sizeof sm), *bad_sk = untouched(k->sk_len);
    unsigned long long len;
    size_t sig_len;
    CHECK(crypto_sign(sm, &len, k->message, 8, sk) == 0);
    for (unsigned long long cut = 0; cut < len; cut += 1 + (len - cut) / 16)
        FAILS(mlen, crypto_sign_open(out, &mlen, sm, cut, pk));
    FAILS(mlen, crypto_sign_open(out, &mlen, sm, ULLONG_MAX, pk));
    FAILS(mlen, crypto_sign_open(NULL, &mlen, sm, len, pk));
    FAILS(mlen, crypto_sign_open(out, &mlen, NULL, len, pk));
    FAILS(mlen, crypto_sign_open(out, &mlen, sm, len, NULL));
    CHECK(crypto_sign_open(out, NULL, sm, len, pk) == -1);
    sm[len - 1] ^= 1;
    FAILS(mlen, crypto_sign_open(out, &mlen, sm, len, pk));

    FAILS(smlen, crypto_sign(out, &smlen, out, 8, bad_sk));
    FAILS(smlen, crypto_sign(out, &smlen, out, ULLONG_MAX, sk));
    FAILS(smlen, crypto_sign(out, &smlen, out, LLONG_MAX - 1, sk));
    FAILS(smlen, crypto_sign(NULL, &smlen, out, 8, sk));
    FAILS(smlen, crypto_sign(out, &smlen, NULL, 8, sk));
    FAILS(smlen, crypto_sign(out, &smlen, out, 8, NULL));
    FAILS(sig_len, crypto_sign_signature(NULL, &sig_len, out, 8, sk));
    FAILS(sig_len, crypto_sign_signature(out, &sig_len, out, SIZE_MAX, sk));
    CHECK(crypto_sign(out, NULL, out, 8, sk) == -1 && crypto_sign_signature(out, NULL, out, 8, sk) == -1);
    CHECK(crypto_sign_verify(NULL, 8, out, 8, pk) == -1 && crypto_sign_verify(sm, 8, out, 8, NULL) == -1);
    CHECK(crypto_sign_keypair(NULL, bad_sk) == -1 && crypto_sign_keypair(pk, NULL) == -1);
    CHECK(is_untouched(out, sizeof sm) && is_untouched(bad_sk, k->sk_len));
    free(out), free(bad_sk);
}

int main(void) {
    k = keys_of(CRYPTO_ALGNAME);
    pk = guarded(NULL, CRYPTO_PUBLICKEYBYTES, GUARD_AFTER),
    sk = guarded(NULL, CRYPTO_SECRETKEYBYTES, GUARD_AFTER);
    RUN(its_sizes_are_the_sets);
#ifdef OWN_RANDOMBYTES
    RUN(it_draws_from_randombytes);
#else
    RUN(it_draws_from_the_operating_system);
#endif
    RUN(messages_of_any_length_come_back);
    RUN(outputs_may_overlap_inputs);
    RUN(failure_releases_and_changes_nothing);
    return report();
}
