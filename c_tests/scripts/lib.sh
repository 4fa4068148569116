# Shared by the test scripts, which run from the project's root. A failed command ends the script.
set -Eeuo pipefail

root=$PWD
scratch=$(mktemp -d)
passed=0
trap 'rm -rf "$scratch"' EXIT
trap 'echo "${BASH_SOURCE[0]}:$LINENO: failed: $BASH_COMMAND" >&2' ERR
: "${CC:=cc}" "${CXX:=c++}" "${CARGO:=cargo}" "${KAT:=$root/build/bin/wave-kat}"
sets=$(cd ffi/nist && echo wave*)

# Runs a test function in a folder of its own.
run() {
    mkdir "$scratch/$((++passed))"
    cd "$scratch/$passed"
    "$@"
    cd "$root"
    echo "ok $*"
}

report() { echo "$passed passed, 0 failed"; }

# macOS has only shasum.
if command -v sha256sum >/dev/null; then SHA256SUM=sha256sum; else SHA256SUM='shasum -a 256'; fi
sha256() { $SHA256SUM | cut -d ' ' -f 1; }

same() { [ "$1" = "$2" ] || { printf 'got:      %s\nexpected: %s\n' "$1" "$2" >&2 && return 1; }; }

# The name, size and time of change of all that is in a folder. It needs GNU's find.
listing() { find "$1" -printf '%p %s %C@\n' | sort; }

# exits STATUS PATTERN COMMAND...: requires that status, and the pattern on standard error.
exits() {
    local status=0
    "${@:3}" >"$scratch/stdout" 2>"$scratch/stderr" || status=$?
    [ $status = "$1" ] && grep -Eq -- "$2" "$scratch/stderr" && return
    echo "${*:3}: status $status, expected $1 and /$2/, with: $(head -c 600 "$scratch/stderr")" >&2
    return 1
}

# The digest `single` or `all` of a set, from kats.json.
liboqs_digest() { sed -n "/\"$(algname "$1")\"/,/}/s/.*\"$2\": \"\([0-9a-f]*\)\".*/\1/p" "$root/kat/kats.json"; }

algname() { api_macro "$1" CRYPTO_ALGNAME | tr -d '"'; }

# The file that lists a library's exports.
symbols_of() { if [ "$1" = wave ]; then echo "$root/ffi/libwave/symbols.txt"; else echo "$root/ffi/nist/symbols.txt"; fi; }

api_version() { sed -n 's/^#define WAVE_VERSION "\(.*\)"/\1/p' "$root/include/wave.h"; }

api_macro() { sed -n "s/^#define $2 //p" "$root/include/$1/api.h"; }
