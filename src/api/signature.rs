use crate::encoding::signature::Encoded;
use crate::error::Error;
use crate::shared::try_box;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};
use signature::SignatureEncoding;

/// A signature's bytes. They do not name their set, so it is verification that checks their form.
///
/// It has room for the longest signature within itself, and never allocates.
#[derive(Clone)]
pub struct Signature(pub(super) Encoded);

impl Signature {
    /// Copies a signature, unless it is empty or too long for every set.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Encoded::copy_of(bytes).map(Self)
    }

    /// The encoded signature.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }
}

impl AsRef<[u8]> for Signature {
    fn as_ref(&self) -> &[u8] {
        self.as_bytes()
    }
}

impl TryFrom<&[u8]> for Signature {
    type Error = Error;

    fn try_from(bytes: &[u8]) -> Result<Self, Error> {
        Self::from_bytes(bytes)
    }
}

/// The trait cannot report a failed allocation, so that aborts. [`Signature::as_bytes`] needs none.
impl From<Signature> for Vec<u8> {
    fn from(signature: Signature) -> Self {
        signature.as_bytes().to_vec()
    }
}

impl SignatureEncoding for Signature {
    type Repr = Vec<u8>;

    fn encoded_len(&self) -> usize {
        self.as_bytes().len()
    }
}

impl PartialEq for Signature {
    fn eq(&self, other: &Self) -> bool {
        self.as_bytes() == other.as_bytes()
    }
}

impl Eq for Signature {}

impl Hash for Signature {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_bytes().hash(state);
    }
}

impl fmt::Debug for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Signature").field(&self.as_bytes()).finish()
    }
}

/// The `signature` crate forbids a source for cryptographic failures, so only a failure of the machine
/// has one, and only if there is memory for it.
impl From<Error> for signature::Error {
    fn from(error: Error) -> Self {
        match error {
            Error::Rng | Error::Memory | Error::Internal => try_box(error)
                .map(|source| Self::from_source(source as Box<dyn core::error::Error + Send + Sync>))
                .unwrap_or_default(),
            _ => Self::new(),
        }
    }
}
