/* Buffers against guard pages, at odd addresses, and on top of each other. */
#include "../support/guard.h"

static void nothing_is_touched_outside_a_buffer(void) {
    for (size_t i = 0; i < COUNT_OF(families); i++)
        for (guard_side side = GUARD_BEFORE; side <= GUARD_AFTER; side++) {
            keys k = *keys_of(families[i]);
            const uint8_t *m = guarded(k.message, MESSAGE_BYTES, side), *expected_pk = k.pk;
            k.pk = guarded(NULL, k.pk_len, side), k.sk = guarded(NULL, k.sk_len, side);
            OK(wave_keypair(k.set, k.pk, k.pk_len, k.sk, k.sk_len, seeded(1)));
            CHECK(!memcmp(k.pk, expected_pk, k.pk_len));
            OK(wave_signer_new(&k.signer, k.set, k.sk, k.sk_len));
            OK(wave_verifier_new(&k.verifier, k.set, k.pk, k.pk_len));

            /* The buffer ends where the signature does, though the room is said to be more. */
            uint8_t *sig = guarded(NULL, k.sig_len, side);
            size_t len = MAX_SIGNATURE;
            OK(wave_sign(k.set, sig, &len, m, MESSAGE_BYTES, NULL, 0, k.sk, k.sk_len, seeded(2)));
            OK(verify_both(&k, sig, len, m, MESSAGE_BYTES, NULL, 0));
            for (size_t cut = 0; cut < len; cut += 37)
                CHECK(verify_both(&k, guarded(sig, cut, side), cut, m, MESSAGE_BYTES, NULL, 0) ==
                      WAVE_ERR_SIGNATURE);
            wave_signer_free(k.signer), wave_verifier_free(k.verifier);
        }
}

static void any_alignment_gives_the_same(void) {
    const keys *k = keys_of("wave822");
    uint8_t *pk = untouched(k->pk_len + 64), *sk = untouched(k->sk_len + 64), sig[MAX_SIGNATURE + 64];
    for (size_t shift = 1; shift < 64; shift += 6) {
        size_t len = MAX_SIGNATURE;
        memcpy(pk + shift, k->pk, k->pk_len), memcpy(sk + shift, k->sk, k->sk_len);
        OK(wave_sign(k->set, sig + shift, &len, k->message, MESSAGE_BYTES, NULL, 0, sk + shift, k->sk_len,
                     seeded(2)));
        CHECK(len == k->sig_len && !memcmp(sig + shift, k->sig, len));
        OK(wave_verify(k->set, sig + shift, len, k->message, MESSAGE_BYTES, NULL, 0, pk + shift, k->pk_len));
    }
    free(pk), free(sk);
}

static void a_signature_may_overlap_its_inputs(void) {
    const keys *k = keys_of("wave822fdh");
    const ptrdiff_t shifts[] = {0, 1, -1, 16, -700};
    uint8_t *room = untouched(k->sk_len + 2000), *input = room + 1000;
    for (size_t i = 0; i < COUNT_OF(shifts); i++)
        for (int over_key = 0; over_key < 2; over_key++) {
            uint8_t *sig = input + shifts[i];
            size_t len = MAX_SIGNATURE;
            memcpy(input, over_key ? k->sk : k->message, over_key ? k->sk_len : MESSAGE_BYTES);
            OK(wave_sign(k->set, sig, &len, over_key ? k->message : input, MESSAGE_BYTES, NULL, 0,
                         over_key ? input : k->sk, k->sk_len, seeded(2)));
            CHECK(len == k->sig_len && !memcmp(sig, k->sig, len));
        }

    /* The message, the context and the signature in one place. */
    size_t len = MAX_SIGNATURE;
    memcpy(input, k->message, MESSAGE_BYTES);
    OK(wave_signer_sign(k->signer, input, &len, input, MESSAGE_BYTES, input, 5, NULL));
    OK(verify_both(k, input, len, k->message, MESSAGE_BYTES, k->message, 5));
    free(room);
}

static void a_public_key_may_overwrite_its_secret_key(void) {
    const keys *k = keys_of("wave822");
    uint8_t *pk = untouched(k->pk_len);
    OK(wave_public_key(k->set, pk, k->pk_len, memcpy(pk + 3, k->sk, k->sk_len), k->sk_len));
    CHECK(!memcmp(pk, k->pk, k->pk_len));
    free(pk);
}

static void prepared_keys_own_their_data(void) {
    const keys *k = keys_of("wave822");
    uint8_t *pk = memcpy(untouched(k->pk_len), k->pk, k->pk_len),
            *sk = memcpy(untouched(k->sk_len), k->sk, k->sk_len);
    wave_signer *signer;
    wave_verifier *verifier;
    OK(wave_signer_new(&signer, k->set, sk, k->sk_len));
    OK(wave_verifier_new(&verifier, k->set, pk, k->pk_len));
    /* The compiler would drop a plain memset before free. */
    void *(*volatile set)(void *, int, size_t) = memset;
    set(pk, 0, k->pk_len), set(sk, 0, k->sk_len);
    free(pk), free(sk);

    uint8_t sig[MAX_SIGNATURE];
    size_t len = sizeof sig;
    OK(wave_signer_sign(signer, sig, &len, NULL, 0, NULL, 0, NULL));
    OK(wave_verifier_verify(verifier, sig, len, NULL, 0, NULL, 0));
    wave_signer_free(signer), wave_verifier_free(verifier);
}

int main(void) {
    RUN(nothing_is_touched_outside_a_buffer);
    RUN(any_alignment_gives_the_same);
    RUN(a_signature_may_overlap_its_inputs);
    RUN(a_public_key_may_overwrite_its_secret_key);
    RUN(prepared_keys_own_their_data);
    return report();
}
