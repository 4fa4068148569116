#!/usr/bin/env bash
# Runs tests/stack.rs in a dependent crate, under profiles that such a crate may have.
. c_tests/scripts/lib.sh

# Takes the opt-level of wave-sign, and that of every other crate.
the_stack_is_wiped_at() {
    cat >Cargo.toml <<TOML
[package]
name = "dependent"
edition = "2024"
[[test]]
name = "stack"
path = "$root/tests/stack.rs"
[dependencies]
wave-sign = { path = "$root", features = ["internals"] }
[profile.dev]
debug = false
opt-level = $2
[profile.dev.package.wave-sign]
opt-level = $1
TOML
    cp "$root/Cargo.lock" .
    $CARGO test --quiet --target-dir "$root/build/profiles"
}

for levels in "$@"; do run the_stack_is_wiped_at "${levels%/*}" "${levels#*/}"; done
report
