#!/usr/bin/env bash
# Compares the instruction traces of the kernels that touch secrets, on each back end that is named.
. c_tests/scripts/lib.sh
unset MAKEFLAGS

the_traces_are_equal() { (cd "$root" && $CARGO run --locked --quiet --release --package wave-traces -- --require "$1"); }

for backend; do run_on "$backend" the_traces_are_equal; done
report
