/* Every set behind PQClean's interface, in one program, beside libwave, which they must agree with. */
#include "../../../c_tests/support/guard.h"
#include "../../../c_tests/support/sets.h"
#include "../sets.h"

typedef struct {
    const char *algname;
    size_t pk_len, sk_len, sig_len;
    int (*keypair)(uint8_t *, uint8_t *);
    int (*sign)(uint8_t *, size_t *, const uint8_t *, size_t, const uint8_t *);
    int (*open)(uint8_t *, size_t *, const uint8_t *, size_t, const uint8_t *);
    int (*signature)(uint8_t *, size_t *, const uint8_t *, size_t, const uint8_t *);
    int (*verify)(const uint8_t *, size_t, const uint8_t *, size_t, const uint8_t *);
} scheme;

#define NAME(set, name) PQCLEAN_##set##_CLEAN_##name
#define SCHEME(set)                                                                                 \
    {NAME(set, CRYPTO_ALGNAME),   NAME(set, CRYPTO_PUBLICKEYBYTES), NAME(set, CRYPTO_SECRETKEYBYTES), \
     NAME(set, CRYPTO_BYTES),     NAME(set, crypto_sign_keypair),   NAME(set, crypto_sign),           \
     NAME(set, crypto_sign_open), NAME(set, crypto_sign_signature), NAME(set, crypto_sign_verify)},

static const scheme schemes[] = {EACH_SET_NAME(SCHEME)};

static const wave_rng *source;
static int generator_result;

/* It fills the buffer even when it fails, so that only its result tells. */
int PQCLEAN_randombytes(uint8_t *out, size_t len) {
    OK(source->fill(source->state, out, len));
    return generator_result;
}

#define FAILS(length, call) ((length) = 1, CHECK((call) == -1 && (length) == 0))

/* The KAT records of pqclean.sh cover key pairs. */
static void every_set_signs_as_libwave_does(void) {
    CHECK(!wave_set_by_index(COUNT_OF(schemes)));
    for (size_t i = 0; i < COUNT_OF(schemes); i++) {
        const scheme *s = &schemes[i];
        const keys *k = keys_of(s->algname);
        CHECK(k->set == wave_set_by_index(i));
        CHECK(s->pk_len == k->pk_len && s->sk_len == k->sk_len && s->sig_len == wave_signature_bytes(k->set));

        uint8_t *sig = untouched(s->sig_len + MESSAGE_BYTES);
        size_t len;
        source = seeded(2);
        CHECK(s->signature(sig, &len, k->message, MESSAGE_BYTES, k->sk) == 0);
        CHECK(len == k->sig_len && !memcmp(sig, k->sig, len) && is_untouched(sig + len, s->sig_len - len));
        CHECK(s->verify(sig, len, k->message, MESSAGE_BYTES, k->pk) == 0);
        CHECK(s->verify(sig, len, k->message, MESSAGE_BYTES - 1, k->pk) == -1);

        memcpy(sig + len, k->message, MESSAGE_BYTES);
        CHECK(s->open(sig, &len, sig, len + MESSAGE_BYTES, k->pk) == 0);
        CHECK(len == MESSAGE_BYTES && !memcmp(sig, k->message, len));
        free(sig);
    }
}

/* Enough signatures that their trits end at many places within a byte. */
static void signed_messages_split_where_the_signature_ends(void) {
    const char *const sets[] = {"wave822fdh", "wavepaper"};
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        const keys *k = keys_of(sets[i]);
        const scheme *s = schemes;
        while (wave_set_by_name(s->algname) != k->set) s++;
        source = seeded(3);
        for (size_t len = 0; len < 12; len++) {
            uint8_t *sm = untouched(len + s->sig_len);
            uint8_t *m = len ? guarded(NULL, len, GUARD_AFTER) : NULL;
            size_t smlen, mlen;
            CHECK(s->sign(sm, &smlen, len ? k->message : NULL, len, k->sk) == 0);
            CHECK(is_untouched(sm + smlen, len + s->sig_len - smlen));
            CHECK(s->open(m, &mlen, guarded(sm, smlen, GUARD_AFTER), smlen, k->pk) == 0);
            CHECK(mlen == len && (!len || !memcmp(m, k->message, len)));
            free(sm);
        }
    }
}

