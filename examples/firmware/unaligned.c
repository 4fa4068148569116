/* Runs every verifier on a processor that traps unaligned access, with its buffers at each offset from a word. */
#include <wave.h>

#include "board.h"
#include "files.h"

#define CONFIGURATION_AND_CONTROL (*(volatile uint32_t *)0xe000ed14)
#define FAULT_STATUS (*(volatile uint32_t *)0xe000ed28)
enum { UNALIGN_TRP = 1 << 3, UNALIGNED = 1 << 24 };

void board_fault(void) {
    board_print(FAULT_STATUS & UNALIGNED ? "an unaligned access\n" : "another fault\n");
    board_exit(false);
}

/* Takes the next bytes of an arena, and keeps its offset from a word. */
static void *take(uint8_t **arena, size_t len) {
    uint8_t *start = *arena;
    *arena += (len + 3) / 4 * 4;
    return start;
}

static uint8_t *copy(uint8_t **arena, file from) {
    uint8_t *to = take(arena, from.len);
    for (size_t i = 0; i < from.len; i++) to[i] = from.bytes[i];
    return to;
}

static bool all_accept(uint8_t *arena, bool with_fingerprint) {
    const wave_set *set = wave_set_by_name(SET_NAME);
    uint8_t *digest = take(&arena, WAVE_DIGEST_BYTES);
    wave_hasher *hasher = take(&arena, sizeof *hasher);
    wave_hasher_init(hasher, set, (const uint8_t *)CONTEXT, sizeof CONTEXT - 1);
    wave_hasher_update(hasher, copy(&arena, image), image.len);
    if (wave_hasher_final(hasher, digest) != WAVE_OK) return false;

    const uint8_t *sig = copy(&arena, signature);
    if (wave_signature_length(set, take(&arena, sizeof(size_t)), sig, signature.len) != WAVE_OK) return false;

    wave_compact *compact = take(&arena, sizeof *compact);
    wave_compact_init(compact, set, copy(&arena, compact_key), compact_key.len);
    if (wave_compact_verify(compact, sig, signature.len, copy(&arena, hint), hint.len, digest) != WAVE_OK) return false;

    /* An odd size starts the pieces at every offset. */
    enum { PIECE_BYTES = 4099 };
    uint8_t *state = take(&arena, WAVE822FDH_STREAM_BYTES);
    const uint8_t *trusted = with_fingerprint ? copy(&arena, fingerprint) : NULL;
    wave_stream_init(state, WAVE822FDH_STREAM_BYTES, set, sig, signature.len, digest, trusted);
    for (size_t at = 0; at < public_key.len; at += PIECE_BYTES) {
        size_t left = public_key.len - at;
        wave_stream_update(state, public_key.bytes + at, left < PIECE_BYTES ? left : PIECE_BYTES);
    }
    return wave_stream_final(state) == WAVE_OK;
}

int main(void) {
    CONFIGURATION_AND_CONTROL |= UNALIGN_TRP;
    __asm__ volatile("dsb; isb" : : : "memory");

    _Alignas(4) uint8_t arena[128 * 1024];
    bool right = true;
    /* A fingerprint takes long, so only one offset has it. */
    for (int offset = 0; offset < 4; offset++) right &= all_accept(arena + offset, offset == 1);
    board_print(right ? "ok every verifier accepts, with unaligned access trapped\n" : "FAILED: a verifier refuses\n");
    return right ? 0 : 1;
}
