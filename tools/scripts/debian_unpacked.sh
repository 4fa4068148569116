#!/usr/bin/env bash
# Prints a folder that holds Debian's packages for another architecture. They could conflict with the machine's own,
# so they are only unpacked, once, with package lists of their own, into $WAVE_TOOLCHAIN (default build/toolchain).
#
#     debian_unpacked.sh NAME ARCHITECTURE PACKAGE...
set -euo pipefail
[ $# -ge 3 ] || { echo "usage: $0 NAME ARCHITECTURE PACKAGE..." >&2 && exit 2; }
home=${WAVE_TOOLCHAIN:-$(dirname "$0")/../../build/toolchain}
mkdir -p "$home"
folder=$(cd "$home" && pwd)/$1-$2
architecture=$2
shift 2

exec 9>"$folder.lock"
flock 9
if [ ! -d "$folder" ]; then
    rm -rf "$folder.partial"
    mkdir -p "$folder.partial/lists/partial"
    cd "$folder.partial"
    apt=(apt-get -qq -o "Dir::State::lists=$PWD/lists" -o "Dir::Cache=$PWD" -o "APT::Architectures::=$architecture"
        -o "APT::Sandbox::User=$(id -un)")
    "${apt[@]}" update >&2
    "${apt[@]}" download "${@/%/:$architecture}" >&2
    for package in ./*.deb; do dpkg --extract "$package" unpacked; done
    mv unpacked "$folder"
    rm -r "$folder.partial"
fi
echo "$folder"
