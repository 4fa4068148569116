use super::parameter_set::ParameterSet;
use crate::error::Error;
use crate::scheme::stream;
use core::fmt;

/// Verifies one signature with a public key that comes in pieces, of any sizes. It allocates nothing.
///
/// The whole of its state is in a buffer of [`ParameterSet::stream_bytes`], which the caller lends it.
///
/// ```
/// use wave_sign::{EncodedKeyPair, Hasher, ParameterSet, SigningKey, StreamVerifier, VerifyingKeyRef};
///
/// const SET: ParameterSet = ParameterSet::WAVE_822_FDH;
/// # let pair = EncodedKeyPair::generate(SET)?;
/// # let digest = Hasher::new(SET, b"")?.finalize();
/// # let signature = SigningKey::from_bytes_unprepared(SET, pair.secret_key())?.sign_digest(&digest)?;
/// // All that the device has to trust.
/// let fingerprint = VerifyingKeyRef::from_bytes(SET, pair.public_key())?.fingerprint()?;
///
/// let mut state = [0; SET.stream_bytes()];
/// let mut verifier = StreamVerifier::new(SET, &mut state, &digest, signature.as_bytes(), Some(&fingerprint))?;
/// for piece in pair.public_key().chunks(4096) {
///     verifier.update(piece)?;
/// }
/// verifier.finalize()?;
/// # Ok::<(), wave_sign::Error>(())
/// ```
#[must_use = "only `finalize` gives the verdict"]
pub struct StreamVerifier<'a> {
    set: ParameterSet,
    state: &'a mut [u8],
}

impl<'a> StreamVerifier<'a> {
    /// With a fingerprint, any other key ends in [`Error::Key`]. With none, the key is trusted as it comes.
    ///
    /// It fails for a round-1 set, and with [`Error::Length`] if `state` is too short. A malformed signature
    /// is reported at the end.
    pub fn new(
        set: ParameterSet,
        state: &'a mut [u8],
        digest: &[u8; 64],
        signature: &[u8],
        fingerprint: Option<&[u8; 32]>,
    ) -> Result<Self, Error> {
        stream::start(set.params(), state, signature, digest, fingerprint)?;
        Ok(Self::resume(set, state))
    }

    /// Goes on from the state that an unfinished verifier left. Any other gives [`Error::State`] when it is
    /// used. A state must be trusted as a key is, and is good only for this version of the crate.
    pub fn resume(set: ParameterSet, state: &'a mut [u8]) -> Self {
        Self { set, state }
    }

    /// Takes the key's next bytes. It fails with [`Error::Length`] once there are too many.
    pub fn update(&mut self, piece: &[u8]) -> Result<(), Error> {
        stream::update(self.set.params(), self.state, piece)
    }

    /// The verdict, which is that of [`VerifyingKeyRef::verify_digest`](crate::VerifyingKeyRef::verify_digest).
    pub fn finalize(self) -> Result<(), Error> {
        stream::finish(self.set.params(), self.state)
    }
}

impl fmt::Debug for StreamVerifier<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StreamVerifier").field("set", &self.set).finish_non_exhaustive()
    }
}
