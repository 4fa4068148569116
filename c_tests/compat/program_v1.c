/* Written against release 1.0, and never to be changed: every later release must compile and pass it.
 * It opens that release's fixture of one set, and writes the public key to standard output.
 *
 *     program_v1 FOLDER SET
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <wave.h>
#include <wave822/api.h>

#define CHECK(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), exit(1)))

/* Every function, with its type. */
static const struct {
    const wave_set *(*by_name)(const char *), *(*by_index)(size_t);
    const char *(*name)(const wave_set *), *(*algname)(const wave_set *);
    size_t (*pk_bytes)(const wave_set *), (*sk_bytes)(const wave_set *), (*sig_bytes)(const wave_set *),
        (*ctx_bytes)(const wave_set *);
    unsigned (*level)(const wave_set *);
    int (*keypair)(const wave_set *, uint8_t *, size_t, uint8_t *, size_t, const wave_rng *);
    int (*public_key)(const wave_set *, uint8_t *, size_t, const uint8_t *, size_t);
    int (*sign)(const wave_set *, uint8_t *, size_t *, const uint8_t *, size_t, const uint8_t *, size_t,
                const uint8_t *, size_t, const wave_rng *);
    int (*verify)(const wave_set *, const uint8_t *, size_t, const uint8_t *, size_t, const uint8_t *, size_t,
                  const uint8_t *, size_t);
    int (*signer_new)(wave_signer **, const wave_set *, const uint8_t *, size_t);
    int (*signer_sign)(const wave_signer *, uint8_t *, size_t *, const uint8_t *, size_t, const uint8_t *,
                       size_t, const wave_rng *);
    void (*signer_free)(wave_signer *);
    int (*verifier_new)(wave_verifier **, const wave_set *, const uint8_t *, size_t);
    int (*verifier_verify)(const wave_verifier *, const uint8_t *, size_t, const uint8_t *, size_t,
                           const uint8_t *, size_t);
    void (*verifier_free)(wave_verifier *);
    const char *(*strerror)(int), *(*version)(void), *(*backend)(void);
    int (*drbg_init)(wave_drbg *, const uint8_t *), (*drbg_fill)(void *, uint8_t *, size_t);
    wave_rng (*drbg_rng)(wave_drbg *);
} wave = {wave_set_by_name,      wave_set_by_index,     wave_set_name,        wave_set_algname,
          wave_public_key_bytes, wave_secret_key_bytes, wave_signature_bytes, wave_context_bytes,
          wave_nist_level,       wave_keypair,          wave_public_key,      wave_sign,
          wave_verify,           wave_signer_new,       wave_signer_sign,     wave_signer_free,
          wave_verifier_new,     wave_verifier_verify,  wave_verifier_free,   wave_strerror,
          wave_version,          wave_backend,          wave_drbg_init,       wave_drbg_fill,
          wave_drbg_rng};

static const struct {
    int (*keypair)(unsigned char *, unsigned char *);
    int (*sign)(unsigned char *, unsigned long long *, const unsigned char *, unsigned long long,
                const unsigned char *);
    int (*open)(unsigned char *, unsigned long long *, const unsigned char *, unsigned long long,
                const unsigned char *);
    int (*signature)(uint8_t *, size_t *, const uint8_t *, size_t, const uint8_t *);
    int (*verify)(const uint8_t *, size_t, const uint8_t *, size_t, const uint8_t *);
} nist = {crypto_sign_keypair, crypto_sign, crypto_sign_open, crypto_sign_signature, crypto_sign_verify};

