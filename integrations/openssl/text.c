#include "text.h"

/* In plain hex, as wave-sign and `openssl dgst -sha3-256` print it. */
static int print_fingerprint(BIO *out, const uint8_t *fingerprint) {
    int ok = BIO_puts(out, "fingerprint: ") > 0;
    for (size_t i = 0; i < WAVE_FINGERPRINT_BYTES; i++) ok = ok && BIO_printf(out, "%02x", fingerprint[i]) > 0;
    return ok && BIO_puts(out, "\n") > 0;
}

int describe_key(BIO *out, wave_key *key, int selection) {
    const char *name = wave_set_name(key->set);
    if (!(selection & OSSL_KEYMGMT_SELECT_KEYPAIR)) return BIO_printf(out, "%s has no parameters\n", name) > 0;

    uint8_t fingerprint[WAVE_FINGERPRINT_BYTES];
    if (!key_fingerprint(key, fingerprint)) return 0;

    int is_secret = key->secret && (selection & OSSL_KEYMGMT_SELECT_PRIVATE_KEY);
    if (BIO_printf(out, "%s %s-Key:\n", name, is_secret ? "Private" : "Public") <= 0) return 0;
    if (is_secret && key->seed && BIO_printf(out, "seed: %d bytes, not shown\n", WAVE_SEED_BYTES) <= 0) return 0;
    if (is_secret && BIO_printf(out, "priv: %zu bytes, not shown\n", wave_secret_key_bytes(key->set)) <= 0) return 0;
    if (BIO_printf(out, "pub: %zu bytes\n", wave_public_key_bytes(key->set)) <= 0) return 0;
    return print_fingerprint(out, fingerprint);
}
