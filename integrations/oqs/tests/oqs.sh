#!/usr/bin/env bash
# The liboqs plug-in, in each place on the link line, with the liboqs under $LIBOQS, static and shared.
# It also has what the two plug-ins share: their packages, and their archives.
. c_tests/scripts/lib.sh
: "${LIBOQS:=$root/build/liboqs}"
strict='-Wall -Wextra -Werror'
unset MAKEFLAGS

# A copy of the build leaves alone plug-ins that were made with other settings. The prefix is one that no tool searches.
prefix=$scratch/prefix
mkdir "$scratch/build" && cp -pPR build/{bin,lib,obj,settings} "$scratch/build"
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig:$LIBOQS/lib/pkgconfig LD_LIBRARY_PATH=$prefix/lib:$scratch/shared
make --silent oqs pqclean install BUILD="$scratch/build" PREFIX="$prefix" CARGO=false >/dev/null

# The archive's objects are position-independent, which saves a second build.
mkdir "$scratch/static" "$scratch/shared"
cp "$LIBOQS/lib/liboqs.a" "$scratch/static"
$CC -shared -Wl,--whole-archive "$LIBOQS/lib/liboqs.a" -Wl,--no-whole-archive -lcrypto -lpthread -o "$scratch/shared/liboqs.so"
for kind in static shared; do
    sed "s|^libdir=.*|libdir=$scratch/$kind|" "$LIBOQS/lib/pkgconfig/liboqs.pc" >"$scratch/$kind/liboqs.pc"
done

$CC $strict -I"$LIBOQS/include" -c integrations/oqs/tests/oqs_list.c -o "$scratch/list.o"
# All that this one calls is wrapped, so the program itself needs nothing from liboqs.
echo 'int OQS_SIG_alg_is_enabled(const char *); int main(void) { return !OQS_SIG_alg_is_enabled("WAVE-822"); }' |
    $CC $strict -xc -c - -o "$scratch/ask.o"

# In the order of wave.h. Only the sets with digests have contexts, and the program signs with one set.
added=$(sed -n 's/^#define \(WAVE[A-Z0-9]*\)_SIGNATURE_BYTES .*/\1/p' include/wave.h | while read -r set; do
    notes='version NIST round 1'
    if grep -q "^#define ${set}_HINT_BYTES" include/wave.h; then notes='version 1, contexts'; fi
    [ "$set" != WAVE822FDH ] || notes+=', signs'
    echo "added: $(algname "${set,,}"), $notes"
done)

# link PROGRAM static|shared PLACE [FLAG]
link() {
    local program=$scratch/$1.o liboqs="-L$scratch/$2 -loqs" plug_in
    plug_in=$(PKG_CONFIG_PATH=$scratch/$2:$PKG_CONFIG_PATH pkg-config --static --libs wave-oqs)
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

# Runs the line of the manual that starts with `cc $1`, where that file is a copy of $2.
the_manuals_line_links() {
    cp "$root/$2" "$1"
    eval "$(grep "^cc $1 " "$root/docs/harnesses.md")"
    "./${1%.c}" >text
    grep -Eq 'WAVE-822-FDH|verifies' text
}

cmake_takes_both_plug_ins_from_pkg_config() {
    cat >CMakeLists.txt <<CMAKE
cmake_minimum_required(VERSION 3.13)
project(user C)
find_package(PkgConfig REQUIRED)
pkg_check_modules(oqs REQUIRED IMPORTED_TARGET wave-oqs)
pkg_check_modules(pqclean REQUIRED IMPORTED_TARGET wave-pqclean)
add_executable(list "$root/integrations/oqs/tests/oqs_list.c")
target_link_libraries(list PkgConfig::oqs)
add_executable(record "$root/integrations/pqclean/tests/pqclean_record.c" "$root/integrations/pqclean/tests/pqclean_generator.c" "$root/c_tests/support/test.c")
target_compile_definitions(record PRIVATE _GNU_SOURCE NAMESPACE=PQCLEAN_WAVE822_CLEAN)
target_include_directories(record PRIVATE "$prefix/include/pqclean/wave822")
target_link_libraries(record PkgConfig::pqclean)
CMAKE
    cmake -S . -B build >log
    cmake --build build >log
    same "$(build/list WAVE-822-FDH | grep -v '^liboqs: ')" "$added"
    same "$(build/record | sha256)" "$(sed -n 's/^nistkat-sha256: //p' "$root/kat/wave822/META.yml")"
}

# cgo takes one option to a -Wl, and has a list of those that it allows, in cmd/go/internal/work/security.go.
the_flags_are_ones_that_cgo_allows() {
    pkg-config --libs wave-oqs wave-pqclean | xargs -n 1 | no_match -Evx -- '-[lL].+|-Wl,(--wrap|-undefined)=[^,]+'
}

# An archive of one compiler's bitcode would not link with the other.
lto_leaves_the_archives_machine_code() {
    local archives=("$PWD"/build/lib/libwave_{oqs,pqclean}.a)
    ln -s "$root" link
    (cd link && make --silent oqs "${archives[1]}" BUILD="$OLDPWD/build" CC="$1" CFLAGS='-O2 -g -flto')
    readelf --sections --wide "${archives[@]}" >sections
    no_match lto sections
    no_match -alF -e "$PWD" -e "$root/ffi" "${archives[@]}"
    same "$(readelf --debug-dump=info --dwarf-depth=1 "${archives[@]}" | sed -n 's/.*DW_AT_comp_dir.*: //p' | xargs)" '. .'
}

for place in first between last; do
    run the_list_has_wave_after_liboqs_schemes static $place
    run the_list_has_wave_after_liboqs_schemes shared $place -Wl,--as-needed
done
run the_list_has_wave_after_liboqs_schemes static last -static
for linker in gold lld; do run the_list_has_wave_after_liboqs_schemes static first -fuse-ld=$linker; done
run the_manuals_line_links program.c integrations/oqs/tests/oqs_list.c
run the_manuals_line_links oqs_sign.c examples/oqs/oqs_sign.c
run cmake_takes_both_plug_ins_from_pkg_config
run the_flags_are_ones_that_cgo_allows
for compiler in gcc clang; do run lto_leaves_the_archives_machine_code $compiler; done
report
