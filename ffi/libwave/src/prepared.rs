//! Keys prepared once for many calls.

use crate::one_shot::sign;
use crate::rng::wave_rng;
use crate::set::{resolve, wave_set};
use crate::status::status;
use core::ffi::c_int;
use core::ptr::null_mut;
use std::alloc::{Layout, alloc};
use wave_ffi::engine::encoding::public_key;
use wave_ffi::engine::error::Error;
use wave_ffi::engine::f3::Rows;
use wave_ffi::engine::params::Params;
use wave_ffi::engine::scheme::{sign::Signer, verify::PublicKey};
use wave_ffi::pointer::{input, key, object, reporting};
use wave_ffi::{Result, guarded};

/// A secret key, prepared for signing. It has its own copy, and threads can share it.
pub struct wave_signer(Signer);

/// A public key, prepared for verifying. It has its own copy, and threads can share it.
pub struct wave_verifier(&'static Params, Rows);

/// `Box::into_raw(Box::new(value))`, but for the abort when memory runs out.
fn boxed<T>(value: T) -> Result<*mut T> {
    const { assert!(size_of::<T>() > 0) };
    // SAFETY: the layout is not empty, and memory that is not NULL fits a `T`.
    unsafe {
        let place = alloc(Layout::new::<T>()).cast::<T>();
        if place.is_null() {
            return Err(Error::Memory.into());
        }
        place.write(value);
        Ok(place)
    }
}

unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: it came from `boxed`, which allocates as `Box` does, and the C caller gives it up.
        drop(unsafe { Box::from_raw(handle) });
    }
}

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
            boxed(wave_signer(Signer::prepared(set, key(sk, sk_len, set.params.secret_key_bytes())?)?))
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
    unsafe { sign(sig, sig_len, [(m, m_len), (ctx, ctx_len)], rng, || Ok(&object(signer)?.0)) }
}

/// Wipes and frees a signer. NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_signer_free(signer: *mut wave_signer) {
    // SAFETY: the C caller vouches for the handle.
    unsafe { free(signer) }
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
            let params = &resolve(set)?.params;
            boxed(wave_verifier(
                params,
                public_key::decode_vartime(params, key(pk, pk_len, params.public_key_bytes())?)?,
            ))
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
        let wave_verifier(params, rows) = object(verifier)?;
        Ok(PublicKey::Prepared(rows).verify(
            params,
            input(sig, sig_len)?,
            input(m, m_len)?,
            input(ctx, ctx_len)?,
        )?)
    }))
}

/// Frees a verifier. NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_verifier_free(verifier: *mut wave_verifier) {
    // SAFETY: the C caller vouches for the handle.
    unsafe { free(verifier) }
}
