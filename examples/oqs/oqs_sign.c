/* Wave through liboqs's own functions.
 *
 *     cc oqs_sign.c $(pkg-config --cflags --libs wave liboqs) -o oqs_sign
 *     ./oqs_sign [SET]
 *
 * This needs only a header. With wave-oqs in place of wave on that line, OQS_SIG_new knows Wave too.
 */
#include <stdio.h>

#include <wave_oqs.h>

int main(int argc, char **argv) {
    OQS_init();
    /* The one line that differs: OQS_SIG_new for liboqs's schemes, wave_oqs_sig_new for Wave's. */
    OQS_SIG *sig = wave_oqs_sig_new(argc > 1 ? argv[1] : "wave822fdh");
    if (!sig) return fputs("unknown set\n", stderr), 2;

    const uint8_t message[] = "hello";
    uint8_t *pk = OQS_MEM_malloc(sig->length_public_key), *sk = OQS_MEM_malloc(sig->length_secret_key);
    uint8_t *signature = OQS_MEM_malloc(sig->length_signature);
    size_t signature_len = 0;
    int works = OQS_SIG_keypair(sig, pk, sk) == OQS_SUCCESS &&
                OQS_SIG_sign(sig, signature, &signature_len, message, sizeof message, sk) == OQS_SUCCESS &&
                OQS_SIG_verify(sig, message, sizeof message, signature, signature_len, pk) == OQS_SUCCESS;
    if (works) printf("%s: a signature of %zu bytes verifies\n", sig->method_name, signature_len);
    else fprintf(stderr, "%s failed\n", sig->method_name);

    OQS_MEM_secure_free(sk, sig->length_secret_key);
    OQS_MEM_insecure_free(pk);
    OQS_MEM_insecure_free(signature);
    OQS_SIG_free(sig);
    OQS_destroy();
    return !works;
}
