#!/usr/bin/env bash
# libwave_pqclean as a PQClean harness links it.
. c_tests/scripts/lib.sh
flags=(-std=c11 -D_GNU_SOURCE -Wall -Wextra -Werror -I"$root/include")
lib=$root/build/lib

$CC "${flags[@]}" -c c_tests/support/test.c -o "$scratch/test.o"
$CC "${flags[@]}" -c integrations/pqclean/tests/pqclean_generator.c -o "$scratch/generator.o"
ar rcs "$scratch/libgenerator.a" "$scratch/generator.o"

# link SET [ARCHIVE]
link() {
    $CC "${flags[@]}" -I"$root/include/pqclean/$1" -DNAMESPACE="PQCLEAN_$(tr a-z A-Z <<<"$1")_CLEAN" \
        "$root/integrations/pqclean/tests/pqclean_record.c" "$scratch/test.o" "$lib/libwave_pqclean.a" "${@:2}" "$lib/libwave.a" \
        -lpthread -ldl -lm -o record
}

a_generator_in_an_archive_gives_the_kat_record() {
    link "$1" "$scratch/libgenerator.a"
    ./record >text
    same "$(sha256 <text)" "$(sed -n 's/^nistkat-sha256: //p' "$root/kat/$1/META.yml")"
}

a_program_with_no_generator_does_not_link() { exits 1 PQCLEAN_randombytes link wave822; }

# One set of each family.
for set in wave822 wave822fdh wavepaper; do run a_generator_in_an_archive_gives_the_kat_record "$set"; done
run a_program_with_no_generator_does_not_link
report
