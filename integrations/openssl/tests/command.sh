#!/usr/bin/env bash
# command.sh SET: the openssl command with the provider in OPENSSL_MODULES, and its files against wave-sign's.
. integrations/openssl/tests/lib.sh
set=$1
# GCC's runtime, if the module needs it, for a command that was built without it.
sanitizer=$(ldd "$OPENSSL_MODULES/wave.so" | awk '/libasan/ { print $3 }')
key=$scratch/key.pem
public=$scratch/public.pem
message=$scratch/message

# An openssl command with the provider. A leak or a bad access gives a status that no command has.
wave() {
    LD_PRELOAD=$sanitizer ASAN_OPTIONS=detect_leaks=1:exitcode=99 openssl "$1" -provider wave -provider default "${@:2}"
}

size_of() { api_macro "$set" "CRYPTO_$1"; }

# overwrite FILE OFFSET: puts bytes there that are no packed trits, and that a secret key's check will notice.
overwrite() { printf '\377\377\377\377\377\377\377\377' | dd of="$1" bs=1 seek="$2" conv=notrunc status=none; }

lists_every_operation() {
    wave list -signature-algorithms -key-managers -encoders -decoders >list
    # A signature, a key manager, seven encoders and two decoders.
    same "$(grep -c "$set.* @ wave" list)" 11
}

makes_a_key() {
    wave genpkey -algorithm "$set" -out "$key"
    wave pkey -in "$key" -pubout -out "$public"
    # More than the commands read at once.
    seq 50000 >"$message"
}

shows_a_fingerprint_and_no_secret() {
    local fingerprint
    fingerprint=$(sed '/-----/d' "$public" | openssl base64 -d | tail -c "$(size_of PUBLICKEYBYTES)" |
        openssl dgst -sha3-256 -r | cut -d ' ' -f 1)
    wave pkey -in "$key" -text -noout -check >text
    diff text - <<END
Key is valid
$set Private-Key:
priv: $(size_of SECRETKEYBYTES) bytes, not shown
pub: $(size_of PUBLICKEYBYTES) bytes
fingerprint: $fingerprint
END
    wave pkey -pubin -in "$public" -text -noout -pubcheck >text
    diff text - <<END
Key is valid
$set Public-Key:
pub: $(size_of PUBLICKEYBYTES) bytes
fingerprint: $fingerprint
END
}

converts_keys() {
    wave pkey -pubin -in "$public" -outform DER -out public.der
    wave pkey -pubin -inform DER <public.der | cmp - "$public"
    wave pkey -in "$key" -outform DER | wave pkey -inform DER -aes-256-cbc -passout pass:right -out sealed.pem
    grep -q 'BEGIN ENCRYPTED PRIVATE KEY' sealed.pem
    wave pkcs8 -topk8 -in sealed.pem -passin pass:right -scrypt -passout pass:other -outform DER -out sealed.der
    wave pkey -in sealed.der -passin pass:other | cmp - "$key"
    exits 1 'Could not (read|find).* key' wave pkey -in sealed.pem -passin pass:wrong
}

shares_seeds_with_the_command() {
    wave genpkey -algorithm wave822fdh -pkeyopt "hexseed:$(printf %02x $(seq 0 31))" | cmp - "$fixtures/seed.key"
    wave pkey -in "$fixtures/seed.key" -outform DER | cmp - "$fixtures/seed.der"
    wave pkey -in "$fixtures/seed.der" -text -noout | grep -c "fingerprint: $(cat "$fixtures/seed.fingerprint")" >/dev/null

    echo secret >password
    "$WAVE_SIGN" keygen --seed-only --password-file password made >/dev/null
    wave pkey -in made.key -passin file:password -pubout | cmp - made.pub
    wave pkey -in made.key -passin file:password -aes256 -passout pass:secret -out again.key
    [ "$(wc -c <again.key)" -lt 500 ]
    "$WAVE_SIGN" public --key again.key --password-file password | cmp - made.pub
}

signs_and_verifies() {
    wave dgst -sign "$key" -out plain.sig "$message"
    wave pkeyutl -verify -rawin -pubin -inkey "$public" -in "$message" -sigfile plain.sig >/dev/null
    wave pkeyutl -sign -rawin -inkey "$key" -pkeyopt context-string:use -in "$message" -out context.sig
    wave dgst -verify "$public" -sigopt hexcontext-string:757365 -signature context.sig "$message" >/dev/null
    exits 1 'wave:.*does not verify' wave dgst -verify "$public" -signature context.sig "$message"
    exits 1 'wave:.*does not verify' wave dgst -verify "$public" -signature plain.sig "$key"
    cp plain.sig "$scratch"
}

