/* Checks, and seeded keys and signatures for them. A failed check ends the program. */
#ifndef SUPPORT_TEST_H
#define SUPPORT_TEST_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <wave.h>

#define CHECK(condition) ((condition) ? (void)0 : check_failed(__FILE__, __LINE__, #condition))
#define OK(call) CHECK((call) == WAVE_OK)
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define RUN(test) run_test(#test, test)

enum { MAX_SIGNATURE = WAVE1644_SIGNATURE_BYTES, MESSAGE_BYTES = 33, UNTOUCHED = 0xa5 };

typedef struct {
    const wave_set *set;
    uint8_t *pk, *sk;
    size_t pk_len, sk_len;
    wave_signer *signer;
    wave_verifier *verifier;
    /* The keys come from seeded(1), and this signature of `message` from seeded(2). */
    uint8_t message[MESSAGE_BYTES], sig[MAX_SIGNATURE];
    size_t sig_len;
} keys;

/* One set of each family. */
extern const char *const families[3];
extern int tests_passed, tests_skipped;

/* Made on first use, and kept. */
const keys *keys_of(const char *set_name);
/* Starts this thread's one DRBG afresh. */
const wave_rng *seeded(uint8_t seed);
/* A heap buffer filled with UNTOUCHED. */
uint8_t *untouched(size_t len);
int is_untouched(const uint8_t *bytes, size_t len);
double seconds(void);

/* Requires that one-shot and prepared verification agree, and returns their code. */
int verify_both(const keys *k, const uint8_t *sig, size_t sig_len, const uint8_t *m, size_t m_len,
                const uint8_t *ctx, size_t ctx_len);

/* A test that calls skip does not count as passed. .ci/run looks for the lines that it prints. */
void run_test(const char *name, void (*test)(void));
void skip(const char *reason);
void check_failed(const char *file, int line, const char *condition) __attribute__((noreturn));
/* Prints the closing line, and returns main's result. */
int report(void);

#endif
