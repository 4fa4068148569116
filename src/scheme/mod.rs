//! Wave itself, step by step as in docs/formats.md.

pub mod code;
pub mod decode_u;
pub mod decode_v;
pub mod keygen;
mod sets;
pub mod sign;
mod systematic;
#[cfg(test)]
mod tests;
pub mod u_system;
pub mod verify;

pub use sets::{SETS, Set};

use crate::error::{Error, Result};

/// Repeats `attempt` until it gives a value. Each kind of attempt here succeeds more than half the
/// time, so only a broken generator reaches the limit.
pub(crate) fn retry<T>(mut attempt: impl FnMut() -> Result<Option<T>>) -> Result<T> {
    for _ in 0..80 {
        if let Some(value) = attempt()? {
            return Ok(value);
        }
    }
    Err(Error::Rng)
}
