/* A liboqs program that knows nothing of Wave. It prints each enabled scheme of the list, and signs with those
 * that its arguments name. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <oqs/oqs.h>

/* Older versions of liboqs lack it, and the plug-in has it for all. */
bool OQS_SIG_supports_ctx_str(const char *name);

#define CHECK(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition), exit(1)))

static void sign_and_verify(const OQS_SIG *sig) {
    const uint8_t message[] = "hello";
    uint8_t *pk = malloc(sig->length_public_key);
    uint8_t *sk = malloc(sig->length_secret_key);
    uint8_t *signature = malloc(sig->length_signature);
    size_t len = 0;
    CHECK(pk && sk && signature && OQS_SIG_keypair(sig, pk, sk) == OQS_SUCCESS);
    CHECK(OQS_SIG_sign(sig, signature, &len, message, 5, sk) == OQS_SUCCESS);
    CHECK(OQS_SIG_verify(sig, message, 5, signature, len, pk) == OQS_SUCCESS);
    CHECK(OQS_SIG_verify(sig, message, 4, signature, len, pk) == OQS_ERROR);
    printf(", signs");
    free(pk);
    free(sk);
    free(signature);
}

/* Requires that every function on names agrees with OQS_SIG_new, and returns what that gives. */
static OQS_SIG *look_up(const char *name) {
    OQS_SIG *sig = OQS_SIG_new(name);
    CHECK(OQS_SIG_alg_is_enabled(name) == (sig != NULL));
    CHECK(OQS_SIG_supports_ctx_str(name) == (sig && sig->sig_with_ctx_support));
    return sig;
}

int main(int argc, char **argv) {
    OQS_init();
    size_t count = (size_t)OQS_SIG_alg_count();
    CHECK(!OQS_SIG_alg_identifier(count) && !OQS_SIG_alg_identifier(count + 1) && !OQS_SIG_alg_identifier(SIZE_MAX));
    CHECK(!look_up(NULL) && !look_up("") && !look_up("WAVE-0"));

    for (size_t i = 0; i < count; i++) {
        const char *name = OQS_SIG_alg_identifier(i);
        char lower[100] = "";
        CHECK(name && strlen(name) < sizeof lower);
        for (size_t j = 0; name[j]; j++) lower[j] = (char)tolower(name[j]);

        OQS_SIG *sig = look_up(name);
        OQS_SIG *same = look_up(lower);
        CHECK(!sig == !same);
        if (!sig) continue;
        CHECK(!strcmp(sig->method_name, name) && !strcmp(same->method_name, name));

        printf("%s: %s, version %s", i < OQS_SIG_algs_length ? "liboqs" : "added", name, sig->alg_version);
        if (OQS_SIG_supports_ctx_str(name)) printf(", contexts");
        for (int arg = 1; arg < argc; arg++)
            if (!strcmp(argv[arg], name)) sign_and_verify(sig);
        printf("\n");
        OQS_SIG_free(sig);
        OQS_SIG_free(same);
    }
    OQS_destroy();
    return 0;
}
