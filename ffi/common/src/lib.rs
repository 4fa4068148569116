//! What Wave's C libraries share. It exports no symbol: each library's functions are in its own crate.
//!
//! Outputs may overlap inputs in any way. So inputs are only ever borrowed as shared slices, results
//! are built in the library's own memory, and they are copied out through raw pointers when the last
//! input has been read. That also leaves the outputs untouched on failure.
#![cfg_attr(not(feature = "std"), no_std)]
#![allow(unsafe_code)]

#[cfg(feature = "std")]
pub mod operations;
pub mod pointer;

mod failure;
mod guard;

pub use failure::{Failure, Result};
pub use guard::guarded;
