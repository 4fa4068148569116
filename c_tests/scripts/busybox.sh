#!/usr/bin/env bash
# Runs the C side of `make test`, and `make install`, with BusyBox in place of GNU's utilities, which shows up options
# that only GNU has. To try another make or bash, put it first in PATH.
. c_tests/scripts/lib.sh
unset MAKEFLAGS
tools=$scratch/tools

mkdir "$tools"
busybox --install -s "$tools"
# What the build and the tests need besides. BusyBox's ar only reads.
for tool in ar as bash cc iconv ld make nm objcopy objdump; do ln -sf "$(command -v $tool)" "$tools/$tool"; done
with_busybox() { PATH=$tools make --silent -C "$root" SHELL="$tools/sh" CARGO=false "$@"; }

it_installs_and_uninstalls() {
    with_busybox install PREFIX="$PWD/a prefix"
    make --silent -C "$root" install PREFIX="$PWD/gnu"
    diff -r 'a prefix' gnu
    with_busybox uninstall PREFIX="$PWD/a prefix"
    prints_nothing find 'a prefix' ! -type d
}

run it_installs_and_uninstalls
run with_busybox help
run with_busybox test-c
run with_busybox kat
report
