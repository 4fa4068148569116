/* Key management: raw keys, comparing, checking and copying. */
#include "evp.h"

static library lib;
static EVP_PKEY *secret, *public;

static int passes(int (*check)(EVP_PKEY_CTX *), EVP_PKEY *key) {
    EVP_PKEY_CTX *ctx = EVP_PKEY_CTX_new_from_pkey(lib.libctx, key, NULL);
    int verdict = check(ctx);
    EVP_PKEY_CTX_free(ctx);
    return verdict;
}

static EVP_PKEY *from_params(const char *name, int selection, OSSL_PARAM *params) {
    EVP_PKEY *key = NULL;
    EVP_PKEY_CTX *ctx = EVP_PKEY_CTX_new_from_name(lib.libctx, name, NULL);
    CHECK(EVP_PKEY_fromdata_init(ctx) == 1);
    EVP_PKEY_fromdata(ctx, &key, selection, params);
    EVP_PKEY_CTX_free(ctx);
    return key;
}

static void each_set_describes_itself(void) {
    const struct {
        const char *name;
        int category, security_bits, signature_bytes;
    } sets[] = {{"wave822fdh", 1, 128, 822}, {"wave1249fdh", 3, 192, 1218}, {"WAVE1644FDH", 5, 256, 1644}};
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        EVP_PKEY *empty = from_params(sets[i].name, EVP_PKEY_KEY_PARAMETERS, (OSSL_PARAM[]){OSSL_PARAM_END});
        CHECK(empty && EVP_PKEY_get_security_bits(empty) == sets[i].security_bits);
        CHECK(EVP_PKEY_get_size(empty) == sets[i].signature_bytes);
        int category;
        CHECK(EVP_PKEY_get_int_param(empty, "security-category", &category) == 1 && category == sets[i].category);
        for (size_t j = 0; j < COUNT_OF(sets); j++) CHECK(EVP_PKEY_is_a(empty, sets[j].name) == (i == j));
        char digest[16];
        const int mandatory = 2;
        CHECK(EVP_PKEY_get_default_digest_name(empty, digest, sizeof digest) == mandatory && !strcmp(digest, "UNDEF"));
        REFUSED(passes(EVP_PKEY_public_check, empty), "no public key");
        EVP_PKEY_free(empty);
    }
}

static void an_identifier_is_a_name_before_3_4(void) {
    char oid[128];
    CHECK(OBJ_obj2txt(oid, sizeof oid, OBJ_nid2obj(OBJ_sn2nid("wave1644fdh")), 1) > 0);
    EVP_KEYMGMT *manager = EVP_KEYMGMT_fetch(lib.libctx, oid, NULL);
    if (OPENSSL_VERSION_PREREQ(3, 4))
        CHECK(!manager);
    else
        CHECK(manager && EVP_KEYMGMT_is_a(manager, "wave1644fdh"));
    EVP_KEYMGMT_free(manager);
    ERR_clear_error();
}

/* Some versions take only the names of their own algorithms, and do not ask the provider. */
static void quick_keygen(void) {
    EVP_PKEY *key = EVP_PKEY_Q_keygen(lib.libctx, NULL, SET);
    if (key)
        CHECK(EVP_PKEY_is_a(key, SET) && passes(EVP_PKEY_private_check, key) == 1);
    else
        CHECK(!OPENSSL_VERSION_PREREQ(3, 5) && ERR_GET_REASON(ERR_get_error()) == ERR_R_PASSED_INVALID_ARGUMENT);
    EVP_PKEY_free(key);
}

static void raw_keys_come_back(void) {
    const keys *k = keys_of(SET);
    uint8_t *bytes = untouched(k->pk_len);
    size_t len = k->pk_len;
    CHECK(EVP_PKEY_get_raw_public_key(secret, bytes, &len) == 1 && len == k->pk_len && !memcmp(bytes, k->pk, len));
    CHECK(EVP_PKEY_get_raw_private_key(secret, bytes, &len) == 1 && len == k->sk_len && !memcmp(bytes, k->sk, len));
    CHECK(EVP_PKEY_get_octet_string_param(public, OSSL_PKEY_PARAM_PUB_KEY, bytes, k->pk_len, &len) == 1);
    CHECK(len == k->pk_len && !memcmp(bytes, k->pk, len));
    REFUSED(EVP_PKEY_get_raw_private_key(public, bytes, &len), "no secret key");
    free(bytes);

    OSSL_PARAM *params = NULL;
    CHECK(EVP_PKEY_todata(secret, EVP_PKEY_PUBLIC_KEY, &params) == 1);
    CHECK(OSSL_PARAM_locate(params, OSSL_PKEY_PARAM_PUB_KEY) && !OSSL_PARAM_locate(params, OSSL_PKEY_PARAM_PRIV_KEY));
    OSSL_PARAM_free(params);
}

