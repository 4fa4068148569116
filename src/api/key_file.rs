//! Key files, through RustCrypto's traits. They follow ML-DSA's in RFC 9881; docs/key-files.md has the layout.

use super::parameter_set::ParameterSet;
use super::signing_key::SigningKey;
use super::verifying_key::VerifyingKey;
use super::verifying_key_ref::VerifyingKeyRef;
use crate::error::Error;
use pkcs8::der::asn1::{AnyRef, BitStringRef, OctetStringRef};
use pkcs8::der::{self, Decode, Encode, Tag, TagNumber, Tagged};
use pkcs8::{
    AlgorithmIdentifierRef, Document, EncodePrivateKey, EncodePublicKey, KeyError, ObjectIdentifier,
    PrivateKeyInfoRef, SecretDocument, SubjectPublicKeyInfoRef, spki,
};
use zeroize::Zeroizing;

/// A random GUID, in the arc that Microsoft keeps for that use.
const ARC: ObjectIdentifier =
    ObjectIdentifier::new_unwrap("1.2.840.113556.1.8000.2554.22873.34852.46569.19496.34166.1510115.6553788");

/// `[0] IMPLICIT OCTET STRING`. An expanded key is a plain `OCTET STRING`.
const SEED_TAG: Tag = Tag::ContextSpecific { constructed: false, number: TagNumber(0) };

impl ParameterSet {
    /// The identifier of this set's keys and signatures. It is this project's own: none is registered for Wave.
    pub fn oid(self) -> ObjectIdentifier {
        let number = 1 + Self::all().take_while(|&set| set != self).count();
        ARC.push_arc(number as u32).expect("an identifier has room for one more arc")
    }

    /// The set with this identifier.
    pub fn from_oid(oid: ObjectIdentifier) -> Option<Self> {
        Self::all().find(|set| set.oid() == oid)
    }
}

fn algorithm_of(set: ParameterSet) -> AlgorithmIdentifierRef<'static> {
    AlgorithmIdentifierRef { oid: set.oid(), parameters: None }
}

fn set_of(algorithm: AlgorithmIdentifierRef<'_>) -> spki::Result<ParameterSet> {
    let oid = algorithm.oid;
    let set = ParameterSet::from_oid(oid).ok_or(spki::Error::OidUnknown { oid })?;
    if algorithm.parameters.is_some() { Err(spki::Error::KeyMalformed) } else { Ok(set) }
}

/// The traits have no error for a lack of memory, which must not pass for a damaged key.
fn trait_error<E: From<der::Error>>(error: Error, malformed: E) -> E {
    if error == Error::Memory { der::Error::from(der::ErrorKind::Failed).into() } else { malformed }
}

/// Borrows the key's bytes. As with [`VerifyingKeyRef::from_bytes`], it is each use that checks them.
impl<'a> TryFrom<SubjectPublicKeyInfoRef<'a>> for VerifyingKeyRef<'a> {
    type Error = spki::Error;

    fn try_from(info: SubjectPublicKeyInfoRef<'a>) -> spki::Result<Self> {
        let set = set_of(info.algorithm)?;
        let bytes = info.subject_public_key.as_bytes().ok_or(spki::Error::KeyMalformed)?;
        Self::from_bytes(set, bytes).map_err(|_| spki::Error::KeyMalformed)
    }
}

/// It brings [`pkcs8::DecodePublicKey`] with it.
impl TryFrom<SubjectPublicKeyInfoRef<'_>> for VerifyingKey {
    type Error = spki::Error;

    fn try_from(info: SubjectPublicKeyInfoRef<'_>) -> spki::Result<Self> {
        let key = VerifyingKeyRef::try_from(info)?;
        Self::from_bytes(key.parameter_set(), key.as_bytes())
            .map_err(|error| trait_error(error, spki::Error::KeyMalformed))
    }
}

impl EncodePublicKey for VerifyingKeyRef<'_> {
    fn to_public_key_der(&self) -> spki::Result<Document> {
        let algorithm = algorithm_of(self.parameter_set());
        let subject_public_key = BitStringRef::from_bytes(self.as_bytes())?;
        SubjectPublicKeyInfoRef { algorithm, subject_public_key }.try_into()
    }
}

impl EncodePublicKey for VerifyingKey {
    fn to_public_key_der(&self) -> spki::Result<Document> {
        let convert = |error| trait_error(error, spki::Error::KeyMalformed);
        let bytes = self.to_bytes().map_err(convert)?;
        VerifyingKeyRef::from_bytes(self.parameter_set(), &bytes).map_err(convert)?.to_public_key_der()
    }
}

/// It brings [`pkcs8::DecodePrivateKey`] with it. The file holds a seed or an expanded key, and a public key in
/// it must be this key's own.
///
/// ```
/// use wave_sign::pkcs8::{DecodePrivateKey, EncodePrivateKey, LineEnding};
/// use wave_sign::{ParameterSet, SigningKey};
///
/// let (key, _) = SigningKey::generate(ParameterSet::WAVE_822_FDH)?;
/// let file = key.to_pkcs8_pem(LineEnding::LF)?;
/// assert_eq!(SigningKey::from_pkcs8_pem(&file)?.as_bytes(), key.as_bytes());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl TryFrom<PrivateKeyInfoRef<'_>> for SigningKey {
    type Error = pkcs8::Error;

    fn try_from(info: PrivateKeyInfoRef<'_>) -> pkcs8::Result<Self> {
        let malformed = pkcs8::Error::KeyMalformed(KeyError::Invalid);
        let convert = |error| trait_error(error, malformed);
        let set = set_of(info.algorithm)?;
        let inner = AnyRef::from_der(info.private_key.as_bytes())?;
        let key = if inner.tag() == SEED_TAG {
            let seed = inner.value().try_into().map_err(|_| malformed)?;
            Self::from_seed_retained(set, seed).map_err(convert)?.0
        } else {
            inner.tag().assert_eq(Tag::OctetString)?;
            Self::from_bytes(set, inner.value()).map_err(convert)?
        };
        if let Some(stated) = info.public_key {
            let computed = key.to_verifying_key().and_then(|public| public.to_bytes()).map_err(convert)?;
            if stated.as_bytes() != Some(&computed) {
                return Err(malformed);
            }
        }
        Ok(key)
    }
}

/// It writes the [seed](SigningKey::seed) if the key has retained one, and otherwise the expanded key.
impl EncodePrivateKey for SigningKey {
    fn to_pkcs8_der(&self) -> pkcs8::Result<SecretDocument> {
        let inner = match self.seed() {
            Some(seed) => AnyRef::new(SEED_TAG, seed)?,
            None => AnyRef::new(Tag::OctetString, self.as_bytes())?,
        };
        // `to_der` allocates once, at the full length, so it leaves no copy behind.
        let inner = Zeroizing::new(inner.to_der()?);
        PrivateKeyInfoRef::new(algorithm_of(self.parameter_set()), OctetStringRef::new(&inner)?).try_into()
    }
}
