#!/usr/bin/env bash
# Builds the source archive and a clone from nothing, in different folders, and compares all that they install.
# The work must be committed, since the archive holds the files as they are.
. c_tests/scripts/lib.sh
unset MAKEFLAGS CARGO_TARGET_DIR

two_builds_are_identical() {
    tar -xzf "$root/build/wave-$(api_version).tar.gz"
    make --silent -C "wave-$(api_version)" install PREFIX="$PWD/first"

    # The second has its dependencies in another place too.
    git clone --quiet --config core.autocrlf=true "file://$root" 'a clone'
    mkdir 'a clone/.cargo'
    (cd 'a clone' && $CARGO vendor --locked ../vendored >.cargo/config.toml 2>/dev/null)
    make --silent -C 'a clone' install PREFIX="$PWD/second" CARGO_TARGET_DIR="$PWD/a target"
    diff -r first second
    same "$(second/bin/wave-kat generate --count 1 --format liboqs --out - | sha256)" "$(liboqs_digest wave822 single)"
}

run two_builds_are_identical
report
