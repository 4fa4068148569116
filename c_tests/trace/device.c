/* Uses a compact key in every way, with the firmware library. It reads `inputs` from standard input, and exits
 * with 0 if each verdict is right.
 *
 * It runs under qemu's user mode, which stands in for a board, and has no C library.
 * With -DLEAK_BY_A_BRANCH or -DLEAK_BY_AN_ADDRESS it is a control.
 */
#include "inputs.h"

#if defined(__arm__)
enum { SYS_READ = 3, SYS_EXIT = 1 };
#define NUMBER "r7"
#define ARGUMENT(index) "r" #index
#define TRAP "svc 0"
#elif defined(__riscv)
enum { SYS_READ = 63, SYS_EXIT = 93 };
#define NUMBER "a7"
#define ARGUMENT(index) "a" #index
#define TRAP "ecall"
#endif

static long ask_linux(long request, long first, void *second, long third) {
    register long number __asm__(NUMBER) = request;
    register long a __asm__(ARGUMENT(0)) = first;
    register void *b __asm__(ARGUMENT(1)) = second;
    register long c __asm__(ARGUMENT(2)) = third;
    __asm__ volatile(TRAP : "+r"(a) : "r"(number), "r"(b), "r"(c) : "memory");
    return a;
}

static void require(int condition) {
    if (!condition) ask_linux(SYS_EXIT, 1, 0, 0);
}

static inputs given;

static int verify(const wave_compact *compact, const uint8_t *hint, size_t hint_len) {
    return wave_compact_verify(compact, given.signature, given.signature_len, hint, hint_len, given.digest);
}

static void use_the_key(void) {
    const wave_set *set = wave_set_by_name(given.set);
    size_t key_len = wave_compact_key_bytes(set);
    size_t hint_len = wave_hint_bytes(set);
    wave_compact compact;

    require(wave_compact_init(&compact, set, given.key, key_len) == WAVE_OK);
    require(verify(&compact, given.hint, hint_len) == WAVE_OK);
    require(verify(&compact, given.wrong_hint, hint_len) == WAVE_ERR_SIGNATURE);

    /* The key is damaged after its check. */
    for (size_t i = 0; i < key_len; i++) given.key[i] = given.damaged_key[i];
    require(verify(&compact, given.hint, hint_len) == WAVE_ERR_SIGNATURE);
    require(wave_compact_init(&compact, set, given.key, key_len) == WAVE_ERR_KEY);
}

/* The first bytes of K. */
static void leak_if_a_control(void) {
    for (int i = 32; i < 64; i++) {
#if defined(LEAK_BY_A_BRANCH)
        /* Too long for Arm to make it conditional without a branch. */
        if (given.key[i] & 1) __asm__ volatile("nop; nop; nop; nop; nop; nop");
#elif defined(LEAK_BY_AN_ADDRESS)
        (void)((volatile uint8_t *)given.hint)[given.key[i]];
#endif
    }
}

void _start(void) {
    require(ask_linux(SYS_READ, 0, &given, sizeof given) == sizeof given);
    leak_if_a_control();
    use_the_key();
    ask_linux(SYS_EXIT, 0, 0, 0);
}
