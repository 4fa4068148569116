#!/usr/bin/env bash
# Valgrind for AArch64, itself under qemu, over the library in build/aarch64, with no suppressions.
#
#     aarch64_constant_time.sh BACKEND:SET...
. c_tests/scripts/lib.sh

# Debian's packages for arm64 conflict with the machine's own, so they are only unpacked, with package lists of
# their own. Valgrind needs the symbols of the loader, so the C library comes too.
home=${WAVE_TOOLCHAIN:-$root/build/toolchain}/valgrind-arm64
unpack_valgrind() {
    mkdir -p lists/partial "$(dirname "$home")"
    local apt="apt-get -qq -o Dir::State::lists=$PWD/lists -o Dir::Cache=$PWD -o APT::Architectures::=arm64"
    $apt -o "APT::Sandbox::User=$(id -un)" update
    $apt -o "APT::Sandbox::User=$(id -un)" download {valgrind,libc6,libc6-dbg,libgcc-s1}:arm64
    for package in ./*.deb; do dpkg --extract "$package" "$home.partial"; done
    mv "$home.partial" "$home"
}
[ -d "$home" ] || run unpack_valgrind

aarch64-linux-gnu-gcc -std=c11 -D_GNU_SOURCE -O2 -Wall -Wextra -Werror -Iinclude -idirafter "$home/usr/include" \
    c_tests/api/constant_time.c c_tests/support/test.c build/aarch64/lib/libwave.a -o "$scratch/constant_time"

memcheck() {
    VALGRIND_LAUNCHER=$home/usr/bin/valgrind.bin VALGRIND_LIB=$home/usr/libexec/valgrind \
        qemu-aarch64 -cpu cortex-a72 -L "$home" "$home/usr/libexec/valgrind/memcheck-arm64-linux" \
        --quiet --error-exitcode=9 --default-suppressions=no "$scratch/constant_time" "$@"
}

no_secret_steers_anything() {
    WAVE_BACKEND=$1 memcheck "$2" >output
    grep -q "on the $1 back end" output
}

a_leak_is_caught() { exits 9 'Use of uninitialised value' memcheck wave822 leak; }

for case in "$@"; do run no_secret_steers_anything "${case%:*}" "${case#*:}"; done
run a_leak_is_caught
report
