/* A boot check for a Cortex-M4 with 8 KiB of RAM. `make firmware` runs it, and docs/firmware.md explains it.
 *
 * A real device needs only one of its two ways to verify.
 */
#include <wave.h>

#include "board.h"
#include "files.h"

#define SET wave_set_by_name(SET_NAME)
#define PAGE_BYTES 4096

/* A call that fails ends a hasher or a stream, so it is enough to test the last. A frame of its own frees the
 * hasher's stack for the verification. */
__attribute__((noinline)) static int hash(uint8_t *digest, file message) {
    wave_hasher hasher;
    wave_hasher_init(&hasher, SET, (const uint8_t *)CONTEXT, sizeof CONTEXT - 1);
    wave_hasher_update(&hasher, message.bytes, message.len);
    return wave_hasher_final(&hasher, digest);
}

/* The device trusts 32 bytes, and has no secret. It reads the whole public key. */
static int verify_with_streamed_key(const uint8_t *digest) {
    uint8_t state[WAVE822FDH_STREAM_BYTES];
    wave_stream_init(state, sizeof state, SET, signature.bytes, signature.len, digest, fingerprint.bytes);

    /* This flash is mapped, so it could be one piece. A chip on a serial bus is read into a buffer. */
    for (size_t at = 0; at < public_key.len; at += PAGE_BYTES) {
        size_t left = public_key.len - at;
        wave_stream_update(state, public_key.bytes + at, left < PAGE_BYTES ? left : PAGE_BYTES);
    }
    return wave_stream_final(state);
}

/* The device keeps a secret of its own, and never sees the public key. */
static int verify_with_compact_key(const uint8_t *digest) {
    wave_compact compact;
    int code = wave_compact_init(&compact, SET, compact_key.bytes, compact_key.len);
    if (code != WAVE_OK) return code;
    return wave_compact_verify(&compact, signature.bytes, signature.len, hint.bytes, hint.len, digest);
}

/* Checks an image, and says whether the outcome is the one expected. */
static bool boot(const char *title, int (*verify)(const uint8_t *digest), file candidate, int expected) {
    uint8_t digest[WAVE_DIGEST_BYTES];
    int code = hash(digest, candidate);
    if (code == WAVE_OK) code = verify(digest);

    board_print(title);
    board_print(code == WAVE_OK ? "accepted" : "refused: ");
    if (code != WAVE_OK) board_print(wave_strerror(code));
    board_print(code == expected ? "\n" : " (WRONG)\n");
    return code == expected;
}

int main(void) {
    bool right = true;
    right &= boot("streamed key, signed image:  ", verify_with_streamed_key, image, WAVE_OK);
    right &= boot("streamed key, changed image: ", verify_with_streamed_key, changed_image, WAVE_ERR_SIGNATURE);
    right &= boot("compact key,  signed image:  ", verify_with_compact_key, image, WAVE_OK);
    right &= boot("compact key,  changed image: ", verify_with_compact_key, changed_image, WAVE_ERR_SIGNATURE);
    return right ? 0 : 1;
}
