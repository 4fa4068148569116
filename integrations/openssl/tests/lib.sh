# Shared by the provider's test scripts. mk/test/provider.mk sets these variables, and PATH leads to the openssl to test.
. c_tests/scripts/lib.sh
: "${PROVIDER_BUILD:=$root/build}" "${WAVE_SIGN:=$root/build/bin/wave-sign}" "${OPENSSL_FLAGS:=-lcrypto}"
modules=$PROVIDER_BUILD/lib/ossl-modules
fixtures=$root/c_tests/compat/key_files

# Such as 3.5.
version_of() { "$1" version | sed 's/^OpenSSL \([0-9]*\.[0-9]*\).*/\1/'; }
openssl_version=$(version_of openssl)
is_at_least() { printf '%s\n' "$1" "$openssl_version" | sort --check=quiet --version-sort; }

# An openssl command with the provider, as it is shipped.
wave() { openssl "$1" -provider-path "$modules" -provider wave -provider default "${@:2}"; }
