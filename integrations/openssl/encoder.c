/* Writes keys as DER, PEM or text, as in provider-encoder(7). */
#include <openssl/core_names.h>
#include <openssl/params.h>
#include <openssl/pem.h>

#include "error.h"
#include "keyfile.h"
#include "text.h"

/* SECRET is encrypted too if a cipher has been named: that is how OpenSSL asks for most encrypted keys. */
typedef enum { SECRET, ENCRYPTED, PUBLIC, DESCRIPTION } structure;
typedef enum { DER, PEM, TEXT } format;

typedef struct {
    const provider *prov;
    structure structure;
    format format;
    /* It stays set when the cipher cannot be fetched, so that the key is not then written in the clear. */
    int cipher_was_named;
    EVP_CIPHER *cipher;
    char *properties;
} encoder;

static encoder *new_encoder(const provider *prov, structure structure, format format) {
    encoder wanted = {.prov = prov, .structure = structure, .format = format};
    encoder *enc = OPENSSL_memdup(&wanted, sizeof wanted);
    if (!enc) FAIL(prov, REASON_MEMORY);
    return enc;
}

static void forget_cipher(encoder *enc) {
    EVP_CIPHER_free(enc->cipher);
    enc->cipher = NULL;
    OPENSSL_free(enc->properties);
    enc->properties = NULL;
}

static void free_encoder(void *enc) {
    if (enc) forget_cipher(enc);
    OPENSSL_free(enc);
}

static const OSSL_PARAM *settable_params(void *prov) {
    (void)prov;
    static const OSSL_PARAM params[] = {
        OSSL_PARAM_utf8_string(OSSL_ENCODER_PARAM_CIPHER, NULL, 0),
        OSSL_PARAM_utf8_string(OSSL_ENCODER_PARAM_PROPERTIES, NULL, 0),
        OSSL_PARAM_END,
    };
    return params;
}

static int set_params(void *context, const OSSL_PARAM params[]) {
    encoder *enc = context;
    const OSSL_PARAM *cipher = OSSL_PARAM_locate_const(params, OSSL_ENCODER_PARAM_CIPHER);
    const OSSL_PARAM *properties = OSSL_PARAM_locate_const(params, OSSL_ENCODER_PARAM_PROPERTIES);
    if (!cipher) return 1;
    forget_cipher(enc);
    /* A NULL name turns encryption off. */
    enc->cipher_was_named = cipher->data != NULL;
    if (!enc->cipher_was_named) return 1;

    const char *name;
    if (!OSSL_PARAM_get_utf8_string_ptr(cipher, &name))
        return FAIL_WITH(enc->prov, REASON_PARAMETER, "%s", cipher->key);
    if (properties && properties->data && !OSSL_PARAM_get_utf8_string(properties, &enc->properties, 0))
        return FAIL_WITH(enc->prov, REASON_PARAMETER, "%s", properties->key);
    enc->cipher = EVP_CIPHER_fetch(enc->prov->libctx, name, enc->properties);
    return enc->cipher || FAIL_WITH(enc->prov, REASON_CIPHER, "%s is not available", name);
}

/* PEM_write_bio would leave the last line's bytes in a block that it frees unwiped. Of a seed, that is nearly all. */
static int write_pem(BIO *out, const char *label, encoding der) {
    enum { LINE_BYTES = 48, LINE_CHARACTERS = 64 };
    unsigned char line[LINE_CHARACTERS + 1];
    int ok = BIO_printf(out, "-----BEGIN %s-----\n", label) > 0;
    for (size_t at = 0; ok && at < der.len; at += LINE_BYTES) {
        size_t left = der.len - at;
        int len = EVP_EncodeBlock(line, der.bytes + at, left < LINE_BYTES ? (int)left : LINE_BYTES);
        line[len++] = '\n';
        ok = BIO_write(out, line, len) == len;
    }
    OPENSSL_cleanse(line, sizeof line);
    return ok && BIO_printf(out, "-----END %s-----\n", label) > 0;
}

/* Writes the encoding, and frees it. */
static int write_out(const encoder *enc, BIO *out, const char *pem_label, encoding der) {
    int ok;
    if (!der.bytes)
        ok = 0;
    else if (enc->format == PEM)
        ok = write_pem(out, pem_label, der);
    else
        ok = BIO_write(out, der.bytes, (int)der.len) == (int)der.len;
    encoding_free(der);
    return ok;
}

