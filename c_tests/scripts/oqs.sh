#!/usr/bin/env bash
# The liboqs plug-in, in each place on the link line, with the liboqs under $LIBOQS, static and shared.
. c_tests/scripts/lib.sh
: "${LIBOQS:=$root/build/liboqs}"
strict='-Wall -Wextra -Werror'
unset MAKEFLAGS

# A build folder of its own leaves alone a plug-in that was made for another liboqs.
build=build/test-oqs
PKG_CONFIG_PATH=$LIBOQS/lib/pkgconfig make --silent oqs BUILD=$build
cp $build/lib/libwave_oqs.a $build/obj/wave-oqs.pc build/lib/libwave.* "$scratch"

# The archive's objects are position-independent, which saves a second build.
mkdir "$scratch/static" "$scratch/shared"
cp "$LIBOQS/lib/liboqs.a" "$scratch/static"
$CC -shared -Wl,--whole-archive "$LIBOQS/lib/liboqs.a" -Wl,--no-whole-archive -lpthread -o "$scratch/shared/liboqs.so"

# describe PACKAGE FOLDER LIBRARIES
describe() { printf '%s\n' "Name: $1" 'Description: As built' 'Version: 1' "Libs: -L$2 $3" >"$2/$1.pc"; }
describe wave "$scratch" '-lwave -lpthread -ldl -lm'
describe liboqs "$scratch/static" -loqs
describe liboqs "$scratch/shared" -loqs
export LD_LIBRARY_PATH=$scratch:$scratch/shared

$CC $strict -I"$LIBOQS/include" -c c_tests/api/oqs_list.c -o "$scratch/list.o"
# All that this one calls is wrapped, so the program itself needs nothing from liboqs.
echo 'int OQS_SIG_alg_is_enabled(const char *); int main(void) { return !OQS_SIG_alg_is_enabled("WAVE-822"); }' |
    $CC $strict -xc -c - -o "$scratch/ask.o"

added='added: WAVE-822, version NIST round 1
added: WAVE-1217, version NIST round 1
added: WAVE-1612, version NIST round 1
added: WAVE-822-FDH, version 1, contexts, signs
added: WAVE-1249-FDH, version 1, contexts
added: WAVE-1644-FDH, version 1, contexts
added: WAVE-PAPER, version 1, contexts'

# link PROGRAM static|shared PLACE [FLAG]
link() {
    local program=$scratch/$1.o liboqs="-L$scratch/$2 -loqs" plug_in
    plug_in=$(PKG_CONFIG_PATH=$scratch:$scratch/$2 pkg-config --libs wave-oqs)
    case $3 in
    first) $CC "${@:4}" $plug_in "$program" $liboqs -o "$1" ;;
    between) $CC "${@:4}" "$program" $plug_in $liboqs -o "$1" ;;
    last) $CC "${@:4}" "$program" $liboqs $plug_in -o "$1" ;;
    esac
}

the_list_has_wave_after_liboqs_schemes() {
    link ask "$@"
    ./ask
    link list "$@"
    ./list ML-DSA-44 WAVE-822-FDH >text
    grep -q '^liboqs: ML-DSA-44, .*, contexts, signs$' text
    same "$(grep -v '^liboqs: ' text)" "$added"
}

for place in first between last; do
    run the_list_has_wave_after_liboqs_schemes static $place
    run the_list_has_wave_after_liboqs_schemes shared $place -Wl,--as-needed
done
run the_list_has_wave_after_liboqs_schemes static last -static
report
