#include "message.h"

#include <string.h>

#include <openssl/crypto.h>

#include "error.h"

int message_restart(message *m) {
    m->has_begun = 0;
    m->digest_len = 0;
    return SUCCEEDS(m->prov, wave_hasher_init(&m->hasher, m->set, m->context, m->context_len));
}

int message_set_context(message *m, const uint8_t *bytes, size_t len) {
    if (len > sizeof m->context)
        return FAIL_WITH(m->prov, REASON_LONG_CONTEXT, "it has %zu bytes, and may have %zu", len, sizeof m->context);
    if (m->has_begun) return FAIL(m->prov, REASON_LATE_CONTEXT);

    if (len > 0) memcpy(m->context, bytes, len);
    m->context_len = len;
    return message_restart(m);
}

int message_set_is_digest(message *m, int is_digest) {
    if (m->has_begun && is_digest != m->is_digest) return FAIL(m->prov, REASON_LATE_MU);
    m->is_digest = is_digest;
    return 1;
}

int message_update(message *m, const uint8_t *piece, size_t len) {
    if (len == 0) return 1;
    m->has_begun = 1;
    if (!m->is_digest) return SUCCEEDS(m->prov, wave_hasher_update(&m->hasher, piece, len));

    if (!piece || m->digest_len > sizeof m->digest || len > sizeof m->digest - m->digest_len) {
        /* No later piece can make it whole. */
        m->digest_len = SIZE_MAX;
        return FAIL(m->prov, REASON_MU_LENGTH);
    }
    memcpy(m->digest + m->digest_len, piece, len);
    m->digest_len += len;
    return 1;
}

static int finish(message *m, uint8_t *digest) {
    if (!m->is_digest) return SUCCEEDS(m->prov, wave_hasher_final(&m->hasher, digest));
    if (m->context_len > 0) return FAIL(m->prov, REASON_CONTEXT_WITH_MU);
    if (m->digest_len != sizeof m->digest) return FAIL(m->prov, REASON_MU_LENGTH);
    memcpy(digest, m->digest, sizeof m->digest);
    return 1;
}

/* It works on a copy, so that one operation serves any number of whole messages. */
int message_digest(const message *m, uint8_t *digest, const uint8_t *rest, size_t rest_len) {
    message copy = *m;
    int ok = message_update(&copy, rest, rest_len) && finish(&copy, digest);
    OPENSSL_cleanse(&copy, sizeof copy);
    return ok;
}
