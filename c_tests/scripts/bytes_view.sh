#!/usr/bin/env bash
# What wave.hpp makes of each kind of argument, and which kinds it warns of, with both compilers.
. c_tests/scripts/lib.sh
program=$root/c_tests/api/bytes_view.cpp

# An installed header is a system header, which must not silence the warning.
it_reads_the_right_bytes_and_warns_of_doubt() {
    local marked='// warns$'
    [ "$2" = c++17 ] || marked='// (in C\+\+20, )?warns$'
    "$1" -std="$2" -Wall -Wextra -pedantic -isystem "$root/include" "$program" -o program 2>log || { cat log && false; }
    ./program
    same "$(sed -n 's/.*:\([0-9]*\):[0-9]*: warning: .*/\1/p' log | uniq | xargs)" \
        "$(grep -En "$marked" "$program" | cut -d : -f 1 | xargs)"
    grep -qF 'write {buffer, size} for bytes, or std::string_view(buffer) for a C string' log
}

for compiler in g++ clang++; do
    for standard in c++17 c++20; do run it_reads_the_right_bytes_and_warns_of_doubt $compiler $standard; done
done
report
