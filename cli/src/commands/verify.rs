use super::shared::{
    MISMATCH, check_one_file, hasher, hint_path, read_hint, read_signature, signature_path,
    without_companions,
};
use crate::arguments::Verify;
use crate::format::key_file::Key;
use crate::format::signature_file::{hint_flaw, signature_flaw};
use crate::keys::NamedKey;
use crate::report::{Name, Result, Status};
use crate::{input, output};
use std::path::{Path, PathBuf};
use wave_sign::{CompactKeyRef, Error, Hasher, ParameterSet, Signature, VerifyingKey, VerifyingKeyRef};

pub fn run(arguments: &Verify) -> Result<Status> {
    let sig = arguments.sig.as_deref();
    check_one_file("--sig", sig, &arguments.files)?;
    input::check_read_once(arguments.files.iter().map(PathBuf::as_path).chain([&*arguments.key]).chain(sig))?;

    let files = without_companions(&arguments.files);
    let key_file = NamedKey::read(&arguments.key)?;
    let verifier = Verifier::new(&key_file, files.len())?;
    let hasher = hasher(verifier.parameter_set(), &arguments.context)?;

    let mut worst = Status::Success;
    for file in files {
        let (status, verdict) = match verifier.verify(file, sig, hasher.clone()) {
            Ok(Verdict::Good) => (Status::Success, "OK".into()),
            Ok(Verdict::Bad(cause)) => (Status::BadSignature, format!("FAILED: {cause}")),
            Ok(Verdict::Unusable(error)) => return Err(key_file.explain(error)),
            Err(failure) => (failure.report(), "FAILED: it could not be checked".into()),
        };
        output::print(format!("{}: {verdict}\n", Name(file)))?;
        worst = worst.max(status);
    }
    Ok(worst)
}

enum Verdict {
    Good,
    /// With the cause.
    Bad(String),
    /// The key can verify no file at all.
    Unusable(Error),
}

enum Verifier<'a> {
    InPlace(VerifyingKeyRef<'a>),
    Prepared(VerifyingKey),
    Compact(CompactKeyRef<'a>),
}

impl<'a> Verifier<'a> {
    fn new(key_file: &'a NamedKey<'_>, files: usize) -> Result<Self> {
        if let Key::Compact(key) = key_file.key()? {
            key_file.check_set(key.parameter_set())?;
            return Ok(Self::Compact(key));
        }
        let key = key_file.public()?;
        let set = key.parameter_set();
        if files < crate::preparing::PREPARE_FROM {
            return Ok(Self::InPlace(key));
        }
        let prepared =
            VerifyingKey::from_bytes(set, key.as_bytes()).map_err(|error| key_file.explain(error))?;
        Ok(Self::Prepared(prepared))
    }

    fn parameter_set(&self) -> ParameterSet {
        match self {
            Self::InPlace(key) => key.parameter_set(),
            Self::Prepared(key) => key.parameter_set(),
            Self::Compact(key) => key.parameter_set(),
        }
    }

    /// The library's verdict, unless a file cannot be read. The small files come first, so as to fail early.
    fn verify(&self, file: &Path, sig: Option<&Path>, hasher: Hasher) -> Result<Verdict> {
        input::check(file)?;
        let bytes = read_signature(&signature_path(file, sig)?)?;
        let hint = if let Self::Compact(_) = self { read_hint(&hint_path(file)?)? } else { Vec::new() };
        let digest = input::digest(file, hasher)?;
        let outcome = Signature::from_bytes(&bytes).and_then(|signature| match self {
            Self::InPlace(key) => key.verify_digest(&digest, &signature),
            Self::Prepared(key) => key.verify_digest(&digest, &signature),
            Self::Compact(key) => key.verify_digest(&digest, &bytes, &hint),
        });
        Ok(match outcome {
            Ok(()) => Verdict::Good,
            Err(Error::Signature) => Verdict::Bad(self.cause(&bytes, &hint)),
            Err(error) => Verdict::Unusable(error),
        })
    }

    fn cause(&self, signature: &[u8], hint: &[u8]) -> String {
        let set = self.parameter_set();
        signature_flaw(signature, set).unwrap_or_else(|| match self {
            Self::Compact(_) => hint_flaw(hint, set)
                .unwrap_or_else(|| "the signature and hint do not match this file, key and context".into()),
            _ => MISMATCH.into(),
        })
    }
}
