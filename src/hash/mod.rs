//! Everything that Wave derives with Keccak.

mod columns;
mod message;

pub use columns::{Domain, secret_columns};
pub use message::Message;

use crate::params::Params;
use shake::{ExtendableOutput, Shake256, Update, XofReader};

/// What a derived value is for. The number is part of the format.
#[derive(Clone, Copy)]
pub enum Purpose {
    MessageDigest = 0,
    KeyStream = 1,
    SigningStream = 2,
    KeyCheck = 3,
    /// Levels the U decoder's tries. It changes no output.
    DummyStream = 4,
    /// Stands in for the message's digest when a syndrome is given directly.
    #[cfg(feature = "hazmat")]
    SyndromeDigest = 5,
}

/// Fills `out` from `SHAKE256(set name ‖ purpose ‖ parts)`.
pub fn derive(params: &Params, purpose: Purpose, parts: &[&[u8]], out: &mut [u8]) {
    let mut shake = Shake256::default().chain(params.name.to_bytes()).chain([purpose as u8]);
    parts.iter().for_each(|part| shake.update(part));
    shake.finalize_xof().read(out);
}
