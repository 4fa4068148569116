use super::{Adapter, ParameterSet, Signature, VerifyingKey};
use crate::buffer::Buffer;
use crate::error::Error;
use crate::random::Source;
use crate::scheme::{keygen, sign};
use core::fmt;
use rand_core::TryCryptoRng;
use signature::{RandomizedSigner, Signer};
use zeroize::ZeroizeOnDrop;

/// A secret key, prepared for signing. It is wiped on drop.
///
/// ```
/// use wave_sign::{ParameterSet, SigningKey};
///
/// let set = ParameterSet::WAVE_822_FDH;
/// let (key, verifying_key) = SigningKey::generate(set)?;
/// let key = SigningKey::from_bytes(set, key.as_bytes())?;
///
/// let signature = key.sign_with_context(b"2.0.1", b"releases")?;
/// assert!(verifying_key.verify_with_context(b"2.0.1", b"releases", &signature).is_ok());
/// assert!(verifying_key.verify_with_context(b"2.0.1", b"recalls", &signature).is_err());
/// # Ok::<(), wave_sign::Error>(())
/// ```
pub struct SigningKey {
    set: ParameterSet,
    bytes: Buffer<u8>,
    pub(super) signer: sign::Signer,
}

impl SigningKey {
    /// A new key pair, from the operating system's randomness.
    pub fn generate(set: ParameterSet) -> Result<(Self, VerifyingKey), Error> {
        Self::generate_from(set, None)
    }

    /// A new key pair, from `rng`.
    pub fn generate_with_rng<R: TryCryptoRng + ?Sized>(
        set: ParameterSet,
        rng: &mut R,
    ) -> Result<(Self, VerifyingKey), Error> {
        Self::generate_from(set, Some(&mut Adapter(rng)))
    }

    fn generate_from(set: ParameterSet, source: Source<'_>) -> Result<(Self, VerifyingKey), Error> {
        let pair = keygen::generate(&set.set().params, source)?;
        Ok((Self::from_bytes(set, &pair.secret)?, VerifyingKey::new(set, pair.public)))
    }

    /// Reads a secret key.
    pub fn from_bytes(set: ParameterSet, bytes: &[u8]) -> Result<Self, Error> {
        Ok(Self { set, signer: sign::Signer::prepared(set.set(), bytes)?, bytes: Buffer::copy_of(bytes)? })
    }

    /// The encoded key. Any copy is the caller's to wipe.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The key's parameter set.
    pub fn parameter_set(&self) -> ParameterSet {
        self.set
    }

    /// Computes the public key, which costs about as much as a new key pair.
    pub fn to_verifying_key(&self) -> Result<VerifyingKey, Error> {
        Ok(VerifyingKey::new(self.set, keygen::public_matrix(&self.set.set().params, &self.signer.key)?))
    }

    /// Signs with the operating system's randomness. Round-1 sets take only an empty context.
    pub fn sign_with_context(&self, message: &[u8], context: &[u8]) -> Result<Signature, Error> {
        Signature::from_bytes(&self.signer.sign(message, context, None)?)
    }

    /// Signs with `rng`. A round-1 set uses its bytes as they come, so one that repeats itself
    /// leaks the key. The other sets hedge against that.
    pub fn sign_with_context_and_rng<R: TryCryptoRng + ?Sized>(
        &self,
        message: &[u8],
        context: &[u8],
        rng: &mut R,
    ) -> Result<Signature, Error> {
        Signature::from_bytes(&self.signer.sign(message, context, Some(&mut Adapter(rng)))?)
    }
}

/// Signs with an empty context.
impl Signer<Signature> for SigningKey {
    fn try_sign(&self, message: &[u8]) -> signature::Result<Signature> {
        Ok(self.sign_with_context(message, &[])?)
    }
}

/// Signs with an empty context. See [`SigningKey::sign_with_context_and_rng`].
impl RandomizedSigner<Signature> for SigningKey {
    fn try_sign_with_rng<R: TryCryptoRng + ?Sized>(
        &self,
        rng: &mut R,
        message: &[u8],
    ) -> signature::Result<Signature> {
        Ok(self.sign_with_context_and_rng(message, &[], rng)?)
    }
}

impl ZeroizeOnDrop for SigningKey {}

impl fmt::Debug for SigningKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SigningKey").field("set", &self.set).finish_non_exhaustive()
    }
}
