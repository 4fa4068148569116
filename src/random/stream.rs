//! The random bytes of one operation. "Randomness" in docs/formats.md fixes them.

use super::generator::{Generator, Source, fill_wholly};
use crate::error::{Error, Result};
use crate::hash::{Purpose, derive};
use crate::params::{Family, Params, SEED_BYTES};
use chacha20::ChaCha20;
use chacha20::cipher::{KeyIvInit, StreamCipher, StreamCipherSeek};
use zeroize::Zeroizing;

#[allow(clippy::large_enum_variant, reason = "there is one at a time, and a box could fail to allocate")]
pub enum Random<'a> {
    /// Round 1 on a caller's generator: its calls are part of the format.
    Direct(&'a mut dyn Generator),
    Stream(ChaCha20),
}

impl<'a> Random<'a> {
    /// Unless the generator is used directly, it gives a seed, which is hashed between `before` and
    /// `after`. That is the hedge: a seed that repeats still gives each key and message its own stream.
    pub fn new(
        params: &Params,
        source: Source<'a>,
        purpose: Purpose,
        [before, after]: [&[u8]; 2],
    ) -> Result<Self> {
        let mut seed = Zeroizing::new([0; SEED_BYTES]);
        match source {
            Some(generator) if params.family == Family::Round1 => return Ok(Self::Direct(generator)),
            Some(generator) => fill_wholly(&mut *seed, |out| generator.fill(out))?,
            #[cfg(system_rng)]
            None => fill_wholly(&mut *seed, crate::os::fill_random)?,
            #[cfg(not(system_rng))]
            None => return Err(Error::Rng),
        }
        Ok(Self::derived(params, purpose, &[before, &*seed, after]))
    }

    /// The stream keyed by `derive(purpose, parts)`.
    pub fn derived(params: &Params, purpose: Purpose, parts: &[&[u8]]) -> Self {
        let mut key = Zeroizing::new([0; SEED_BYTES]);
        derive(params, purpose, parts, &mut *key);
        Self::keyed(&key)
    }

    fn keyed(key: &[u8; SEED_BYTES]) -> Self {
        Self::Stream(ChaCha20::new(key.into(), &Default::default()))
    }

    /// A stream of its own, keyed by the next 32 bytes.
    pub fn fork(&mut self) -> Result<Random<'static>> {
        self.seed().map(|key| Random::keyed(&key))
    }

    /// Makes all later bytes of a stream depend on `digest`.
    pub fn mix(&mut self, params: &Params, digest: &[u8]) -> Result<()> {
        if !self.is_direct() {
            *self = Self::derived(params, Purpose::SigningStream, &[&*self.seed()?, digest]);
        }
        Ok(())
    }

    pub fn is_direct(&self) -> bool {
        matches!(self, Self::Direct(_))
    }

    pub fn seed(&mut self) -> Result<Zeroizing<[u8; SEED_BYTES]>> {
        let mut seed = Zeroizing::new([0; SEED_BYTES]);
        self.fill(&mut *seed)?;
        Ok(seed)
    }

    pub fn fill(&mut self, out: &mut [u8]) -> Result<()> {
        match self {
            Self::Direct(generator) => fill_wholly(out, |out| generator.fill(out)),
            Self::Stream(cipher) => cipher.try_write_keystream(out).map_err(|_| Error::Rng),
        }
    }

    /// How many bytes a stream has given. A caller's generator has no position, and gives 0.
    pub fn position(&self) -> u64 {
        match self {
            Self::Direct(_) => 0,
            Self::Stream(cipher) => cipher.current_pos(),
        }
    }

    /// Moves a stream to a position, which must be public.
    pub fn seek(&mut self, position: u64) {
        if let Self::Stream(cipher) = self {
            cipher.seek(position);
        }
    }
}
