#!/usr/bin/env bash
# The manual's table of versions: each feature works from the version that it names, and fails before it.
. integrations/openssl/tests/lib.sh
key=$fixtures/wave822fdh.key
certificate=$scratch/root.crt

# from VERSION FUNCTION. The function has to report its own failure, since bash does not stop it under `if`.
from() {
    local works=no expected=no
    if "$2" >log 2>&1; then works=yes; fi
    if is_at_least "$1"; then expected=yes; fi
    same "$works" "$expected" || { head -c 2000 log >&2 && return 1; }
}

makes_certificates() {
    cd "$scratch"
    echo text >message
    wave req -config /dev/null -x509 -key "$key" -subj /CN=Root -addext basicConstraints=critical,CA:true -out root.crt
    openssl req -new -newkey ed25519 -noenc -keyout leaf.key -subj /CN=Leaf -out leaf.csr 2>/dev/null
    wave x509 -req -in leaf.csr -CA root.crt -CAkey "$key" -out leaf.crt 2>/dev/null
    $CC -Wall -Wextra -Werror "$root/integrations/openssl/tests/handshake.c" -lssl $OPENSSL_FLAGS -o handshake
}

auth_level() { wave verify -auth_level 2 -CAfile "$certificate" "$scratch/leaf.crt"; }

# handshake CHAIN KEY
handshake() { OPENSSL_MODULES=$modules "$scratch/handshake" "$certificate" "$@"; }

tls() { handshake "$scratch/leaf.crt" "$scratch/leaf.key"; }

tls_has_limits() {
    cat "$scratch/leaf.crt" "$certificate" >chain.crt
    exits 1 'excessive message size' handshake chain.crt "$scratch/leaf.key"
    exits 1 'unknown certificate type' handshake "$certificate" "$key"
}

cms() {
    echo other >other
    wave cms -sign -md sha512 -binary -nocerts -in "$scratch/message" -signer "$certificate" -inkey "$key" \
        -outform DER -out signed "$@" && cms_verifies "$scratch/message" && ! cms_verifies other
}

cms_verifies() {
    wave cms -verify -binary -inform DER -in signed -content "$1" -certfile "$certificate" -CAfile "$certificate"
}

cms_noattr() { cms -noattr; }

speed() { wave speed -seconds 1 wave822fdh | grep -E '^ *wave822fdh( +[0-9.]+s){3}'; }

run makes_certificates
run from 3.2 auth_level
run from 3.2 tls
run tls_has_limits
run from 3.5 cms
run from 4.0 cms_noattr
run from 3.5 speed
report
