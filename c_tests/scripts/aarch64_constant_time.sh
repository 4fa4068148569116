#!/usr/bin/env bash
# constant_time.sh over the library in build/aarch64, with Valgrind for AArch64, itself under qemu.
#
#     aarch64_constant_time.sh BACKEND:SET[:STEP,...]...
. c_tests/scripts/lib.sh

# Valgrind needs the symbols of the loader, so the C library comes too.
ARM64=$(tools/scripts/debian_unpacked.sh valgrind arm64 valgrind libc6 libc6-dbg libgcc-s1)

aarch64-linux-gnu-gcc -std=c11 -D_GNU_SOURCE -O2 -Wall -Wextra -Werror -Iinclude -idirafter "$ARM64/usr/include" \
    c_tests/api/constant_time.c c_tests/support/test.c build/aarch64/lib/libwave.a -o "$scratch/constant_time"

valgrind() {
    VALGRIND_LAUNCHER=$ARM64/usr/bin/valgrind.bin VALGRIND_LIB=$ARM64/usr/libexec/valgrind \
        qemu-aarch64 -cpu cortex-a72 -L "$ARM64" "$ARM64/usr/libexec/valgrind/memcheck-arm64-linux" "$@"
}
export ARM64
export -f valgrind

c_tests/scripts/constant_time.sh "$scratch/constant_time" "$@"
