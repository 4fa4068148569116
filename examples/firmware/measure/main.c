/* Prints the figures of docs/firmware.md, and fails if one is over its limit or a check does not hold. */
/* The code in that page. It comes first, so it must include all that it needs. */
#include "manual.h"

#include "../board.h"
#include "../files.h"
#include "meter.h"

enum {
    CODE_LIMIT = 32000,
    RAM_LIMIT = 8000,
    COMPACT_INSTRUCTION_LIMIT = 1000000,
    STREAM_INSTRUCTION_LIMIT = 40000000,
    NO_LIMIT = 0,
};

/* From board.ld and files.S. */
extern const char wave_start[], wave_end[];
extern bool stack_bottom[];
extern const file other_compact_key;

/* The board has no static data, and the stack never comes near its bottom. */
#define PANIC_IS_DUE (*(volatile bool *)stack_bottom)

/* All that the measured calls work on, so that none of it counts as their stack. */
typedef struct {
    const wave_set *set;
    uint8_t digest[WAVE_DIGEST_BYTES];
    const uint8_t *fingerprint;
    const uint8_t *signature;
    size_t piece_len;
    update update;
    wave_hasher hasher;
    wave_compact compact;
    uint8_t state[WAVE822FDH_STREAM_BYTES];
    _Alignas(4) uint8_t key[WAVE822FDH_COMPACT_KEY_BYTES];
} device;

static void require(bool holds, const char *what) {
    if (holds) return;
    board_print("FAILED: ");
    board_print(what);
    board_print("\n");
    board_exit(false);
}

static void check(bool holds, const char *what) {
    require(holds, what);
    board_print("ok ");
    board_print(what);
    board_print("\n");
}

static void figure(uint32_t value, uint32_t limit, const char *what) {
    char column[13];
    uint32_t rest = value;
    for (int i = 9; i >= 0; i--, rest /= 10) column[i] = rest || i == 9 ? (char)('0' + rest % 10) : ' ';
    column[10] = column[11] = ' ';
    column[12] = '\0';
    board_print(column);
    board_print(what);
    board_print("\n");
    require(limit == NO_LIMIT || value <= limit, "that is over its limit");
}

static void copy(uint8_t *to, file from) {
    for (size_t i = 0; i < from.len; i++) to[i] = from.bytes[i];
}

/* The calls that are measured. */

static int two_instructions_a_turn(void *turns) {
    __asm__ volatile("1: subs %0, #1; bne 1b" : "+r"(turns) : : "cc");
    return 0;
}

static int a_kilobyte_of_stack(void *unused) {
    (void)unused;
    __asm__ volatile("sub sp, #1000; str sp, [sp]; add sp, #1000" : : : "memory");
    return 0;
}

static int hash(void *argument) {
    device *d = argument;
    wave_hasher_init(&d->hasher, d->set, (const uint8_t *)CONTEXT, sizeof CONTEXT - 1);
    wave_hasher_update(&d->hasher, image.bytes, image.len);
    return wave_hasher_final(&d->hasher, d->digest);
}

static int stream(void *argument) {
    device *d = argument;
    wave_stream_init(d->state, sizeof d->state, d->set, d->signature, signature.len, d->digest, d->fingerprint);
    for (size_t at = 0; at < public_key.len; at += d->piece_len) {
        size_t left = public_key.len - at;
        wave_stream_update(d->state, public_key.bytes + at, left < d->piece_len ? left : d->piece_len);
    }
    return wave_stream_final(d->state);
}

static int compact_init(void *argument) {
    device *d = argument;
    return wave_compact_init(&d->compact, d->set, d->key, sizeof d->key);
}

static int compact_verify(void *argument) {
    device *d = argument;
    return wave_compact_verify(&d->compact, signature.bytes, signature.len, hint.bytes, hint.len, d->digest);
}

static int signature_length(void *argument) {
    device *d = argument;
    size_t len;
    int code = wave_signature_length(d->set, &len, d->update.sig, sizeof d->update.sig);
    return len == signature.len ? code : WAVE_ERR_SIGNATURE;
}

size_t read_key(size_t offset, uint8_t *piece, size_t capacity) {
    size_t left = public_key.len - offset;
    size_t len = left < capacity ? left : capacity;
    copy(piece, (file){public_key.bytes + offset, len});
    return len;
}

static int the_manuals_code(void *argument) {
    device *d = argument;
    return is_signed(&d->update, fingerprint.bytes) ? WAVE_OK : WAVE_ERR_SIGNATURE;
}

/* The measurements. */

static void calibrate(void) {
    reading one;
    reading more;
    meter(&one, two_instructions_a_turn, (void *)1);
    meter(&more, two_instructions_a_turn, (void *)1000001);
    check(more.instructions - one.instructions == 2000000 && one.instructions < 10,
          "a loop of 2,000,000 instructions counts as exactly that");
    meter(&one, a_kilobyte_of_stack, NULL);
    check(one.stack_bytes == 1000, "a frame of 1,000 bytes counts as exactly that");
}

static void accept(reading *out, int (*call)(void *), device *d) {
    meter(out, call, d);
    require(out->code == WAVE_OK, wave_strerror(out->code));
}

/* Whether the stack that a call used is all zeros, but for the frames of the entry point, at the top, and of
 * the function that wrote the zeros, at the bottom. */
static bool is_wiped(const reading *r) {
    enum { TOP_WORDS = 48, BOTTOM_WORDS = 8 };
    uint32_t used = r->stack_bytes / 4;
    bool zeros = used > TOP_WORDS + BOTTOM_WORDS;
    for (uint32_t depth = TOP_WORDS + 1; depth + BOTTOM_WORDS <= used; depth++) {
        zeros &= r->stack[WATCHED_WORDS - depth] == 0;
    }
    return zeros;
}

