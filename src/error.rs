//! Why an operation failed.

use core::ffi::CStr;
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
    /// The generator failed, or its output is so far from random that no try succeeds.
    Rng,
    /// An allocation failed.
    Memory,
    /// A result failed its own check: a fault in the hardware, or a bug.
    Internal,
    /// No parameter set has this name.
    UnknownSet,
    /// A vector has a value other than 0, 1 and 2.
    NotTrits,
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
        f.write_str(message(*self).to_str().unwrap_or_default())
    }
}

impl core::error::Error for Error {}

/// A C string, so that the C interface can hand it out too.
pub fn message(error: Error) -> &'static CStr {
    match error {
        Error::Signature => c"the signature does not verify",
        Error::Key => c"the key is malformed",
        Error::Length => c"a length is wrong for this parameter set",
        Error::Context => c"this parameter set does not take a context of this length",
        Error::Rng => c"the random generator failed",
        Error::Memory => c"out of memory",
        Error::UnknownSet => c"no parameter set has this name",
        Error::NotTrits => c"a vector has a value other than 0, 1 and 2",
        Error::Internal => c"a result failed its own check",
    }
}
