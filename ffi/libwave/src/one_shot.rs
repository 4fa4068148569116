//! Operations on encoded keys.

use crate::rng::{wave_rng, with_generator};
use crate::set::{resolve, wave_set};
use crate::status::status;
use core::borrow::Borrow;
use core::ffi::c_int;
use wave_ffi::pointer::{array, exact, input, key, non_null, output, reporting};
use wave_ffi::{Failure, Result, guarded, operations};
use wave_sign::{EncodedKeyPair, Error, ParameterSet, Signature, SigningKey, VerifyingKeyRef};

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
    // SAFETY: the C caller vouches for the arguments.
    unsafe {
        write_pair(set, pk, pk_len, sk, sk_len, |set| {
            with_generator(rng, |rng| operations::generate(set, rng))
        })
    }
}

/// The length of a key pair's seed.
pub const WAVE_SEED_BYTES: usize = 32;

/// Writes the one key pair of these WAVE_SEED_BYTES, which must be random, and are as secret as the key.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_keypair_from_seed(
    set: *const wave_set,
    pk: *mut u8,
    pk_len: usize,
    sk: *mut u8,
    sk_len: usize,
    seed: *const u8,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments.
    unsafe {
        write_pair(set, pk, pk_len, sk, sk_len, |set| {
            Ok(EncodedKeyPair::from_seed(set, array::<WAVE_SEED_BYTES>(seed)?)?)
        })
    }
}

unsafe fn write_pair(
    set: *const wave_set,
    pk: *mut u8,
    pk_len: usize,
    sk: *mut u8,
    sk_len: usize,
    make: impl FnOnce(ParameterSet) -> Result<EncodedKeyPair>,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments, and both outputs have their keys' lengths.
    status(guarded(|| unsafe {
        let set = resolve(set)?;
        let pk = exact(pk, pk_len, set.public_key_bytes())?;
        let sk = exact(sk, sk_len, set.secret_key_bytes())?;
        let pair = make(set)?;
        output(pk, pair.public_key());
        output(sk, pair.secret_key());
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
    // SAFETY: the C caller vouches for the arguments, and the pair has its own copy of the input.
    status(guarded(|| unsafe {
        let set = resolve(set)?;
        let pk = exact(pk, pk_len, set.public_key_bytes())?;
        let pair = EncodedKeyPair::from_secret_key(set, key(sk, sk_len, set.secret_key_bytes())?)?;
        output(pk, pair.public_key());
        Ok(())
    }))
}

/// Signs m under the context ctx. On entry *sig_len is the size of sig, at least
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
        sign_message(sig, sig_len, [(m, m_len), (ctx, ctx_len)], rng, || {
            let set = resolve(set)?;
            Ok(SigningKey::from_bytes_unprepared(set, key(sk, sk_len, set.secret_key_bytes())?)?)
        })
    }
}

/// Signs a message, with a key that is made for the call or borrowed.
pub unsafe fn sign_message<K: Borrow<SigningKey>>(
    sig: *mut u8,
    sig_len: *mut usize,
    [(m, m_len), (ctx, ctx_len)]: [(*const u8, usize); 2],
    rng: *const wave_rng,
    key: impl FnOnce() -> Result<K>,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments.
    unsafe {
        write_signature(sig, sig_len, |room| {
            let message = input(m, m_len)?;
            let context = input(ctx, ctx_len)?;
            let key = key()?;
            require_room(room, key.borrow())?;
            with_generator(rng, |rng| operations::sign(key.borrow(), message, context, rng))
        })
    }
}

/// Stores what `sign` makes, and its length. `sign` is told the room, and must check it.
pub unsafe fn write_signature(
    sig: *mut u8,
    sig_len: *mut usize,
    sign: impl FnOnce(usize) -> Result<Signature>,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments, and `reporting` has refused a NULL `sig_len`.
    // The room is checked, and the inputs are done with before the output is written.
    status(unsafe {
        reporting(sig_len, 0, || {
            let sig = non_null(sig)?;
            let signature = sign(sig_len.read_unaligned())?;
            output(sig, signature.as_bytes());
            Ok(signature.as_bytes().len())
        })
    })
}

pub fn require_room(room: usize, key: &SigningKey) -> Result<()> {
    if room >= key.parameter_set().signature_bytes() { Ok(()) } else { Err(Failure::Room) }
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
        let key = public_key(resolve(set)?, pk, pk_len)?;
        let message = input(m, m_len)?;
        let context = input(ctx, ctx_len)?;
        let signature = signature_in_context(key.parameter_set(), input(sig, sig_len)?, context)?;
        Ok(key.verify_with_context(message, context, &signature)?)
    }))
}

pub unsafe fn public_key<'a>(set: ParameterSet, pk: *const u8, pk_len: usize) -> Result<VerifyingKeyRef<'a>> {
    // SAFETY: the C caller vouches for the bytes.
    Ok(VerifyingKeyRef::from_bytes(set, unsafe { key(pk, pk_len, set.public_key_bytes()) }?)?)
}

/// A context that is too long is the caller's own mistake, so it is reported before a bad signature.
pub fn signature_in_context(set: ParameterSet, signature: &[u8], context: &[u8]) -> Result<Signature> {
    if context.len() > set.context_bytes() {
        return Err(Error::Context.into());
    }
    Ok(Signature::from_bytes(signature)?)
}
