#!/usr/bin/env bash
# Builds the source archive and a clone from nothing, in different folders, and compares all that they install.
# The first is built outside its source, which must stay as it was.
# The work must be committed, since the archive holds the files as they are.
. c_tests/scripts/lib.sh
unset MAKEFLAGS CARGO_TARGET_DIR

source=$scratch/wave-$(api_version)
tar -xzf "$root/build/wave-$(api_version).tar.gz" -C "$scratch"
listing "$source" >"$scratch/before"

two_builds_are_identical() {
    make --silent -C "$source" install BUILD="$scratch/out" PREFIX="$PWD/first"

    # The second has its dependencies in another place too.
    git clone --quiet --config core.autocrlf=true "file://$root" 'a clone'
    mkdir -p 'a clone/.cargo'
    (cd 'a clone' && $CARGO vendor --locked ../vendored >.cargo/config.toml 2>/dev/null)
    make --silent -C 'a clone' install PREFIX="$PWD/second" CARGO_TARGET_DIR="$PWD/a target"
    diff -r first second
    same "$(second/bin/wave-kat generate --count 1 --format liboqs --out - | sha256)" "$(liboqs_digest wave822 single)"
}

no_target_writes_in_the_source() {
    local bare_metal=thumbv7em-none-eabi
    PKG_CONFIG_PATH=${LIBOQS:-$root/build/liboqs}/lib/pkgconfig make --silent -C "$source" BUILD="$scratch/out" provider oqs pqclean kat dist
    "$root/tools/scripts/toolchain.sh" $bare_metal \
        make --silent -C "$source" BUILD="$PWD/firmware" TARGET=$bare_metal CC=arm-none-eabi-gcc verify-lib
    listing "$source" | diff "$scratch/before" -
}

run two_builds_are_identical
run no_target_writes_in_the_source
report
