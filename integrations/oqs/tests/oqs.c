/* wave_oqs.h through stock liboqs. Checks a set, then prints its first records as liboqs's harness would.
 *
 *     oqs SET COUNT
 */
#include "../../../c_tests/support/test.h"

#include <wave_oqs.h>

/* liboqs's own DRBG, from its library for test programs. */
void OQS_randombytes_nist_kat_init_256bit(const uint8_t *entropy, const uint8_t *personalization);
void OQS_randombytes_nist_kat(uint8_t *out, size_t len);

enum { MAX_COUNT = 100 };

static void print_hex(const char *name, const uint8_t *bytes, size_t len) {
    printf("%s = ", name);
    for (size_t i = 0; i < len; i++) printf("%02X", bytes[i]);
    printf("\n");
}

static void check_claims_and_contexts(const OQS_SIG *sig, const uint8_t *pk, const uint8_t *sk) {
    int study = strstr(sig->method_name, "PAPER") != NULL,
        contexts = study || strstr(sig->method_name, "FDH");
    CHECK(sig->euf_cma == !study && !sig->suf_cma && sig->sig_with_ctx_support == contexts &&
          (sig->claimed_nist_level == 0) == study);
    CHECK(!strcmp(sig->alg_version, contexts ? "1" : "NIST round 1"));

    uint8_t signature[MAX_SIGNATURE];
    size_t len = 0;
    CHECK(OQS_SIG_sign_with_ctx_str(sig, signature, &len, pk, 9, NULL, 0, sk) == OQS_SUCCESS);
    CHECK(OQS_SIG_verify(sig, pk, 9, signature, len, pk) == OQS_SUCCESS &&
          OQS_SIG_verify(sig, pk, 8, signature, len, pk) == OQS_ERROR);
    CHECK(OQS_SIG_verify_with_ctx_str(sig, pk, 9, signature, len, pk, 3, pk) == OQS_ERROR);
    CHECK((OQS_SIG_sign_with_ctx_str(sig, signature, &len, pk, 9, pk, 3, sk) == OQS_SUCCESS) == contexts);
    CHECK((OQS_SIG_verify_with_ctx_str(sig, pk, 9, signature, len, pk, 3, pk) == OQS_SUCCESS) == contexts);
    CHECK(OQS_SIG_sign(sig, signature, NULL, pk, 9, sk) == OQS_ERROR);
}

int main(int argc, char **argv) {
    CHECK(argc == 3 && atoi(argv[2]) >= 1 && atoi(argv[2]) <= MAX_COUNT);
    OQS_init();
    OQS_SIG *sig = wave_oqs_sig_new(argv[1]);
    CHECK(sig && !wave_oqs_sig_new("wave0") && !wave_oqs_sig_new(NULL));

    static uint8_t entropy[48], seeds[MAX_COUNT][48], messages[MAX_COUNT][33 * MAX_COUNT],
        sm[MAX_SIGNATURE + 33 * MAX_COUNT];
    for (uint8_t i = 0; i < 48; i++) entropy[i] = i;
    OQS_randombytes_custom_algorithm(OQS_randombytes_nist_kat);
    OQS_randombytes_nist_kat_init_256bit(entropy, NULL);
    for (size_t i = 0; i < MAX_COUNT; i++)
        OQS_randombytes(seeds[i], 48), OQS_randombytes(messages[i], 33 * (i + 1));

    uint8_t *pk = untouched(sig->length_public_key), *sk = untouched(sig->length_secret_key);
    for (size_t i = 0; i < (size_t)atoi(argv[2]); i++) {
        size_t mlen = 33 * (i + 1), len = 0;
        OQS_randombytes_nist_kat_init_256bit(seeds[i], NULL);
        CHECK(OQS_SIG_keypair(sig, pk, sk) == OQS_SUCCESS &&
              OQS_SIG_sign(sig, sm, &len, messages[i], mlen, sk) == OQS_SUCCESS);
        CHECK(OQS_SIG_verify(sig, messages[i], mlen, sm, len, pk) == OQS_SUCCESS);
        memcpy(sm + len, messages[i], mlen);

        printf("%scount = %zu\n", i ? "\n" : "", i), print_hex("seed", seeds[i], 48);
        printf("mlen = %zu\n", mlen), print_hex("msg", messages[i], mlen);
        print_hex("pk", pk, sig->length_public_key), print_hex("sk", sk, sig->length_secret_key);
        printf("smlen = %zu\n", len + mlen), print_hex("sm", sm, len + mlen);
    }
    check_claims_and_contexts(sig, pk, sk);
    OQS_SIG_free(sig);
    OQS_destroy();
    return 0;
}