static void check_constants(void) {
    const int codes[] = {WAVE_OK,       WAVE_ERR_SIGNATURE, WAVE_ERR_KEY, WAVE_ERR_LENGTH, WAVE_ERR_ROOM,
                         WAVE_ERR_NULL, WAVE_ERR_CONTEXT,   WAVE_ERR_RNG, WAVE_ERR_MEMORY, WAVE_ERR_INTERNAL};
    for (int i = 0; i < 10; i++) CHECK(codes[i] == -i && *wave.strerror(-i));
    CHECK(sizeof(wave_drbg) == 48 && WAVE_DRBG_SEED_BYTES == 48 && *wave.version() && *wave.backend() &&
          *WAVE_VERSION);
    CHECK(CRYPTO_PUBLICKEYBYTES == 3677389 && CRYPTO_SECRETKEYBYTES == 18900 && CRYPTO_BYTES == 822);

    size_t index = 0;
#define SET(macro, text, algorithm, nist_level, pk, sk, sig, ctx)                                   \
    do {                                                                                            \
        const wave_set *set = wave.by_index(index++);                                               \
        CHECK(!strcmp(wave.name(set), text) && !strcmp(wave.algname(set), algorithm) &&             \
              wave.level(set) == nist_level);                                                       \
        CHECK(wave.pk_bytes(set) == pk && wave.sk_bytes(set) == sk && wave.sig_bytes(set) == sig && \
              wave.ctx_bytes(set) == ctx);                                                          \
        CHECK(macro##_PUBLIC_KEY_BYTES == pk && macro##_SECRET_KEY_BYTES == sk &&                   \
              macro##_SIGNATURE_BYTES == sig);                                                      \
    } while (0)
    SET(WAVE822, "wave822", CRYPTO_ALGNAME, 1, 3677389, 18900, 822, 0);
    SET(WAVE1249, "wave1249", "WAVE-1217", 3, 7867597, 27629, 1218, 0);
    SET(WAVE1644, "wave1644", "WAVE-1612", 5, 13632308, 36359, 1644, 0);
    SET(WAVE822FDH, "wave822fdh", "WAVE-822-FDH", 1, 3677389, 18932, 822, 255);
    SET(WAVE1249FDH, "wave1249fdh", "WAVE-1249-FDH", 3, 7867597, 27661, 1218, 255);
    SET(WAVE1644FDH, "wave1644fdh", "WAVE-1644-FDH", 5, 13632308, 36391, 1644, 255);
    SET(WAVEPAPER, "wavepaper", "WAVE-PAPER", 0, 3828652, 20036, 1040, 255);
}

static size_t load(uint8_t *bytes, size_t room, const char *folder, const char *name, const char *ending) {
    char path[1024];
    snprintf(path, sizeof path, "%s/%s.%s", folder, name, ending);
    FILE *file = fopen(path, "rb");
    CHECK(file);
    size_t len = fread(bytes, 1, room, file);
    fclose(file);
    return len;
}

static uint8_t pk[WAVE1644_PUBLIC_KEY_BYTES], sk[40000], other_sk[40000], m[256], sig[2000], again[2000];

static void check_drop_in(size_t m_len, size_t sig_len) {
    unsigned long long sm_len, opened_len;
    CHECK(nist.verify(sig, sig_len, m, m_len, pk) == 0 && nist.keypair(pk, sk) == 0);
    CHECK(nist.signature(sig, &sig_len, m, m_len, sk) == 0 && nist.verify(sig, sig_len, m, m_len, pk) == 0);
    CHECK(nist.sign(sig, &sm_len, m, m_len, sk) == 0 && nist.open(again, &opened_len, sig, sm_len, pk) == 0 &&
          opened_len == m_len);
}

int main(int argc, char **argv) {
    CHECK(argc == 3);
    check_constants();
    const wave_set *set = wave.by_name(argv[2]);
    size_t pk_len = wave.pk_bytes(set), sk_len = load(sk, sizeof sk, argv[1], argv[2], "sk");
    size_t m_len = load(m, sizeof m, argv[1], "message", "txt"),
           sig_len = load(sig, sizeof sig, argv[1], argv[2], "sig");
    const uint8_t *ctx = (const uint8_t *)"fixture";
    size_t ctx_len = wave.ctx_bytes(set) ? 7 : 0, len = sizeof again;

    /* The fixture came from a DRBG seeded with zeros: first the keys, then the signature. */
    wave_drbg drbg;
    wave_rng rng = wave.drbg_rng(&drbg), by_hand = {wave.drbg_fill, &drbg};
    CHECK(wave.drbg_init(&drbg, (uint8_t[48]){0}) == WAVE_OK);
    CHECK(wave.keypair(set, pk, pk_len, other_sk, sk_len, &rng) == WAVE_OK && !memcmp(sk, other_sk, sk_len));
    CHECK(wave.sign(set, again, &len, m, m_len, ctx, ctx_len, sk, sk_len, &by_hand) == WAVE_OK);
    CHECK(len == sig_len && !memcmp(again, sig, len));

    CHECK(wave.public_key(set, memset(pk, 0, pk_len), pk_len, sk, sk_len) == WAVE_OK &&
          fwrite(pk, 1, pk_len, stdout) == pk_len);
    CHECK(wave.verify(set, sig, sig_len, m, m_len, ctx, ctx_len, pk, pk_len) == WAVE_OK);

    wave_signer *signer;
    wave_verifier *verifier;
    len = sizeof again;
    CHECK(wave.signer_new(&signer, set, sk, sk_len) == WAVE_OK &&
          wave.verifier_new(&verifier, set, pk, pk_len) == WAVE_OK);
    CHECK(wave.signer_sign(signer, again, &len, m, m_len, ctx, ctx_len, NULL) == WAVE_OK);
    CHECK(wave.verifier_verify(verifier, again, len, m, m_len, ctx, ctx_len) == WAVE_OK);
    CHECK(wave.verifier_verify(verifier, again, len, m, m_len - 1, ctx, ctx_len) == WAVE_ERR_SIGNATURE);
    wave.signer_free(signer), wave.verifier_free(verifier);

    if (set == wave.by_name(CRYPTO_ALGNAME)) check_drop_in(m_len, sig_len);
    return 0;
}
