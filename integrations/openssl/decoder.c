/* Reads keys from DER, as in provider-decoder(7). OpenSSL's own decoders come first, to undo PEM and encryption. */
#include <openssl/core_names.h>
#include <openssl/core_object.h>
#include <openssl/params.h>

#include "error.h"
#include "keyfile.h"
#include "keymgmt.h"

typedef struct {
    const provider *prov;
    const wave_set *set;
    read_result (*read)(BIO *in, wave_key *key);
    /* That of the last call to decode. */
    int selection;
} decoder;

static decoder *new_decoder(const provider *prov, const char *set_name, read_result (*read)(BIO *, wave_key *)) {
    decoder wanted = {.prov = prov, .set = wave_set_by_name(set_name), .read = read};
    decoder *dec = OPENSSL_memdup(&wanted, sizeof wanted);
    if (!dec) FAIL(prov, REASON_MEMORY);
    return dec;
}

static void free_decoder(void *dec) { OPENSSL_free(dec); }

/* The callback passes the reference to `load` in keymgmt.c, which takes a share of the key. */
static int hand_over(wave_key *key, OSSL_CALLBACK *callback, void *argument) {
    int type = OSSL_OBJECT_PKEY;
    OSSL_PARAM object[] = {
        OSSL_PARAM_construct_int(OSSL_OBJECT_PARAM_TYPE, &type),
        OSSL_PARAM_construct_utf8_string(OSSL_OBJECT_PARAM_DATA_TYPE, (char *)wave_set_name(key->set), 0),
        OSSL_PARAM_construct_octet_string(OSSL_OBJECT_PARAM_REFERENCE, &key, sizeof key),
        OSSL_PARAM_construct_end(),
    };
    return callback(object, argument);
}

/* Here 1 means "carry on", with or without a key, and 0 stops all decoding. OpenSSL rewinds the input for the next. */
static int decode(void *context, OSSL_CORE_BIO *input, int selection, OSSL_CALLBACK *callback, void *argument,
                  OSSL_PASSPHRASE_CALLBACK *ask_passphrase, void *passphrase_argument) {
    (void)ask_passphrase;
    (void)passphrase_argument;
    decoder *dec = context;
    dec->selection = selection;

    wave_key *key = key_new(dec->prov, dec->set);
    BIO *in = BIO_new_from_core_bio(dec->prov->libctx, input);
    read_result result = key && in ? dec->read(in, key) : READ_FAILED;
    BIO_free(in);

    int carry_on = result == READ_KEY ? hand_over(key, callback, argument) : result == READ_OTHER;
    key_free(key);
    return carry_on;
}

/* For a key that another provider is to manage. */
static int export_object(void *context, const void *reference, size_t size, OSSL_CALLBACK *callback, void *argument) {
    const decoder *dec = context;
    if (size != sizeof(wave_key *)) return 0;
    int selection = dec->selection ? dec->selection : OSSL_KEYMGMT_SELECT_ALL;
    return export_key(*(wave_key *const *)reference, selection, callback, argument);
}

/* The functions for one set, and one part: secret or public. */
#define DECODER(name, part)                                                                        \
    static void *name##_##part##_new(void *prov) { return new_decoder(prov, #name, read_##part); } \
    static const OSSL_DISPATCH name##_##part[] = {                                                 \
        FUNCTION(DECODER_NEWCTX, name##_##part##_new),                                             \
        FUNCTION(DECODER_FREECTX, free_decoder),                                                   \
        FUNCTION(DECODER_DOES_SELECTION, selects_##part##_file),                                   \
        FUNCTION(DECODER_DECODE, decode),                                                          \
        FUNCTION(DECODER_EXPORT_OBJECT, export_object),                                            \
        {0, NULL},                                                                                 \
    };
#define DECODERS(name, oid) DECODER(name, secret) DECODER(name, public)
FOR_EACH_SET(DECODERS)

#define ROWS(name, names)                                                   \
    ALGORITHM(names, ",input=der,structure=PrivateKeyInfo", name##_secret), \
    ALGORITHM(names, ",input=der,structure=SubjectPublicKeyInfo", name##_public),
const algorithms decoders = {TABLE_BEFORE_3_4(ROWS), TABLE_FROM_3_4(ROWS)};