static void contexts_are_bound(void) {
    const keys *k = keys_of("wave822fdh");
    const uint8_t *ctx = k->pk;
    uint8_t sm[MAX_SIGNATURE + 8], m[8];
    size_t len, mlen;
    CHECK(NAME(WAVE822FDH, crypto_sign_signature_ctx)(sm, &len, k->message, 8, ctx, 255, k->sk) == 0);
    OK(verify_both(k, sm, len, k->message, 8, ctx, 255));
    CHECK(NAME(WAVE822FDH, crypto_sign_verify_ctx)(sm, len, k->message, 8, ctx, 255, k->pk) == 0);
    CHECK(NAME(WAVE822FDH, crypto_sign_verify_ctx)(sm, len, k->message, 8, ctx, 254, k->pk) == -1);

    CHECK(NAME(WAVE822FDH, crypto_sign_ctx)(sm, &len, k->message, 8, ctx, 3, k->sk) == 0);
    OK(verify_both(k, sm, len - 8, k->message, 8, ctx, 3));
    FAILS(mlen, NAME(WAVE822FDH, crypto_sign_open)(m, &mlen, sm, len, k->pk));
    CHECK(NAME(WAVE822FDH, crypto_sign_open_ctx)(m, &mlen, sm, len, ctx, 3, k->pk) == 0);
    CHECK(mlen == 8 && !memcmp(m, k->message, 8));
    FAILS(len, NAME(WAVE822FDH, crypto_sign_ctx)(sm, &len, k->message, 8, ctx, 256, k->sk));
}

static void outputs_may_overlap_inputs(void) {
    enum { LEN = 3000 };
    const scheme *s = &schemes[0];
    const keys *k = keys_of(s->algname);
    const ptrdiff_t shifts[] = {0, 1, -1, WAVE822_SIGNATURE_BYTES, -LEN + 1};
    uint8_t *room = untouched(4 * LEN);
    uint8_t *sm = room + LEN;
    size_t smlen, mlen;
    for (size_t i = 0; i < COUNT_OF(shifts); i++) {
        uint8_t *m = memcpy(sm + shifts[i], k->pk, LEN);
        CHECK(s->sign(sm, &smlen, m, LEN, k->sk) == 0 && !memcmp(sm + smlen - LEN, k->pk, LEN));
        CHECK(s->open(m, &mlen, sm, smlen, k->pk) == 0 && mlen == LEN && !memcmp(m, k->pk, LEN));
    }

    /* The signed message over the secret key, and the message over the public key. */
    uint8_t *key = memcpy(untouched(k->pk_len), k->sk, k->sk_len);
    CHECK(s->sign(key, &smlen, k->pk, LEN, key) == 0);
    memcpy(sm, key, smlen);
    memcpy(key, k->pk, k->pk_len);
    CHECK(s->open(key, &mlen, sm, smlen, key) == 0 && mlen == LEN && !memcmp(key, k->pk, LEN));
    free(room);
    free(key);
}

static void failure_releases_and_changes_nothing(void) {
    const scheme *s = &schemes[0];
    const keys *k = keys_of(s->algname);
    uint8_t sm[MAX_SIGNATURE + 8];
    uint8_t *out = untouched(k->pk_len + k->sk_len);
    uint8_t *guard = guarded(NULL, sizeof sm, GUARD_AFTER) + sizeof sm;
    size_t smlen, len;
    CHECK(s->sign(sm, &smlen, k->message, 8, k->sk) == 0);
    for (size_t cut = 0; cut < smlen; cut++)
        FAILS(len, s->open(out, &len, memcpy(guard - cut, sm, cut), cut, k->pk));
    FAILS(len, s->open(out, &len, guard, SIZE_MAX, k->pk));
    FAILS(len, s->open(NULL, &len, sm, smlen, k->pk));
    FAILS(len, s->open(out, &len, NULL, smlen, k->pk));
    FAILS(len, s->open(out, &len, sm, smlen, NULL));
    CHECK(s->open(out, NULL, sm, smlen, k->pk) == -1);

    FAILS(len, s->sign(out, &len, sm, 8, out));
    FAILS(len, s->sign(out, &len, sm, SIZE_MAX, k->sk));
    FAILS(len, s->sign(out, &len, sm, PTRDIFF_MAX - 1, k->sk));
    FAILS(len, s->sign(NULL, &len, sm, 8, k->sk));
    FAILS(len, s->sign(out, &len, NULL, 8, k->sk));
    FAILS(len, s->signature(NULL, &len, sm, 8, k->sk));
    CHECK(s->sign(out, NULL, sm, 8, k->sk) == -1 && s->signature(out, NULL, sm, 8, k->sk) == -1);

    generator_result = -1;
    CHECK(s->keypair(out, out + k->pk_len) == -1);
    FAILS(len, s->sign(out, &len, sm, 8, k->sk));
    FAILS(len, s->signature(out, &len, sm, 8, k->sk));
    generator_result = 0;
    CHECK(is_untouched(out, k->pk_len + k->sk_len));
    free(out);
}

int main(void) {
    RUN(every_set_signs_as_libwave_does);
    RUN(signed_messages_split_where_the_signature_ends);
    RUN(contexts_are_bound);
    RUN(outputs_may_overlap_inputs);
    RUN(failure_releases_and_changes_nothing);
    return report();
}