static void measure_hasher(device *d) {
    reading r;
    accept(&r, hash, d);
    figure(sizeof d->hasher + r.stack_bytes, RAM_LIMIT, "bytes of state and stack: hasher");
    figure(r.instructions / image.len, NO_LIMIT, "instructions: hasher, for each byte of the image");
}

static void measure_stream(device *d) {
    reading r;
    d->signature = signature.bytes;
    d->fingerprint = NULL;
    d->piece_len = 4096;
    accept(&r, stream, d);
    figure(sizeof d->state + r.stack_bytes, RAM_LIMIT, "bytes of state and stack: streamed");
    figure(r.instructions, STREAM_INSTRUCTION_LIMIT, "instructions: streamed, in pieces of 4,096 bytes");
    require(!is_wiped(&r), "the control: a stream does not wipe its stack");

    d->piece_len = 512;
    accept(&r, stream, d);
    figure(r.instructions, STREAM_INSTRUCTION_LIMIT, "instructions: streamed, in pieces of 512 bytes");

    d->piece_len = 4096;
    d->fingerprint = fingerprint.bytes;
    accept(&r, stream, d);
    figure(sizeof d->state + r.stack_bytes, RAM_LIMIT, "bytes of state and stack: streamed, with a fingerprint");
    figure(r.instructions, NO_LIMIT, "instructions: streamed, with a fingerprint");

    d->fingerprint = NULL;
    d->signature = d->state;
    copy(d->state, signature);
    accept(&r, stream, d);
    figure(sizeof d->state + r.stack_bytes, NO_LIMIT, "bytes of state and stack: streamed, with the signature in the state");
}

static void measure_update(device *d) {
    reading r;
    for (size_t i = 0; i < sizeof d->update.sig; i++) d->update.sig[i] = 0xff;
    copy(d->update.sig, signature);
    copy(d->update.image, image);
    d->update.image_len = image.len;
    accept(&r, signature_length, d);
    figure(r.stack_bytes, RAM_LIMIT, "bytes of stack: wave_signature_length");
    accept(&r, the_manuals_code, d);
    figure(r.stack_bytes, RAM_LIMIT, "bytes of stack: the manual's code");

    /* As erased flash reads. */
    d->update.image_len = UINT32_MAX;
    check(the_manuals_code(d) != WAVE_OK, "the manual's code refuses a length that is out of bounds");
}

enum { INIT, ACCEPT, REFUSE, CALLS };

/* Each key is used at the same address, so that any difference comes from its bytes. */
__attribute__((noinline)) static void use_compact_key(reading out[CALLS], device *d, file key) {
    copy(d->key, key);
    accept(&out[INIT], compact_init, d);
    accept(&out[ACCEPT], compact_verify, d);
    /* The weights still add up, so only the test with the key can refuse this. */
    d->digest[0] ^= 1;
    meter(&out[REFUSE], compact_verify, d);
    d->digest[0] ^= 1;
    require(out[REFUSE].code == WAVE_ERR_SIGNATURE, "another digest is refused");
}

static void measure_compact(device *d) {
    reading r[CALLS];
    reading other[CALLS];
    use_compact_key(other, d, other_compact_key);
    use_compact_key(r, d, compact_key);

    uint32_t stack_bytes = r[INIT].stack_bytes > r[ACCEPT].stack_bytes ? r[INIT].stack_bytes : r[ACCEPT].stack_bytes;
    figure(sizeof d->compact + stack_bytes, RAM_LIMIT, "bytes of state and stack: compact");
    figure(r[ACCEPT].instructions, COMPACT_INSTRUCTION_LIMIT, "instructions: compact");
    figure(r[INIT].instructions + r[ACCEPT].instructions, COMPACT_INSTRUCTION_LIMIT,
           "instructions: compact, with wave_compact_init");

    bool keys_differ = false;
    for (size_t i = 0; i < compact_key.len; i++) keys_differ |= compact_key.bytes[i] != other_compact_key.bytes[i];
    bool same_count = true;
    bool wiped = true;
    for (int call = 0; call < CALLS; call++) {
        same_count &= r[call].instructions == other[call].instructions;
        wiped &= is_wiped(&r[call]);
    }
    check(keys_differ && same_count, "two compact keys take equally many instructions to check, accept and refuse");
    check(wiped, "each of those calls leaves zeros in its stack");
}

/* Only the last check may end here, and in no other way than by the instruction `udf #0`. */
__attribute__((used)) static void after_fault(const uint16_t *const *frame) {
    enum { PROGRAM_COUNTER = 6, UDF_0 = 0xde00 };
    require(frame[PROGRAM_COUNTER][0] == UDF_0 && PANIC_IS_DUE, "a fault");
    check(true, "a wave_compact that was overwritten ends in the fault handler");
    board_exit(true);
}

__attribute__((naked)) void board_fault(void) { __asm__("mov r0, sp; b after_fault"); }

int main(void) {
    device d;
    d.set = wave_set_by_name(SET_NAME);
    PANIC_IS_DUE = false;
    calibrate();
    figure((uint32_t)(wave_end - wave_start), CODE_LIMIT, "bytes of code and constants");
    measure_hasher(&d);
    measure_stream(&d);
    measure_update(&d);
    measure_compact(&d);

    /* Damages all but the mark that says it was started. */
    for (size_t i = 8; i < sizeof d.compact.opaque; i++) d.compact.opaque[i] = 0x7f;
    PANIC_IS_DUE = true;
    compact_verify(&d);
    return 1;
}
