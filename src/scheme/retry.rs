//! The loop around every step that may have to draw again.

use crate::error::{Error, Result};

/// Repeats `attempt` until it gives a value. Each kind of attempt here succeeds more than half the
/// time, so only a broken generator reaches the limit.
pub fn retry<T>(mut attempt: impl FnMut() -> Result<Option<T>>) -> Result<T> {
    for _ in 0..80 {
        if let Some(value) = attempt()? {
            return Ok(value);
        }
    }
    Err(Error::Rng)
}
