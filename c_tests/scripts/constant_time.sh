#!/usr/bin/env bash
# Valgrind over a library as it ships, with no suppressions.
#
#     constant_time.sh PROGRAM CASE...
#
# PROGRAM is a build of c_tests/api/constant_time.c, which has the steps. A case is one of these:
#
#     BACKEND:SET[:STEP,...]    those steps, or else all. `native` is the best back end that Valgrind can run here
#     drop-in                   PROGRAM_drop_in
. c_tests/scripts/lib.sh
program=$(realpath "${1:?name a program}")
: "${2:?name a case}"
shift
fixtures=$root/c_tests/compat

# Valgrind hides AVX-512 from the program.
native_backend() {
    if has_backend avx2; then echo avx2; elif has_backend neon; then echo neon; else echo portable; fi
}

every_step() {
    local signing=sign,prepared,sign-os,prepared-os
    echo -n keypair,public,$signing,$signing
    case $1 in *fdh | wavepaper) echo -n ,compact-key,compact-verify ;; esac
    # Every set treats a seed alike, so one will do.
    [ "$1" != wave822fdh ] || echo -n ,seed
    echo ,refuse
}

memcheck() { valgrind --quiet --error-exitcode=9 --default-suppressions=no "$@"; }

# take_steps SET STEP...
take_steps() { memcheck "$program" "$fixtures" "$@"; }

# The program prints the back end that it ran on.
no_secret_steers_anything() {
    local backend set steps ran_on
    IFS=: read -r backend set steps <<<"$1"
    : "${steps:=$(every_step "$set")}"
    ran_on=$(WAVE_BACKEND=$backend take_steps "$set" ${steps//,/ })
    same "$ran_on" "$backend"
}

no_secret_steers_a_drop_in() { memcheck "${program}_drop_in" "$fixtures/v1/wave822fdh.sk"; }

each_kind_of_leak_is_caught() {
    exits 9 'Use of uninitialised value' take_steps wave822 read leak-address
    exits 9 'Conditional jump or move depends on uninitialised' take_steps wave822 read leak-branch
    [ -e "$program.divisions" ] || return 0
    exits 9 'stands for the division at' take_steps wave822 read leak-dividend
    exits 9 'stands for the division at' take_steps wave822 read leak-divisor
}

run each_kind_of_leak_is_caught
for case; do
    if [ "$case" = drop-in ]; then
        run no_secret_steers_a_drop_in
    else
        run no_secret_steers_anything "${case/#native:/$(native_backend):}"
    fi
done
report
