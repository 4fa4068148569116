//! The operations that draw randomness, from a C function or else from the operating system.

use wave_sign::rand_core::{TryCryptoRng, TryRng, utils};
use wave_sign::{CompactKey, EncodedKeyPair, Error, ParameterSet, Signature, SigningKey, VerifyingKeyRef};

/// A function that fills a buffer, and says whether it did. The engine notices bytes that it leaves alone.
pub struct Callback<'a>(pub &'a dyn Fn(&mut [u8]) -> bool);

impl TryRng for Callback<'_> {
    type Error = Error;

    fn try_next_u32(&mut self) -> Result<u32, Error> {
        utils::next_word_via_fill(self)
    }

    fn try_next_u64(&mut self) -> Result<u64, Error> {
        utils::next_word_via_fill(self)
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Error> {
        if self.0(out) { Ok(()) } else { Err(Error::Rng) }
    }
}

impl TryCryptoRng for Callback<'_> {}

pub fn generate(set: ParameterSet, rng: Option<Callback<'_>>) -> Result<EncodedKeyPair, Error> {
    match rng {
        Some(mut rng) => EncodedKeyPair::generate_with_rng(set, &mut rng),
        None => EncodedKeyPair::generate(set),
    }
}

pub fn sign(
    key: &SigningKey,
    message: &[u8],
    context: &[u8],
    rng: Option<Callback<'_>>,
) -> Result<Signature, Error> {
    match rng {
        Some(mut rng) => key.sign_with_context_and_rng(message, context, &mut rng),
        None => key.sign_with_context(message, context),
    }
}

pub fn sign_digest(
    key: &SigningKey,
    digest: &[u8; 64],
    rng: Option<Callback<'_>>,
) -> Result<Signature, Error> {
    match rng {
        Some(mut rng) => key.sign_digest_with_rng(digest, &mut rng),
        None => key.sign_digest(digest),
    }
}

pub fn compact_key(public_key: VerifyingKeyRef<'_>, rng: Option<Callback<'_>>) -> Result<CompactKey, Error> {
    match rng {
        Some(mut rng) => CompactKey::generate_with_rng(public_key, &mut rng),
        None => CompactKey::generate(public_key),
    }
}
