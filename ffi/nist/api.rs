//! NIST's signature interface for one set: the one that the crate being built is named after.
//!
//! Every function needs what C callers are told in docs/c-api.md: each pointer is NULL or covers the
//! length that goes with it, and no other thread changes an input during the call.
#![allow(unsafe_code, clippy::missing_safety_doc)]

use core::ffi::{c_int, c_uchar, c_ulonglong};
use wave_ffi::engine::buffer::Buffer;
use wave_ffi::engine::encoding::public_key;
use wave_ffi::engine::error::Error;
use wave_ffi::engine::scheme::{SETS, Set, keygen, sign::Signer, verify::PublicKey};
use wave_ffi::nist::{RandomBytes, with_source};
use wave_ffi::pointer::{input, non_null, output, reporting};
use wave_ffi::{Result, guarded};

const SET: &Set = SETS[Set::index_of(env!("CARGO_CRATE_NAME").as_bytes()).expect("the name of a set")];

// Stable Rust has no weak symbols. This word is the address of `randombytes`, or 0 if the program has none.
core::arch::global_asm!(
    ".weak randombytes",
    ".pushsection .data.rel.ro.wave_randombytes, \"aw\"",
    ".globl wave_randombytes",
    ".hidden wave_randombytes",
    ".balign 8",
    "wave_randombytes: .dc.a randombytes",
    ".popsection",
);

unsafe extern "C" {
    /// Sound to read: the loader sets it before any call, to NULL or to a function.
    /// cbindgen:ignore
    safe static wave_randombytes: Option<RandomBytes>;
}

#[cfg(not(all(unix, not(target_vendor = "apple"))))]
compile_error!("the NIST drop-ins need ELF's weak symbols; libwave has no such need");

fn status(result: Result<()>) -> c_int {
    result.map_or(-1, |()| 0)
}

fn length(len: c_ulonglong) -> Result<usize> {
    Ok(len.try_into().map_err(|_| Error::Length)?)
}

unsafe fn signature(m: *const u8, mlen: usize, sk: *const u8) -> Result<Buffer<u8>> {
    // SAFETY: the C caller vouches for both inputs and for its `randombytes`.
    unsafe {
        let (message, sk) = (input(m, mlen)?, input(sk, SET.params.secret_key_bytes())?);
        Ok(with_source(wave_randombytes, |source| Signer::new(SET, sk)?.sign(message, &[], source))?)
    }
}

/// Writes a new key pair: CRYPTO_PUBLICKEYBYTES to pk, and CRYPTO_SECRETKEYBYTES to sk.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn crypto_sign_keypair(pk: *mut c_uchar, sk: *mut c_uchar) -> c_int {
    // SAFETY: the C caller vouches for the room and for its `randombytes`. There is no input.
    status(guarded(|| unsafe {
        let (pk, sk) = (non_null(pk)?, non_null(sk)?);
        let pair = with_source(wave_randombytes, |source| keygen::generate(&SET.params, source))?;
        output(pk, &public_key::encode_vartime(&SET.params, &pair.public)?);
        output(sk, &pair.secret);
        Ok(())
    }))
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
    // SAFETY: the C caller vouches for the buffers. No slice of them outlives `signature`, and the
    // message moves, by a copy that allows overlap, before the signature can overwrite it.
    status(unsafe {
        reporting(smlen, 0, || {
            let (sm, len) = (non_null(sm)?, length(mlen)?);
            if len > isize::MAX as usize - SET.params.signature_bytes() {
                return Err(Error::Length.into());
            }
            let signature = signature(m, len, sk)?;
            if len > 0 {
                m.copy_to(sm.add(signature.len()).as_ptr(), len);
            }
            output(sm, &signature);
            Ok((signature.len() + len) as c_ulonglong)
        })
    })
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
    // SAFETY: the C caller vouches for the buffers. The slices are done with before the copy, which
    // allows overlap and reads the end of sm.
    status(unsafe {
        reporting(mlen, 0, || {
            let (total, key) = (length(smlen)?, PublicKey::Packed(input(pk, SET.params.public_key_bytes())?));
            let len = key.open(&SET.params, input(sm, total)?)?.len();
            if len > 0 {
                sm.add(total - len).copy_to(non_null(m)?.as_ptr(), len);
            }
            Ok(len as c_ulonglong)
        })
    })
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
    // SAFETY: the C caller vouches for the buffers, and no slice of them outlives `signature`.
    status(unsafe {
        reporting(siglen, 0, || {
            let (sig, signature) = (non_null(sig)?, signature(m, mlen, sk)?);
            output(sig, &signature);
            Ok(signature.len())
        })
    })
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
    // SAFETY: the C caller vouches for the three inputs.
    status(guarded(|| unsafe {
        let key = PublicKey::Packed(input(pk, SET.params.public_key_bytes())?);
        Ok(key.verify(&SET.params, input(sig, siglen)?, input(m, mlen)?, &[])?)
    }))
}
