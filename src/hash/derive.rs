//! `derive(i, data) = SHAKE256(set name ‖ byte i ‖ data)`, which keeps sets and purposes apart.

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
    CompactStream = 6,
}

/// Fills `out` from `derive(purpose, parts)`.
pub fn derive(params: &Params, purpose: Purpose, parts: &[&[u8]], out: &mut [u8]) {
    let mut shake = start(params, purpose);
    parts.iter().for_each(|part| shake.update(part));
    shake.finalize_xof().read(out);
}

/// The hash before its data.
pub(super) fn start(params: &Params, purpose: Purpose) -> Shake256 {
    let mut shake = Shake256::default();
    shake.update(params.name.as_bytes());
    shake.update(&[purpose as u8]);
    shake
}
