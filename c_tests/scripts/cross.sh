#!/usr/bin/env bash
# Cross-compiles for another Linux, `aarch64` or `musl`, by naming a target and a C compiler.
. c_tests/scripts/cross_lib.sh
folder=$1 exe=''
case $folder in
aarch64) target=aarch64-unknown-linux-gnu CC=aarch64-linux-gnu-gcc emulator='qemu-aarch64 -L /usr/aarch64-linux-gnu' ;;
musl) target=x86_64-unknown-linux-musl CC=musl-gcc emulator='' ;;
esac
launch() { LD_LIBRARY_PATH=$prefix/lib $emulator "$@"; }

this_machines_compiler_is_refused() {
    exits 2 'Are CC, LD and OBJCOPY made for aarch64' \
        make --silent -C "$root" BUILD=build/mismatch TARGET="$target" CC=cc build/mismatch/lib/libwave.a
    rm -r "$root/build/mismatch"
}

run it_builds_and_the_install_follows
if [ "$folder" = aarch64 ]; then
    # Emulation is slow, and `make test-aarch64` has the rest.
    run this_machines_compiler_is_refused
    run the_first_record_matches wave822
    run drop_in_draws_from_randombytes wave822fdh shared
else
    for set in wave822 wave822fdh wavepaper; do run the_first_record_matches $set; done
    for test in arguments buffers malformed generator process; do run static $test; done
    run static stack "$root/c_tests/support/calls.c"
    run shared process
    for kind in shared static; do run drop_in_draws_from_randombytes wave822 $kind; done
fi
run the_command_signs_and_verifies
run it_uninstalls
report
