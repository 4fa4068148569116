/* The edge vectors through the PQClean layer. It takes no length for the key. */
#include <sets.h>

#include "vectors.h"

/* Verifying draws nothing. */
int PQCLEAN_randombytes(uint8_t *out, size_t len) {
    (void)out, (void)len;
    abort();
}

static const struct {
    const char *set;
    int (*verify)(const uint8_t *, size_t, const uint8_t *, size_t, const uint8_t *);
    int (*open)(uint8_t *, size_t *, const uint8_t *, size_t, const uint8_t *);
} plain[] = {
#define PLAIN(space, set, ...) {#set, space##_crypto_sign_verify, space##_crypto_sign_open},
    EACH_SET(PLAIN)};

static const struct {
    const char *set;
    int (*verify)(const uint8_t *, size_t, const uint8_t *, size_t, const uint8_t *, size_t, const uint8_t *);
    int (*open)(uint8_t *, size_t *, const uint8_t *, size_t, const uint8_t *, size_t, const uint8_t *);
} with_context[] = {
#define WITH_CONTEXT(space, set) {#set, space##_crypto_sign_verify_ctx, space##_crypto_sign_open_ctx},
    EACH_SET_WITH_CONTEXTS(WITH_CONTEXT)};

static void run_case(const char *set, const uint8_t *key, const test_case *test) {
    buffer message = new_buffer(test->signed_message.len);
    for (size_t i = 0; i < COUNT_OF(plain); i++) {
        if (strcmp(plain[i].set, set) || test->ctx.len) continue;
        int status = plain[i].verify(SPAN(test->sig), SPAN(test->msg), key);
        expect_verdict("crypto_sign_verify", test, status == 0);
        status = plain[i].open(message.bytes, &message.len, SPAN(test->signed_message), key);
        expect_opened("crypto_sign_open", test, status, message);
    }
    for (size_t i = 0; i < COUNT_OF(with_context); i++) {
        if (strcmp(with_context[i].set, set)) continue;
        int status = with_context[i].verify(SPAN(test->sig), SPAN(test->msg), SPAN(test->ctx), key);
        expect_verdict("crypto_sign_verify_ctx", test, status == 0);
        status = with_context[i].open(message.bytes, &message.len, SPAN(test->signed_message), SPAN(test->ctx), key);
        expect_opened("crypto_sign_open_ctx", test, status, message);
    }
    free(message.bytes);
}

static void run_group(const group *g) {
    if (!has_whole_key(g)) return;
    for (const test_case *test = g->cases; test < g->end; test++) run_case(wave_set_name(g->set), g->key.bytes, test);
}

int main(int argc, char **argv) { return run_vectors(argc, argv, run_group); }
