//! Key files, through the command's reader and writer.
#![allow(unsafe_code)]

use crate::allocator::with_reserve;
use crate::bytes::{Bytes, new_bytes};
use crate::error::{exception, raise};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};
use wave_keyfile::{Error, Key, KeyFile, MAX_FILE_BYTES};
use wave_sign::pkcs8::EncryptedPrivateKeyInfoRef;
use wave_sign::pkcs8::der::Decode;
use wave_sign::{SigningKey, VerifyingKey};

// Bounds on the sum of the allocations that cannot report a failure. tests/starve.py runs each call on its
// reserve alone.

/// For each byte of a file. The reader tries one decoding after another, and that of quoted-printable grows two
/// buffers by doubling.
const READING_FACTOR: usize = 20;
/// For each byte of a key: its raw form, up to four layers of DER and encryption, and base64.
const WRITING_FACTOR: usize = 8;
/// The scrypt of a new password.
const ENCRYPTING_BYTES: usize = 16 << 20;
/// Messages, short lists, and scrypt's small buffers.
const SPARE_BYTES: usize = 64 << 10;

pub fn read_signing_key(data: &Bound<'_, PyAny>, password: &Bound<'_, PyAny>) -> PyResult<SigningKey> {
    let (py, file, password) = (data.py(), file_of(data)?, password_of(password)?);
    let (file, password) = (&*file, password.as_deref());
    let mut reserve = reading_bytes(file);
    if password.is_some() && file.len() <= MAX_FILE_BYTES {
        reserve += guarded(py, reserve, || Ok(scrypt_bytes(file).unwrap_or(0)))?;
    }
    guarded(py, reserve, || wave_keyfile::read_signing_key(file, password))
}

pub fn read_verifying_key(data: &Bound<'_, PyAny>) -> PyResult<VerifyingKey> {
    let file = &*file_of(data)?;
    guarded(data.py(), reading_bytes(file), || wave_keyfile::read_verifying_key(file))
}

pub fn signing_key_pem<'py>(key: &SigningKey, password: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
    let (py, password) = (password.py(), password_of(password)?);
    let password = password.as_deref();
    let reserve = WRITING_FACTOR * key.as_bytes().len() + password.map_or(0, |_| ENCRYPTING_BYTES);
    new_bytes(py, guarded(py, reserve, || wave_keyfile::signing_key_pem(key, password))?.as_bytes())
}

pub fn verifying_key_pem<'py>(py: Python<'py>, key: &VerifyingKey) -> PyResult<Bound<'py, PyBytes>> {
    let reserve = WRITING_FACTOR * key.parameter_set().public_key_bytes();
    new_bytes(py, guarded(py, reserve, || wave_keyfile::verifying_key_pem(key))?.as_bytes())
}

/// Runs one call of `wave_keyfile` with the GIL released, and wipes what it leaves on the heap and the stack.
fn guarded<T: Send>(
    py: Python<'_>,
    reserve: usize,
    call: impl Send + FnOnce() -> Result<T, Error>,
) -> PyResult<T> {
    /// The inner error is a refusal's message. The machine's failure gets none, since memory may have run out.
    #[inline(never)]
    fn below<T>(call: impl FnOnce() -> Result<T, Error>) -> Result<Result<T, String>, wave_sign::Error> {
        match call() {
            Err(Error::Machine(error)) => Err(error),
            outcome => Ok(outcome.map_err(|refusal| refusal.to_string())),
        }
    }
    let outcome = py.detach(|| {
        // SAFETY: `wave_keyfile` starts no thread, and keeps no memory between calls.
        let outcome = unsafe { with_reserve(reserve + SPARE_BYTES, || below(call)) };
        zeroize::zeroize_stack::<{ 64 << 10 }>();
        outcome
    });
    let outcome = outcome.unwrap_or(Err(wave_sign::Error::Memory)).map_err(|error| exception(py, error))?;
    outcome.map_err(|message| raise::<PyValueError>(py, message))
}

/// A file that is too large is refused before anything is allocated.
fn reading_bytes(file: &[u8]) -> usize {
    if file.len() > MAX_FILE_BYTES { 0 } else { READING_FACTOR * file.len() }
}

/// What scrypt allocates to open this file, 128·r·(N + p + 1), if the file uses it and is within the limits.
fn scrypt_bytes(file: &[u8]) -> Option<usize> {
    let file = KeyFile::parse(file.to_vec()).ok().filter(|file| matches!(file.key(), Ok(Key::Encrypted)))?;
    let info = EncryptedPrivateKeyInfoRef::from_der(file.as_bytes()).ok()?;
    let cost = info.encryption_algorithm.pbes2()?.kdf.scrypt()?;
    Some(128 * cost.block_size as usize * (cost.cost_parameter as usize + cost.parallelization as usize + 1))
}

fn file_of<'a>(data: &'a Bound<'_, PyAny>) -> PyResult<Bytes<'a>> {
    text_or_bytes(data, MAX_FILE_BYTES + 1)
}

fn password_of<'a>(password: &'a Bound<'_, PyAny>) -> PyResult<Option<Bytes<'a>>> {
    (!password.is_none()).then(|| text_or_bytes(password, usize::MAX)).transpose()
}

/// A `str` counts as its UTF-8.
fn text_or_bytes<'a>(object: &'a Bound<'_, PyAny>, limit: usize) -> PyResult<Bytes<'a>> {
    let py = object.py();
    match object.cast::<PyString>().map(|text| text.to_str()) {
        Ok(Ok(text)) => Ok(Bytes::Text(text)),
        Ok(Err(error)) if error.is_instance_of::<PyMemoryError>(py) => Err(error),
        // Python's own error would hold the whole text, which is secret.
        Ok(Err(_)) => Err(raise::<PyValueError>(py, "a str with surrogates has no UTF-8: give its bytes")),
        Err(_) => Bytes::start_of(object, limit),
    }
}
