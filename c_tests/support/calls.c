#include "calls.h"

static int holds(int code, const uint8_t *got, const uint8_t *expected, size_t len) {
    CHECK(code == WAVE_OK ? !memcmp(got, expected, len) : is_untouched(got, len));
    return code;
}

int call(call_id id, const keys *k) {
    static uint8_t pk[WAVE1644_PUBLIC_KEY_BYTES], sk[WAVE1644FDH_SECRET_KEY_BYTES], sig[MAX_SIGNATURE];
    size_t len = sizeof sig;
    wave_signer *signer;
    wave_verifier *verifier;
    int code;
    memset(pk, UNTOUCHED, id <= PUBLIC_KEY ? k->pk_len : 0), memset(sk, UNTOUCHED, sizeof sk),
        memset(sig, UNTOUCHED, len);

    switch (id) {
    case KEYPAIR:
        code = wave_keypair(k->set, pk, k->pk_len, sk, k->sk_len, seeded(1));
        return holds(holds(code, sk, k->sk, k->sk_len), pk, k->pk, k->pk_len);
    case PUBLIC_KEY:
        return holds(wave_public_key(k->set, pk, k->pk_len, k->sk, k->sk_len), pk, k->pk, k->pk_len);
    case SIGN:
    case SIGNER_SIGN:
        code = id == SIGN
                   ? wave_sign(k->set, sig, &len, k->message, MESSAGE_BYTES, NULL, 0, k->sk, k->sk_len,
                               seeded(2))
                   : wave_signer_sign(k->signer, sig, &len, k->message, MESSAGE_BYTES, NULL, 0, seeded(2));
        CHECK(len == (code == WAVE_OK ? k->sig_len : 0));
        return holds(code, sig, k->sig, k->sig_len);
    case SIGNER_NEW:
        code = wave_signer_new(&signer, k->set, k->sk, k->sk_len);
        CHECK(!signer == (code != WAVE_OK));
        wave_signer_free(signer);
        return code;
    case VERIFIER_NEW:
        code = wave_verifier_new(&verifier, k->set, k->pk, k->pk_len);
        CHECK(!verifier == (code != WAVE_OK));
        wave_verifier_free(verifier);
        return code;
    case VERIFY:
        return wave_verify(k->set, k->sig, k->sig_len, k->message, MESSAGE_BYTES, NULL, 0, k->pk, k->pk_len);
    default: return wave_verifier_verify(k->verifier, k->sig, k->sig_len, k->message, MESSAGE_BYTES, NULL, 0);
    }
}
