#!/usr/bin/env bash
# The provider as it is shipped: its exports, its installation, and the manual's recipes as they stand there.
. integrations/openssl/tests/lib.sh
module=$modules/wave.so
unset OPENSSL_MODULES OPENSSL_CONF

# The page's blocks in the language $1.
blocks() { blocks_of openssl.md "$1"; }

# The recipes' own, kept away from the system.
make() { command make --silent --no-print-directory -C "$root" DESTDIR="$scratch/staged" "$@"; }
sudo() { "$@"; }
cc() { command $CC "$@" $OPENSSL_FLAGS; }

stands_alone() {
    same "$(nm -D --defined-only --format=just-symbols "$module")" OSSL_provider_init
    objdump -p "$module" | no_match 'NEEDED.*wave'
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

# Whether `make ARGUMENT...` would link the module.
links() { make --dry-run "$@" | grep -c -- '-shared' >/dev/null; }

follows_its_settings() {
    if links provider; then false; fi
    links provider OPENSSL_CFLAGS=-DOTHER
    links provider OPENSSL_LIBS=-lother

    # sudo drops the environment, and installing then keeps to the OpenSSL of the last build.
    make "$PWD/other/settings/"{PKG_CONFIG_PATH,OPENSSL_CFLAGS,OPENSSL_LIBS} PROVIDER_BUILD="$PWD/other" \
        PKG_CONFIG_PATH= OPENSSL_LIBS=-lother
    (
        unset MAKEFLAGS PKG_CONFIG_PATH OPENSSL_CFLAGS OPENSSL_LIBS
        make --dry-run install-provider PROVIDER_BUILD="$PWD/other" | grep -c -- -lother >/dev/null
    )
}

recipes_work() {
    ln -s "$PROVIDER_BUILD" build
    PATH=$(dirname "$WAVE_SIGN"):$PATH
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
    grep -qx 'wave822fdh Private-Key:' output

    # The root and its leaf again, now under the page's configuration file.
    same "$OPENSSL_CONF" "$PWD/wave.cnf"
    sed -n '/^openssl req .* -x509/,/^openssl verify/p' recipes >certificates
    . ./certificates >output
    grep -qx 'leaf.crt: OK' output
}

run stands_alone
run installs_where_openssl_looks
run follows_its_settings
run recipes_work
report
