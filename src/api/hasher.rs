use super::parameter_set::ParameterSet;
use crate::error::Error;
use crate::hash::MessageHasher;
use core::fmt;

/// Computes the *digest* of a message that comes in pieces. It allocates nothing.
///
/// A digest covers the set, the context and the message, and no key. A signature of it is an ordinary
/// signature of that message. With the feature `std`, a hasher is a [`std::io::Write`].
///
/// ```
/// use wave_sign::{Hasher, ParameterSet, SigningKey};
///
/// let set = ParameterSet::WAVE_822_FDH;
/// let (key, verifying_key) = SigningKey::generate(set)?;
/// let mut hasher = Hasher::new(set, b"firmware")?;
/// std::io::copy(&mut &b"a large image"[..], &mut hasher)?;
///
/// let signature = key.sign_digest(&hasher.finalize())?;
/// verifying_key.verify_with_context(b"a large image", b"firmware", &signature)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Hasher(MessageHasher);

impl Hasher {
    /// A round-1 set has no digests, and gives [`Error::Unsupported`].
    pub fn new(set: ParameterSet, context: &[u8]) -> Result<Self, Error> {
        MessageHasher::new(set.params(), context).map(Self)
    }

    /// Takes the message's next bytes.
    pub fn update(&mut self, piece: &[u8]) {
        self.0.update(piece);
    }

    /// The digest.
    pub fn finalize(self) -> [u8; 64] {
        self.0.finish()
    }
}

#[cfg(feature = "std")]
impl std::io::Write for Hasher {
    fn write(&mut self, piece: &[u8]) -> std::io::Result<usize> {
        self.update(piece);
        Ok(piece.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

impl fmt::Debug for Hasher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Hasher").finish_non_exhaustive()
    }
}
