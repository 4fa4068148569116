/* 100,000 rounds of signing and verifying over 100 keys, with no failure and flat memory. */
#include "../support/test.h"

#include <malloc.h>
#include <sys/resource.h>

enum { KEYS = 100, ROUNDS = 1000 };

static void use_one_key(const wave_set *set) {
    keys k = {.set = set, .pk_len = wave_public_key_bytes(set), .sk_len = wave_secret_key_bytes(set)};
    k.pk = untouched(k.pk_len), k.sk = untouched(k.sk_len);
    OK(wave_keypair(set, k.pk, k.pk_len, k.sk, k.sk_len, NULL));
    OK(wave_signer_new(&k.signer, set, k.sk, k.sk_len));
    OK(wave_verifier_new(&k.verifier, set, k.pk, k.pk_len));
    for (size_t round = 0; round < ROUNDS; round++) {
        /* Any bytes will do as a message. Every tenth round is one-shot. */
        size_t len = sizeof k.sig;
        if (round % 10) OK(wave_signer_sign(k.signer, k.sig, &len, k.pk, round, NULL, 0, NULL));
        else OK(wave_sign(set, k.sig, &len, k.pk, round, NULL, 0, k.sk, k.sk_len, NULL));
        OK(verify_both(&k, k.sig, len, k.pk, round, NULL, 0));
    }
    wave_signer_free(k.signer), wave_verifier_free(k.verifier);
    free(k.pk), free(k.sk);
}

int main(void) {
    long settled = 0;
    for (size_t key = 1; key <= KEYS; key++) {
        use_one_key(wave_set_by_name(families[key % COUNT_OF(families)]));
        if (key % 10) continue;
        struct rusage usage;
        struct mallinfo2 heap = mallinfo2();
        CHECK(getrusage(RUSAGE_SELF, &usage) == 0);
        printf("%6zu rounds: %zu kB of heap in use, peak resident size %ld kB\n", key * ROUNDS,
               (heap.uordblks + heap.hblkhd) / 1000, usage.ru_maxrss);
        fflush(stdout);
        if (!settled) settled = usage.ru_maxrss;
        CHECK(heap.uordblks + heap.hblkhd < 500000 && usage.ru_maxrss < settled * 5 / 4);
    }
    return 0;
}
