/* Streams whose memory is not what it should be: a key that changes, and a state that is said to be tiny. */
#include "../support/guard.h"

#include <signal.h>

static const keys *k;
static uint8_t digest[WAVE_DIGEST_BYTES], state[WAVE822FDH_STREAM_BYTES];

enum { CHANGED_BYTES = 1 << 16, TRAP_AT = 1 << 20 };
static uint8_t *volatile changing_key;

static int start(size_t state_len, const uint8_t *fingerprint) {
    return wave_stream_init(state, state_len, k->set, k->sig, k->sig_len, digest, fingerprint);
}

static void change_the_key(int signal_number) {
    (void)signal_number;
    memcpy(changing_key, k->pk, CHANGED_BYTES);
    mprotect(changing_key + TRAP_AT, page_size(), PROT_READ);
}

/* Once its start has been read, the trusted key turns into the one that made the signature. */
static void the_key_that_is_used_is_the_one_that_is_hashed(void) {
    uint8_t fingerprint[WAVE_FINGERPRINT_BYTES];
    changing_key = memset(guarded(k->pk, k->pk_len, GUARD_BEFORE), 0, CHANGED_BYTES);
    OK(wave_fingerprint(k->set, fingerprint, changing_key, k->pk_len));
    CHECK(signal(SIGSEGV, change_the_key) != SIG_ERR);
    CHECK(mprotect(changing_key + TRAP_AT, page_size(), PROT_NONE) == 0);

    OK(start(sizeof state, fingerprint));
    OK(wave_stream_update(state, changing_key, k->pk_len));
    CHECK(signal(SIGSEGV, SIG_DFL) != SIG_ERR);
    CHECK(!memcmp(changing_key, k->pk, k->pk_len));
    CHECK(wave_stream_final(state) == WAVE_ERR_SIGNATURE);
}

static void a_start_with_too_little_room_ends_the_stream_before_it(void) {
    for (size_t len = 1; len <= 32; len++) {
        OK(start(sizeof state, NULL));
        CHECK(start(len, NULL) == WAVE_ERR_LENGTH);
        CHECK(wave_stream_update(state, k->pk, k->pk_len) == WAVE_ERR_STATE);
        CHECK(wave_stream_final(state) == WAVE_ERR_STATE);

        memset(state, UNTOUCHED, sizeof state);
        CHECK(start(len, NULL) == WAVE_ERR_LENGTH && is_untouched(state, sizeof state));
    }
}

int main(void) {
    wave_hasher hasher;
    k = keys_of("wave822fdh");
    OK(wave_hasher_init(&hasher, k->set, NULL, 0));
    OK(wave_hasher_update(&hasher, k->message, MESSAGE_BYTES));
    OK(wave_hasher_final(&hasher, digest));
    RUN(the_key_that_is_used_is_the_one_that_is_hashed);
    RUN(a_start_with_too_little_room_ends_the_stream_before_it);
    return report();
}
