#!/usr/bin/env bash
# The provider as it is shipped: its exports, its installation, and the manual's recipes as they stand there.
. c_tests/scripts/lib.sh
module=$root/build/lib/ossl-modules/wave.so
unset OPENSSL_MODULES OPENSSL_CONF

pages() { sed -n '/^## OpenSSL$/,/^## /p' "$root/docs/harnesses.md" && cat "$root/docs/openssl.md"; }
# Their blocks in the language $1.
blocks() { pages | sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/!p}"; }

# The recipes' own, kept away from the system.
make() { command make --silent --no-print-directory -C "$root" DESTDIR="$scratch/staged" "$@"; }
sudo() { "$@"; }

stands_alone() {
    same "$(nm -D --defined-only --format=just-symbols "$module")" OSSL_provider_init
    same "$(objdump -p "$module" | sed -n '/NEEDED.*wave/p')" ''
}

installs_where_openssl_looks() {
    local installed
    installed=$scratch/staged$(openssl version -m | cut -d '"' -f 2)/wave.so
    make install-provider
    cmp "$module" "$installed"
    make uninstall-provider
    [ ! -e "$installed" ]

    make install-provider MODULESDIR="$PWD/my modules" DESTDIR=
    openssl list -provider-path 'my modules' -provider wave -providers | grep -c "version: $(api_version)" >/dev/null
}

recipes_work() {
    ln -s "$root/build" build
    PATH=$root/build/bin:$PATH
    seq 1000 >release.tar
    blocks ini >wave.cnf
    blocks c >sign.c
    blocks sh >recipes
    echo 'a pass phrase' >password
    . ./recipes >output
    grep -qx 'leaf.crt: OK' output
    grep -qx 'Verified OK' output
    grep -qx 'Signature Verified Successfully' output
    grep -qx 'signed in [0-9]* bytes' output
}

run stands_alone
run installs_where_openssl_looks
run recipes_work
report
