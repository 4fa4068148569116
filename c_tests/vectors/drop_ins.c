/* The edge vectors through the NIST drop-ins. They take no context, and no length for the key. */
#include <dlfcn.h>

#include "vectors.h"

#ifdef __APPLE__
#define SHARED_LIBRARY "lib%s.dylib"
#else
#define SHARED_LIBRARY "lib%s.so"
#endif

typedef int verify_function(const uint8_t *sig, size_t sig_len, const uint8_t *m, size_t m_len, const uint8_t *pk);
typedef int open_function(uint8_t *m, unsigned long long *m_len, const uint8_t *sm, unsigned long long sm_len,
                          const uint8_t *pk);

static void run_group(const group *g) {
    if (!has_whole_key(g)) return;
    char name[64];
    snprintf(name, sizeof name, SHARED_LIBRARY, wave_set_name(g->set));
    void *library = dlopen(name, RTLD_NOW | RTLD_LOCAL);
    CHECK(library);
    verify_function *verify = dlsym(library, "crypto_sign_verify");
    open_function *open = dlsym(library, "crypto_sign_open");
    CHECK(verify && open);

    for (const test_case *test = g->cases; test < g->end; test++) {
        if (test->ctx.len) continue;
        expect_verdict("crypto_sign_verify", test, verify(SPAN(test->sig), SPAN(test->msg), g->key.bytes) == 0);

        buffer message = new_buffer(test->signed_message.len);
        unsigned long long len;
        int status = open(message.bytes, &len, SPAN(test->signed_message), g->key.bytes);
        expect_opened("crypto_sign_open", test, status, (buffer){message.bytes, (size_t)len});
        free(message.bytes);
    }
}

int main(int argc, char **argv) { return run_vectors(argc, argv, run_group); }
