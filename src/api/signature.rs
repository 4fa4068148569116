use crate::error::Error;
use crate::scheme::SETS;
use alloc::vec::Vec;
use signature::SignatureEncoding;

/// A signature's bytes. They do not name their set, so it is verification that checks their form.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signature(Vec<u8>);

impl Signature {
    /// Copies a signature, unless it is empty or too long for every set.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let possible = SETS.iter().any(|set| (1..=set.params.signature_bytes()).contains(&bytes.len()));
        Error::Signature.unless(possible).map(|()| Self(bytes.to_vec()))
    }

    /// The encoded signature.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }
}

impl AsRef<[u8]> for Signature {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl TryFrom<&[u8]> for Signature {
    type Error = Error;

    fn try_from(bytes: &[u8]) -> Result<Self, Error> {
        Self::from_bytes(bytes)
    }
}

impl From<Signature> for Vec<u8> {
    fn from(signature: Signature) -> Self {
        signature.0
    }
}

impl SignatureEncoding for Signature {
    type Repr = Vec<u8>;
}
