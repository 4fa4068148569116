/* Run under Valgrind's memcheck. Secrets are marked undefined where they enter the library, so any
 * branch or address that depends on one is reported.
 *
 *     constant_time FIXTURES SET STEP...
 *
 * FIXTURES is c_tests/compat. The steps are listed above main. Each works on the keys that those before it left.
 * It prints the name of the back end that ran.
 */
#include "../support/test.h"
#include "constant_time_shrink.h"

#include <stdarg.h>
#include <sys/random.h>
#include <sys/syscall.h>
#include <unistd.h>
#include <valgrind/memcheck.h>

static int fill_secret(void *inner, uint8_t *out, size_t len) {
    int code = wave_drbg_fill(inner, out, len);
    VALGRIND_MAKE_MEM_UNDEFINED(out, len);
    return code;
}

/* Takes the place of the C library's, so that the operating system's bytes are secret too. */
static int os_calls;
long syscall(long number, ...) {
    va_list arguments;
    va_start(arguments, number);
    void *out = va_arg(arguments, void *);
    size_t len = va_arg(arguments, size_t);
    va_end(arguments);
    CHECK(number == SYS_getrandom);
    ssize_t got = getrandom(out, len, 0);
    VALGRIND_MAKE_MEM_UNDEFINED(out, len);
    os_calls++;
    return got;
}

static int is_secret(const uint8_t *byte) {
    uint8_t undefined_bits = 0;
    CHECK(VALGRIND_GET_VBITS(byte, &undefined_bits, 1) == 1);
    return undefined_bits != 0;
}

static const char *fixtures;
static const wave_set *set;
static wave_rng rng = {fill_secret, NULL};
static size_t pk_len, sk_len;
/* Each is NULL until a step makes it. */
static uint8_t *pk, *sk, *compact_key;
static wave_signer *signer;

static const uint8_t *marked_key(void) {
    CHECK(sk);
    VALGRIND_MAKE_MEM_UNDEFINED(sk, sk_len);
    return sk;
}

static const wave_signer *prepared_key(void) {
    if (!signer) OK(wave_signer_new(&signer, set, marked_key(), sk_len));
    return signer;
}

static void forget_keys(void) {
    wave_signer_free(signer);
    free(pk);
    free(sk);
    free(compact_key);
    signer = NULL;
    pk = sk = compact_key = NULL;
}

static void blank_keys(void) {
    forget_keys();
    pk = untouched(pk_len);
    sk = untouched(sk_len);
}

/* The set's fixture with this ending. */
static uint8_t *read_fixture(const char *release, const char *ending, size_t *len) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s/%s.%s", fixtures, release, wave_set_name(set), ending);
    FILE *file = fopen(path, "rb");
    CHECK(file && !fseek(file, 0, SEEK_END));
    *len = (size_t)ftell(file);
    rewind(file);
    uint8_t *bytes = untouched(*len);
    CHECK(fread(bytes, 1, *len, file) == *len && !fclose(file));
    return bytes;
}

static void read_a_secret_key(void) {
    forget_keys();
    sk = read_fixture("v1", "sk", &sk_len);
}

/* The marks must reach each part of the secret key, or the run would prove nothing. */
static void require_marks(void) {
    CHECK(is_secret(sk) && is_secret(sk + 32) && is_secret(sk + sk_len - 40) && is_secret(sk + sk_len - 1));
}

static void generate_keys(void) {
    blank_keys();
    OK(wave_keypair(set, pk, pk_len, sk, sk_len, &rng));
    require_marks();
}

static void generate_keys_from_a_seed(void) {
    uint8_t seed[WAVE_SEED_BYTES];
    OK(rng.fill(rng.state, seed, sizeof seed));
    blank_keys();
    OK(wave_keypair_from_seed(set, pk, pk_len, sk, sk_len, seed));
    require_marks();
}

static void derive_the_public_key(void) {
    uint8_t *derived = untouched(pk_len);
    OK(wave_public_key(set, derived, pk_len, marked_key(), sk_len));
    CHECK(!pk || !memcmp(pk, derived, pk_len));
    free(pk);
    pk = derived;
}

static void sign(int is_prepared, const wave_rng *source) {
    const uint8_t message[100] = {1};
    uint8_t sig[MAX_SIGNATURE];
    size_t len = sizeof sig;
    int os_calls_before = os_calls;
    if (is_prepared) OK(wave_signer_sign(prepared_key(), sig, &len, message, sizeof message, NULL, 0, source));
    else OK(wave_sign(set, sig, &len, message, sizeof message, NULL, 0, marked_key(), sk_len, source));
    CHECK(source || os_calls > os_calls_before);
    CHECK(!VALGRIND_CHECK_MEM_IS_DEFINED(sig, len));
    if (pk) OK(wave_verify(set, sig, len, message, sizeof message, NULL, 0, pk, pk_len));
}

static void sign_one_shot(void) { sign(0, &rng); }
static void sign_one_shot_with_the_os(void) { sign(0, NULL); }
static void sign_prepared(void) { sign(1, &rng); }
static void sign_prepared_with_the_os(void) { sign(1, NULL); }

