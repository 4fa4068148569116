#!/usr/bin/env bash
# Prints the table of docs/arm.md, and requires that NEON takes at most 2.5 times AVX2's instructions.
# The counts by function stay in build/count/.
. c_tests/scripts/lib.sh
out=build/count
mkdir -p $out

flags='-std=c11 -D_GNU_SOURCE -O2 -Wall -Wextra -Werror -Iinclude'
sources='c_tests/count/operations.c c_tests/support/test.c'
$CC $flags -shared -fPIC c_tests/count/plugin.c -o $out/plugin.so
$CC $flags -static $sources build/lib/libwave.a -o $out/x86_64
aarch64-linux-gnu-gcc $flags -static $sources build/aarch64/lib/libwave.a -o $out/aarch64

# count PROCESSOR CPU BACKEND. qemu reads a program's symbols only if it has something to log.
count() {
    WAVE_BACKEND=$3 "qemu-$1" -cpu "$2" -d plugin -plugin $out/plugin.so "$out/$1" | c++filt >"$out/$1-$3.txt"
    same "$(head -n 1 "$out/$1-$3.txt")" "backend $3"
}

# With ERMS, memset is one instruction that qemu counts once for each byte.
x86=max,-erms,-fsrm
{ count x86_64 $x86 avx2 && count x86_64 $x86 portable; } &
count aarch64 cortex-a72 neon
count aarch64 cortex-a72 portable
wait $!

awk 'FNR == 1 { column++ }
    sub(/^operation /, "") { name = $0; if (column == 1) names[++rows] = name }
    /^[0-9]/ && !/keccak::/ { total[name, column] += $1 }
    END {
        print "| thousands of instructions | NEON | AVX2 | ratio | portable, AArch64 | portable, x86-64 |"
        print "|---|--:|--:|--:|--:|--:|"
        for (row = 1; row <= rows; row++) {
            name = names[row]
            ratio = total[name, 1] / total[name, 2]
            printf "| %s | %.0f | %.0f | %.2f | %.0f | %.0f |\n", name, total[name, 1] / 1000, total[name, 2] / 1000,
                ratio, total[name, 3] / 1000, total[name, 4] / 1000
            if (!(ratio > 0 && ratio <= 2.5)) failed = 1
        }
        exit failed || !rows
    }' $out/{aarch64-neon,x86_64-avx2,aarch64-portable,x86_64-portable}.txt
