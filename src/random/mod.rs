//! Where an operation's random bytes come from, and what is made of them.

#[cfg(any(test, feature = "internals"))]
mod drbg;
mod sample;

#[cfg(any(test, feature = "internals"))]
pub use drbg::Drbg;
pub use sample::Sampler;

use crate::ct::{Mask, declassify};
use crate::error::{Error, Result};
use crate::hash::{Purpose, derive};
use crate::params::{Family, Params, SEED_BYTES};
use chacha20::ChaCha20;
use chacha20::cipher::{KeyIvInit, StreamCipher, StreamCipherSeek};
use zeroize::Zeroizing;

/// A caller's source of random bytes.
pub trait Generator {
    fn fill(&mut self, out: &mut [u8]) -> Result<()>;
}

/// A caller's generator, or `None` for the operating system.
pub type Source<'a> = Option<&'a mut dyn Generator>;

/// The random bytes of one operation.
#[allow(clippy::large_enum_variant, reason = "there is one at a time, and a box could fail to allocate")]
pub enum Random<'a> {
    /// Round 1 on a caller's generator: its calls are part of the format.
    Direct(&'a mut dyn Generator),
    Stream {
        cipher: ChaCha20,
        /// A secret position in the stream. See [`Random::mark`].
        mark: Option<u64>,
    },
}

impl<'a> Random<'a> {
    /// Unless the generator is used directly, its seed is hedged with what stands on either side.
    pub fn new(
        params: &Params,
        source: Source<'a>,
        purpose: Purpose,
        [before, after]: [&[u8]; 2],
    ) -> Result<Self> {
        let mut seed = Zeroizing::new([0; SEED_BYTES]);
        match source {
            Some(generator) if params.family == Family::Round1 => return Ok(Self::Direct(generator)),
            Some(generator) => generator.fill(&mut *seed)?,
            None => crate::os::fill_random(&mut *seed)?,
        }
        Ok(Self::derived(params, purpose, &[before, &*seed, after]))
    }

    pub fn derived(params: &Params, purpose: Purpose, parts: &[&[u8]]) -> Self {
        let mut key = Zeroizing::new([0; SEED_BYTES]);
        derive(params, purpose, parts, &mut *key);
        Self::keyed(&key)
    }

    fn keyed(key: &[u8; SEED_BYTES]) -> Self {
        Self::Stream { cipher: ChaCha20::new(key.into(), &Default::default()), mark: None }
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
            Self::Direct(generator) => generator.fill(out),
            Self::Stream { cipher, .. } => cipher.try_write_keystream(out).map_err(|_| Error::Rng),
        }
    }

    /// If `here` holds, remembers a stream's position. What is read after it is on loan to dummy
    /// tries, which show nothing of it, and [`Random::return_to_mark`] takes it back.
    pub fn mark(&mut self, here: Mask) {
        if let Self::Stream { cipher, mark } = self {
            *mark = Some(here.select(cipher.current_pos(), mark.unwrap_or(0)));
        }
    }

    /// For a signature that starts again, and only then: it reveals the mark.
    pub fn return_to_mark(&mut self) {
        if let Self::Stream { cipher, mark } = self
            && let Some(position) = mark.take()
        {
            let mut position = [position];
            declassify(&mut position, "it counts the tries behind a word that is thrown away");
            cipher.seek(position[0]);
        }
    }
}