static void make_a_compact_key(void) {
    size_t len = wave_compact_key_bytes(set);
    compact_key = untouched(len);
    OK(wave_compact_key(set, compact_key, len, pk, pk_len, &rng));
    /* K follows the heading, and the signs of τ end just before the check. */
    CHECK(!is_secret(compact_key) && is_secret(compact_key + 32) && is_secret(compact_key + len - 120));
}

/* Everything in a compact key is marked, and only the verdicts may show. */
static void verify_compactly(uint8_t *key, const uint8_t *sig, size_t len, uint8_t *hint, const uint8_t *digest) {
    size_t key_len = wave_compact_key_bytes(set);
    size_t hint_len = wave_hint_bytes(set);
    wave_compact compact;
    CHECK(key);
    VALGRIND_MAKE_MEM_UNDEFINED(key, key_len);
    OK(wave_compact_init(&compact, set, key, key_len));
    OK(wave_compact_verify(&compact, sig, len, hint, hint_len, digest));
    /* Negating a trit keeps the weight, so that the hint reaches the secret test. */
    uint8_t *byte = hint;
    while (*byte % 3 != 1) byte++;
    ++*byte;
    CHECK(wave_compact_verify(&compact, sig, len, hint, hint_len, digest) == WAVE_ERR_SIGNATURE);
    key[100] ^= 1;
    CHECK(wave_compact_init(&compact, set, key, key_len) == WAVE_ERR_KEY);
}

static void use_the_compact_key(void) {
    const uint8_t digest[WAVE_DIGEST_BYTES] = {1};
    uint8_t sig[MAX_SIGNATURE];
    size_t len = sizeof sig;
    uint8_t *hint = untouched(wave_hint_bytes(set));
    OK(wave_signer_sign_digest(prepared_key(), sig, &len, digest, &rng));
    OK(wave_hint(set, hint, wave_hint_bytes(set), sig, len, digest, pk, pk_len));
    verify_compactly(compact_key, sig, len, hint, digest);
}

static void use_the_compact_fixture(void) {
    size_t len, sig_len;
    uint8_t *key = read_fixture("v2", "compact", &len);
    uint8_t *hint = read_fixture("v2", "hint", &len);
    const uint8_t *digest = read_fixture("v2", "digest", &len);
    const uint8_t *sig = read_fixture("v2", "sig", &sig_len);
    verify_compactly(key, sig, sig_len, hint, digest);
}

/* A key that is refused shows no more than that. */
static void refuse_a_key(void) {
    wave_signer *refused;
    CHECK(sk);
    sk[33] = 0xff;
    CHECK(wave_signer_new(&refused, set, marked_key(), sk_len) == WAVE_ERR_KEY);
    forget_keys();

    /* A start that fails must not read the state, which nothing has written yet. */
    wave_hasher hasher;
    CHECK(wave_hasher_init(&hasher, NULL, NULL, 0) == WAVE_ERR_NULL);
    CHECK(wave_hasher_update(&hasher, (const uint8_t *)"m", 1) == WAVE_ERR_STATE);
}

/* Keys can be made afterwards, at a fraction of the cost. Nothing can be signed. */
static void shrink(void) {
    forget_keys();
    shrink_sets();
    CHECK(wave_public_key_bytes(set) < pk_len / 10);
    pk_len = wave_public_key_bytes(set);
    sk_len = wave_secret_key_bytes(set);
}

/* The controls, each of which leaks an entry of π. */
static void leak_by_an_address(void) {
    static volatile uint8_t table[256];
    printf("%d\n", table[marked_key()[32]]);
}

static void leak_by_a_branch(void) {
    if (marked_key()[32] & 1) puts("odd");
}

static volatile unsigned operand = 1000, quotient;
static void leak_by_a_dividend(void) { quotient = marked_key()[32] / operand; }
static void leak_by_a_divisor(void) { quotient = operand / (marked_key()[32] + 1u); }

static const struct {
    const char *name;
    void (*run)(void);
} steps[] = {
    {"read", read_a_secret_key},
    {"keypair", generate_keys},
    {"seed", generate_keys_from_a_seed},
    {"public", derive_the_public_key},
    {"sign", sign_one_shot},
    {"sign-os", sign_one_shot_with_the_os},
    {"prepared", sign_prepared},
    {"prepared-os", sign_prepared_with_the_os},
    {"compact-key", make_a_compact_key},
    {"compact-verify", use_the_compact_key},
    {"compact-fixture", use_the_compact_fixture},
    {"shrink", shrink},
    {"refuse", refuse_a_key},
    {"leak-address", leak_by_an_address},
    {"leak-branch", leak_by_a_branch},
    {"leak-dividend", leak_by_a_dividend},
    {"leak-divisor", leak_by_a_divisor},
};

int main(int argc, char **argv) {
    CHECK(RUNNING_ON_VALGRIND && argc > 3);
    fixtures = argv[1];
    set = wave_set_by_name(argv[2]);
    CHECK(set);
    pk_len = wave_public_key_bytes(set);
    sk_len = wave_secret_key_bytes(set);
    rng.state = seeded(1)->state;

    for (int i = 3; i < argc; i++) {
        size_t step = 0;
        while (step < COUNT_OF(steps) && strcmp(steps[step].name, argv[i])) step++;
        CHECK(step < COUNT_OF(steps));
        steps[step].run();
    }
    puts(wave_backend());
    return 0;
}
