#include "board.h"

#include <stdint.h>

int main(void);

/* From board.ld. */
extern char stack_bottom[], stack_top[];

/* Semihosting: the debugger, which here is qemu, serves a request at this breakpoint. */
static void ask_host(uintptr_t request, uintptr_t argument) {
    register uintptr_t r0 __asm__("r0") = request;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

void board_print(const char *text) {
    enum { SYS_WRITE0 = 0x04 };
    ask_host(SYS_WRITE0, (uintptr_t)text);
}

void board_exit(bool success) {
    enum { SYS_EXIT = 0x18, APPLICATION_EXIT = 0x20026, RUN_TIME_ERROR = 0x20023 };
    for (;;) ask_host(SYS_EXIT, success ? APPLICATION_EXIT : RUN_TIME_ERROR);
}

__attribute__((weak)) void board_fault(void) {
    board_print("fault\n");
    board_exit(false);
}

/* Makes running out of stack a fault: the memory protection unit forbids the 64 KiB below it. */
static void guard_stack(void) {
    enum { REGION_0 = 0x10, SIZE_64_KIB = 15 << 1, ENABLED = 1, ALLOW_THE_REST = 4 };
    volatile struct { uint32_t control, number, base, attributes; } *mpu = (void *)0xe000ed94;
    mpu->base = ((uintptr_t)stack_bottom - 0x10000) | REGION_0;
    mpu->attributes = SIZE_64_KIB | ENABLED;
    mpu->control = ALLOW_THE_REST | ENABLED;
    __asm__ volatile("dsb; isb" : : : "memory");
}

/* There is no static data to set up: board.ld makes sure. */
void board_reset(void) {
    guard_stack();
    board_exit(main() == 0);
}

__attribute__((section(".vectors"), used)) static const struct {
    void *stack;
    void (*reset)(void);
    void (*non_maskable_interrupt)(void);
    void (*hard_fault)(void);
} vectors = {stack_top, board_reset, board_fault, board_fault};
