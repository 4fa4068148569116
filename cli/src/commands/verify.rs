use super::shared::{check_one_file, hasher, hint_path, read_hint, read_signature, signature_path};
use crate::arguments::Verify;
use crate::format::key_file::Key;
use crate::keys::NamedKey;
use crate::report::{Name, Result, Status};
use crate::{input, output};
use std::path::{Path, PathBuf};
use wave_sign::{CompactKeyRef, Error, Hasher, ParameterSet, Signature, VerifyingKey, VerifyingKeyRef};

/// From this many files on, preparing the key saves more time than it takes.
const FILES_TO_PREPARE: usize = 8;

pub fn run(arguments: &Verify) -> Result<Status> {
    let sig = arguments.sig.as_deref();
    check_one_file("--sig", sig, &arguments.files)?;
    input::check_one_stdin(arguments.files.iter().map(PathBuf::as_path).chain([&*arguments.key]).chain(sig))?;

    let key_file = NamedKey::read(&arguments.key)?;
    let (set, verifier) = Verifier::new(&key_file, arguments.files.len())?;
    let hasher = hasher(set, &arguments.context)?;

    let mut worst = Status::Success;
    for file in &arguments.files {
        let (status, verdict) = match verifier.verify(file, sig, hasher.clone()) {
            Ok(Ok(())) => (Status::Success, "OK"),
            Ok(Err(Error::Signature)) => (Status::BadSignature, verifier.refusal()),
            Ok(Err(error)) => return Err(key_file.explain(error)),
            Err(failure) => (failure.report(), "FAILED: it could not be checked"),
        };
        output::print(format!("{}: {verdict}\n", Name(file)))?;
        worst = worst.max(status);
    }
    Ok(worst)
}

enum Verifier<'a> {
    InPlace(VerifyingKeyRef<'a>),
    Prepared(VerifyingKey),
    Compact(CompactKeyRef<'a>),
}

impl<'a> Verifier<'a> {
    fn new(key_file: &'a NamedKey<'_>, files: usize) -> Result<(ParameterSet, Self)> {
        if let Key::Compact(key) = key_file.key()? {
            key_file.check_set(key.parameter_set())?;
            return Ok((key.parameter_set(), Self::Compact(key)));
        }
        let key = key_file.public()?;
        let set = key.parameter_set();
        if files < FILES_TO_PREPARE {
            return Ok((set, Self::InPlace(key)));
        }
        let prepared =
            VerifyingKey::from_bytes(set, key.as_bytes()).map_err(|error| key_file.explain(error))?;
        Ok((set, Self::Prepared(prepared)))
    }

    /// The library's verdict, unless a file cannot be read. The small files come first, so as to fail early.
    fn verify(
        &self,
        file: &Path,
        sig: Option<&Path>,
        hasher: Hasher,
    ) -> Result<std::result::Result<(), Error>> {
        input::check(file)?;
        let bytes = read_signature(&signature_path(file, sig)?)?;
        let hint = if let Self::Compact(_) = self { read_hint(&hint_path(file)?)? } else { Vec::new() };
        let digest = input::digest(file, hasher)?;
        Ok(Signature::from_bytes(&bytes).and_then(|signature| match self {
            Self::InPlace(key) => key.verify_digest(&digest, &signature),
            Self::Prepared(key) => key.verify_digest(&digest, &signature),
            Self::Compact(key) => key.verify_digest(&digest, &bytes, &hint),
        }))
    }

    fn refusal(&self) -> &'static str {
        match self {
            Self::Compact(_) => "FAILED: the signature and hint do not match this file, key and context",
            _ => "FAILED: the signature does not match this file, key and context",
        }
    }
}
