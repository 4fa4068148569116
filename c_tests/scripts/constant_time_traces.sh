#!/usr/bin/env bash
# Requires that the firmware library takes the same branches, and touches the same addresses, with any compact key.
# Valgrind does not run on these processors, so this compares traces under qemu. It installs nothing.
#
#     constant_time_traces.sh {m0,m4,rv32}-LEVEL...
#
# It needs build/lib/libwave.a, to make the keys.
. c_tests/scripts/lib.sh
: "${1:?name a build, such as m0-s}"
unset MAKEFLAGS CARGO_ENCODED_RUSTFLAGS RUSTFLAGS
traced_sets='wave822fdh wave1644fdh'
flags=(-std=c11 -O2 -Wall -Wextra -Werror "-I$root/include")

# qemu-arm 7.2 aborts as a Cortex-M, so its default processor runs their code, which has the same instructions.
choose_processor() {
    case $1 in
    m0) target=thumbv6m-none-eabi tools=arm-none-eabi cpu=-mcpu=cortex-m0 qemu=qemu-arm ;;
    m4) target=thumbv7em-none-eabi tools=arm-none-eabi cpu=-mcpu=cortex-m4 qemu=qemu-arm ;;
    rv32) target=riscv32imac-unknown-none-elf tools=riscv64-unknown-elf cpu='-march=rv32imac -mabi=ilp32' qemu=qemu-riscv32 ;;
    *) echo "There is no processor '$1'." >&2 && exit 1 ;;
    esac
    command -v $tools-gcc >/dev/null || { echo "$1 needs Debian's gcc-$tools." >&2 && exit 1; }
    command -v ${qemu%% *} >/dev/null || { echo "$1 needs Debian's qemu-user." >&2 && exit 1; }
}

# build_library FOLDER LEVEL
build_library() {
    CARGO_PROFILE_RELEASE_OPT_LEVEL=$2 CARGO_TERM_QUIET=true tools/scripts/toolchain.sh $target make --silent BUILD="$1" \
        TARGET=$target CC=$tools-gcc LD=ld AR=$tools-ar OBJCOPY=$tools-objcopy \
        CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-target}/ct/traces" verify-lib
}

# Nothing sets RISC-V's global pointer, so the linker must not relax addresses to use it.
link() {
    $tools-gcc $cpu "${flags[@]}" -ffreestanding -nostdlib -Wl,--no-relax "$@" "$root/c_tests/trace/device.c" \
        "$root/$out/lib/libwave_verify.a" -o "$root/$out/device.elf"
}

# trace SET RUN: leaves the trace in the folder RUN. The program checks its own verdicts.
trace() (
    mkdir -p "$2"
    cd "$2"
    $qemu -plugin "$scratch/plugin.so" "$root/$out/device.elf" <"$scratch/$1.$2"
    [ -s instructions ] && [ -s accesses ]
)

# compare RUN RUN: a difference is named by the function of the last instruction that agrees, or of the access.
compare() {
    local kind line
    for kind in instructions accesses; do
        ! cmp --silent "$1/$kind" "$2/$kind" || continue
        line=$(LC_ALL=C cmp "$1/$kind" "$2/$kind" 2>&1 | sed 's/.* //' || true)
        [ $kind = accesses ] || line=$((line - 1))
        echo "the $kind differ at" $(sed -n "$line{s/ .*//;p;q}" "$1/$kind" |
            $tools-addr2line --addresses --functions --demangle --exe "$root/$out/device.elf") >&2
        return 1
    done
}

# The traces of instructions are compared first, so the second control passes that, and fails on its accesses alone.
each_kind_of_leak_is_caught() {
    local control
    for control in LEAK_BY_A_BRANCH:instructions LEAK_BY_AN_ADDRESS:accesses; do
        link "-D${control%:*}"
        trace wave822fdh 1
        trace wave822fdh 2
        exits 1 "the ${control#*:} differ at .* _start" compare 1 2
    done
}

the_traces_are_equal() {
    link
    for number in 1 2 3; do trace "$2" $number; done
    compare 1 2
    compare 1 3
    echo "$(wc -l <1/instructions) runs of instructions, and $(wc -l <1/accesses) accesses"
    rm -r 1 2 3
}

$CC "${flags[@]}" -shared -fPIC c_tests/trace/plugin.c -o "$scratch/plugin.so"
$CC "${flags[@]}" -D_GNU_SOURCE c_tests/trace/host.c c_tests/support/test.c build/lib/libwave.a -lpthread -ldl -lm -o "$scratch/host"
for set in $traced_sets; do (cd "$scratch" && ./host $set); done

for build; do
    out=build/ct/$build
    choose_processor "${build%-*}"
    build_library "$out" "${build##*-}"
    run each_kind_of_leak_is_caught "$build"
    for set in $traced_sets; do run the_traces_are_equal "$build" $set; done
    # A Cortex-M0 divides by a routine that branches, so its traces show that. At level z the compiler divides even by constants.
    [[ $build = m0-* || $build = *-z ]] || CC="$tools-gcc $cpu" OBJDUMP=$tools-objdump c_tests/scripts/divisions.sh "$out/obj/wave_verify.o"
done
report
