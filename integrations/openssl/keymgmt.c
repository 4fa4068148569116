#include "keymgmt.h"

#include <string.h>

#include <openssl/core_names.h>
#include <openssl/params.h>

#include "compat.h"
#include "error.h"
#include "generation.h"
#include "key.h"

/* A selection may also name parameters. Wave has none, so they are always present, valid and equal. */
enum { SECRET = OSSL_KEYMGMT_SELECT_PRIVATE_KEY, PUBLIC = OSSL_KEYMGMT_SELECT_PUBLIC_KEY, PAIR = SECRET | PUBLIC };

/* OpenSSL passes keys as const even to calls that may have to compute the public key. */
static const uint8_t *public_of(const wave_key *key) { return key_public((wave_key *)key); }

static void free_key(void *key) { key_free(key); }

/* Questions about a key */

static int has(const void *keydata, int selection) {
    const wave_key *key = keydata;
    if (!key) return 0;
    if (selection & SECRET) return key->secret != NULL;
    if (selection & PUBLIC) return !key_is_empty(key);
    return 1;
}

static int match(const void *first, const void *second, int selection) {
    const wave_key *a = first;
    const wave_key *b = second;
    if (a->set != b->set) return 0;
    if (!(selection & PAIR)) return 1;
    /* A secret key fixes its public key, which then need not be computed. */
    if (a->secret && b->secret) return CRYPTO_memcmp(a->secret, b->secret, wave_secret_key_bytes(a->set)) == 0;
    if (!(selection & PUBLIC) || key_is_empty(a) || key_is_empty(b)) return 0;

    const uint8_t *public_a = public_of(a);
    const uint8_t *public_b = public_of(b);
    return public_a && public_b && memcmp(public_a, public_b, wave_public_key_bytes(a->set)) == 0;
}

static int validate(const void *keydata, int selection, int thoroughness) {
    (void)thoroughness;
    wave_key *key = (wave_key *)keydata;
    if ((selection & PAIR) == PAIR) return key_check_pair(key);
    if (selection & PUBLIC) return key_check_public(key);
    /* A secret key was checked as it came in. */
    return has(key, selection) || FAIL(key->prov, REASON_NO_SECRET_KEY);
}

static const OSSL_PARAM *gettable_params(void *prov) {
    (void)prov;
    static const OSSL_PARAM params[] = {
        OSSL_PARAM_int(OSSL_PKEY_PARAM_BITS, NULL),
        OSSL_PARAM_int(OSSL_PKEY_PARAM_SECURITY_BITS, NULL),
        OSSL_PARAM_int(PARAM_SECURITY_CATEGORY, NULL),
        OSSL_PARAM_int(OSSL_PKEY_PARAM_MAX_SIZE, NULL),
        OSSL_PARAM_utf8_string(OSSL_PKEY_PARAM_MANDATORY_DIGEST, NULL, 0),
        OSSL_PARAM_octet_string(PARAM_SEED, NULL, 0),
        OSSL_PARAM_octet_string(OSSL_PKEY_PARAM_PRIV_KEY, NULL, 0),
        OSSL_PARAM_octet_string(OSSL_PKEY_PARAM_PUB_KEY, NULL, 0),
        OSSL_PARAM_END,
    };
    return params;
}

static int answer_number(OSSL_PARAM params[], const char *name, size_t value) {
    OSSL_PARAM *param = OSSL_PARAM_locate(params, name);
    return !param || OSSL_PARAM_set_int(param, (int)value);
}

static int answer_public(OSSL_PARAM *param, wave_key *key) {
    size_t len = wave_public_key_bytes(key->set);
    /* With no buffer, the question is only for the length. */
    if (!param->data) {
        param->return_size = len;
        return 1;
    }
    const uint8_t *public = key_public(key);
    return public && OSSL_PARAM_set_octet_string(param, public, len);
}

