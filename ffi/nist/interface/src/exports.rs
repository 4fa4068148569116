//! A drop-in's symbols. `make headers` gives cbindgen the macro's body, so its comments are those of `api.h`.

/// Exports NIST's functions, for the set that the crate being built is named after.
#[macro_export]
macro_rules! drop_in {
    () => {
        use core::ffi::{c_int, c_uchar, c_ulonglong};
        use wave_nist::ParameterSet;

        const SET: ParameterSet =
            ParameterSet::from_name(env!("CARGO_CRATE_NAME")).expect("the name of a set");

        /// Writes a new key pair: CRYPTO_PUBLICKEYBYTES to pk, and CRYPTO_SECRETKEYBYTES to sk.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn crypto_sign_keypair(pk: *mut c_uchar, sk: *mut c_uchar) -> c_int {
            // SAFETY: both functions need the same of the C caller.
            unsafe { wave_nist::crypto_sign_keypair(SET, pk, sk) }
        }

        /// Writes the signature and then the message to sm, which needs room for mlen + CRYPTO_BYTES.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn crypto_sign(
            sm: *mut c_uchar,
            smlen: *mut c_ulonglong,
            m: *const c_uchar,
            mlen: c_ulonglong,
            sk: *const c_uchar,
        ) -> c_int {
            // SAFETY: both functions need the same of the C caller.
            unsafe { wave_nist::crypto_sign(SET, sm, smlen, m, mlen, sk) }
        }

        /// Verifies sm and only then writes its message to m. Room for smlen bytes is always enough.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn crypto_sign_open(
            m: *mut c_uchar,
            mlen: *mut c_ulonglong,
            sm: *const c_uchar,
            smlen: c_ulonglong,
            pk: *const c_uchar,
        ) -> c_int {
            // SAFETY: both functions need the same of the C caller.
            unsafe { wave_nist::crypto_sign_open(SET, m, mlen, sm, smlen, pk) }
        }

        /// Writes a detached signature to sig, which needs room for CRYPTO_BYTES.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn crypto_sign_signature(
            sig: *mut u8,
            siglen: *mut usize,
            m: *const u8,
            mlen: usize,
            sk: *const u8,
        ) -> c_int {
            // SAFETY: both functions need the same of the C caller.
            unsafe { wave_nist::crypto_sign_signature(SET, sig, siglen, m, mlen, sk) }
        }

        /// Verifies a detached signature.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn crypto_sign_verify(
            sig: *const u8,
            siglen: usize,
            m: *const u8,
            mlen: usize,
            pk: *const u8,
        ) -> c_int {
            // SAFETY: both functions need the same of the C caller.
            unsafe { wave_nist::crypto_sign_verify(SET, sig, siglen, m, mlen, pk) }
        }
    };
}
