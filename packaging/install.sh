#!/bin/sh
# Installs or uninstalls, for the Makefile. No installed file holds an absolute path, so the tree can move.
set -eu
action=$1
umask 022

case $PREFIX in /* | '') ;; *) PREFIX=$PWD/$PREFIX ;; esac
case $LIBDIR in /*) ;; *) LIBDIR=$PREFIX/$LIBDIR ;; esac
prefix=$DESTDIR$PREFIX libdir=$DESTDIR$LIBDIR major=${VERSION%%.*}
up_to_prefix=$(realpath --canonicalize-missing --no-symlinks --relative-to="$LIBDIR" "$PREFIX/")

# Removes the file $1. When installing, returns true with its folder ready. A new file takes the old
# one's place, so that programs that are running keep theirs.
place() {
    rm -f "$1" || exit
    [ "$action" = install ] || return
    mkdir -p "$(dirname "$1")" || exit
}

copy() { if place "$3"; then install -m "$1" "$2" "$3"; fi; }

link() { if place "$2"; then ln -s "$1" "$2"; fi; }

# Fills in the template $1 as $2, for the library $3.
fill() {
    place "$2" || return 0
    case ${3:-wave} in wave) own='' ;; *) own=" -I\${includedir}/$3" ;; esac
    sed -e "s|@NAME@|${3:-}|g; s|@VERSION@|$VERSION|g; s|@MAJOR@|$major|g; s|@SETS@|$SETS|g" \
        -e "s|@SYSTEM_LIBS@|$SYSTEM_LIBS|g; s|@UP_TO_PREFIX@|$up_to_prefix|g; s|@OWN_INCLUDES@|$own|g" "$1" >"$2"
}

copy 755 build/bin/wave-kat "$prefix/bin/wave-kat"
for header in wave.h wave.hpp wave_oqs.h $(printf '%s/api.h ' $SETS); do
    copy 644 "include/$header" "$prefix/include/$header"
done
for name in wave $SETS; do
    copy 644 "build/lib/lib$name.a" "$libdir/lib$name.a"
    copy 755 "build/lib/lib$name.so.$VERSION" "$libdir/lib$name.so.$VERSION"
    link "lib$name.so.$VERSION" "$libdir/lib$name.so.$major"
    link "lib$name.so.$major" "$libdir/lib$name.so"
    fill packaging/library.pc.in "$libdir/pkgconfig/$name.pc" "$name"
done
fill packaging/wave-config.cmake.in "$libdir/cmake/wave/wave-config.cmake"
fill packaging/wave-config-version.cmake.in "$libdir/cmake/wave/wave-config-version.cmake"
for file in $INSTALL_FILES; do
    source=${file%%:*} to=${file#*:}
    case $to in
    lib/*) to=$libdir/${to#lib/} ;;
    man/*) to=$prefix/share/$to ;;
    doc/*) to=$prefix/share/doc/wave/${to#doc/} ;;
    *) to=$prefix/$to ;;
    esac
    [ -n "$source" ] || [ "$action" = uninstall ] || continue
    if [ -x "$source" ]; then copy 755 "$source" "$to"; else copy 644 "$source" "$to"; fi
done

if [ "$action" = uninstall ]; then
    for name in $SETS; do rmdir "$prefix/include/$name" 2>/dev/null || true; done
    rmdir "$libdir/cmake/wave" 2>/dev/null || true
    echo "Removed Wave from $prefix."
else
    echo "Installed Wave $VERSION in $prefix. If that is a system folder, run ldconfig."
fi
