//! NIST's signature interface, for any set. Each drop-in is a crate that exports it for one, by [`drop_in!`].
//!
//! Every function needs what C callers are told in docs/c-api.md: each pointer is NULL or covers the
//! length that goes with it, and no other thread changes an input during the call.
#![allow(unsafe_code, clippy::missing_safety_doc)]

mod exports;
mod program;
mod randombytes;

use core::ffi::{c_int, c_uchar, c_ulonglong};
use randombytes::with_generator;
use wave_ffi::pointer::{input, non_null, output, reporting};
use wave_ffi::{Result, guarded, operations};
use wave_sign::{Error, Signature, SigningKey, VerifyingKeyRef};

pub use wave_sign::ParameterSet;

fn status(result: Result<()>) -> c_int {
    result.map_or(-1, |()| 0)
}

fn length(len: c_ulonglong) -> Result<usize> {
    Ok(len.try_into().map_err(|_| Error::Length)?)
}

unsafe fn signature(set: ParameterSet, m: *const u8, mlen: usize, sk: *const u8) -> Result<Signature> {
    // SAFETY: the C caller vouches for both inputs and for its `randombytes`.
    unsafe {
        let message = input(m, mlen)?;
        let key = SigningKey::from_bytes_unprepared(set, input(sk, set.secret_key_bytes())?)?;
        with_generator(|rng| operations::sign(&key, message, &[], rng))
    }
}

unsafe fn public_key<'a>(set: ParameterSet, pk: *const u8) -> Result<VerifyingKeyRef<'a>> {
    // SAFETY: the C caller vouches for the key.
    Ok(VerifyingKeyRef::from_bytes(set, unsafe { input(pk, set.public_key_bytes()) }?)?)
}

pub unsafe fn crypto_sign_keypair(set: ParameterSet, pk: *mut c_uchar, sk: *mut c_uchar) -> c_int {
    // SAFETY: the C caller vouches for the room and for its `randombytes`. There is no input.
    status(guarded(|| unsafe {
        let pk = non_null(pk)?;
        let sk = non_null(sk)?;
        let pair = with_generator(|rng| operations::generate(set, rng))?;
        output(pk, pair.public_key());
        output(sk, pair.secret_key());
        Ok(())
    }))
}

pub unsafe fn crypto_sign(
    set: ParameterSet,
    sm: *mut c_uchar,
    smlen: *mut c_ulonglong,
    m: *const c_uchar,
    mlen: c_ulonglong,
    sk: *const c_uchar,
) -> c_int {
    // SAFETY: the C caller vouches for the buffers. No slice of them outlives `signature`, and the
    // message moves, by a copy that allows overlap, before the signature can overwrite it.
    status(unsafe {
        reporting(smlen, 0, || {
            let sm = non_null(sm)?;
            let len = length(mlen)?;
            if len > isize::MAX as usize - set.signature_bytes() {
                return Err(Error::Length.into());
            }
            let signature = signature(set, m, len, sk)?;
            let signature = signature.as_bytes();
            if len > 0 {
                m.copy_to(sm.add(signature.len()).as_ptr(), len);
            }
            output(sm, signature);
            Ok((signature.len() + len) as c_ulonglong)
        })
    })
}

pub unsafe fn crypto_sign_open(
    set: ParameterSet,
    m: *mut c_uchar,
    mlen: *mut c_ulonglong,
    sm: *const c_uchar,
    smlen: c_ulonglong,
    pk: *const c_uchar,
) -> c_int {
    // SAFETY: the C caller vouches for the buffers. The slices are done with before the copy, which
    // allows overlap and reads the end of sm.
    status(unsafe {
        reporting(mlen, 0, || {
            let total = length(smlen)?;
            let len = public_key(set, pk)?.open(input(sm, total)?)?.len();
            if len > 0 {
                sm.add(total - len).copy_to(non_null(m)?.as_ptr(), len);
            }
            Ok(len as c_ulonglong)
        })
    })
}

pub unsafe fn crypto_sign_signature(
    set: ParameterSet,
    sig: *mut u8,
    siglen: *mut usize,
    m: *const u8,
    mlen: usize,
    sk: *const u8,
) -> c_int {
    // SAFETY: the C caller vouches for the buffers, and no slice of them outlives `signature`.
    status(unsafe {
        reporting(siglen, 0, || {
            let sig = non_null(sig)?;
            let signature = signature(set, m, mlen, sk)?;
            output(sig, signature.as_bytes());
            Ok(signature.as_bytes().len())
        })
    })
}

pub unsafe fn crypto_sign_verify(
    set: ParameterSet,
    sig: *const u8,
    siglen: usize,
    m: *const u8,
    mlen: usize,
    pk: *const u8,
) -> c_int {
    // SAFETY: the C caller vouches for the three inputs.
    status(guarded(|| unsafe {
        let signature = Signature::from_bytes(input(sig, siglen)?)?;
        Ok(public_key(set, pk)?.verify_with_context(input(m, mlen)?, &[], &signature)?)
    }))
}
