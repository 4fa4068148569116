#include "test.h"

#include <time.h>

const char *const families[3] = {"wave822", "wave822fdh", "wavepaper"};
int tests_passed, tests_skipped;
static const char *reason_to_skip;

void skip(const char *reason) { reason_to_skip = reason; }

void run_test(const char *name, void (*test)(void)) {
    reason_to_skip = NULL;
    test();
    if (reason_to_skip) {
        printf("skipped: %s, since %s\n", name, reason_to_skip);
        tests_skipped++;
    } else {
        printf("ok %s\n", name);
        tests_passed++;
    }
    fflush(stdout);
}

void check_failed(const char *file, int line, const char *condition) {
    fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
    printf("%d passed, 1 failed, %d skipped\n", tests_passed, tests_skipped);
    exit(1);
}

int report(void) { return printf("%d passed, 0 failed, %d skipped\n", tests_passed, tests_skipped) < 0; }

const wave_rng *seeded(uint8_t seed) {
    static _Thread_local wave_drbg drbg;
    static _Thread_local wave_rng rng;
    OK(wave_drbg_init(&drbg, (uint8_t[WAVE_DRBG_SEED_BYTES]){seed}));
    rng = wave_drbg_rng(&drbg);
    return &rng;
}

uint8_t *untouched(size_t len) {
    uint8_t *bytes = malloc(len);
    CHECK(bytes);
    return memset(bytes, UNTOUCHED, len);
}

int is_untouched(const uint8_t *bytes, size_t len) {
    return len == 0 || (bytes[0] == UNTOUCHED && !memcmp(bytes, bytes + 1, len - 1));
}

double seconds(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

const keys *keys_of(const char *set_name) {
    static keys made[16];
    const wave_set *set = wave_set_by_name(set_name);
    CHECK(set);
    keys *k = made;
    while (k->set && k->set != set) k++;
    if (k->set) return k;

    *k = (keys){.set = set,
                .pk_len = wave_public_key_bytes(set),
                .sk_len = wave_secret_key_bytes(set),
                .message = "any message will do",
                .sig_len = MAX_SIGNATURE};
    k->pk = untouched(k->pk_len), k->sk = untouched(k->sk_len);
    OK(wave_keypair(set, k->pk, k->pk_len, k->sk, k->sk_len, seeded(1)));
    OK(wave_sign(set, k->sig, &k->sig_len, k->message, MESSAGE_BYTES, NULL, 0, k->sk, k->sk_len, seeded(2)));
    OK(wave_signer_new(&k->signer, set, k->sk, k->sk_len));
    OK(wave_verifier_new(&k->verifier, set, k->pk, k->pk_len));
    return k;
}

int verify_both(const keys *k, const uint8_t *sig, size_t sig_len, const uint8_t *m, size_t m_len,
                const uint8_t *ctx, size_t ctx_len) {
    int code = wave_verify(k->set, sig, sig_len, m, m_len, ctx, ctx_len, k->pk, k->pk_len);
    CHECK(wave_verifier_verify(k->verifier, sig, sig_len, m, m_len, ctx, ctx_len) == code);
    return code;
}
