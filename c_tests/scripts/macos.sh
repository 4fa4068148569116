#!/usr/bin/env bash
# Links the libraries for macOS on arm64 with LLD, and inspects them. Nothing here can run them.
# If SDKROOT names a folder with macOS's headers and libSystem.tbd, it also links the programs and the tests, and
# installs. Without it, the system's functions are left for the loader to find.
. c_tests/scripts/cross_lib.sh
folder=macos target=aarch64-apple-darwin exe=''
llvm=/usr/lib/llvm-19/bin lib=$root/build/macos/lib
CC="clang --target=arm64-apple-macos11 -Qunused-arguments -B$llvm -fuse-ld=lld -mlinker-version=700 ${SDKROOT:+-isysroot $SDKROOT}"
major=$(api_version | cut -d . -f 1)

the_libraries_link() {
    make --silent -C "$root" BUILD=build/macos TARGET=$target CC="$CC" LDFLAGS='-nostdlib -Wl,-undefined,dynamic_lookup' \
        $(printf 'build/macos/lib/lib%s.dylib ' wave $sets)
}

it_has_an_install_name_and_only_its_exports() {
    "$llvm/llvm-objdump" --macho --private-header "$lib/lib$1.dylib" | grep -q 'ARM64 .* DYLIB'
    same "$("$llvm/llvm-objdump" --macho --dylib-id "$lib/lib$1.dylib" | tail -n 1)" "@rpath/lib$1.$major.dylib"
    "$llvm/llvm-objdump" --macho --exports-trie "$lib/lib$1.dylib" | sed -n 's/^0x[^ ]* *_//p' | LC_ALL=C sort | diff - "$(symbols_of "$1")"
    # ld64 would refuse a program that lacks the function.
    "$llvm/llvm-nm" --undefined-only "$lib/lib$1.dylib" >undefined
    no_match -i randombytes undefined
}

the_tests_link_against_the_installed_tree() {
    for test in arguments buffers malformed generator process; do compile $test $(pkg-config --cflags --libs wave); done
    compile stack "$root/c_tests/support/calls.c" $(pkg-config --cflags --libs wave)
    "$llvm/llvm-objdump" --macho --dylibs-used --rpaths program >about
    grep -qF "@rpath/libwave.$major.dylib" about
    grep -qF "$prefix/lib" about
    compile drop_in $(pkg-config --cflags wave822) "$prefix/lib/libwave822.a" "$prefix/lib/libwave.a"
}

if [ -n "${SDKROOT:-}" ]; then
    run it_builds_and_the_install_follows
    run the_tests_link_against_the_installed_tree
    run it_uninstalls
else
    run the_libraries_link
fi
for name in wave $sets; do run it_has_an_install_name_and_only_its_exports "$name"; done
report
