#!/usr/bin/env bash
# Valgrind over the library that ships, with no suppressions: each family on each back end.
. c_tests/scripts/lib.sh

strictly() { valgrind --quiet --error-exitcode=9 --default-suppressions=no "$@"; }
memcheck() { strictly "$root/build/tests/constant_time" "$@"; }

no_secret_steers_anything() {
    WAVE_BACKEND=portable memcheck "$1" >portable &
    memcheck "$1" >best
    wait $!
    cat best portable
    grep -q portable portable
    if grep -qw avx2 /proc/cpuinfo; then grep -q avx2 best; fi
}

nor_in_a_drop_in() { strictly "$root/build/tests/constant_time_drop_in" "$root/c_tests/compat/v1/wave822fdh.sk"; }

a_leak_is_caught() { exits 9 'Use of uninitialised value' memcheck wave822 leak; }

for set in wave822 wave822fdh wavepaper; do run no_secret_steers_anything $set; done
run nor_in_a_drop_in
run a_leak_is_caught
report
