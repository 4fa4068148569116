#!/usr/bin/env bash
# Fuzzes the parsers with libFuzzer: fuzz.sh SECONDS [TARGET...]. Findings go to fuzz/artifacts/.
. c_tests/scripts/lib.sh
seconds=$1 targets=${*:2}
host=$(rustc -vV | sed -n 's/^host: //p')

# Coverage needs no nightly compiler. Naming the target keeps these flags from the build scripts.
RUSTFLAGS="-Cpasses=sancov-module $(printf -- '-Cllvm-args=-sanitizer-coverage-%s ' level=4 inline-8bit-counters pc-table trace-compares)" \
    $CARGO build --quiet --locked --release --manifest-path fuzz/Cargo.toml --target "$host" --target-dir fuzz/target
clang -O1 -g -D_GNU_SOURCE -Wall -Wextra -Werror -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all -Iinclude \
    fuzz/kat_reader.c tools/kat/{error,lines,output,reader,record}.c build/lib/libwave.a \
    -Wl,--wrap=wave_public_key_bytes,--wrap=wave_secret_key_bytes -o "fuzz/target/$host/release/kat_reader"

seed() {
    case $1 in
    signature) cp "$root"/c_tests/compat/v1/*.sig . ;;
    secret_key) cp "$root"/c_tests/compat/v1/*.sk . ;;
    key_file) cp "$root"/c_tests/compat/key_files/*.{der,key} . ;;
    kat_reader)
        head -n 18 "$root/kat/PQCsignKAT.req" >requests
        { echo '# WAVE-822' && sed 's/^\(pk\|sk\|sm\) =/& 0a/; s/^smlen =/& 1/' requests; } | tee responses | iconv -t UTF-16 >wide
        ;;
    esac
}

survives() {
    seed "$1"
    mkdir -p "$root/fuzz/corpus/$1" "$root/fuzz/artifacts"
    "$root/fuzz/target/$host/release/$1" -seed=1 -max_total_time="$seconds" -timeout=20 \
        -artifact_prefix="$root/fuzz/artifacts/$1-" "$root/fuzz/corpus/$1" . 2>"$scratch/log" || { tail -n 40 "$scratch/log" && false; }
    tail -n 2 "$scratch/log"
}

for target in ${targets:-signature public_key secret_key stream compact key_file kat_reader}; do run survives "$target"; done
report
