use super::{ParameterSet, Signature};
use crate::encoding::public_key;
use crate::error::Error;
use crate::f3::Rows;
use crate::scheme::verify::PublicKey;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use signature::Verifier;

/// A public key, prepared for verifying. Clones share its megabytes.
///
/// ```
/// use wave_sign::signature::{Signer, Verifier};
/// use wave_sign::{ParameterSet, Signature, SigningKey, VerifyingKey};
///
/// let (signing_key, key) = SigningKey::generate(ParameterSet::WAVE_822)?;
/// let (key_bytes, signature_bytes) = (key.to_bytes()?, Vec::from(signing_key.sign(b"hello")));
///
/// let key = VerifyingKey::from_bytes(ParameterSet::WAVE_822, &key_bytes)?;
/// key.verify(b"hello", &Signature::from_bytes(&signature_bytes)?)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct VerifyingKey {
    set: ParameterSet,
    matrix: Arc<Rows>,
}

impl VerifyingKey {
    pub(super) fn new(set: ParameterSet, matrix: Rows) -> Self {
        Self { set, matrix: Arc::new(matrix) }
    }

    /// Reads a public key.
    pub fn from_bytes(set: ParameterSet, bytes: &[u8]) -> Result<Self, Error> {
        Ok(Self::new(set, public_key::decode_vartime(&set.set().params, bytes)?))
    }

    /// Encodes the key. Only an allocation can fail.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        Ok(public_key::encode_vartime(&self.set.set().params, &self.matrix)?.to_vec())
    }

    /// The key's parameter set.
    pub fn parameter_set(&self) -> ParameterSet {
        self.set
    }

    /// Verifies a signature of this message and context.
    pub fn verify_with_context(
        &self,
        message: &[u8],
        context: &[u8],
        signature: &Signature,
    ) -> Result<(), Error> {
        self.key().verify(&self.set.set().params, signature.as_bytes(), message, context)
    }

    pub(super) fn key(&self) -> PublicKey<'_> {
        PublicKey::Prepared(&self.matrix)
    }
}

/// Verifies with an empty context.
impl Verifier<Signature> for VerifyingKey {
    fn verify(&self, message: &[u8], signature: &Signature) -> signature::Result<()> {
        Ok(self.verify_with_context(message, &[], signature)?)
    }
}

impl fmt::Debug for VerifyingKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("VerifyingKey").field("set", &self.set).finish_non_exhaustive()
    }
}
