#!/usr/bin/env bash
# The library in build/aarch64, under qemu: `aarch64.sh quick` or `aarch64.sh all`.
. c_tests/scripts/cross_lib.sh
CC=aarch64-linux-gnu-gcc exe='' prefix=$root/build/aarch64

# The first has the SHA-3 instructions. The second is ARMv8.0, on which they would stop the program.
with_sha3=max,sve=off,pauth=off
without_sha3=cortex-a72
export QEMU_CPU=$without_sha3
launch() { LD_LIBRARY_PATH=$prefix/lib qemu-aarch64 -L /usr/aarch64-linux-gnu "$@"; }

c_test() { passes "$1" -I"$root/include" "${@:2}" "$prefix/lib/libwave.a"; }
c_test_with_support() { c_test "$1" $(printf "$root/c_tests/support/%s.c " "${@:2}"); }
drop_in() { c_test drop_in -DOWN_RANDOMBYTES -I"$root/include/$1" "$prefix/lib/lib$1.$2"; }

it_takes_neon_unless_told_otherwise() {
    launch "$prefix/bin/wave-kat" --version | grep -q '(neon)'
    WAVE_BACKEND=portable launch "$prefix/bin/wave-kat" --version | grep -q '(portable)'
}

the_portable_back_end_matches() { WAVE_BACKEND=portable the_first_record_matches "$1"; }

# The permutations that give a set's record on a CPU. qemu logs the name of each function that it meets.
permutations() {
    QEMU_CPU=$1 QEMU_LOG=in_asm QEMU_LOG_FILENAME=log the_first_record_matches "$2" || return
    grep '^IN: ' log | grep -Eo 'p1600_armv8_sha3(_times2)?|keccak_p' | sort -u | xargs
}

# Only the generator of secret columns runs two permutations at once.
keccak_uses_sha3_instructions() { same "$(permutations $with_sha3 "$1")" 'p1600_armv8_sha3 p1600_armv8_sha3_times2'; }
keccak_does_without_them() { same "$(permutations $without_sha3 "$1")" keccak_p; }

run it_takes_neon_unless_told_otherwise
run keccak_uses_sha3_instructions wave822fdh
if [ "$1" = quick ]; then
    for set in wave822 wavepaper; do run the_first_record_matches $set; done
    run c_test buffers
else
    run keccak_does_without_them wave822fdh
    for set in $sets; do run the_first_record_matches "$set"; done
    run the_portable_back_end_matches wave822fdh
    for test in arguments malformed generator process verifiers batch compact; do run c_test $test; done
    run c_test_with_support stack calls
    for kind in a so; do run drop_in wave822 $kind; done
fi
report