static void checks_and_copies(void) {
    CHECK(passes(EVP_PKEY_check, secret) == 1 && passes(EVP_PKEY_private_check, secret) == 1);
    CHECK(passes(EVP_PKEY_public_check, public) == 1 && passes(EVP_PKEY_param_check, public) == 1);
    REFUSED(passes(EVP_PKEY_private_check, public), "no secret key");

    EVP_PKEY *original = secret_key(lib);
    EVP_PKEY *copy = EVP_PKEY_dup(original);
    EVP_PKEY_free(original);
    signature sig;
    CHECK(copy && sign_text(lib, copy, &sig, "text") == 1 && is_valid(&sig, "text", ""));
    CHECK(EVP_PKEY_eq(copy, secret) == 1 && EVP_PKEY_eq(public, secret) == 1);
    EVP_PKEY_free(copy);
}

static void a_stranger_is_no_match(void) {
    const keys *k = keys_of(SET);
    uint8_t *other = memcpy(untouched(k->pk_len), k->pk, k->pk_len);
    other[k->pk_len - 2] = !other[k->pk_len - 2];
    OSSL_PARAM params[] = {
        OSSL_PARAM_octet_string(OSSL_PKEY_PARAM_PRIV_KEY, k->sk, k->sk_len),
        OSSL_PARAM_octet_string(OSSL_PKEY_PARAM_PUB_KEY, other, k->pk_len),
        OSSL_PARAM_END,
    };
    EVP_PKEY *stranger = from_params(SET, EVP_PKEY_PUBLIC_KEY, params);
    CHECK(stranger && EVP_PKEY_eq(stranger, public) == 0 && EVP_PKEY_eq(secret, stranger) == 0);
    REFUSED(passes(EVP_PKEY_private_check, stranger), "no secret key");
    EVP_PKEY *mixed = from_params(SET, EVP_PKEY_KEYPAIR, params);
    REFUSED(passes(EVP_PKEY_pairwise_check, mixed), "not that of the secret key");
    EVP_PKEY_free(stranger);
    EVP_PKEY_free(mixed);
    free(other);
}

static void malformed_raw_keys(void) {
    const keys *k = keys_of(SET);
    uint8_t *bytes = memcpy(untouched(k->pk_len), k->sk, k->sk_len);
    REFUSED(EVP_PKEY_new_raw_private_key_ex(lib.libctx, "wave1249fdh", NULL, bytes, k->sk_len), "key is malformed");
    REFUSED(EVP_PKEY_new_raw_public_key_ex(lib.libctx, SET, NULL, k->pk, k->pk_len - 1), "key is malformed");
    bytes[0] ^= 1;
    REFUSED(EVP_PKEY_new_raw_private_key_ex(lib.libctx, SET, NULL, bytes, k->sk_len), "key is malformed");

    /* Five trits make at most 242. */
    memcpy(bytes, k->pk, k->pk_len);
    bytes[1000] = 243;
    EVP_PKEY *key = EVP_PKEY_new_raw_public_key_ex(lib.libctx, SET, NULL, bytes, k->pk_len);
    REFUSED(passes(EVP_PKEY_public_check, key), "key is malformed");
    signature sig;
    CHECK(sign_text(lib, secret, &sig, "text") == 1);
    /* Past the point at which a sound key is prepared. */
    for (int i = 0; i < 15; i++) REFUSED(verify_text(lib, key, &sig, "text"), "key is malformed");
    EVP_PKEY_free(key);
    free(bytes);
}

void test_keys(void) {
    lib = open_library();
    secret = secret_key(lib);
    public = public_key(lib);
    RUN(each_set_describes_itself);
    RUN(an_identifier_is_a_name_before_3_4);
    RUN(quick_keygen);
    RUN(raw_keys_come_back);
    RUN(checks_and_copies);
    RUN(a_stranger_is_no_match);
    RUN(malformed_raw_keys);
    EVP_PKEY_free(secret);
    EVP_PKEY_free(public);
    close_library(lib);
}
