//! Keys prepared once for many calls.

use crate::handle;
use crate::one_shot::{sign_message, signature_in_context};
use crate::rng::wave_rng;
use crate::set::{resolve, wave_set};
use crate::status::status;
use core::ffi::c_int;
use core::ptr::null_mut;
use wave_ffi::guarded;
use wave_ffi::pointer::{input, key, object, reporting};
use wave_sign::{SigningKey, VerifyingKey};

/// A secret key, prepared for signing. It has its own copy, and threads can share it.
pub struct wave_signer(pub(crate) SigningKey);

/// A public key, prepared for verifying. It has its own copy, and threads can share it.
pub struct wave_verifier(pub(crate) VerifyingKey);

/// Sets *out to a new signer, or to NULL on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_signer_new(
    out: *mut *mut wave_signer,
    set: *const wave_set,
    sk: *const u8,
    sk_len: usize,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments.
    status(unsafe {
        reporting(out, null_mut(), || {
            let set = resolve(set)?;
            handle::new(wave_signer(SigningKey::from_bytes(set, key(sk, sk_len, set.secret_key_bytes())?)?))
        })
    })
}

/// As wave_sign, and with the same bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_signer_sign(
    signer: *const wave_signer,
    sig: *mut u8,
    sig_len: *mut usize,
    m: *const u8,
    m_len: usize,
    ctx: *const u8,
    ctx_len: usize,
    rng: *const wave_rng,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments.
    unsafe { sign_message(sig, sig_len, [(m, m_len), (ctx, ctx_len)], rng, || Ok(&object(signer)?.0)) }
}

/// Wipes and frees a signer. NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_signer_free(signer: *mut wave_signer) {
    // SAFETY: the C caller vouches for the handle.
    unsafe { handle::free(signer) }
}

/// Sets *out to a new verifier, or to NULL on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_verifier_new(
    out: *mut *mut wave_verifier,
    set: *const wave_set,
    pk: *const u8,
    pk_len: usize,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments.
    status(unsafe {
        reporting(out, null_mut(), || {
            let set = resolve(set)?;
            let key = VerifyingKey::from_bytes(set, key(pk, pk_len, set.public_key_bytes())?)?;
            handle::new(wave_verifier(key))
        })
    })
}

/// As wave_verify.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_verifier_verify(
    verifier: *const wave_verifier,
    sig: *const u8,
    sig_len: usize,
    m: *const u8,
    m_len: usize,
    ctx: *const u8,
    ctx_len: usize,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments.
    status(guarded(|| unsafe {
        let wave_verifier(key) = object(verifier)?;
        let message = input(m, m_len)?;
        let context = input(ctx, ctx_len)?;
        let signature = signature_in_context(key.parameter_set(), input(sig, sig_len)?, context)?;
        Ok(key.verify_with_context(message, context, &signature)?)
    }))
}

/// Frees a verifier. NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_verifier_free(verifier: *mut wave_verifier) {
    // SAFETY: the C caller vouches for the handle.
    unsafe { handle::free(verifier) }
}
