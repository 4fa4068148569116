#!/usr/bin/env bash
# Builds libwave with other compilers and flags, and checks each build for constant time. It installs nothing.
#
#     constant_time_builds.sh COMPILER-LEVEL[-VARIANT]...
#
#     COMPILER   `own`, `nightly` from rustup, or a version from conda-forge, such as 1.89
#     LEVEL      the opt-level
#     VARIANT    `lto` for fat LTO and x86-64-v3, or `i686` for 32-bit x86
#
# A build that fails does not stop the others. CARGO_PROFILE_RELEASE_DEBUG=1 gives Valgrind's reports line numbers.
. c_tests/scripts/lib.sh
: "${1:?name a build, such as own-z}"
unset MAKEFLAGS CARGO_ENCODED_RUSTFLAGS

# Only the kernels differ between the back ends. So each family runs on the first, and each kernel on both.
each_family() {
    echo "$1:wave822:read,sign,prepared-os,refuse,shrink,keypair,public"
    echo "$1:wave822fdh:read,refuse,compact-fixture,shrink,keypair"
    echo "$1:wavepaper:read,prepared,shrink,seed,compact-key"
}
each_kernel() { echo "$1:wave822fdh:read,prepared-os,compact-fixture,shrink,keypair,compact-key"; }

missing() { echo "$build needs $*" >&2 && exit 1; }

choose_compiler() {
    local prefix
    case $1 in
    own) ;;
    nightly)
        rustup toolchain list | grep -q '^nightly-[a-z]' || missing 'a nightly Rust: rustup toolchain install nightly'
        export RUSTUP_TOOLCHAIN=nightly
        ;;
    *)
        prefix=$(tools/scripts/conda_package.sh --find "rust=$1")
        export RUSTC=$prefix/bin/rustc CARGO=$prefix/bin/cargo
        ;;
    esac
}

choose_variant() {
    target=x86_64-unknown-linux-gnu
    cases=$(each_family native && each_kernel portable)
    export RUSTFLAGS=
    case $1 in
    '') ;;
    lto) export CARGO_PROFILE_RELEASE_LTO=fat RUSTFLAGS=-Ctarget-cpu=x86-64-v3 ;;
    i686)
        target=i686-unknown-linux-gnu CC=i686-linux-gnu-gcc
        # Set for size, it divides by a constant in a function that sees no secret.
        export MAY_DIVIDE=syndrome_vartime
        cases=$(each_family portable)
        # Valgrind needs the symbols of the loader.
        tools/scripts/debian_packages.sh --find gcc-i686-linux-gnu libc6-dev-i386-cross libc6-dbg:i386 libgcc-s1:i386
        ;;
    *) missing 'a variant that exists: lto or i686' ;;
    esac
}

# link SOURCE...
link() {
    $CC -std=c11 -D_GNU_SOURCE -O2 -Wall -Wextra -Werror -no-pie -Iinclude -idirafter /usr/include \
        c_tests/api/constant_time.c c_tests/support/test.c "$@" "$out/lib/libwave.a" -o "$out/constant_time"
}

# The address and length of each integer division. One whose operand is relative to its address cannot be moved.
list_divisions() {
    objdump --disassemble --insn-width=16 "$1" | awk -F '\t' '
        $3 ~ /^i?div[bwlq]? / { sub(":", "", $1); print $1, split($2, bytes, " "); if ($3 ~ /%rip/) exit 1 }'
}

check() {
    local compiler level variant out=build/ct/$build
    [[ $build =~ ^(own|nightly|[0-9.]+)-([123sz])(-(.+))?$ ]] || missing 'the form COMPILER-LEVEL[-VARIANT]'
    compiler=${BASH_REMATCH[1]} level=${BASH_REMATCH[2]} variant=${BASH_REMATCH[4]}
    command -v valgrind >/dev/null || missing Valgrind
    choose_compiler "$compiler"
    choose_variant "$variant"
    export CC CARGO_PROFILE_RELEASE_OPT_LEVEL=$level CARGO_TERM_QUIET=true

    # For a target that the compiler lacks, toolchain.sh puts Debian's in its place.
    tools/scripts/toolchain.sh $target sh -c '"${RUSTC:-rustc}" --version'
    tools/scripts/toolchain.sh $target make --silent BUILD="$out" TARGET=$target \
        CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-target}/ct/$compiler" "$out/lib/libwave.a"

    local status=0
    if [ "$level" = z ]; then
        link c_tests/api/constant_time_divisions.c
        list_divisions "$out/constant_time" >"$out/constant_time.divisions"
    else
        link
        c_tests/scripts/divisions.sh "$out/obj/wave.o" || status=1
    fi
    c_tests/scripts/constant_time.sh "$out/constant_time" $cases || status=1
    exit $status
}

failed=()
TIMEFORMAT='%0U s of user and %0S s of system time'
for build; do
    echo "== $build"
    # Under `||` or `if`, bash would ignore a failure in the middle of the function.
    check &
    time wait $! && passed=$((passed + 1)) || failed+=("$build")
done
echo "$passed builds passed, ${#failed[@]} failed ${failed[*]}"
[ ${#failed[@]} = 0 ]
