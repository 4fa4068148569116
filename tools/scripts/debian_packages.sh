#!/usr/bin/env bash
#     debian_packages.sh PACKAGE...           installs those that are missing
#     debian_packages.sh --find PACKAGE...    installs nothing, and names those that are missing
set -euo pipefail
may_install=true
[ "${1-}" != --find ] || { may_install=false && shift; }

missing=
for package; do
    [[ $(dpkg-query --show --showformat '${db:Status-Status}\n' "$package" 2>&1) == installed* ]] || missing+=" $package"
done
[ -n "$missing" ] || exit 0
$may_install || { echo "Not installed:$missing. Run: $0$missing" >&2 && exit 1; }

as_root=sudo
[ "$(id -u)" != 0 ] || as_root=
[[ $missing != *:i386* ]] || $as_root dpkg --add-architecture i386
$as_root apt-get update -qq
$as_root env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=600 install -y -qq --no-install-recommends $missing
