#!/bin/sh
# Cargo's linker when cross-compiling. Cargo takes one word, and CC may have several.

# For musl, Rust asks for a static PIE. musl-gcc names a loader even so, and the program would crash as it starts.
case " $* " in *' -static-pie '*) set -- "$@" -Wl,--no-dynamic-linker ;; esac
exec $CC "$@"
