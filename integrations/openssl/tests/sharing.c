/* What the provider computes, and when, with threads on one key or loading it at once. The provider's sources are part of this program,
 * so that the linker's --wrap can count their calls to libwave. */
#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

#include <openssl/pem.h>

#include "../sets.h"
#include "evp.h"

enum { THREADS = 4, VERIFICATIONS = PREPARE_FROM / 2 };

static atomic_int signers, verifiers, public_keys;

__typeof__(wave_signer_new) __real_wave_signer_new;
__typeof__(wave_verifier_new) __real_wave_verifier_new;
__typeof__(wave_public_key) __real_wave_public_key;

int __wrap_wave_signer_new(wave_signer **out, const wave_set *set, const uint8_t *sk, size_t sk_len) {
    signers++;
    return __real_wave_signer_new(out, set, sk, sk_len);
}

int __wrap_wave_verifier_new(wave_verifier **out, const wave_set *set, const uint8_t *pk, size_t pk_len) {
    verifiers++;
    return __real_wave_verifier_new(out, set, pk, pk_len);
}

int __wrap_wave_public_key(const wave_set *set, uint8_t *pk, size_t pk_len, const uint8_t *sk, size_t sk_len) {
    public_keys++;
    return __real_wave_public_key(set, pk, pk_len, sk, sk_len);
}

static library lib;

static void count_from_here(void) { signers = verifiers = public_keys = 0; }

static void one_use_computes_nothing_more(void) {
    count_from_here();
    EVP_PKEY *secret = secret_key(lib);
    EVP_PKEY *copy = EVP_PKEY_dup(secret);
    EVP_PKEY *public = public_key(lib);
    signature sig;
    CHECK(sign_text(lib, copy, &sig, "text") == 1 && verify_text(lib, public, &sig, "text") == 1);

    BIO *file = BIO_new(BIO_s_mem());
    size_t len;
    CHECK(PEM_write_bio_PrivateKey(file, secret, NULL, NULL, 0, NULL, NULL) == 1);
    CHECK(EVP_PKEY_get_raw_private_key(secret, NULL, &len) == 1 && EVP_PKEY_eq(secret, copy) == 1);
    CHECK(EVP_PKEY_get_octet_string_param(secret, OSSL_PKEY_PARAM_PUB_KEY, NULL, 0, &len) == 1);
    CHECK(len == WAVE822FDH_PUBLIC_KEY_BYTES);
    CHECK(signers == 1);

    EVP_PKEY *read = PEM_read_bio_PrivateKey_ex(file, NULL, NULL, NULL, lib.libctx, NULL);
    CHECK(read && sign_text(lib, read, &sig, "text") == 1);
    CHECK(signers == 2 && verifiers == 0 && public_keys == 0);
    BIO_free(file);
    EVP_PKEY_free(read);
    EVP_PKEY_free(secret);
    EVP_PKEY_free(copy);
    EVP_PKEY_free(public);
}

static void *sign_and_verify(void *key) {
    signature sig;
    CHECK(sign_text(lib, key, &sig, "text") == 1 && is_valid(&sig, "text", ""));
    for (int i = 0; i < VERIFICATIONS; i++) CHECK(verify_text(lib, key, &sig, "text") == 1);
    REFUSED(verify_text(lib, key, &sig, "test"), "does not verify");
    return NULL;
}

static void threads_prepare_a_key_once(void) {
    count_from_here();
    EVP_PKEY *key = secret_key(lib);
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) CHECK(!pthread_create(&threads[i], NULL, sign_and_verify, key));
    for (int i = 0; i < THREADS; i++) CHECK(!pthread_join(threads[i], NULL));
    CHECK(signers == 1 && verifiers == 1 && public_keys == 1);
    EVP_PKEY_free(key);
}

static OSSL_FUNC_core_obj_create_fn *_Atomic real_create;
static atomic_int creating, created, overlaps;

/* It lingers, so that threads which can meet here do. */
static int slow_create(const OSSL_CORE_HANDLE *handle, const char *oid, const char *short_name, const char *long_name) {
    if (creating++ > 0) overlaps++;
    usleep(10000);
    int ok = atomic_load(&real_create)(handle, oid, short_name, long_name);
    created++;
    creating--;
    return ok;
}

static int init_slowly(const OSSL_CORE_HANDLE *handle, const OSSL_DISPATCH *core, const OSSL_DISPATCH **out,
                       void **context) {
    OSSL_DISPATCH changed[256] = {{0}};
    for (size_t i = 0; core[i].function_id != 0; i++) {
        CHECK(i + 1 < COUNT_OF(changed));
        changed[i] = core[i];
        if (core[i].function_id != OSSL_FUNC_CORE_OBJ_CREATE) continue;
        real_create = OSSL_FUNC_core_obj_create(&core[i]);
        changed[i].function = (void (*)(void))slow_create;
    }
    return OSSL_provider_init(handle, changed, out, context);
}

static void *load(void *libctx) { return OSSL_PROVIDER_load(libctx, "wave"); }

static void threads_register_identifiers_in_turn(void) {
    OSSL_LIB_CTX *contexts[THREADS];
    pthread_t threads[THREADS];
    void *providers[THREADS];
    for (int i = 0; i < THREADS; i++) {
        CHECK((contexts[i] = OSSL_LIB_CTX_new()));
        CHECK(OSSL_PROVIDER_add_builtin(contexts[i], "wave", init_slowly));
    }
    for (int i = 0; i < THREADS; i++) CHECK(!pthread_create(&threads[i], NULL, load, contexts[i]));
    for (int i = 0; i < THREADS; i++) CHECK(!pthread_join(threads[i], &providers[i]) && providers[i]);
    CHECK(created > 0 && overlaps == 0);
    for (int i = 0; i < THREADS; i++) {
        CHECK(OSSL_PROVIDER_unload(providers[i]));
        OSSL_LIB_CTX_free(contexts[i]);
    }
}

int main(void) {
    /* First, while OpenSSL does not know the identifiers. */
    RUN(threads_register_identifiers_in_turn);
    /* It prepares keys of its own, which must not be counted. */
    keys_of(SET);
    lib.libctx = OSSL_LIB_CTX_new();
    CHECK(OSSL_PROVIDER_add_builtin(lib.libctx, "wave", OSSL_provider_init));
    CHECK((lib.standard = OSSL_PROVIDER_load(lib.libctx, "default")));
    CHECK((lib.wave = OSSL_PROVIDER_load(lib.libctx, "wave")));
    RUN(one_use_computes_nothing_more);
    RUN(threads_prepare_a_key_once);
    close_library(lib);
    return report();
}
