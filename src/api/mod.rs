//! The safe Rust interface.

#[cfg(feature = "hazmat")]
pub mod hazmat;
mod parameter_set;
mod signature;
mod signing_key;
mod verifying_key;

pub use parameter_set::ParameterSet;
pub use signature::Signature;
pub use signing_key::SigningKey;
pub use verifying_key::VerifyingKey;

use crate::error::{Error, Result};
use crate::random::Generator;
use rand_core::TryCryptoRng;

/// A `rand_core` generator as the engine takes it.
struct Adapter<'a, R: ?Sized>(&'a mut R);

impl<R: TryCryptoRng + ?Sized> Generator for Adapter<'_, R> {
    fn fill(&mut self, out: &mut [u8]) -> Result<()> {
        self.0.try_fill_bytes(out).map_err(|_| Error::Rng)
    }
}

impl From<Error> for ::signature::Error {
    fn from(error: Error) -> Self {
        Self::from_source(error)
    }
}