static int get_params(void *keydata, OSSL_PARAM params[]) {
    wave_key *key = keydata;
    /* NIST's levels 1, 3 and 5 are those of AES with 128, 192 and 256 bits. */
    size_t security_bits = 96 + 32 * wave_nist_level(key->set);
    if (!answer_number(params, OSSL_PKEY_PARAM_SECURITY_BITS, security_bits)) return 0;
    if (!answer_number(params, PARAM_SECURITY_CATEGORY, wave_nist_level(key->set))) return 0;
    if (!answer_number(params, OSSL_PKEY_PARAM_BITS, 8 * wave_public_key_bytes(key->set))) return 0;
    if (!answer_number(params, OSSL_PKEY_PARAM_MAX_SIZE, wave_signature_bytes(key->set))) return 0;

    /* The empty name says that no digest may be used, as for Ed25519. */
    OSSL_PARAM *digest = OSSL_PARAM_locate(params, OSSL_PKEY_PARAM_MANDATORY_DIGEST);
    if (digest && !OSSL_PARAM_set_utf8_string(digest, "")) return 0;

    OSSL_PARAM *seed = OSSL_PARAM_locate(params, PARAM_SEED);
    if (seed && key->seed && !OSSL_PARAM_set_octet_string(seed, key->seed, WAVE_SEED_BYTES)) return 0;

    OSSL_PARAM *secret = OSSL_PARAM_locate(params, OSSL_PKEY_PARAM_PRIV_KEY);
    size_t secret_len = wave_secret_key_bytes(key->set);
    if (secret && key->secret && !OSSL_PARAM_set_octet_string(secret, key->secret, secret_len)) return 0;

    OSSL_PARAM *public = OSSL_PARAM_locate(params, OSSL_PKEY_PARAM_PUB_KEY);
    return !public || key_is_empty(key) || answer_public(public, key);
}

static const OSSL_PARAM *settable_params(void *prov) {
    (void)prov;
    static const OSSL_PARAM none[] = {OSSL_PARAM_END};
    return none;
}

/* Without it, OpenSSL tells the caller that the key has been changed. */
static int set_params(void *keydata, const OSSL_PARAM params[]) {
    const wave_key *key = keydata;
    static const char *const parts[] = {OSSL_PKEY_PARAM_PRIV_KEY, OSSL_PKEY_PARAM_PUB_KEY,
                                        OSSL_PKEY_PARAM_ENCODED_PUBLIC_KEY, PARAM_SEED};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        if (OSSL_PARAM_locate_const(params, parts[i])) return FAIL_WITH(key->prov, REASON_KEY_IS_SET, "%s", parts[i]);
    return 1;
}

/* Raw keys, in and out */

static const OSSL_PARAM *raw_types(int selection) {
    static const OSSL_PARAM params[] = {
        OSSL_PARAM_octet_string(PARAM_SEED, NULL, 0),
        OSSL_PARAM_octet_string(OSSL_PKEY_PARAM_PRIV_KEY, NULL, 0),
        OSSL_PARAM_octet_string(OSSL_PKEY_PARAM_PUB_KEY, NULL, 0),
        OSSL_PARAM_END,
    };
    return selection & PAIR ? params : NULL;
}

static int import_part(wave_key *key, const OSSL_PARAM *param, int (*set)(wave_key *, const uint8_t *, size_t)) {
    const void *bytes;
    size_t len;
    if (!OSSL_PARAM_get_octet_string_ptr(param, &bytes, &len) || !bytes)
        return FAIL_WITH(key->prov, REASON_PARAMETER, "%s", param->key);
    return set(key, bytes, len);
}

static int check_part(const wave_key *key, const uint8_t *own, size_t own_len, const uint8_t *bytes, size_t len) {
    if (len == own_len && CRYPTO_memcmp(own, bytes, len) == 0) return 1;
    return FAIL_WITH(key->prov, REASON_BAD_KEY, "it is not the key of its seed");
}

static int check_secret(wave_key *key, const uint8_t *bytes, size_t len) {
    return check_part(key, key->secret, wave_secret_key_bytes(key->set), bytes, len);
}

static int check_public(wave_key *key, const uint8_t *bytes, size_t len) {
    return check_part(key, key->public, wave_public_key_bytes(key->set), bytes, len);
}

static int import_key(void *keydata, int selection, const OSSL_PARAM params[]) {
    wave_key *key = keydata;
    if (!(selection & PAIR)) return 1;
    if (!key_is_empty(key)) return FAIL(key->prov, REASON_KEY_IS_SET);

    const OSSL_PARAM *secret = selection & SECRET ? OSSL_PARAM_locate_const(params, OSSL_PKEY_PARAM_PRIV_KEY) : NULL;
    const OSSL_PARAM *public = selection & PUBLIC ? OSSL_PARAM_locate_const(params, OSSL_PKEY_PARAM_PUB_KEY) : NULL;
    const OSSL_PARAM *seed = selection & SECRET ? OSSL_PARAM_locate_const(params, PARAM_SEED) : NULL;
    if (!seed && !secret && !public)
        return FAIL(key->prov, selection & PUBLIC ? REASON_NO_PUBLIC_KEY : REASON_NO_SECRET_KEY);
    /* A seed gives both parts, so any that come with it are only compared. */
    if (seed && !import_part(key, seed, key_set_seed)) return 0;
    if (secret && !import_part(key, secret, seed ? check_secret : key_set_secret)) return 0;
    return !public || import_part(key, public, seed ? check_public : key_set_public);
}

