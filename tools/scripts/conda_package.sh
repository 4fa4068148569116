#!/usr/bin/env bash
# Prints the prefix of each package from conda-forge, one to a line. Each has its own, in the user's cache.
#
#     conda_package.sh NAME=VERSION...           installs those that are missing, with micromamba
#     conda_package.sh --find NAME=VERSION...    installs nothing, and names those that are missing
set -euo pipefail
cache=${XDG_CACHE_HOME:-$HOME/.cache}/wave

fail() { echo "$*" >&2 && exit 1; }
prefix_of() { echo "$cache/${1/=/-}"; }
# The mark is written last, so an installation that was cut short does not count.
is_installed() { [ -e "$(prefix_of "$1")/.installed" ]; }

# A prefix holds its own path, so it cannot be made elsewhere and moved. The lock keeps other checkouts out.
install() (
    prefix=$(prefix_of "$1")
    mkdir -p "$cache"
    exec 9>"$cache/.lock"
    flock 9
    ! is_installed "$1" || exit 0
    command -v micromamba >/dev/null || fail "Installing $1 needs micromamba, which is not on PATH."
    rm -rf "$prefix"
    micromamba create --quiet --yes --prefix "$prefix" --override-channels --channel conda-forge "$1" >&2
    touch "$prefix/.installed"
)

may_install=true
[ "${1-}" != --find ] || { may_install=false && shift; }
[ $# != 0 ] || fail "usage: $0 [--find] NAME=VERSION..."

missing=
for package; do
    [[ $package =~ ^[a-z0-9][a-z0-9_.-]*=[0-9][0-9.]*$ ]] || fail "'$package' is not NAME=VERSION, such as openssl=3.5."
    is_installed "$package" || missing+=" $package"
done
[ -z "$missing" ] || $may_install || fail "Not installed:$missing. Run: $0$missing"

for package in $missing; do install "$package"; done
for package; do prefix_of "$package"; done
