#!/usr/bin/env bash
# What the built libraries export and contain, and that they still open the first release's fixtures.
. c_tests/scripts/lib.sh

exported() { nm --defined-only --extern-only "$@" | awk 'NF == 3 { print $3 }' | LC_ALL=C sort; }

exports_are_the_listed_ones() {
    local list=$root/ffi/nist/symbols.txt header=$root/include/$1/api.h
    [ "$1" != wave ] || list=$root/ffi/libwave/symbols.txt header=$root/include/wave.h
    diff "$list" <(exported "$root/build/lib/lib$1.a")
    diff "$list" <(exported --dynamic "$root/build/lib/lib$1.so")
    diff "$list" <(sed -n 's/^[a-z].*[ *]\([a-z_]*\)(.*/\1/p' "$header" | LC_ALL=C sort)
}

# The functions of an object that divide, or that call a routine which does.
dividing() {
    objdump --disassemble --reloc --demangle --no-show-raw-insn "$1" | awk '
        /^[0-9a-f]+ <.*>:$/ { name = $0; sub(/^[^<]*</, "", name); sub(/>:$/, "", name) }
        $2 ~ /^(v|f|fi|i|u|s)?div/ || $3 ~ /^__u?(div|mod|divmod)[dt]i[34]/ { print name }' | sort -u
}

# Valgrind does not see a secret operand of a division. So nothing may divide but the standard
# library's panic reports, which no secret reaches.
nothing_divides() {
    echo 'unsigned narrow(unsigned a, unsigned b) { return a / b; } double real(double a, double b) { return a / b; }' >control.c
    $CC -O2 -c control.c
    same "$(dividing control.o | xargs)" 'narrow real'
    same "$(dividing "$root/build/obj/$1.o" | grep -Ev 'gimli|addr2line|miniz_oxide|rustc_demangle|std::backtrace_rs' || true)" ''
}

every_declassification_is_documented() {
    grep -rPzoh 'declassify\w*\([^"()]*"\K[^"]+' "$root/src" | tr '\0' '\n' | grep -vx test >reasons
    while read -r reason; do grep -qF "| $reason |" "$root/docs/security.md" || same "$reason" 'a row of docs/security.md'; done <reasons
}

the_first_release_still_works() {
    $CC -std=c99 -Wall -Wextra -Werror -I"$root/include" "$root/c_tests/compat/program_v1.c" -L"$root/build/lib" \
        -Wl,-rpath,"$root/build/lib" -lwave -lwave822 -o program
    for set in $sets; do ./program "$root/c_tests/compat/v1" "$set" >"$set.pk"; done
    sha256sum --check --quiet --strict "$root/c_tests/compat/v1/SHA256SUMS"
}

for name in wave $sets; do run exports_are_the_listed_ones "$name"; done
for name in wave wave822; do run nothing_divides $name; done
run every_declassification_is_documented
run the_first_release_still_works
report
