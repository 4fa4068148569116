/* The little that the programs here need of qemu's board mps2-an386. It starts main, and exits with its result. */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>

void board_print(const char *text);
_Noreturn void board_exit(bool success);

/* Runs on any fault. Unless the program has its own, it says so and fails. */
void board_fault(void);

#endif
