/* Verifies a file that `wave-sign sign` signed, as an updater would.
 *
 *     cc verify_file.c $(pkg-config --cflags --libs wave) -o verify_file
 *     wave-sign public --key release.pub --format raw --out release.raw
 *     ./verify_file release.raw FILE.sig <FILE
 */
#include <stdio.h>
#include <stdlib.h>
#include <wave.h>

static size_t read_file(const char *path, uint8_t *bytes, size_t room) {
    FILE *file = fopen(path, "rb");
    size_t length = file ? fread(bytes, 1, room, file) : 0;
    if (!file || ferror(file)) {
        perror(path);
        exit(2);
    }
    fclose(file);
    return length;
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: verify_file RAW_PUBLIC_KEY SIGNATURE <FILE\n", stderr);
        return 2;
    }
    /* With one byte to spare, a file that is too long is not cut down to a valid one. */
    static uint8_t pk[WAVE822FDH_PUBLIC_KEY_BYTES + 1], sig[WAVE822FDH_SIGNATURE_BYTES + 1];
    size_t pk_len = read_file(argv[1], pk, sizeof pk);
    size_t sig_len = read_file(argv[2], sig, sizeof sig);

    const wave_set *set = wave_set_by_name("wave822fdh");
    wave_hasher hasher;
    uint8_t piece[4096], digest[WAVE_DIGEST_BYTES];
    int code = wave_hasher_init(&hasher, set, NULL, 0);
    while (!code && !feof(stdin) && !ferror(stdin))
        code = wave_hasher_update(&hasher, piece, fread(piece, 1, sizeof piece, stdin));
    if (ferror(stdin)) {
        perror("standard input");
        return 2;
    }
    if (!code) code = wave_hasher_final(&hasher, digest);
    if (!code) code = wave_verify_digest(set, sig, sig_len, digest, pk, pk_len);
    fprintf(stderr, "%s\n", code ? wave_strerror(code) : "good signature");
    return code != WAVE_OK;
}
