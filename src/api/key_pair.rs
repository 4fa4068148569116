use super::parameter_set::ParameterSet;
use crate::buffer::Buffer;
use crate::encoding::public_key;
use crate::error::Error;
use crate::scheme::keygen::{self, KeyPair};
use core::fmt;
use rand_core::TryCryptoRng;
use zeroize::ZeroizeOnDrop;

/// A key pair as bytes, for storing or sending. It is wiped on drop.
///
/// To use the keys at once, call [`SigningKey::generate_with_rng`](crate::SigningKey::generate_with_rng) or
/// one of its siblings, which prepare both.
///
/// ```
/// use wave_sign::{EncodedKeyPair, ParameterSet};
///
/// let set = ParameterSet::WAVE_822_FDH;
/// let pair = EncodedKeyPair::generate(set)?;
/// assert_eq!(pair.public_key().len(), set.public_key_bytes());
/// # Ok::<(), wave_sign::Error>(())
/// ```
pub struct EncodedKeyPair {
    secret: Buffer<u8>,
    public: Buffer<u8>,
}

impl EncodedKeyPair {
    /// A new key pair, from the operating system's randomness.
    #[cfg(system_rng)]
    pub fn generate(set: ParameterSet) -> Result<Self, Error> {
        Self::encode(set, keygen::generate(set.params(), None)?)
    }

    /// A new key pair, from `rng`.
    pub fn generate_with_rng<R: TryCryptoRng + ?Sized>(
        set: ParameterSet,
        mut rng: &mut R,
    ) -> Result<Self, Error> {
        Self::encode(set, keygen::generate(set.params(), Some(&mut rng))?)
    }

    /// The one key pair of this seed, which must be random, and is as secret as the key.
    pub fn from_seed(set: ParameterSet, seed: &[u8; 32]) -> Result<Self, Error> {
        Self::encode(set, keygen::from_seed(set.params(), seed)?)
    }

    /// Computes a secret key's public key, which costs about as much as a new key pair.
    pub fn from_secret_key(set: ParameterSet, secret_key: &[u8]) -> Result<Self, Error> {
        Self::encode(set, keygen::from_secret_key(set.params(), secret_key)?)
    }

    fn encode(set: ParameterSet, pair: KeyPair) -> Result<Self, Error> {
        Ok(Self { public: public_key::encode_vartime(set.params(), &pair.public)?, secret: pair.secret })
    }

    /// Any copy is the caller's to wipe.
    pub fn secret_key(&self) -> &[u8] {
        &self.secret
    }

    /// What verifiers need.
    pub fn public_key(&self) -> &[u8] {
        &self.public
    }
}

impl ZeroizeOnDrop for EncodedKeyPair {}

impl fmt::Debug for EncodedKeyPair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EncodedKeyPair").finish_non_exhaustive()
    }
}
