//! A public key in pieces. A state is a slot that holds the set, and then the Rust verifier's own state.

use crate::hasher::WAVE_DIGEST_BYTES;
use crate::set::{property, require_digests, resolve, wave_set};
use crate::state::{Marked, Slot};
use crate::status::status;
use core::ffi::{c_int, c_void};
use core::ptr;
use wave_ffi::pointer::{array, input, overlap, region};
use wave_ffi::{Result, guarded};
use wave_sign::{Error, ParameterSet, StreamVerifier};

/// The length of a public key's fingerprint.
pub const WAVE_FINGERPRINT_BYTES: usize = 32;

/// The same on every machine, since the sizes are macros in the header.
const SLOT_BYTES: usize = 16;
const _: () = assert!(Slot::<ParameterSet>::BYTES <= SLOT_BYTES);

impl Marked for ParameterSet {
    const MARK: u64 = 0xb84c_07e2_5d9a_f163;
}

fn state_bytes(set: ParameterSet) -> usize {
    if set.has_digests() { SLOT_BYTES + set.stream_bytes() } else { 0 }
}

/// The least length of a state for wave_stream_init.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_stream_bytes(set: *const wave_set) -> usize {
    // SAFETY: the C caller vouches for the handle.
    unsafe { property(set, state_bytes) }
}

/// Starts to verify a signature of a digest with a public key that will come in pieces. It uses no heap.
///
/// With a fingerprint, any other key ends in WAVE_ERR_KEY. NULL trusts the key as it comes. Only
/// wave_stream_final gives a verdict, on a malformed signature too. The state needs no freeing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_stream_init(
    state: *mut c_void,
    state_len: usize,
    set: *const wave_set,
    sig: *const u8,
    sig_len: usize,
    digest: *const u8,
    fingerprint: *const u8,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments.
    status(guarded(|| unsafe {
        let is_too_short = state_len < property(set, state_bytes).max(SLOT_BYTES);
        let started = start(state, state_len, set, (sig, sig_len), digest, fingerprint);
        if is_too_short {
            // The start has failed. The memory is left alone, unless it holds a stream that was started with its
            // true length.
            Slot::<ParameterSet>::unmark(state.cast(), state_len);
            return started.map(drop);
        }
        Slot::at(state)?.put(started)
    }))
}

/// Checks the arguments of `wave_stream_init`, writes what follows the slot, and returns what goes into it.
#[inline(always)]
unsafe fn start(
    state: *mut c_void,
    state_len: usize,
    set: *const wave_set,
    (sig, sig_len): (*const u8, usize),
    digest: *const u8,
    fingerprint: *const u8,
) -> Result<ParameterSet> {
    // SAFETY: the caller vouches for the arguments. The inputs are copied before the state is borrowed, or lie
    // outside it.
    unsafe {
        let set = require_digests(resolve(set)?)?;
        region(state.cast(), state_len)?;
        if state_len < state_bytes(set) {
            return Err(Error::Length.into());
        }
        let signature = input(sig, sig_len)?;
        let digest = *array::<WAVE_DIGEST_BYTES>(digest)?;
        let fingerprint = array::<WAVE_FINGERPRINT_BYTES>(fingerprint).ok().copied();

        let write_state = |signature: &[u8]| {
            state.write_bytes(0, state_bytes(set));
            // All that it knows is in the state, from which each later call takes it up again.
            StreamVerifier::new(set, inner(state, set), &digest, signature, fingerprint.as_ref()).map(drop)
        };
        if overlap(whole(state, set), signature) {
            with_copy(sig, sig_len, &write_state)?;
        } else {
            write_state(signature)?;
        }
        Ok(set)
    }
}

/// Takes the key's next bytes, which must not lie within the state. Too many give WAVE_ERR_LENGTH.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_stream_update(state: *mut c_void, piece: *const u8, piece_len: usize) -> c_int {
    // SAFETY: the C caller vouches for the arguments. A state with the mark has its set's length, and the
    // piece lies outside it.
    status(guarded(|| unsafe {
        let slot = Slot::<ParameterSet>::at(state)?;
        let set = slot.get()?;
        let piece = input(piece, piece_len).inspect_err(|_| slot.empty())?;
        if overlap(whole(state, set), piece) {
            slot.empty();
            return Err(Error::State.into());
        }
        let mut verifier = StreamVerifier::resume(set, inner(state, set));
        Ok(verifier.update(piece)?)
    }))
}

/// Gives the verdict that wave_verify_digest would. A state that has finished, has failed or was never
/// started never gives WAVE_OK.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_stream_final(state: *mut c_void) -> c_int {
    // SAFETY: the C caller vouches for the state, and one with the mark has its set's length.
    status(guarded(|| unsafe {
        let slot = Slot::<ParameterSet>::at(state)?;
        let set = slot.get()?;
        slot.empty();
        Ok(StreamVerifier::resume(set, inner(state, set)).finalize()?)
    }))
}

/// What follows the slot.
unsafe fn inner<'a>(state: *mut c_void, set: ParameterSet) -> &'a mut [u8] {
    // SAFETY: the caller vouches that the state has this set's length, is initialized, and is not borrowed.
    unsafe { core::slice::from_raw_parts_mut(state.cast::<u8>().add(SLOT_BYTES), set.stream_bytes()) }
}

fn whole(state: *mut c_void, set: ParameterSet) -> *const [u8] {
    ptr::slice_from_raw_parts(state.cast(), state_bytes(set))
}

/// Calls `body` with a copy of a signature. It is a function of its own, so that other calls save the stack.
#[cold]
#[inline(never)]
unsafe fn with_copy(
    sig: *const u8,
    sig_len: usize,
    body: &dyn Fn(&[u8]) -> core::result::Result<(), Error>,
) -> core::result::Result<(), Error> {
    // SAFETY: the caller vouches for the bytes, and they are not used again.
    let copy = wave_sign::Signature::from_bytes(unsafe { core::slice::from_raw_parts(sig, sig_len) });
    body(copy.as_ref().map_or(&[], |copy| copy.as_bytes()))
}
