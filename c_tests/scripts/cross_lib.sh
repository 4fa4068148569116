# Shared by the tests of other platforms, which use an installed tree as its user would.
# Each sets `folder`, `target`, `CC` and `exe`, and defines `launch`, which runs one of the target's programs.
. c_tests/scripts/lib.sh
unset MAKEFLAGS
prefix=$scratch/prefix
export PKG_CONFIG_LIBDIR=$prefix/lib/pkgconfig PKG_CONFIG_PATH=

# The second make is told neither the target nor the compiler, as under sudo.
it_builds_and_the_install_follows() {
    make --silent -C "$root" BUILD="build/$folder" TARGET="$target" CC="$CC" CFLAGS='-O2 -Werror'
    env -u CC -u CFLAGS make --silent -C "$root" BUILD="build/$folder" install PREFIX="$prefix" CARGO=false
}

# compile TEST ARGUMENT...: makes `program` of a test in c_tests/api.
compile() {
    $CC -std=c11 -D_GNU_SOURCE -O2 -Wall -Wextra -Werror -pthread "$root/c_tests/api/$1.c" "$root/c_tests/support/test.c" \
        "${@:2}" -o "program$exe"
}

passes() {
    compile "$@"
    launch "./program$exe" | tr -d '\r' >log || { cat log && return 1; }
    grep -q '^[1-9][0-9]* passed, 0 failed, 0 skipped$' log
}

shared() { passes "$1" $(pkg-config --cflags --libs wave) "${@:2}"; }
static() { passes "$1" -static $(pkg-config --static --cflags --libs wave) "${@:2}"; }

# The drop-in's test compares it with libwave. `$2` is `shared` or `static`.
drop_in_draws_from_randombytes() { $2 drop_in -DOWN_RANDOMBYTES $(pkg-config --static --cflags --libs "$1"); }
drop_in_draws_from_the_system() { $2 drop_in $(pkg-config --static --cflags --libs "$1"); }

the_first_record_matches() {
    same "$(launch "$prefix/bin/wave-kat$exe" generate --set "$1" --count 1 --format liboqs --out - | sha256)" "$(liboqs_digest "$1" single)"
}

the_command_signs_and_verifies() {
    local command=(launch "$prefix/bin/wave-sign$exe") file='répertoire 波/ответ 🌊.bin'
    mkdir "${file%/*}"
    # Bytes that a file in text mode would lose.
    printf 'one\r\n\032two\n' >"$file"
    echo secret >password
    "${command[@]}" keygen --password-file password release >log
    exits 2 'release.key' "${command[@]}" keygen --password-file password release
    "${command[@]}" sign --key release.key --password-file password "$file"
    "${command[@]}" verify --key release.pub "$file" >log
    printf 'one\n\032two\n' >"$file"
    local status=0
    "${command[@]}" verify --key release.pub "$file" >>log || status=$?
    same $status 1
    grep -Fq "$file: OK" log
    grep -Fq "$file: FAILED: the signature does not match" log
}

it_uninstalls() {
    env -u CC make --silent -C "$root" BUILD="build/$folder" uninstall PREFIX="$prefix" CARGO=false
    prints_nothing find "$prefix" ! -type d
}
