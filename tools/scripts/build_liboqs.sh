#!/usr/bin/env bash
# Builds the liboqs that the oqs-sys crate carries, or the one in $LIBOQS_SOURCE, into the folder $1.
# It has one scheme, and is otherwise liboqs's default: an archive that uses OpenSSL.
. c_tests/scripts/lib.sh
case $1 in /*) prefix=$1 ;; *) prefix=$PWD/$1 ;; esac
LIBOQS_SOURCE=${LIBOQS_SOURCE:+$(cd "$LIBOQS_SOURCE" && pwd)}
cd "$scratch"

if [ -z "$LIBOQS_SOURCE" ]; then
    $CARGO init --quiet --lib --vcs none --name fetch-liboqs
    $CARGO add --quiet --no-default-features oqs-sys@=0.11.0
    $CARGO vendor --quiet >/dev/null
    LIBOQS_SOURCE=$scratch/vendor/oqs-sys/liboqs
fi
cmake -S "$LIBOQS_SOURCE" -B build -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_LIBDIR=lib \
    -DOQS_BUILD_ONLY_LIB=ON -DOQS_MINIMAL_BUILD=SIG_ml_dsa_44 >log
cmake --build build --parallel "$(getconf _NPROCESSORS_ONLN)" --target oqs oqs-internal install >log
# Its NIST DRBG is in a library for test programs, which it does not install.
cp build/lib/liboqs-internal.a "$prefix/lib/"
