use super::parameter_set::ParameterSet;
use super::signature::Signature;
use crate::buffer::try_vec;
use crate::error::Error;
use crate::f3::packing::pack;
use crate::f3::public::packed_bytes::check_packed_vartime;
use crate::hash::{Message, fingerprint};
use crate::scheme::verify::PublicKey;
use alloc::vec::Vec;
use core::fmt;
use signature::{MultipartVerifier, Verifier};

/// A public key's bytes, used where they lie. This is the fastest way to verify once, or a few times.
///
/// ```
/// use wave_sign::signature::{Signer, Verifier};
/// use wave_sign::{EncodedKeyPair, ParameterSet, SigningKey, VerifyingKeyRef};
///
/// let set = ParameterSet::WAVE_822_FDH;
/// let pair = EncodedKeyPair::generate(set)?;
/// let signature = SigningKey::from_bytes_unprepared(set, pair.secret_key())?.try_sign(b"hello")?;
/// VerifyingKeyRef::from_bytes(set, pair.public_key())?.verify(b"hello", &signature)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct VerifyingKeyRef<'a> {
    set: ParameterSet,
    bytes: &'a [u8],
}

impl<'a> VerifyingKeyRef<'a> {
    /// Checks only the length. Each use checks the rest as it reads the key, and gives [`Error::Key`] if
    /// that is malformed.
    pub fn from_bytes(set: ParameterSet, bytes: &'a [u8]) -> Result<Self, Error> {
        Error::Length.unless(bytes.len() == set.public_key_bytes())?;
        Ok(Self { set, bytes })
    }

    /// The encoded key.
    pub fn as_bytes(&self) -> &'a [u8] {
        self.bytes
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
        self.verify_message(&Message::new(self.set.params(), &[message], context)?, signature)
    }

    /// Verifies NIST's signed message, a signature followed by its message, with an empty context.
    /// Returns the message.
    pub fn open<'m>(&self, signed: &'m [u8]) -> Result<&'m [u8], Error> {
        PublicKey::Packed(self.bytes).open(self.set.params(), signed)
    }

    /// Verifies a signature of the message and context behind a [digest](crate::Hasher).
    pub fn verify_digest(&self, digest: &[u8; 64], signature: &Signature) -> Result<(), Error> {
        self.verify_message(&Message::from_digest(self.set.params(), digest)?, signature)
    }

    /// The SHA3-256 of the key, unless that is malformed.
    pub fn fingerprint(&self) -> Result<[u8; 32], Error> {
        let shape = &self.set.params().shape;
        check_packed_vartime(self.bytes, shape.k() * shape.r())?;
        Ok(fingerprint::of(self.bytes))
    }

    /// What a [`CompactKey`](crate::CompactKey) needs beside this signature. It is no secret, and serves every
    /// compact key of this public key. It fails as [`Self::verify_digest`] does, unless the signature is valid.
    pub fn hint(&self, digest: &[u8; 64], signature: &Signature) -> Result<Vec<u8>, Error> {
        let params = self.set.params();
        let u = PublicKey::Packed(self.bytes).verify(
            params,
            signature.as_bytes(),
            &Message::from_digest(params, digest)?,
        )?;
        let mut hint = try_vec(self.set.hint_bytes())?;
        pack(&mut hint, &u);
        Ok(hint)
    }

    fn verify_message(&self, message: &Message<'_>, signature: &Signature) -> Result<(), Error> {
        PublicKey::Packed(self.bytes).verify(self.set.params(), signature.as_bytes(), message).map(drop)
    }
}

/// Verifies with an empty context.
impl Verifier<Signature> for VerifyingKeyRef<'_> {
    fn verify(&self, message: &[u8], signature: &Signature) -> signature::Result<()> {
        self.multipart_verify(&[message], signature)
    }
}

/// Verifies the parts as one message, with an empty context.
impl MultipartVerifier<Signature> for VerifyingKeyRef<'_> {
    fn multipart_verify(&self, parts: &[&[u8]], signature: &Signature) -> signature::Result<()> {
        Ok(self.verify_message(&Message::new(self.set.params(), parts, &[])?, signature)?)
    }
}

impl fmt::Debug for VerifyingKeyRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("VerifyingKeyRef").field("set", &self.set).finish_non_exhaustive()
    }
}
