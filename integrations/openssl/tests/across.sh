#!/usr/bin/env bash
# across.sh OPENSSL FOLDER: the module of the openssl on PATH in another OpenSSL, and that one's module, which was
# built in FOLDER, in the first.
. integrations/openssl/tests/lib.sh
other_openssl=$1
other_modules=$(realpath "$2/lib/ossl-modules")
other_version=$(version_of "$other_openssl")

# These take the command, and the folder of a module that was built for another version.
serves() {
    "$1" pkey -provider-path "$2" -provider wave -provider default -in "$fixtures/wave1644fdh.der" -outform DER |
        cmp - "$fixtures/wave1644fdh.der"
}

refuses_to_load() { exits 1 'the wave provider was built for OpenSSL' "$1" list -provider-path "$2" -provider wave -providers; }

if [ "${openssl_version%.*}" = "${other_version%.*}" ]; then expected=serves; else expected=refuses_to_load; fi
run $expected "$other_openssl" "$modules"
run $expected openssl "$other_modules"
report