issues_certificates() {
    wave req -x509 -key "$key" -subj /CN=Root -out root.crt
    openssl req -new -newkey ed25519 -noenc -keyout leaf.key -subj /CN=Leaf -out leaf.csr 2>/dev/null
    wave x509 -req -in leaf.csr -CA root.crt -CAkey "$key" -outform DER -out leaf.der 2>/dev/null
    same "$(wave verify -check_ss_sig -CAfile root.crt leaf.der)" 'leaf.der: OK'
    LC_ALL=C sed 's/Leaf/Loaf/' leaf.der >forged.der
    exits 2 'certificate signature failure' wave verify -CAfile root.crt forged.der

    # The other way round: an ordinary key certifies a Wave key, whose request Wave has signed.
    wave req -new -key "$key" -subj /CN=Wave -out wave.csr
    exits 0 'self-signature ok' wave x509 -req -in wave.csr -CA leaf.der -CAkey leaf.key -out wave.crt
}

gives_reasons() {
    exits 1 'wave:.*takes no digest.*sha256' wave dgst -sha256 -sign "$key" "$message"
    exits 1 'wave:.*takes no digest|-digest.* is not supported' wave pkeyutl -sign -rawin -digest sha512 -inkey "$key" -in "$message"
    exits 1 'wave:.*too long' wave dgst -sign "$key" -sigopt "context-string:$(printf %256d 0)" "$message"
    exits 1 'wave:.*cannot carry a context' wave req -x509 -key "$key" -subj /CN=Root -sigopt context-string:use
    exits 1 'wave:.*seed has 31 bytes' wave genpkey -algorithm "$set" -pkeyopt "hexseed:$(printf %062d 0)"
    head -c 100 "$scratch/plain.sig" >short.sig
    exits 1 'wave:.*signature is malformed' wave dgst -verify "$public" -signature short.sig "$message"

    sed '/-----/d' "$public" | openssl base64 -d >public.der
    overwrite public.der 1000
    exits 1 'wave:.*key is malformed' wave dgst -verify public.der -signature "$scratch/plain.sig" "$message"
    exits 1 'wave:.*key is malformed' wave pkey -pubin -in public.der

    sed '/-----/d' "$key" | openssl base64 -d >key.der
    overwrite key.der 60
    exits 1 'wave:.*key is malformed' wave pkcs8 -nocrypt -inform DER -in key.der
    exits 1 'Could not (read|find).* private key' wave dgst -sign key.der "$message"
}

# same_with_provider COMMAND...: the same output, errors and status, but for the thread's number in an error.
same_with_provider() {
    { openssl "$@" || echo "status $?"; } 2>&1 | sed 's/^[0-9A-F]*:error/error/' >without
    { wave "$@" || echo "status $?"; } 2>&1 | sed 's/^[0-9A-F]*:error/error/' >with
    diff without with
}

leaves_other_keys_alone() {
    openssl genpkey -quiet -algorithm RSA -pkeyopt rsa_keygen_bits:1024 -aes-128-cbc -pass pass:right -out rsa.pem
    openssl genpkey -algorithm EC -pkeyopt group:P-256 -outform DER -out ec.der
    openssl genpkey -algorithm ED25519 -out ed25519.pem
    openssl pkey -in ed25519.pem -pubout -outform DER -out public.der
    head -c 40 public.der >short.der
    same_with_provider pkey -in rsa.pem -passin pass:right -text
    same_with_provider dgst -sha256 -hex -sign rsa.pem -passin pass:right "$message"
    same_with_provider pkey -in ec.der -text
    same_with_provider pkey -in ed25519.pem -text -pubout
    same_with_provider pkey -pubin -in public.der -text
    same_with_provider pkey -pubin -in short.der
    echo "no key" >text
    same_with_provider pkey -in text
}

wave_sign_takes_our_files() {
    echo right >password
    wave pkey -in "$key" -aes-256-cbc -passout file:password -out sealed.pem
    "$WAVE_SIGN" verify --key "$public" --sig "$scratch/plain.sig" "$message" >/dev/null
    "$WAVE_SIGN" public --key "$key" --out - | cmp - "$public"
    "$WAVE_SIGN" sign --key sealed.pem --password-file password --context use --out context.sig "$message" >/dev/null
    wave dgst -verify "$public" -sigopt context-string:use -signature context.sig "$message" >/dev/null
}

we_take_wave_signs_files() {
    echo right >password
    "$WAVE_SIGN" keygen --set "$set" --no-password plain >/dev/null
    wave pkey -in plain.key | cmp - plain.key
    "$WAVE_SIGN" keygen --set "$set" --password-file password sealed >/dev/null
    wave pkey -in sealed.key -passin file:password -pubout | cmp - sealed.pub
    wave dgst -sign sealed.key -passin file:password -sigopt context-string:use -out context.sig "$message"
    "$WAVE_SIGN" verify --key sealed.pub --context use --sig context.sig "$message" >/dev/null
}

run lists_every_operation
run makes_a_key
run shows_a_fingerprint_and_no_secret
run converts_keys
run shares_seeds_with_the_command
run signs_and_verifies
run issues_certificates
run gives_reasons
run leaves_other_keys_alone
run wave_sign_takes_our_files
run we_take_wave_signs_files
report
