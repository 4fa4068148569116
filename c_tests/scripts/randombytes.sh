#!/usr/bin/env bash
# Whether a drop-in finds the program's generator, however that is named and linked, and notices its failure.
. c_tests/scripts/lib.sh
source=$root/c_tests/api/own_generator.c lib=$root/build/lib
static="$lib/libwave822fdh.a -lpthread -ldl -lm" shared="-L$lib -Wl,-rpath,$lib -lwave822fdh"
unset WAVE_REQUIRE_RANDOMBYTES

compile() { $CC -Wall -Wextra -Werror -I"$root/include/wave822fdh" "$@"; }
generator() { compile -fPIC -DGENERATOR="$1" -DLENGTH="${2:-unsigned long long}" -c "$source" -o generator.o; }
program() { compile -DMAIN "$source" "$@" -o program; }
outcome() { env "$@" ./program <"$root/c_tests/compat/v1/wave822fdh.sk"; }

is_found() { same "$(outcome) $(outcome WAVE_REQUIRE_RANDOMBYTES=1)" 'own own'; }

is_missed_unless_required() {
    same "$(outcome) $(outcome WAVE_REQUIRE_RANDOMBYTES=0) $(outcome WAVE_REQUIRE_RANDOMBYTES=1)" 'system system error'
}

# The names with _Z are what a C++ compiler makes of randombytes, so this needs none.
each_name_is_found() {
    for name in 'randombytes:unsigned long long' PQCLEAN_randombytes:size_t '_Z11randombytesPhy:unsigned long long' \
        '_Z11randombytesPhm:unsigned long' _Z11randombytesPhj:unsigned; do
        generator "${name%:*}" "${name#*:}"
        for library in "$static" "$shared"; do
            program generator.o $library
            is_found
        done
    done
}

a_failure_gives_nothing() {
    generator randombytes
    program generator.o $shared
    for behaviour in nothing half clears; do same "$(outcome BEHAVIOUR=$behaviour)" error; done
    generator PQCLEAN_randombytes size_t
    program generator.o $shared
    same "$(outcome BEHAVIOUR=reports)" error
}

the_switch_turns_a_miss_into_an_error() {
    program $shared
    is_missed_unless_required

    generator randombytes
    $CC -shared generator.o -o libgenerator.so
    program -Wl,--no-as-needed -L. -Wl,-rpath,"$PWD" -lgenerator $shared
    is_found
    program -Wl,--as-needed -L. -Wl,-rpath,"$PWD" -lgenerator $shared
    is_missed_unless_required

    ar rcs generator.a generator.o
    program -u randombytes generator.a -Wl,--exclude-libs,ALL $static
    is_found
    program -u randombytes generator.a -Wl,--exclude-libs,ALL $shared
    is_missed_unless_required

    program -DLOAD="\"$lib/libwave822fdh.so\"" generator.o -ldl -rdynamic
    is_found
    program -DLOAD="\"$lib/libwave822fdh.so\"" generator.o -ldl
    is_missed_unless_required
}

run each_name_is_found
run a_failure_gives_nothing
run the_switch_turns_a_miss_into_an_error
report
