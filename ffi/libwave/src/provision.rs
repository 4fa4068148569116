//! What a large machine makes from a public key, for a small one that verifies.

use crate::one_shot::public_key;
use crate::rng::{wave_rng, with_generator};
use crate::set::{require_digests, resolve, wave_set};
use crate::status::status;
use core::ffi::c_int;
use wave_ffi::pointer::{array, exact, input, non_null, output};
use wave_ffi::{guarded, operations};
use wave_sign::Signature;
use zeroize::Zeroize;

/// Writes WAVE_FINGERPRINT_BYTES: the SHA3-256 of a public key, unless that is malformed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_fingerprint(
    set: *const wave_set,
    fingerprint: *mut u8,
    pk: *const u8,
    pk_len: usize,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments, and the key is read before the output is written.
    status(guarded(|| unsafe {
        let out = non_null(fingerprint)?;
        output(out, &public_key(resolve(set)?, pk, pk_len)?.fingerprint()?);
        Ok(())
    }))
}

/// Writes the hint that a compact key needs beside this signature. It is no secret, and hint_len is exact.
/// It fails as wave_verify_digest does, unless the signature is valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_hint(
    set: *const wave_set,
    hint: *mut u8,
    hint_len: usize,
    sig: *const u8,
    sig_len: usize,
    digest: *const u8,
    pk: *const u8,
    pk_len: usize,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments, and the inputs are read before the output is written.
    status(guarded(|| unsafe {
        let set = require_digests(resolve(set)?)?;
        let out = exact(hint, hint_len, set.hint_bytes())?;
        let key = public_key(set, pk, pk_len)?;
        let mut hint = key.hint(array(digest)?, &Signature::from_bytes(input(sig, sig_len)?)?)?;
        output(out, &hint);
        // Every block that the library frees is zeros, with no exception to remember.
        hint.as_mut_slice().zeroize();
        Ok(())
    }))
}

/// Writes a new compact key for a public key. IT IS A SECRET: whoever learns it can forge for the verifiers
/// that hold it. Make one for each device.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_compact_key(
    set: *const wave_set,
    key: *mut u8,
    key_len: usize,
    pk: *const u8,
    pk_len: usize,
    rng: *const wave_rng,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments, and the input is read before the output is written.
    status(guarded(|| unsafe {
        let set = require_digests(resolve(set)?)?;
        let out = exact(key, key_len, set.compact_key_bytes())?;
        let public_key = public_key(set, pk, pk_len)?;
        output(out, with_generator(rng, |rng| operations::compact_key(public_key, rng))?.as_bytes());
        Ok(())
    }))
}
