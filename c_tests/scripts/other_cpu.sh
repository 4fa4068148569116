#!/usr/bin/env bash
# The same binary on an x86-64 from before AVX2, AES-NI and SSE4.
. c_tests/scripts/lib.sh

it_picks_the_portable_back_end_and_gives_the_same_record() {
    qemu-x86_64 -cpu qemu64 "$KAT" --version | grep -q portable
    same "$(qemu-x86_64 -cpu qemu64 "$KAT" generate --count 1 --format liboqs --out - | sha256)" "$(liboqs_digest wave822 single)"
}

run it_picks_the_portable_back_end_and_gives_the_same_record
report
