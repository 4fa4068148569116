#!/usr/bin/env bash
# Valgrind over the library that ships, with no suppressions.
#
#     constant_time.sh {best,portable}:SET...
. c_tests/scripts/lib.sh

strictly() { valgrind --quiet --error-exitcode=9 --default-suppressions=no "$@"; }
memcheck() { strictly "$root/build/tests/constant_time" "$@"; }

no_secret_steers_anything() {
    WAVE_BACKEND=${1#best} memcheck "$2" | tee output
    if [ "$1" = portable ]; then grep -q portable output; elif grep -qw avx2 /proc/cpuinfo; then grep -q avx2 output; fi
}

nor_in_a_drop_in() { strictly "$root/build/tests/constant_time_drop_in" "$root/c_tests/compat/v1/wave822fdh.sk"; }

a_leak_is_caught() { exits 9 'Use of uninitialised value' memcheck wave822 leak; }

for case in "$@"; do run no_secret_steers_anything "${case%:*}" "${case#*:}"; done
run nor_in_a_drop_in
run a_leak_is_caught
report
