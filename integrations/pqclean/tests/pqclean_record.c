/* Prints the first KAT record of the api.h on the include path, whose names start with NAMESPACE. Its generator
 * is in pqclean_generator.c. */
#include "../../../c_tests/support/test.h"

#include <api.h>

wave_drbg drbg;

#define JOIN(space, name) space##_##name
#define EXPAND_AND_JOIN(space, name) JOIN(space, name)
#define NAME(name) EXPAND_AND_JOIN(NAMESPACE, name)

static void print_hex(const char *name, const uint8_t *bytes, size_t len) {
    printf("%s = ", name);
    for (size_t i = 0; i < len; i++) {
        putchar_unlocked("0123456789ABCDEF"[bytes[i] >> 4]);
        putchar_unlocked("0123456789ABCDEF"[bytes[i] & 15]);
    }
    printf("\n");
}

int main(void) {
    static uint8_t pk[NAME(CRYPTO_PUBLICKEYBYTES)], sk[NAME(CRYPTO_SECRETKEYBYTES)];
    uint8_t seed[WAVE_DRBG_SEED_BYTES], m[MESSAGE_BYTES], sm[NAME(CRYPTO_BYTES) + MESSAGE_BYTES];
    size_t len;
    for (uint8_t i = 0; i < sizeof seed; i++) seed[i] = i;
    OK(wave_drbg_init(&drbg, seed));
    OK(wave_drbg_fill(&drbg, seed, sizeof seed));
    OK(wave_drbg_fill(&drbg, m, sizeof m));

    OK(wave_drbg_init(&drbg, seed));
    CHECK(NAME(crypto_sign_keypair)(pk, sk) == 0 && NAME(crypto_sign)(sm, &len, m, sizeof m, sk) == 0);
    printf("count = 0\n");
    print_hex("seed", seed, sizeof seed);
    printf("mlen = %zu\n", sizeof m);
    print_hex("msg", m, sizeof m);
    print_hex("pk", pk, sizeof pk);
    print_hex("sk", sk, sizeof sk);
    printf("smlen = %zu\n", len);
    print_hex("sm", sm, len);
    CHECK(NAME(crypto_sign_open)(sm, &len, sm, len, pk) == 0 && len == sizeof m && !memcmp(sm, m, len));
    return 0;
}
