//! What Wave's C libraries share. It exports no symbol: each library's functions are in its own crate.
//!
//! Outputs may overlap inputs in any way. So inputs are only ever borrowed as shared slices, results
//! are built in the library's own memory, and they are copied out through raw pointers when the last
//! input has been read. That also leaves the outputs untouched on failure.
#![allow(unsafe_code)]

pub mod nist;
pub mod pointer;

pub use wave_sign::internals as engine;

use core::panic::AssertUnwindSafe;
use wave_sign::Error;

/// Why a C function failed.
#[derive(Clone, Copy)]
pub enum Failure {
    Null,
    Room,
    Engine(Error),
}

pub type Result<T> = core::result::Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Engine(error)
    }
}

/// Runs a C function's body. No panic is known, but none may unwind into C.
pub fn guarded<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    std::panic::catch_unwind(AssertUnwindSafe(body)).unwrap_or(Err(Error::Internal.into()))
}
