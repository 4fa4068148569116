#!/usr/bin/env bash
# Installs these Debian packages, unless they are all there.
set -euo pipefail
[ "$(dpkg-query --show --showformat '${db:Status-Status}\n' "$@" 2>&1 | sort -u)" != installed ] || exit 0
as_root=sudo
[ "$(id -u)" != 0 ] || as_root=
$as_root apt-get update -qq
$as_root env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=600 install -y -qq --no-install-recommends "$@"
