#!/usr/bin/env bash
# Runs on the host. It signs a made-up image with a new key, and writes the device's files into the current folder.
set -euo pipefail
umask 077

# Once. A real key gets a password.
wave-sign keygen --no-password vendor
wave-sign public --key vendor.pub --format raw --out public_key.bin
fingerprint=$(wave-sign inspect vendor.pub | sed -n 's/^fingerprint: *//p')
printf %b "$(sed 's/../\\x&/g' <<<"$fingerprint")" >fingerprint.bin

# For each device.
wave-sign compact --key vendor.pub --out compact_key.bin
wave-sign compact --key vendor.pub --out other_compact_key.bin

# For each image. The context is that of files.h.
seq 1000 4999 >image.bin
wave-sign sign --key vendor.key --context firmware --out signature.bin image.bin
wave-sign hint --key vendor.pub --context firmware --sig signature.bin image.bin
mv image.bin.hint hint.bin

# One bit differs.
sed 's/^3000$/3001/' image.bin >changed_image.bin
