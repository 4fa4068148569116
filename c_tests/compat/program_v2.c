/* Written against the first release with digests, and never changed. It is run as
 *
 *     program_v2 FOLDER SET
 *
 * and writes to the current folder what FOLDER/SHA256SUMS lists. It also verifies what FOLDER holds. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <wave.h>

#define REQUIRE(condition) ((condition) ? (void)0 : (fprintf(stderr, "failed: %s\n", #condition), exit(1)))
#define OK(call) REQUIRE((call) == WAVE_OK)

static const char *folder, *name;
static uint8_t pk[WAVE1644_PUBLIC_KEY_BYTES], sk[WAVE1644FDH_SECRET_KEY_BYTES];
static uint8_t key[WAVE1644FDH_COMPACT_KEY_BYTES], state[WAVE1644FDH_STREAM_BYTES];

static FILE *open_file(const char *in, const char *ending, const char *mode) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s.%s", in, name, ending);
    FILE *file = fopen(path, mode);
    REQUIRE(file);
    return file;
}

static void save(const char *ending, const uint8_t *bytes, size_t len) {
    FILE *file = open_file(".", ending, "wb");
    REQUIRE(fwrite(bytes, 1, len, file) == len && fclose(file) == 0);
}

static size_t load(const char *ending, uint8_t *bytes, size_t room) {
    FILE *file = open_file(folder, ending, "rb");
    size_t len = fread(bytes, 1, room, file);
    fclose(file);
    return len;
}

int main(int argc, char **argv) {
    REQUIRE(argc == 3);
    folder = argv[1], name = argv[2];
    const wave_set *set = wave_set_by_name(name);
    size_t pk_len = wave_public_key_bytes(set), sk_len = wave_secret_key_bytes(set);
    size_t key_len = wave_compact_key_bytes(set), hint_len = wave_hint_bytes(set);
    uint8_t seed[WAVE_DRBG_SEED_BYTES], fingerprint[WAVE_FINGERPRINT_BYTES], digest[WAVE_DIGEST_BYTES];
    for (size_t i = 0; i < sizeof seed; i++) seed[i] = (uint8_t)i;
    OK(wave_keypair_from_seed(set, pk, pk_len, sk, sk_len, seed));
    OK(wave_fingerprint(set, fingerprint, pk, pk_len));
    save("pk", pk, pk_len), save("sk", sk, sk_len), save("fingerprint", fingerprint, sizeof fingerprint);
    if (!key_len) return 0;

    wave_hasher hasher;
    OK(wave_hasher_init(&hasher, set, (const uint8_t *)"context", 7));
    OK(wave_hasher_update(&hasher, (const uint8_t *)"message", 7));
    OK(wave_hasher_final(&hasher, digest));
    save("digest", digest, sizeof digest);

    uint8_t sig[WAVE1644FDH_SIGNATURE_BYTES], hint[WAVE1644FDH_HINT_BYTES];
    size_t sig_len = load("sig", sig, sizeof sig);
    OK(wave_hint(set, hint, hint_len, sig, sig_len, digest, pk, pk_len));
    save("hint", hint, hint_len);
    OK(wave_stream_init(state, sizeof state, set, sig, sig_len, digest, fingerprint));
    OK(wave_stream_update(state, pk, pk_len));
    OK(wave_stream_final(state));

    wave_drbg drbg;
    OK(wave_drbg_init(&drbg, seed));
    wave_rng rng = wave_drbg_rng(&drbg);
    OK(wave_compact_key(set, key, key_len, pk, pk_len, &rng));
    save("compact", key, key_len);

    wave_compact compact;
    if (!strcmp(name, "wave822fdh")) key_len = load("compact", key, sizeof key);
    hint_len = load("hint", hint, sizeof hint);
    OK(wave_compact_init(&compact, set, key, key_len));
    OK(wave_compact_verify(&compact, sig, sig_len, hint, hint_len, digest));
    return 0;
}
