#!/bin/sh
# Runs rustc for cargo, so that its output names no folder of this machine. Flags that were added to RUSTFLAGS
# would displace those in cargo's configuration.
set -eu
if [ -n "${CARGO_PKG_NAME:-}" ]; then
    # Cargo starts rustc in the workspace, or in the folder of a crate from elsewhere.
    here=$(pwd -P)
    if [ "$here/packaging/rustc.sh" = "$0" ]; then name=.; else name=$CARGO_PKG_NAME-$CARGO_PKG_VERSION; fi
    # With the component rust-src, rustc names the standard library's files by where they are installed.
    library=$("$1" --print sysroot)/lib/rustlib/src/rust
    commit=$("$1" -vV | sed -n 's/^commit-hash: //p')
    set -- "$@" "--remap-path-prefix=$CARGO_MANIFEST_DIR=$CARGO_PKG_NAME-$CARGO_PKG_VERSION" \
        "--remap-path-prefix=$here=$name" "--remap-path-prefix=$library=/rustc/$commit" \
        ${OUT_DIR:+"--remap-path-prefix=$OUT_DIR=$CARGO_PKG_NAME-out"}
fi
exec ${WAVE_RUSTC_WRAPPER:+"$WAVE_RUSTC_WRAPPER"} "$@"
