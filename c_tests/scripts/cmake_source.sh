#!/usr/bin/env bash
# A CMake project that takes Wave as source gets the targets of find_package(wave).
. c_tests/scripts/lib.sh
unset MAKEFLAGS

# Writes a project that takes Wave with the command $1, and has a program for each of the other arguments.
project() {
    printf '%s\n' 'cmake_minimum_required(VERSION 3.19)' 'project(user C)' 'include(FetchContent)' "$1" >CMakeLists.txt
    for name in "${@:2}"; do
        case $name in *_static) kind=_static ;; *) kind='' ;; esac
        echo "add_executable($name \"$root/c_tests/api/first_record.c\")"
        echo "target_link_libraries($name wave::$name wave::wave$kind)"
    done >>CMakeLists.txt
}

quietly() { "$@" >log 2>&1 || { cat log && return 1; }; }

gives_the_first_record() { same "$("a build/$1" | sha256)" "$(liboqs_digest "${1%_static}" single)"; }

fetch_content_gives_every_target() {
    local names
    names="$sets $(printf '%s_static ' $sets)"
    project "FetchContent_Declare(wave GIT_REPOSITORY \"file://$root\" GIT_TAG $(git -C "$root" rev-parse HEAD))
        FetchContent_MakeAvailable(wave)" $names
    quietly cmake -S . -B 'a build' -G Ninja
    quietly cmake --build 'a build'
    for name in $names; do gives_the_first_record "$name"; done
    same "$(readelf --dynamic 'a build'/wave822{,_static} | grep -o '\[.*libwave.*\]' | xargs)" '[libwave822.so.1] [libwave.so.1]'
    mv 'a build/_deps/wave-build/cargo' "$scratch/cargo"
}

# This and the next take over cargo's folder, to save building the dependencies again.
add_subdirectory_builds_only_what_is_linked() {
    project "add_subdirectory(\"$root\" wave)" wave822 wave822_static
    echo 'install(TARGETS wave822)' >>CMakeLists.txt
    quietly cmake -S . -B 'a build' -G 'Unix Makefiles'
    rm "$scratch"/cargo/*/release/lib*
    ln -s "$scratch/cargo" 'a build/wave/cargo'
    quietly cmake --build 'a build' --parallel 2
    for name in wave822 wave822_static; do gives_the_first_record $name; done
    same "$(cd "$scratch"/cargo/*/release && echo lib*.a)" 'libwave.a libwave822.a'
    quietly cmake --install 'a build' --prefix prefix
    same "$(LD_LIBRARY_PATH=prefix/lib prefix/bin/wave822 | sha256)" "$(liboqs_digest wave822 single)"
}

alone_it_builds_and_installs() {
    quietly cmake -S "$root" -B build -DCMAKE_INSTALL_PREFIX="$PWD/prefix" -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_C_FLAGS='-g -flto'
    ln -s "$scratch/cargo" build/cargo
    quietly cmake --build build --target install
    $CC "$root/c_tests/api/first_record.c" -Iprefix/include{,/wavepaper} -Lprefix/lib -lwavepaper -lwave -o record
    same "$(LD_LIBRARY_PATH=prefix/lib ./record | sha256)" "$(liboqs_digest wavepaper single)"
    same "$(readlink prefix/lib/libwave.so prefix/lib/libwave.so.1 | xargs)" "libwave.so.1 libwave.so.$(api_version)"
    no_match -rlF -e "$root" -e "$scratch" -e "$HOME/" -e "${CARGO_HOME:-.cargo}/registry" prefix

    $CC -D_GNU_SOURCE -DNAMESPACE=PQCLEAN_WAVE822_CLEAN "$root"/{integrations/pqclean/tests/pqclean_{record,generator},c_tests/support/test}.c \
        -Iprefix/include{,/pqclean/wave822} -Lprefix/lib -lwave_pqclean -lwave -o record
    same "$(LD_LIBRARY_PATH=prefix/lib ./record | sha256)" "$(sed -n 's/^nistkat-sha256: //p' "$root/kat/wave822/META.yml")"
}

a_cross_build_must_name_rusts_target() {
    exits 1 'set WAVE_RUST_TARGET' cmake -S "$root" -B build -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64
}

export LC_ALL=C
run fetch_content_gives_every_target
run add_subdirectory_builds_only_what_is_linked
run alone_it_builds_and_installs
run a_cross_build_must_name_rusts_target
report
