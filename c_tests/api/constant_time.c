/* Run under Valgrind's memcheck. Secrets are marked undefined where they enter the library, so any
 * branch or address that depends on one is reported.
 *
 *     constant_time SET [leak]
 */
#include "../support/test.h"

#include <stdarg.h>
#include <sys/random.h>
#include <sys/syscall.h>
#include <unistd.h>
#include <valgrind/memcheck.h>

static int fill_secret(void *inner, uint8_t *out, size_t len) {
    int code = wave_drbg_fill(inner, out, len);
    VALGRIND_MAKE_MEM_UNDEFINED(out, len);
    return code;
}

/* Takes the place of the C library's, so that the operating system's bytes are secret too. */
static int os_calls;
long syscall(long number, ...) {
    va_list arguments;
    va_start(arguments, number);
    void *out = va_arg(arguments, void *);
    size_t len = va_arg(arguments, size_t);
    va_end(arguments);
    CHECK(number == SYS_getrandom);
    ssize_t got = getrandom(out, len, 0);
    VALGRIND_MAKE_MEM_UNDEFINED(out, len);
    os_calls++;
    return got;
}

static int is_secret(const uint8_t *byte) {
    uint8_t undefined_bits = 0;
    CHECK(VALGRIND_GET_VBITS(byte, &undefined_bits, 1) == 1);
    return undefined_bits != 0;
}

/* Everything in a compact key is marked, and only the verdicts may show. */
static void use_a_compact_key(const wave_set *set, const uint8_t *pk, const wave_signer *signer,
                              const wave_rng *rng) {
    size_t pk_len = wave_public_key_bytes(set), key_len = wave_compact_key_bytes(set);
    size_t hint_len = wave_hint_bytes(set), len = MAX_SIGNATURE;
    uint8_t *key = untouched(key_len), *hint = untouched(hint_len), sig[MAX_SIGNATURE];
    const uint8_t digest[WAVE_DIGEST_BYTES] = {1};
    wave_compact compact;
    OK(wave_signer_sign_digest(signer, sig, &len, digest, rng));
    OK(wave_hint(set, hint, hint_len, sig, len, digest, pk, pk_len));
    OK(wave_compact_key(set, key, key_len, pk, pk_len, rng));
    /* K follows the heading, and the signs of τ end just before the check. */
    CHECK(!is_secret(key) && is_secret(key + 32) && is_secret(key + key_len - 200));

    VALGRIND_MAKE_MEM_UNDEFINED(key, key_len);
    OK(wave_compact_init(&compact, set, key, key_len));
    OK(wave_compact_verify(&compact, sig, len, hint, hint_len, digest));
    /* Negating a trit keeps the weight, so that the hint reaches the secret test. */
    uint8_t *byte = hint;
    while (*byte % 3 != 1) byte++;
    ++*byte;
    CHECK(wave_compact_verify(&compact, sig, len, hint, hint_len, digest) == WAVE_ERR_SIGNATURE);
    key[100] ^= 1;
    CHECK(wave_compact_init(&compact, set, key, key_len) == WAVE_ERR_KEY);
}

int main(int argc, char **argv) {
    CHECK(RUNNING_ON_VALGRIND && argc >= 2);
    const wave_set *set = wave_set_by_name(argv[1]);
    size_t pk_len = wave_public_key_bytes(set), sk_len = wave_secret_key_bytes(set);
    uint8_t *pk = untouched(pk_len), *again = untouched(pk_len), *sk = untouched(sk_len), sig[MAX_SIGNATURE];
    const wave_rng rng = {fill_secret, seeded(1)->state};

    /* The marks must reach each part of the secret key, or the rest would prove nothing. */
    OK(wave_keypair(set, pk, pk_len, sk, sk_len, &rng));
    CHECK(is_secret(sk) && is_secret(sk + 32) && is_secret(sk + sk_len - 40) && is_secret(sk + sk_len - 1));
    if (argc > 2) {
        /* The control: a look-up by an entry of π. */
        static volatile uint8_t table[256];
        printf("%d\n", table[sk[32]]);
        return 0;
    }

    VALGRIND_MAKE_MEM_UNDEFINED(sk, sk_len);
    wave_signer *signer;
    OK(wave_public_key(set, again, pk_len, sk, sk_len));
    CHECK(!memcmp(pk, again, pk_len));
    OK(wave_signer_new(&signer, set, sk, sk_len));
    for (int round = 0; round < 8; round++) {
        const wave_rng *source = round % 4 < 2 ? &rng : NULL;
        size_t len = sizeof sig;
        if (round % 2) OK(wave_signer_sign(signer, sig, &len, pk, 100, NULL, 0, source));
        else OK(wave_sign(set, sig, &len, pk, 100, NULL, 0, sk, sk_len, source));
        OK(wave_verify(set, sig, len, pk, 100, NULL, 0, pk, pk_len));
    }
    CHECK(os_calls >= 4);
    if (wave_compact_key_bytes(set)) use_a_compact_key(set, pk, signer, &rng);
    wave_signer_free(signer);

    /* Every set treats a seed alike, so one will do. */
    if (set == wave_set_by_name("wave822fdh")) {
        uint8_t seed[WAVE_SEED_BYTES];
        OK(rng.fill(rng.state, seed, sizeof seed));
        OK(wave_keypair_from_seed(set, pk, pk_len, memset(sk, 0, sk_len), sk_len, seed));
        CHECK(is_secret(sk) && is_secret(sk + 32) && is_secret(sk + sk_len - 40));
    }

    /* A key that is refused shows no more than that. */
    sk[33] = 0xff;
    VALGRIND_MAKE_MEM_UNDEFINED(sk, sk_len);
    CHECK(wave_signer_new(&signer, set, sk, sk_len) == WAVE_ERR_KEY);

    /* A start that fails must not read the state, which nothing has written yet. */
    wave_hasher hasher;
    CHECK(wave_hasher_init(&hasher, NULL, NULL, 0) == WAVE_ERR_NULL);
    CHECK(wave_hasher_update(&hasher, pk, 1) == WAVE_ERR_STATE);
    printf("ok %s on the %s back end\n", argv[1], wave_backend());
    return 0;
}
