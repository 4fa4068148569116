#!/usr/bin/env bash
# The figures of docs/command.md, by CPU time: bench.sh WAVE_SIGN. It needs GNU time and openssl.
set -euo pipefail
wave_sign=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cpu_seconds() { local TIMEFORMAT='%U %S'; { time "$@" >/dev/null; } 2>&1 | awk '{ print $1 + $2 }'; }
peak_mb() { env time -f %M "$@" 2>&1 >/dev/null | awk 'END { printf "%.1f", $1 * 1024 / 1e6 }'; }
verify_20_times() { for _ in {1..20}; do "$wave_sign" verify --key key.pub small; done; }

echo secret | tee password >small
for set in wave1644fdh wave822fdh; do
    "$wave_sign" keygen --force --set $set --password-file password key >/dev/null
    sign=$(peak_mb "$wave_sign" sign --force --key key.key --password-file password small)
    many=$(peak_mb "$wave_sign" verify --key key.pub $(printf 'small %.0s' {1..64}))
    time=$(cpu_seconds verify_20_times | awk '{ print $1 * 1000 / 20 }')
    echo "$set: sign in $sign MB, verify 64 files in $many MB, verify one small file in $time ms"
done

head -c 256000000 /dev/zero >large
"$wave_sign" sign --key key.key --password-file password large
ours=$(cpu_seconds "$wave_sign" verify --key key.pub large)
shake=$(cpu_seconds openssl dgst -shake256 large)
echo "256 MB: verify in $ours s and $(peak_mb "$wave_sign" verify --key key.pub large) MB; OpenSSL's SHAKE256 alone in $shake s"
