#!/usr/bin/env bash
# Valgrind over a library as it ships, with no suppressions.
#
#     constant_time.sh PROGRAM {best,portable}:SET[:STEP,...]...
#
# PROGRAM is a build of c_tests/api/constant_time.c, which has the steps. A case that names none takes them all.
. c_tests/scripts/lib.sh
program=$(realpath "${1:?name a program}")
shift

every_step() {
    local signing=sign,prepared,sign-os,prepared-os
    echo -n keypair,public,$signing,$signing
    case $1 in *fdh | wavepaper) echo -n ,compact-key,compact-verify ;; esac
    # Every set treats a seed alike, so one will do.
    [ "$1" != wave822fdh ] || echo -n ,seed
    echo ,refuse
}

memcheck() { valgrind --quiet --error-exitcode=9 --default-suppressions=no "$program" "$root/c_tests/compat" "$@"; }

no_secret_steers_anything() {
    local backend set steps
    IFS=: read -r backend set steps <<<"$1"
    : "${steps:=$(every_step "$set")}"
    WAVE_BACKEND=${backend#best} memcheck "$set" ${steps//,/ } >output
    if [ "$backend" = portable ]; then grep -q portable output; elif grep -qw avx2 /proc/cpuinfo; then grep -q avx2 output; fi
}

each_kind_of_leak_is_caught() {
    exits 9 'Use of uninitialised value' memcheck wave822 read leak-address
    exits 9 'Conditional jump or move depends on uninitialised' memcheck wave822 read leak-branch
    [ ! -e "$program.divisions" ] || exits 9 'stands for the division at' memcheck wave822 read leak-division
}

run each_kind_of_leak_is_caught
for case; do run no_secret_steers_anything "$case"; done
report
