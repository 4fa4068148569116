/* Does each operation of wave822fdh once, from fixed seeds, and tells plugin.c where it starts and ends. */
#include "../../../c_tests/support/test.h"

/* The plugin knows these two by name. */
__attribute__((noipa)) void start_counting(void) {}
__attribute__((noipa)) void print_counts(void) {}

#define COUNTED(name, call) (puts("operation " name), fflush(stdout), start_counting(), OK(call), print_counts())

enum { PIECE = 4096 };

static uint8_t pk[WAVE822FDH_PUBLIC_KEY_BYTES], sk[WAVE822FDH_SECRET_KEY_BYTES], sig[WAVE822FDH_SIGNATURE_BYTES];
static uint8_t compact_key[WAVE822FDH_COMPACT_KEY_BYTES], hint[WAVE822FDH_HINT_BYTES];
static uint8_t fingerprint[WAVE_FINGERPRINT_BYTES];
static const uint8_t digest[WAVE_DIGEST_BYTES] = {1};
static size_t sig_len = sizeof sig;

static int verify_streamed(const wave_set *set) {
    uint8_t state[WAVE822FDH_STREAM_BYTES];
    OK(wave_stream_init(state, sizeof state, set, sig, sig_len, digest, fingerprint));
    for (size_t done = 0; done < sizeof pk; done += PIECE)
        OK(wave_stream_update(state, pk + done, sizeof pk - done < PIECE ? sizeof pk - done : PIECE));
    return wave_stream_final(state);
}

int main(void) {
    const wave_set *set = wave_set_by_name("wave822fdh");
    const wave_rng *rng = seeded(1);
    printf("backend %s\n", wave_backend());
    COUNTED("key pair", wave_keypair(set, pk, sizeof pk, sk, sizeof sk, rng));

    size_t spare_len = sizeof sig;
    COUNTED("sign", wave_sign(set, sig, &spare_len, NULL, 0, NULL, 0, sk, sizeof sk, rng));

    wave_signer *signer;
    COUNTED("prepare a signer", wave_signer_new(&signer, set, sk, sizeof sk));
    COUNTED("sign, prepared", wave_signer_sign_digest(signer, sig, &sig_len, digest, rng));
    wave_signer_free(signer);

    COUNTED("verify, from the key's bytes", wave_verify_digest(set, sig, sig_len, digest, pk, sizeof pk));

    wave_verifier *verifier;
    COUNTED("prepare a verifier", wave_verifier_new(&verifier, set, pk, sizeof pk));
    COUNTED("verify, prepared", wave_verifier_verify_digest(verifier, sig, sig_len, digest));
    wave_verifier_free(verifier);

    OK(wave_fingerprint(set, fingerprint, pk, sizeof pk));
    COUNTED("verify, streamed", verify_streamed(set));

    wave_compact compact;
    OK(wave_hint(set, hint, sizeof hint, sig, sig_len, digest, pk, sizeof pk));
    OK(wave_compact_key(set, compact_key, sizeof compact_key, pk, sizeof pk, rng));
    OK(wave_compact_init(&compact, set, compact_key, sizeof compact_key));
    COUNTED("verify, compact", wave_compact_verify(&compact, sig, sig_len, hint, sizeof hint, digest));
    return 0;
}
