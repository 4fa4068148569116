/* Runs on the host, with libwave. It signs a made-up image with a new key, and writes the device's files into
 * the current folder. It keeps no secret key, and replaces no file.
 */
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include <wave.h>

#include "files.h"

static void require(int code) {
    if (code == WAVE_OK) return;
    fprintf(stderr, "provision: %s\n", wave_strerror(code));
    exit(1);
}

static void save(const char *path, const uint8_t *bytes, size_t len) {
    FILE *out = fopen(path, "wbx");
    if (out && fwrite(bytes, 1, len, out) == len && fclose(out) == 0) return;
    perror(path);
    exit(1);
}

int main(void) {
    static uint8_t pk[WAVE822FDH_PUBLIC_KEY_BYTES];
    static uint8_t sk[WAVE822FDH_SECRET_KEY_BYTES];
    static uint8_t key[WAVE822FDH_COMPACT_KEY_BYTES];
    static uint8_t m[20000];
    uint8_t print[WAVE_FINGERPRINT_BYTES];
    uint8_t digest[WAVE_DIGEST_BYTES];
    uint8_t sig[WAVE822FDH_SIGNATURE_BYTES];
    uint8_t u[WAVE822FDH_HINT_BYTES];
    size_t sig_len = sizeof sig;
    const wave_set *set = wave_set_by_name(SET_NAME);
    const uint8_t *ctx = (const uint8_t *)CONTEXT;
    const size_t ctx_len = sizeof CONTEXT - 1;
    umask(077);

    /* Once. */
    require(wave_keypair(set, pk, sizeof pk, sk, sizeof sk, NULL));
    require(wave_fingerprint(set, print, pk, sizeof pk));
    save("public_key.bin", pk, sizeof pk);
    save("fingerprint.bin", print, sizeof print);

    /* For each device. */
    require(wave_compact_key(set, key, sizeof key, pk, sizeof pk, NULL));
    save("compact_key.bin", key, sizeof key);
    require(wave_compact_key(set, key, sizeof key, pk, sizeof pk, NULL));
    save("other_compact_key.bin", key, sizeof key);

    /* For each image. */
    for (size_t i = 0; i < sizeof m; i++) m[i] = (uint8_t)i;
    require(wave_sign(set, sig, &sig_len, m, sizeof m, ctx, ctx_len, sk, sizeof sk, NULL));
    wave_hasher hasher;
    wave_hasher_init(&hasher, set, ctx, ctx_len);
    wave_hasher_update(&hasher, m, sizeof m);
    require(wave_hasher_final(&hasher, digest));
    require(wave_hint(set, u, sizeof u, sig, sig_len, digest, pk, sizeof pk));
    save("image.bin", m, sizeof m);
    save("signature.bin", sig, sig_len);
    save("hint.bin", u, sizeof u);

    m[sizeof m / 2] ^= 1;
    save("changed_image.bin", m, sizeof m);
    return 0;
}
