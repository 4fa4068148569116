#!/usr/bin/env bash
# Runs a command where `cargo build --target TARGET` works:
#
#     tools/scripts/toolchain.sh thumbv7em-none-eabi cargo build --target thumbv7em-none-eabi
#     tools/scripts/toolchain.sh aarch64-unknown-linux-gnu cargo test --target aarch64-unknown-linux-gnu
#
# If the ordinary toolchain has the target (`rustup target add`), that is used. Otherwise the checks
# need only Debian's packages: its Rust conflicts with rustup's package, so it is unpacked into
# $WAVE_TOOLCHAIN (default build/toolchain), and RUSTC names it. Debian has the standard library for
# aarch64; for another target it is built there once, and a bare-metal one gets only core and alloc.
# The caller installs the target's C compiler and emulator, and lld-19 for WebAssembly and bare metal.
set -euo pipefail
[ $# -ge 2 ] || { echo "usage: $0 TARGET COMMAND..." >&2 && exit 2; }
target=$1
shift

home=${WAVE_TOOLCHAIN:-$(dirname "$0")/../../build/toolchain}

has_target() { compgen -G "$("$1" --print target-libdir --target "$target")/libcore-*.rlib" >/dev/null; }

# unpack FOLDER PACKAGE...: with package lists of its own, so that the system's stay as they are.
unpack() (
    mkdir -p "$home/apt/lists/partial" "$1"
    cd "$(mktemp -d "$home/apt/download.XXXXXX")"
    apt=(apt-get -qq -o "Dir::State::lists=$home/apt/lists" -o "Dir::Cache=$home/apt"
        -o APT::Architectures::=arm64 -o "APT::Sandbox::User=$(id -un)")
    "${apt[@]}" update
    # The names of Rust's and LLVM's shared libraries hold their versions, so take them from what depends on them.
    versioned=$(apt-cache "${apt[@]:2}" depends --recurse --important "$2" | grep -E '^lib(std-rust-web-|llvm)[0-9.]+$' || true)
    "${apt[@]}" download "${@:2}" $versioned
    for package in ./*.deb; do dpkg --extract "$package" "$1"; done
    rm -r "$PWD"
)

# Both standard libraries come at once, since a later download might be for another compiler.
get_compiler() {
    rm -rf "$home/rust"
    unpack "$home/rust" rustc-web libstd-rust-web-dev libstd-rust-web-dev:arm64 rust-web-src
    local libraries=$home/rust/usr/lib/$(uname -m)-linux-gnu
    local tools=$home/rust/usr/lib/rustlib/$(uname -m)-unknown-linux-gnu/bin
    mkdir -p "$tools" "$home/bin"
    ln -sf /usr/bin/lld-19 "$tools/rust-lld"
    for tool in rustdoc rustc; do
        printf '#!/bin/sh\nLD_LIBRARY_PATH="%s" exec "%s" "$@"\n' "$libraries" "$home/rust/usr/bin/$tool" >"$home/bin/$tool"
        chmod +x "$home/bin/$tool"
    done
}

# rustup's musl targets bring the C library, its start files and LLVM's unwinder. Debian's unwinder is built for
# glibc, of which it needs one function more.
get_musl_runtime() {
    unpack "$work/unwinder" libunwind-19-dev
    mkdir -p "$1"
    cp "/usr/lib/$(uname -m)-linux-musl/"{*crt*.o,libc.a} "$(dirname "$(gcc -print-file-name=crtbegin.o)")"/crt{begin,end}*.o "$1"
    cp "$work/unwinder/usr/lib/llvm-19/lib/libunwind.a" "$1"
    musl-gcc -O2 -fPIC -xc -c - -o "$work/fortify.o" <<'C'
#include <stdarg.h>
#include <stdio.h>
int __fprintf_chk(FILE *file, int level, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int result = vfprintf(file, format, arguments);
    va_end(arguments);
    return result;
}
C
    ar rs "$1/libunwind.a" "$work/fortify.o"
}

# Builds the standard library for an empty crate, and keeps it where the compiler looks for one.
build_library() (
    case $target in
    *-none*) crates=core,alloc ;;
    wasm32-*) crates=std,panic_abort ;;
    *) crates=std,panic_abort,panic_unwind ;;
    esac
    echo "Building $crates for $target in $home, once." >&2
    work=$home/std
    rm -rf "$work"
    mkdir -p "$work/src" "$work/lib"
    cd "$work"
    printf 'cargo-features = ["profile-rustflags"]\n[package]\nname = "empty"\nedition = "2024"\n[workspace]\n' >Cargo.toml
    # A program that aborts on a panic needs that crate to have been built so.
    [[ $crates != *panic_abort* ]] || printf '[profile.release.package.panic_abort]\nrustflags = ["-Cpanic=abort"]\n' >>Cargo.toml
    echo '#![no_std]' >src/lib.rs
    unset CARGO_ENCODED_RUSTFLAGS MAKEFLAGS "${!CARGO_PROFILE_@}"
    RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Cembed-bitcode=yes --remap-path-prefix=$home/rust=" "${CARGO:-cargo}" build --quiet --release \
        -Zbuild-std=$crates --target "$target" --target-dir target
    rm "target/$target/release/deps/libempty-"*
    cp "target/$target/release/deps/"*.rlib lib
    if [[ $target = *-windows-gnu ]]; then
        for object in rsbegin rsend; do
            RUSTC_BOOTSTRAP=1 "$RUSTC" -O --target "$target" --emit "obj=lib/$object.o" \
                "$home/rust/usr/lib/rustlib/src/rust/library/rtstartup/$object.rs"
        done
    fi
    [[ $target != *-musl ]] || get_musl_runtime lib/self-contained
    mkdir -p "$home/rust/usr/lib/rustlib/$target"
    mv lib "$home/rust/usr/lib/rustlib/$target/lib"
    rm -r "$work"
)

if ! has_target "${RUSTC:-rustc}"; then
    mkdir -p "$home"
    home=$(cd "$home" && pwd)
    export RUSTC=$home/bin/rustc RUSTDOC=$home/bin/rustdoc
    if ! { [ -x "$RUSTC" ] && has_target "$RUSTC"; }; then
        (
            flock 9
            [ -x "$RUSTC" ] || get_compiler
            has_target "$RUSTC" || build_library
        ) 9>"$home/lock"
    fi
fi

# How cargo links a program for the target, and runs it.
case $target in
aarch64-unknown-linux-gnu)
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER='qemu-aarch64 -L /usr/aarch64-linux-gnu'
    ;;
esac
exec "$@"
