#!/bin/sh
# Cargo's linker when cross-compiling. Cargo takes one word, and CC may have several.
exec $CC "$@"
