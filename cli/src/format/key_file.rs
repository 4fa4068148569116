//! Tells what a key file holds, from its bytes alone.

use super::pem;
use super::problem::{MAX_FILE_BYTES, Problem};
use wave_sign::pkcs8::der::asn1::{AnyRef, OctetStringRef};
use wave_sign::pkcs8::der::{self, Decode, Reader, SliceReader};
use wave_sign::pkcs8::{
    AlgorithmIdentifierRef, EncryptedPrivateKeyInfoRef, PrivateKeyInfoRef, SubjectPublicKeyInfoRef,
};
use wave_sign::{CompactKeyRef, ParameterSet, SigningKey, VerifyingKeyRef};

/// Enough of a file's start to tell its encoding.
pub const START_BYTES: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    Pem,
    Der,
    Compact,
}

impl Encoding {
    fn of(start: &[u8]) -> Self {
        // DER's SEQUENCE is the character 0, but no text goes on with the tag of an INTEGER or an identifier.
        if start.starts_with(b"0") && start.iter().any(|byte| [2, 6].contains(byte)) {
            Self::Der
        } else if start.starts_with(b"Wave compact") {
            Self::Compact
        } else {
            Self::Pem
        }
    }
}

/// Takes a key file in pieces, so that UTF-16 costs no more memory than plain text.
pub struct Collector {
    encoding: Encoding,
    bytes: Vec<u8>,
    file_bytes: u64,
}

impl Collector {
    /// Begins with the first [`START_BYTES`] of a file, and its length if that is known.
    pub fn new(start: &[u8], length: Option<u64>) -> Result<Self, Problem> {
        let length = length.unwrap_or(0);
        if length > MAX_FILE_BYTES {
            return Err(Problem::TooLarge);
        }
        let encoding = Encoding::of(start);
        let is_wide = encoding == Encoding::Pem && start.contains(&0);
        let capacity = if is_wide { length / 2 } else { length };
        let mut collector = Self { encoding, bytes: Vec::with_capacity(capacity as usize), file_bytes: 0 };
        collector.push(start)?;
        Ok(collector)
    }

    pub fn push(&mut self, piece: &[u8]) -> Result<(), Problem> {
        self.file_bytes += piece.len() as u64;
        if self.file_bytes > MAX_FILE_BYTES {
            return Err(Problem::TooLarge);
        }
        match self.encoding {
            Encoding::Pem => pem::extend_visible(&mut self.bytes, piece),
            Encoding::Der | Encoding::Compact => self.bytes.extend_from_slice(piece),
        }
        Ok(())
    }

    pub fn file_bytes(&self) -> usize {
        self.file_bytes as usize
    }

    pub fn finish(self) -> Result<KeyFile, Problem> {
        let size = self.file_bytes();
        let is_raw = |set: ParameterSet| [set.public_key_bytes(), set.secret_key_bytes()].contains(&size);
        let bytes = match self.encoding {
            Encoding::Der | Encoding::Compact => self.bytes,
            Encoding::Pem => pem::decode(&self.bytes).map_err(|problem| match problem {
                Problem::NotAKey if size == 0 => Problem::Empty,
                Problem::NotAKey if ParameterSet::all().any(is_raw) => Problem::Raw,
                problem => problem,
            })?,
        };
        Ok(KeyFile { encoding: self.encoding, bytes })
    }
}

pub struct KeyFile {
    pub encoding: Encoding,
    /// DER, or a compact key.
    bytes: Vec<u8>,
}

pub enum Key<'a> {
    /// Only its length has been checked.
    Public(VerifyingKeyRef<'a>),
    Secret(PrivateKeyInfoRef<'a>),
    Encrypted(EncryptedPrivateKeyInfoRef<'a>),
    Compact(CompactKeyRef<'a>),
}

impl KeyFile {
    pub fn key(&self) -> Result<Key<'_>, Problem> {
        let bytes = &self.bytes[..];
        if self.encoding == Encoding::Compact {
            let key = ParameterSet::all().find_map(|set| CompactKeyRef::from_bytes(set, bytes).ok());
            return key.map(Key::Compact).ok_or(Problem::Damaged);
        }
        if let Ok(info) = SubjectPublicKeyInfoRef::from_der(bytes) {
            check_algorithm(info.algorithm)?;
            return info.try_into().map(Key::Public).map_err(|_| Problem::Damaged);
        }
        if let Ok(info) = PrivateKeyInfoRef::from_der(bytes) {
            check_algorithm(info.algorithm)?;
            return Ok(Key::Secret(info));
        }
        EncryptedPrivateKeyInfoRef::from_der(bytes).map(Key::Encrypted).map_err(|_| diagnose(bytes))
    }
}

pub fn signing_key(info: PrivateKeyInfoRef<'_>) -> Result<SigningKey, Problem> {
    check_algorithm(info.algorithm)?;
    info.try_into().map_err(|_| Problem::Damaged)
}

fn check_algorithm(algorithm: AlgorithmIdentifierRef<'_>) -> Result<(), Problem> {
    ParameterSet::from_oid(algorithm.oid).map(drop).ok_or_else(|| Problem::foreign_algorithm(algorithm.oid))
}

/// Why DER is none of the three kinds of key.
fn diagnose(bytes: &[u8]) -> Problem {
    let is_encrypted = |outer: AnyRef<'_>| {
        let mut fields = SliceReader::new(outer.value())?;
        fields.decode::<AlgorithmIdentifierRef<'_>>()?;
        fields.decode::<&OctetStringRef>().map(drop)
    };
    match AnyRef::from_der(bytes) {
        Err(error) if matches!(error.kind(), der::ErrorKind::Incomplete { .. }) => Problem::Cut,
        Err(_) => Problem::Damaged,
        Ok(outer) if is_encrypted(outer).is_ok() => Problem::UnknownEncryption,
        // It is sound DER of something else, such as a certificate or an RSA key in its old form.
        Ok(_) => Problem::Foreign("DER of another kind".into()),
    }
}
