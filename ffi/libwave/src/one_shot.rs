//! Operations on encoded keys.

use crate::rng::{wave_rng, with_source};
use crate::set::{resolve, wave_set};
use crate::status::status;
use core::borrow::Borrow;
use core::ffi::c_int;
use wave_ffi::engine::encoding::public_key;
use wave_ffi::engine::scheme::{keygen, sign::Signer, verify::PublicKey};
use wave_ffi::pointer::{exact, input, key, non_null, output, reporting};
use wave_ffi::{Failure, Result, guarded};

/// Writes a new key pair.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_keypair(
    set: *const wave_set,
    pk: *mut u8,
    pk_len: usize,
    sk: *mut u8,
    sk_len: usize,
    rng: *const wave_rng,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments, and both outputs have their keys' lengths.
    status(guarded(|| unsafe {
        let params = &resolve(set)?.params;
        let (pk, sk) =
            (exact(pk, pk_len, params.public_key_bytes())?, exact(sk, sk_len, params.secret_key_bytes())?);
        let pair = with_source(rng, |source| keygen::generate(params, source))?;
        output(pk, &public_key::encode_vartime(params, &pair.public)?);
        output(sk, &pair.secret);
        Ok(())
    }))
}

/// Writes the public key of a secret key. It costs about as much as a new key pair.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_public_key(
    set: *const wave_set,
    pk: *mut u8,
    pk_len: usize,
    sk: *const u8,
    sk_len: usize,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments, and the signer has its own copy of the input.
    status(guarded(|| unsafe {
        let set = resolve(set)?;
        let pk = exact(pk, pk_len, set.params.public_key_bytes())?;
        let signer = Signer::new(set, key(sk, sk_len, set.params.secret_key_bytes())?)?;
        output(
            pk,
            &public_key::encode_vartime(&set.params, &keygen::public_matrix(&set.params, &signer.key)?)?,
        );
        Ok(())
    }))
}

/// Signs m under the context ctx. On entry *sig_len is the room in sig, at least
/// wave_signature_bytes. On return it is the signature's length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_sign(
    set: *const wave_set,
    sig: *mut u8,
    sig_len: *mut usize,
    m: *const u8,
    m_len: usize,
    ctx: *const u8,
    ctx_len: usize,
    sk: *const u8,
    sk_len: usize,
    rng: *const wave_rng,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments.
    unsafe {
        sign(sig, sig_len, [(m, m_len), (ctx, ctx_len)], rng, || {
            let set = resolve(set)?;
            Ok(Signer::new(set, key(sk, sk_len, set.params.secret_key_bytes())?)?)
        })
    }
}

/// Signing, with a signer that is made for the call or borrowed.
pub unsafe fn sign<S: Borrow<Signer>>(
    sig: *mut u8,
    sig_len: *mut usize,
    [(m, m_len), (ctx, ctx_len)]: [(*const u8, usize); 2],
    rng: *const wave_rng,
    signer: impl FnOnce() -> Result<S>,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments, and `reporting` has refused a NULL `sig_len`.
    // The room is checked, and the inputs are done with before the output is written.
    status(unsafe {
        reporting(sig_len, 0, || {
            let (sig, message, context, signer) =
                (non_null(sig)?, input(m, m_len)?, input(ctx, ctx_len)?, signer()?);
            if sig_len.read_unaligned() < signer.borrow().set.params.signature_bytes() {
                return Err(Failure::Room);
            }
            let signature = with_source(rng, |source| signer.borrow().sign(message, context, source))?;
            output(sig, &signature);
            Ok(signature.len())
        })
    })
}

/// Returns WAVE_OK only if sig is a signature of m under the context ctx.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_verify(
    set: *const wave_set,
    sig: *const u8,
    sig_len: usize,
    m: *const u8,
    m_len: usize,
    ctx: *const u8,
    ctx_len: usize,
    pk: *const u8,
    pk_len: usize,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments.
    status(guarded(|| unsafe {
        let params = &resolve(set)?.params;
        let key = PublicKey::Packed(key(pk, pk_len, params.public_key_bytes())?);
        Ok(key.verify(params, input(sig, sig_len)?, input(m, m_len)?, input(ctx, ctx_len)?)?)
    }))
}
