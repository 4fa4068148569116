/* Linked into constant_time.c, this makes memcheck report a division of a secret, or by one. It is for x86.
 *
 * At opt-level z the compiler divides even by constants, so such a build cannot pass the scan for divisions.
 * Memcheck marks a quotient if either operand is marked, and reports a branch on it. So each division is
 * replaced by a breakpoint, which leads to a detour:
 *
 *     the division; test al, al; jz over the nop; nop; jmp back
 *
 * A division leaves the flags undefined, so the program cannot tell. The file PROGRAM.divisions lists each one's
 * address, in hexadecimal, and length. The program must not be position-independent.
 */
#include "../support/test.h"

#include <errno.h>
#include <signal.h>
#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>
#include <valgrind/valgrind.h>

#ifdef __x86_64__
#define NEXT_INSTRUCTION REG_RIP
#else
#define NEXT_INSTRUCTION REG_EIP
#endif

enum { CAPACITY = 4096, DETOUR_BYTES = 32, BREAKPOINT = 0xcc };

static uint8_t *divisions[CAPACITY];
static uint8_t detours[CAPACITY][DETOUR_BYTES];
static uint8_t has_run[CAPACITY];
static size_t count;

static void allow_everything(void *start, size_t len) {
    uintptr_t page = (uintptr_t)start & -(uintptr_t)getpagesize();
    CHECK(!mprotect((void *)page, (uintptr_t)start + len - page, PROT_READ | PROT_WRITE | PROT_EXEC));
}

static void divert(uint8_t *division, size_t len) {
    static const uint8_t test_and_jump[] = {0x84, 0xc0, 0x74, 0x01, 0x90, 0xe9};
    int32_t back;
    size_t detour_len = len + sizeof test_and_jump + sizeof back;
    CHECK(count < CAPACITY && detour_len <= DETOUR_BYTES);

    uint8_t *detour = detours[count];
    back = (int32_t)((uintptr_t)(division + len) - (uintptr_t)(detour + detour_len));
    memcpy(detour, division, len);
    memcpy(detour + len, test_and_jump, sizeof test_and_jump);
    memcpy(detour + len + sizeof test_and_jump, &back, sizeof back);

    allow_everything(division, 1);
    *division = BREAKPOINT;
    divisions[count++] = division;
}

static void on_breakpoint(int signal, siginfo_t *info, void *context) {
    (void)signal, (void)info;
    greg_t *next = &((ucontext_t *)context)->uc_mcontext.gregs[NEXT_INSTRUCTION];
    size_t i = 0;
    while (i < count && (greg_t)(divisions[i] + 1) != *next) i++;
    CHECK(i < count);
    has_run[i] = 1;
    *next = (greg_t)detours[i];
}

/* Memcheck's reports name a detour, which has no symbol. */
static void explain_reports(void) {
    if (!VALGRIND_COUNT_ERRORS) return;
    for (size_t i = 0; i < count; i++)
        if (has_run[i]) fprintf(stderr, "%p stands for the division at %p\n", (void *)detours[i], (void *)divisions[i]);
}

__attribute__((constructor)) static void divert_every_division(void) {
    char path[4096];
    snprintf(path, sizeof path, "%s.divisions", program_invocation_name);
    FILE *list = fopen(path, "r");
    CHECK(list);
    size_t address, len;
    while (fscanf(list, "%zx %zu", &address, &len) == 2) divert((uint8_t *)address, len);
    CHECK(feof(list) && count && !fclose(list));

    allow_everything(detours, sizeof detours);
    const struct sigaction action = {.sa_sigaction = on_breakpoint, .sa_flags = SA_SIGINFO};
    CHECK(!sigaction(SIGTRAP, &action, NULL) && !atexit(explain_reports));
}
