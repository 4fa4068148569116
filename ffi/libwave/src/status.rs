//! Error codes.

use core::ffi::{c_char, c_int};
use wave_ffi::{Failure, Result};
use wave_sign::Error;

/// Success.
pub const WAVE_OK: c_int = 0;
/// The signature is malformed, or does not verify.
pub const WAVE_ERR_SIGNATURE: c_int = -1;
/// The key is malformed, damaged, or of another set.
pub const WAVE_ERR_KEY: c_int = -2;
/// The length of a key, a state or a buffer for a hint is not the set's, or a length is one that no buffer can have.
pub const WAVE_ERR_LENGTH: c_int = -3;
/// The buffer for the signature is smaller than wave_signature_bytes.
pub const WAVE_ERR_ROOM: c_int = -4;
/// A pointer is NULL, and is not an input of length 0.
pub const WAVE_ERR_NULL: c_int = -5;
/// The context is longer than wave_context_bytes.
pub const WAVE_ERR_CONTEXT: c_int = -6;
/// The RNG failed, left bytes unwritten, or is so far from random that no try succeeds.
pub const WAVE_ERR_RNG: c_int = -7;
/// An allocation failed.
pub const WAVE_ERR_MEMORY: c_int = -8;
/// A result failed its own check: a fault in the hardware, or a bug.
pub const WAVE_ERR_INTERNAL: c_int = -9;
/// The function needs a message's digest, and a round-1 set has none.
pub const WAVE_ERR_UNSUPPORTED: c_int = -10;
/// A hasher, stream or wave_compact was never started, has finished, or has failed.
pub const WAVE_ERR_STATE: c_int = -11;

pub fn status(result: Result<()>) -> c_int {
    match result {
        Ok(()) => WAVE_OK,
        Err(Failure::Null) => WAVE_ERR_NULL,
        Err(Failure::Room) => WAVE_ERR_ROOM,
        Err(Failure::Engine(Error::Signature)) => WAVE_ERR_SIGNATURE,
        Err(Failure::Engine(Error::Key)) => WAVE_ERR_KEY,
        Err(Failure::Engine(Error::Length)) => WAVE_ERR_LENGTH,
        Err(Failure::Engine(Error::Context)) => WAVE_ERR_CONTEXT,
        Err(Failure::Engine(Error::Rng)) => WAVE_ERR_RNG,
        Err(Failure::Engine(Error::Memory)) => WAVE_ERR_MEMORY,
        Err(Failure::Engine(Error::Unsupported)) => WAVE_ERR_UNSUPPORTED,
        Err(Failure::Engine(Error::State)) => WAVE_ERR_STATE,
        Err(Failure::Engine(_)) => WAVE_ERR_INTERNAL,
    }
}

/// A static description of any code. Never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn wave_strerror(code: c_int) -> *const c_char {
    let text = match code {
        WAVE_OK => c"success",
        WAVE_ERR_SIGNATURE => c"the signature does not verify",
        WAVE_ERR_KEY => c"the key is malformed",
        WAVE_ERR_LENGTH => c"a length is wrong for this parameter set",
        WAVE_ERR_ROOM => c"too little room for a signature",
        WAVE_ERR_NULL => c"a pointer is NULL",
        WAVE_ERR_CONTEXT => c"this parameter set does not take a context of this length",
        WAVE_ERR_RNG => c"the random generator failed",
        WAVE_ERR_MEMORY => c"out of memory",
        WAVE_ERR_INTERNAL => c"a result failed its own check",
        WAVE_ERR_UNSUPPORTED => c"a round-1 set has no digests, which this operation needs",
        WAVE_ERR_STATE => c"the state was never started, has finished, or has failed",
        _ => c"unknown error code",
    };
    text.as_ptr()
}
