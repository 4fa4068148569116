//! Why an operation failed.

use core::fmt;

/// Why an operation failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Error {
    /// The signature is malformed, or not one of this message and context under this key.
    Signature,
    /// The key has the right length, but is malformed, damaged or of another set.
    Key,
    /// A key or vector has the wrong length for its set.
    Length,
    /// The set does not take a context string of this length.
    Context,
    /// The RNG failed, left bytes unwritten, or its output is so far from random that no try succeeds.
    Rng,
    /// An allocation failed.
    Memory,
    /// A result failed its own check: a fault in the hardware, or a bug.
    Internal,
    /// No parameter set has this name.
    UnknownSet,
    /// A vector has a value other than 0, 1 and 2.
    NotTrits,
    /// The operation needs a message's digest, and a round-1 set has none.
    Unsupported,
    /// A state was never started, has finished, or has failed.
    State,
}

pub type Result<T> = core::result::Result<T, Error>;

impl Error {
    /// `Ok` if `condition` holds, else this error.
    pub(crate) fn unless(self, condition: bool) -> Result<()> {
        if condition { Ok(()) } else { Err(self) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Signature => "the signature does not verify",
            Self::Key => "the key is malformed",
            Self::Length => "a length is wrong for this parameter set",
            Self::Context => "this parameter set does not take a context of this length",
            Self::Rng => "the random generator failed",
            Self::Memory => "out of memory",
            Self::Internal => "a result failed its own check",
            Self::UnknownSet => "no parameter set has this name",
            Self::NotTrits => "a vector has a value other than 0, 1 and 2",
            Self::Unsupported => "a round-1 set has no digests, which this operation needs",
            Self::State => "the state was never started, has finished, or has failed",
        })
    }
}

impl core::error::Error for Error {}
