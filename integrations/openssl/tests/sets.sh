#!/usr/bin/env bash
# Each name makes a key of its own set, and each set's files load as that set.
. integrations/openssl/tests/lib.sh

makes_and_loads() {
    local set=$1
    wave genpkey -algorithm "$set" -out key.pem
    "$WAVE_SIGN" inspect key.pem | grep -cw "$set" >/dev/null
    wave pkey -in key.pem -pubout -outform DER -out public.der
    same "$(wave pkey -pubin -in public.der -text -noout | sed -n 1p)" "$set Public-Key:"

    echo text >message
    wave dgst -sign key.pem -out message.sig message
    wave dgst -verify public.der -signature message.sig message >/dev/null
    "$WAVE_SIGN" verify --key public.der message >/dev/null

    wave pkey -in "$fixtures/$set.der" -outform DER | cmp - "$fixtures/$set.der"
}

an_identifier_with_another_name_is_reported() {
    local identifier
    identifier=$(openssl asn1parse -inform DER -in "$fixtures/wave822fdh.der" | sed -n 's/.*OBJECT *://p')
    printf '%s\n' 'openssl_conf = init' '[init]' 'oid_section = names' '[names]' "other = $identifier" >taken.cnf
    OPENSSL_CONF=taken.cnf exits 1 'cannot give the name wave822fdh' wave genpkey -algorithm wave822fdh
}

run an_identifier_with_another_name_is_reported
for set in $sets; do [[ $set != *fdh ]] || run makes_and_loads $set; done
report
