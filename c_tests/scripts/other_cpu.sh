#!/usr/bin/env bash
# The same binary on older x86-64 processors. WAVE_BACKEND must not turn on what they lack.
. c_tests/scripts/lib.sh

# CPU BACKEND
it_falls_back_and_gives_the_same_record() {
    export QEMU_CPU=$1
    qemu-x86_64 "$KAT" --version 2>/dev/null | grep -F "($2)"
    WAVE_BACKEND=avx512 qemu-x86_64 "$KAT" --version 2>/dev/null | grep -F "($2)"
    same "$(qemu-x86_64 "$KAT" generate --count 1 --format liboqs --out - 2>/dev/null | sha256)" "$(liboqs_digest wave822 single)"
}

# The first is from before AVX2, AES-NI and SSE4.
run it_falls_back_and_gives_the_same_record qemu64 portable
run it_falls_back_and_gives_the_same_record Haswell avx2
report
