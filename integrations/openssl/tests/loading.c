/* The provider's life in a process, and where its randomness comes from. */
#define OPENSSL_SUPPRESS_DEPRECATED /* RAND_set_rand_method */

#include <pthread.h>

#include <openssl/pem.h>
#include <openssl/rand.h>

#include "evp.h"

static void signs_in(library lib) {
    EVP_PKEY *key = secret_key(lib);
    signature sig;
    CHECK(sign_text(lib, key, &sig, "text") == 1 && is_valid(&sig, "text", ""));
    EVP_PKEY_free(key);
}

static void loaded_twice_and_in_two_contexts(void) {
    library first = open_library();
    library second = open_library();
    OSSL_PROVIDER *again = OSSL_PROVIDER_load(first.libctx, "wave");
    CHECK(again && OSSL_PROVIDER_unload(again));
    signs_in(first);

    /* OpenSSL exports the key from one and imports it into the other. */
    EVP_PKEY *key = public_key(first);
    EVP_PKEY *signer = secret_key(second);
    signature sig;
    CHECK(sign_text(second, signer, &sig, "text") == 1 && verify_text(second, key, &sig, "text") == 1);
    EVP_PKEY_free(key);
    EVP_PKEY_free(signer);

    close_library(first);
    signs_in(second);
    close_library(second);
}

static void unloaded_and_loaded_again(void) {
    library lib = open_library();
    signs_in(lib);
    CHECK(OSSL_PROVIDER_unload(lib.wave) && !OSSL_PROVIDER_available(lib.libctx, "wave"));
    CHECK((lib.wave = OSSL_PROVIDER_load(lib.libctx, "wave")));
    signs_in(lib);
    close_library(lib);
}

static pthread_barrier_t barrier;

static void *work_and_linger(void *argument) {
    library *lib = argument;
    signs_in(*lib);
    EVP_PKEY *key = secret_key(*lib);
    BIO *out = BIO_new(BIO_s_mem());
    CHECK(PEM_write_bio_PrivateKey(out, key, EVP_aes_256_cbc(), NULL, 0, NULL, "passphrase") == 1);
    BIO_free(out);
    EVP_PKEY_free(key);

    /* All that OpenSSL asks of a thread that outlives a library context. */
    OPENSSL_thread_stop_ex(lib->libctx);
    pthread_barrier_wait(&barrier);
    pthread_barrier_wait(&barrier);
    return NULL;
}

static void a_thread_outlives_the_provider(void) {
    library lib = open_library();
    pthread_t thread;
    CHECK(!pthread_barrier_init(&barrier, NULL, 2) && !pthread_create(&thread, NULL, work_and_linger, &lib));
    pthread_barrier_wait(&barrier);
    close_library(lib);
    pthread_barrier_wait(&barrier);
    CHECK(!pthread_join(thread, NULL));
}

/* With none, the generator fails. */
static const wave_rng *source;

static int draw(unsigned char *out, int len) { return source && source->fill(source->state, out, (size_t)len) == 0; }

/* With OpenSSL's generator replaced by a seeded one, every byte is what libwave gives on that seed. */
static void randomness_is_openssls(void) {
    const keys *k = keys_of(SET);
    library lib = open_library();
    static const RAND_METHOD method = {.bytes = draw};
    CHECK(RAND_set_rand_method(&method));

    source = seeded(1);
    EVP_PKEY *key = new_key(lib, SET);
    EVP_PKEY *expected = public_key(lib);
    CHECK(key && EVP_PKEY_eq(key, expected) == 1);

    source = seeded(2);
    EVP_MD_CTX *ctx = signing(lib, key);
    signature sig = {.len = sizeof sig.bytes};
    CHECK(EVP_DigestSign(ctx, sig.bytes, &sig.len, k->message, MESSAGE_BYTES) == 1);
    CHECK(sig.len == k->sig_len && !memcmp(sig.bytes, k->sig, sig.len));

    source = NULL;
    REFUSED(sign_text(lib, key, &sig, "text"), "generator failed");
    REFUSED(new_key(lib, SET), "generator failed");

    CHECK(RAND_set_rand_method(NULL));
    EVP_MD_CTX_free(ctx);
    EVP_PKEY_free(expected);
    EVP_PKEY_free(key);
    close_library(lib);
}

void test_loading(void) {
    RUN(loaded_twice_and_in_two_contexts);
    RUN(unloaded_and_loaded_again);
    RUN(a_thread_outlives_the_provider);
    RUN(randomness_is_openssls);
}
