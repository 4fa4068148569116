//! Signing and verifying a message's digest.

use crate::one_shot::{public_key, require_room, write_signature};
use crate::prepared::{wave_signer, wave_verifier};
use crate::rng::{wave_rng, with_generator};
use crate::set::{require_digests, resolve, wave_set};
use crate::status::status;
use core::ffi::c_int;
use wave_ffi::pointer::{array, input, object};
use wave_ffi::{guarded, operations};
use wave_sign::Signature;

/// As wave_signer_sign of the message and context behind the digest, and with the same bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_signer_sign_digest(
    signer: *const wave_signer,
    sig: *mut u8,
    sig_len: *mut usize,
    digest: *const u8,
    rng: *const wave_rng,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments.
    unsafe {
        write_signature(sig, sig_len, |room| {
            let wave_signer(key) = object(signer)?;
            require_digests(key.parameter_set())?;
            let digest = array(digest)?;
            require_room(room, key)?;
            with_generator(rng, |rng| operations::sign_digest(key, digest, rng))
        })
    }
}

/// As wave_verifier_verify of the message and context behind the digest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_verifier_verify_digest(
    verifier: *const wave_verifier,
    sig: *const u8,
    sig_len: usize,
    digest: *const u8,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments.
    status(guarded(|| unsafe {
        let wave_verifier(key) = object(verifier)?;
        require_digests(key.parameter_set())?;
        Ok(key.verify_digest(array(digest)?, &Signature::from_bytes(input(sig, sig_len)?)?)?)
    }))
}

/// As wave_verify of the message and context behind the digest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_verify_digest(
    set: *const wave_set,
    sig: *const u8,
    sig_len: usize,
    digest: *const u8,
    pk: *const u8,
    pk_len: usize,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments.
    status(guarded(|| unsafe {
        let key = public_key(require_digests(resolve(set)?)?, pk, pk_len)?;
        Ok(key.verify_digest(array(digest)?, &Signature::from_bytes(input(sig, sig_len)?)?)?)
    }))
}
