#!/usr/bin/env bash
# Generates the first COUNT records of every set, and compares them with kat/. With 100, that covers
# the whole files' digests too. Nothing is stored.
. c_tests/scripts/lib.sh
count=$1

$CC -O2 -Wall -Wextra c_tests/scripts/record_digests.c -o "$scratch/record_digests"

records_match() {
    "$KAT" generate --set "$1" --count "$count" --out - | "$scratch/record_digests" "$SHA256SUM"
    diff records <(head -n "$count" "$root/kat/$1/records.txt")
    [ "$count" = 100 ] || return 0
    grep -qxF "$(cat whole)  PQCsignKAT_$(api_macro "$1" CRYPTO_SECRETKEYBYTES).rsp" "$root/kat/SHA256SUMS"
    same "$(cat all)" "$(liboqs_digest "$1" all)"
}

metadata_matches() {
    local single
    single=$(head -n 1 "$root/kat/$1/records.txt" | cut -d ' ' -f 2)
    same "$(liboqs_digest "$1" single)" "$single"
    for line in "name: $(algname "$1")" "nistkat-sha256: $single" "length-signature: $(api_macro "$1" CRYPTO_BYTES)" \
        "length-public-key: $(api_macro "$1" CRYPTO_PUBLICKEYBYTES)" "length-secret-key: $(api_macro "$1" CRYPTO_SECRETKEYBYTES)"; do
        grep -qxF "$line" "$root/kat/$1/META.yml"
    done
}

the_first_record_matches() {
    "$KAT" --version | grep -qF "($2)"
    same "$("$KAT" generate --set "$1" --count 1 --format liboqs --out - | sha256)" "$(liboqs_digest "$1" single)"
}

for set in $sets; do
    run records_match "$set"
    run metadata_matches "$set"
done

# The records above come from the best back end. With 100, every set has its first record on each.
backends=portable
[ "$(uname -m)" != x86_64 ] || backends='portable avx2 avx512'
[ "$count" = 100 ] || sets='wave822 wave1249fdh wavepaper'
for backend in $backends; do
    for set in $sets; do run_on $backend the_first_record_matches $set; done
done
report
