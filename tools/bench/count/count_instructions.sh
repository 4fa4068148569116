#!/usr/bin/env bash
# Counts each operation's instructions under qemu. The counts by function stay in build/count/neon/ or size/.
#
#     count_instructions.sh neon    prints the table of docs/arm.md; NEON may take 2.5 times AVX2's instructions
#     count_instructions.sh size    the library in build/size/ may take twice the instructions of that in build/
. c_tests/scripts/lib.sh
out=build/count/$1
mkdir -p $out

flags='-std=c11 -D_GNU_SOURCE -O2 -Wall -Wextra -Werror -Iinclude'
$CC $flags -shared -fPIC tools/bench/count/plugin.c -o $out/plugin.so

# link NAME COMPILER BUILD
link() { $2 $flags -static tools/bench/count/operations.c c_tests/support/test.c "$3/lib/libwave.a" -o "$out/$1"; }

# count NAME PROCESSOR CPU BACKEND. qemu reads a program's symbols only if it has something to log.
count() {
    WAVE_BACKEND=$4 "qemu-$2" -cpu "$3" -d plugin -plugin $out/plugin.so "$out/$1" | c++filt >"$out/$1-$4.txt"
    same "$(head -n 1 "$out/$1-$4.txt")" "backend $4"
}

# table LIMIT LEFT_OUT HEADING FILE...: a column for each file, and the ratio of the first two, which has a limit.
# Functions whose names match LEFT_OUT do not count.
table() {
    awk -v limit="$1" -v left_out="$2" -v heading="$3" 'FNR == 1 { columns++ }
        sub(/^operation /, "") { name = $0; if (columns == 1) names[++rows] = name }
        /^[0-9]/ && $0 !~ left_out { total[name, columns] += $1 }
        END {
            print "| thousands of instructions | " heading " |"
            printf "|---|--:|"
            for (column = 1; column <= columns; column++) printf "--:|"
            print ""
            for (row = 1; row <= rows; row++) {
                name = names[row]
                ratio = total[name, 1] / total[name, 2]
                printf "| %s |", name
                for (column = 1; column <= columns; column++) {
                    printf " %.0f |", total[name, column] / 1000
                    if (column == 2) printf " %.2f |", ratio
                }
                print ""
                if (!(ratio > 0 && ratio <= limit)) failed = 1
            }
            exit failed || !rows
        }' "${@:4}"
}

# With ERMS, memset is one instruction that qemu counts once for each byte.
x86=max,-erms,-fsrm
link x86_64 "$CC" build

case $1 in
neon)
    link aarch64 aarch64-linux-gnu-gcc build/aarch64
    { count x86_64 x86_64 $x86 avx2 && count x86_64 x86_64 $x86 portable; } &
    count aarch64 aarch64 cortex-a72 neon
    count aarch64 aarch64 cortex-a72 portable
    wait $!
    table 2.5 'keccak::backends' 'NEON | AVX2 | ratio | portable, AArch64 | portable, x86-64' \
        $out/{aarch64-neon,x86_64-avx2,aarch64-portable,x86_64-portable}.txt
    ;;
size)
    link size "$CC" build/size
    count x86_64 x86_64 $x86 avx2
    count size x86_64 $x86 avx2
    table 2 '^$' 'opt-level=s | opt-level=3 | ratio' $out/{size,x86_64}-avx2.txt
    ;;
*) exit 2 ;;
esac
