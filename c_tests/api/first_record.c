/* Prints a drop-in's first KAT record, as a harness does that knows only api.h and has its own randombytes.
 * libwave lends it NIST's generator. */
#include <api.h>
#include <stdio.h>
#include <stdlib.h>
#include <wave.h>

static wave_drbg drbg;

int randombytes(unsigned char *out, unsigned long long len) { return wave_drbg_fill(&drbg, out, (size_t)len); }

static void require(int code, const char *function) {
    if (code == 0) return;
    fprintf(stderr, "%s failed\n", function);
    exit(1);
}

static void print_hex(const char *name, const unsigned char *bytes, size_t len) {
    static char text[2 * CRYPTO_PUBLICKEYBYTES + 1];
    for (size_t i = 0; i < 2 * len; i++) text[i] = "0123456789ABCDEF"[bytes[i / 2] >> (i % 2 ? 0 : 4) & 15];
    printf("%s = ", name);
    fwrite(text, 2, len, stdout);
    putchar('\n');
}

int main(void) {
    static unsigned char pk[CRYPTO_PUBLICKEYBYTES], sk[CRYPTO_SECRETKEYBYTES];
    unsigned char seed[WAVE_DRBG_SEED_BYTES], msg[33], sm[CRYPTO_BYTES + sizeof msg];
    unsigned long long smlen;
    for (size_t i = 0; i < sizeof seed; i++) seed[i] = (unsigned char)i;
    wave_drbg_init(&drbg, seed);
    randombytes(seed, sizeof seed);
    randombytes(msg, sizeof msg);

    wave_drbg_init(&drbg, seed);
    require(crypto_sign_keypair(pk, sk), "crypto_sign_keypair");
    require(crypto_sign(sm, &smlen, msg, sizeof msg, sk), "crypto_sign");

    puts("count = 0");
    print_hex("seed", seed, sizeof seed);
    printf("mlen = %u\n", (unsigned)sizeof msg);
    print_hex("msg", msg, sizeof msg);
    print_hex("pk", pk, sizeof pk);
    print_hex("sk", sk, sizeof sk);
    printf("smlen = %u\n", (unsigned)smlen);
    print_hex("sm", sm, (size_t)smlen);
    return 0;
}