int export_key(void *keydata, int selection, OSSL_CALLBACK *callback, void *argument) {
    wave_key *key = keydata;
    OSSL_PARAM params[4];
    OSSL_PARAM *next = params;
    if ((selection & SECRET) && key->seed)
        *next++ = OSSL_PARAM_construct_octet_string(PARAM_SEED, key->seed, WAVE_SEED_BYTES);
    if ((selection & SECRET) && key->secret) {
        size_t len = wave_secret_key_bytes(key->set);
        *next++ = OSSL_PARAM_construct_octet_string(OSSL_PKEY_PARAM_PRIV_KEY, key->secret, len);
    }
    if (selection & PUBLIC) {
        const uint8_t *public = key_public(key);
        if (!public) return 0;
        size_t len = wave_public_key_bytes(key->set);
        *next++ = OSSL_PARAM_construct_octet_string(OSSL_PKEY_PARAM_PUB_KEY, (void *)public, len);
    }
    if ((selection & SECRET) && next == params) return FAIL(key->prov, REASON_NO_SECRET_KEY);
    *next = OSSL_PARAM_construct_end();
    return callback(params, argument);
}

/* Keys from other keys */

static void *duplicate(const void *keydata, int selection) {
    wave_key *key = (wave_key *)keydata;
    /* A filled key never changes, so a whole copy is the key itself, with all that it has prepared. */
    int main_part = key->secret ? SECRET : PUBLIC;
    if (!key_is_empty(key) && (selection & main_part)) return key_share(key);

    wave_key *copy = key_new(key->prov, key->set);
    if (!copy || key_is_empty(key) || !(selection & PUBLIC)) return copy;
    const uint8_t *public = key_public(key);
    return key_keep_if(public && key_set_public(copy, public, wave_public_key_bytes(key->set)), copy);
}

/* A decoder's reference to a key is the address of a pointer to it. */
static void *load(const void *reference, size_t size) {
    if (size != sizeof(wave_key *)) return NULL;
    return key_share(*(wave_key *const *)reference);
}

/* OpenSSL does not tell a function which algorithm it was fetched for, so each set has its own two ways in. */
#define KEY_MANAGER(name, oid)                                                           \
    static void *name##_new(void *prov) { return key_new(prov, wave_set_by_name(#name)); } \
    static void *name##_start(void *prov, int selection, const OSSL_PARAM params[]) {    \
        return start_generation(prov, wave_set_by_name(#name), selection, params);       \
    }                                                                                    \
    static const OSSL_DISPATCH name##_functions[] = {                                    \
        FUNCTION(KEYMGMT_NEW, name##_new),                                               \
        FUNCTION(KEYMGMT_FREE, free_key),                                                \
        FUNCTION(KEYMGMT_HAS, has),                                                      \
        FUNCTION(KEYMGMT_MATCH, match),                                                  \
        FUNCTION(KEYMGMT_VALIDATE, validate),                                            \
        FUNCTION(KEYMGMT_GETTABLE_PARAMS, gettable_params),                              \
        FUNCTION(KEYMGMT_GET_PARAMS, get_params),                                        \
        FUNCTION(KEYMGMT_SETTABLE_PARAMS, settable_params),                              \
        FUNCTION(KEYMGMT_SET_PARAMS, set_params),                                        \
        FUNCTION(KEYMGMT_IMPORT_TYPES, raw_types),                                       \
        FUNCTION(KEYMGMT_IMPORT, import_key),                                            \
        FUNCTION(KEYMGMT_EXPORT_TYPES, raw_types),                                       \
        FUNCTION(KEYMGMT_EXPORT, export_key),                                            \
        FUNCTION(KEYMGMT_DUP, duplicate),                                                \
        FUNCTION(KEYMGMT_LOAD, load),                                                    \
        FUNCTION(KEYMGMT_GEN_INIT, name##_start),                                        \
        FUNCTION(KEYMGMT_GEN_SETTABLE_PARAMS, settable_generation_params),               \
        FUNCTION(KEYMGMT_GEN_SET_PARAMS, set_generation_params),                         \
        FUNCTION(KEYMGMT_GEN, generate),                                                 \
        FUNCTION(KEYMGMT_GEN_CLEANUP, end_generation),                                   \
        {0, NULL},                                                                       \
    };
FOR_EACH_SET(KEY_MANAGER)

#define ROW(name, names) ALGORITHM(names, "", name##_functions),
const algorithms key_managers = {TABLE_BEFORE_3_4(ROW), TABLE_FROM_3_4(ROW)};
