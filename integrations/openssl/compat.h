/* Names and numbers that OpenSSL's older headers lack. With them, a module built for 3.0 serves every later 3.x in full. */
#ifndef COMPAT_H
#define COMPAT_H

#include <openssl/core_dispatch.h>

#ifndef OSSL_FUNC_SIGNATURE_SIGN_MESSAGE_INIT
#define OSSL_FUNC_SIGNATURE_SIGN_MESSAGE_INIT 27
#define OSSL_FUNC_SIGNATURE_SIGN_MESSAGE_UPDATE 28
#define OSSL_FUNC_SIGNATURE_SIGN_MESSAGE_FINAL 29
#define OSSL_FUNC_SIGNATURE_VERIFY_MESSAGE_INIT 30
#define OSSL_FUNC_SIGNATURE_VERIFY_MESSAGE_UPDATE 31
#define OSSL_FUNC_SIGNATURE_VERIFY_MESSAGE_FINAL 32
#endif

/* Parameters of keys */
#define PARAM_SECURITY_CATEGORY "security-category"
#define PARAM_SEED "seed"

/* Parameters of signatures */
#define PARAM_ADDITIONAL_RANDOM "additional-random"
#define PARAM_CONTEXT_STRING "context-string"
#define PARAM_DETERMINISTIC "deterministic"
#define PARAM_INSTANCE "instance"
#define PARAM_MESSAGE_ENCODING "message-encoding"
#define PARAM_MU "mu"
#define PARAM_NONCE_TYPE "nonce-type"
#define PARAM_SIGNATURE "signature"
#define PARAM_TEST_ENTROPY "test-entropy"

#endif
