use super::shared::{hex, unencodable, with_ending};
use crate::arguments::Keygen;
use crate::format::encryption;
use crate::format::key_file::Secret;
use crate::keys;
use crate::output::{self, Content, Guard};
use crate::password::Source;
use crate::paths::is_dash;
use crate::report::{Failure, Name, Result, Status, remark};
use std::path::{self, Path};
use wave_sign::pkcs8::der::pem::PemLabel;
use wave_sign::pkcs8::{EncodePrivateKey, EncodePublicKey, EncryptedPrivateKeyInfoRef, LineEnding};
use wave_sign::{Error, ParameterSet, SigningKey, VerifyingKeyRef};
use zeroize::Zeroizing;

pub fn run(arguments: &Keygen) -> Result<Status> {
    let set = parse_set(&arguments.set)?;
    check_name(&arguments.name)?;
    let password_file = arguments.password.file.as_deref();
    let guard = Guard::new(password_file, arguments.replace.force);
    let secret_file = guard.file(with_ending(&arguments.name, ".key"), Content::Secret(Secret::Signing))?;
    let public_file = guard.file(with_ending(&arguments.name, ".pub"), Content::Text)?;
    let password =
        (!arguments.no_password).then(|| Source::new(password_file).choose(&secret_file.path)).transpose()?;

    remark(format_args!("Making a {set} key pair..."));
    let (secret, public) = generate(set, arguments.seed_only)?;
    let secret_pem = secret_pem(&secret, password)?;
    let public = VerifyingKeyRef::from_bytes(set, &public)?;
    let public_pem = public.to_public_key_pem(LineEnding::LF).map_err(unencodable)?;
    let fingerprint = public.fingerprint()?;

    output::write_both((&public_file, public_pem.as_bytes()), (&secret_file, secret_pem.as_bytes()))?;
    output::print(format!(
        "secret key:  {}\npublic key:  {}\nfingerprint: {}\n",
        Name(&secret_file.path),
        Name(&public_file.path),
        hex(&fingerprint)
    ))?;
    Ok(Status::Success)
}

/// A secret key, and the bytes of its public key.
fn generate(set: ParameterSet, retains_seed: bool) -> Result<(SigningKey, Vec<u8>)> {
    let (secret, public) = if retains_seed {
        SigningKey::from_seed_retained(set, &Zeroizing::new(random()?))?
    } else {
        SigningKey::generate(set)?
    };
    Ok((secret, public.to_bytes()?))
}

fn parse_set(name: &str) -> Result<ParameterSet> {
    let Some(set) = ParameterSet::from_name(name) else {
        let sets: Vec<_> = ParameterSet::all().flat_map(keys::check_set).map(ParameterSet::name).collect();
        let name = Name(Path::new(name));
        return Err(Failure(format!("no set is named \"{name}\". Choose one of {}.", sets.join(", "))));
    };
    keys::check_set(set).map_err(Failure)
}

/// Refuses a name that would give the hidden files `.key` and `.pub`, or that asks for a secret to be printed.
fn check_name(name: &Path) -> Result<()> {
    if is_dash(name) {
        return Err(Failure("a secret key is never printed. Give a name for the two files.".into()));
    }
    if matches!(name.to_string_lossy().rsplit(path::is_separator).next(), Some("" | "." | "..")) {
        return Err(Failure::of(name, "is a folder. Add a name for the two files."));
    }
    Ok(())
}

fn secret_pem(key: &SigningKey, password: Option<Vec<u8>>) -> Result<Zeroizing<String>> {
    let Some(password) = password else {
        return key.to_pkcs8_pem(LineEnding::LF).map_err(unencodable);
    };
    let plain = key.to_pkcs8_der().map_err(unencodable)?;
    let encrypted = encryption::encrypt(&plain, &password, random()?, random()?).map_err(unencodable)?;
    encrypted.to_pem(EncryptedPrivateKeyInfoRef::PEM_LABEL, LineEnding::LF).map_err(unencodable)
}

fn random<const BYTES: usize>() -> Result<[u8; BYTES]> {
    let mut bytes = [0; BYTES];
    getrandom::fill(&mut bytes).map_err(|_| Error::Rng)?;
    Ok(bytes)
}
