#!/usr/bin/env bash
# What the built libraries export, and that they still open the first release's fixtures.
. c_tests/scripts/lib.sh

exported() { nm --defined-only --extern-only "$@" | awk 'NF == 3 { print $3 }' | LC_ALL=C sort; }

exports_are_the_listed_ones() {
    local list=$root/ffi/nist/symbols.txt header=$root/include/$1/api.h
    [ "$1" != wave ] || list=$root/ffi/libwave/symbols.txt header=$root/include/wave.h
    diff "$list" <(exported "$root/build/lib/lib$1.a")
    diff "$list" <(exported --dynamic "$root/build/lib/lib$1.so")
    diff "$list" <(sed -n 's/^[a-z].*[ *]\([a-z_]*\)(.*/\1/p' "$header" | LC_ALL=C sort)
}

the_first_release_still_works() {
    $CC -std=c99 -Wall -Wextra -Werror -I"$root/include" "$root/c_tests/compat/program_v1.c" -L"$root/build/lib" \
        -Wl,-rpath,"$root/build/lib" -lwave -lwave822 -o program
    for set in $sets; do ./program "$root/c_tests/compat/v1" "$set" >"$set.pk"; done
    sha256sum --check --quiet --strict "$root/c_tests/compat/v1/SHA256SUMS"
}

for name in wave $sets; do run exports_are_the_listed_ones "$name"; done
run the_first_release_still_works
report