static int write_encrypted(const encoder *enc, BIO *out, const wave_key *key, OSSL_PASSPHRASE_CALLBACK *ask_passphrase,
                           void *argument) {
    if (!enc->cipher) return FAIL(enc->prov, REASON_CIPHER);
    char passphrase[PEM_BUFSIZE];
    size_t len = 0;
    encoding der = {0};
    if (ask_passphrase && ask_passphrase(passphrase, sizeof passphrase, &len, NULL, argument))
        der = encode_encrypted(key, enc->cipher, enc->properties, passphrase, len);
    else
        FAIL(enc->prov, REASON_PASSPHRASE);
    OPENSSL_cleanse(passphrase, sizeof passphrase);
    return write_out(enc, out, PEM_STRING_PKCS8, der);
}

static int encode(void *context, OSSL_CORE_BIO *output, const void *keydata, const OSSL_PARAM abstract_key[],
                  int selection, OSSL_PASSPHRASE_CALLBACK *ask_passphrase, void *argument) {
    const encoder *enc = context;
    wave_key *key = (wave_key *)keydata;
    /* An abstract key is another encoder's output, and these encoders come first in a chain. */
    if (!key || abstract_key) return FAIL(enc->prov, REASON_PARAMETER);
    BIO *out = BIO_new_from_core_bio(enc->prov->libctx, output);
    if (!out) return FAIL(enc->prov, REASON_MEMORY);

    int ok;
    if (enc->structure == DESCRIPTION)
        ok = describe_key(out, key, selection);
    else if (enc->structure == PUBLIC)
        ok = write_out(enc, out, PEM_STRING_PUBLIC, encode_public(key));
    else if (enc->structure == ENCRYPTED || enc->cipher_was_named)
        ok = write_encrypted(enc, out, key, ask_passphrase, argument);
    else
        ok = write_out(enc, out, PEM_STRING_PKCS8INF, encode_secret(key));
    BIO_free(out);
    return ok;
}

static int selects_anything(void *prov, int selection) {
    (void)prov;
    (void)selection;
    return 1;
}

/* The key says which set it is, so each table serves them all. */
#define ENCODER(table, structure, format, selects)                                        \
    static void *table##_new(void *prov) { return new_encoder(prov, structure, format); } \
    static const OSSL_DISPATCH table[] = {                                                \
        FUNCTION(ENCODER_NEWCTX, table##_new),                                            \
        FUNCTION(ENCODER_FREECTX, free_encoder),                                          \
        FUNCTION(ENCODER_SETTABLE_CTX_PARAMS, settable_params),                           \
        FUNCTION(ENCODER_SET_CTX_PARAMS, set_params),                                     \
        FUNCTION(ENCODER_DOES_SELECTION, selects),                                        \
        FUNCTION(ENCODER_ENCODE, encode),                                                 \
        {0, NULL},                                                                        \
    };
ENCODER(secret_der, SECRET, DER, selects_secret_file)
ENCODER(secret_pem, SECRET, PEM, selects_secret_file)
ENCODER(encrypted_der, ENCRYPTED, DER, selects_secret_file)
ENCODER(encrypted_pem, ENCRYPTED, PEM, selects_secret_file)
ENCODER(public_der, PUBLIC, DER, selects_public_file)
ENCODER(public_pem, PUBLIC, PEM, selects_public_file)
ENCODER(description, DESCRIPTION, TEXT, selects_anything)

#define ROWS(name, names)                                                             \
    ALGORITHM(names, ",output=der,structure=EncryptedPrivateKeyInfo", encrypted_der), \
    ALGORITHM(names, ",output=pem,structure=EncryptedPrivateKeyInfo", encrypted_pem), \
    ALGORITHM(names, ",output=der,structure=PrivateKeyInfo", secret_der),             \
    ALGORITHM(names, ",output=pem,structure=PrivateKeyInfo", secret_pem),             \
    ALGORITHM(names, ",output=der,structure=SubjectPublicKeyInfo", public_der),       \
    ALGORITHM(names, ",output=pem,structure=SubjectPublicKeyInfo", public_pem),       \
    ALGORITHM(names, ",output=text", description),
const algorithms encoders = {TABLE_BEFORE_3_4(ROWS), TABLE_FROM_3_4(ROWS)};
