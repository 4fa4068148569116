//! A prepared secret key.

use crate::bytes::{Bytes, new_bytes};
use crate::error::detached;
use crate::rng::detached_with;
use crate::verifying_key::VerifyingKey;
use crate::{key_file, set};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};
use wave_ffi::operations;

#[pyclass(frozen, module = "wave_sign._native")]
pub struct SigningKey {
    key: wave_sign::SigningKey,
    /// The public key, if it was made with the secret one. Computing it costs another key generation.
    public: Option<wave_sign::VerifyingKey>,
}

impl SigningKey {
    fn of_pair((key, public): (wave_sign::SigningKey, wave_sign::VerifyingKey)) -> Self {
        Self { key, public: Some(public) }
    }
}

#[pymethods]
impl SigningKey {
    #[staticmethod]
    fn generate(set: &Bound<'_, PyAny>, rng: &Bound<'_, PyAny>) -> PyResult<Self> {
        let set = set::named(set)?;
        let pair = detached_with(rng, |rng| match rng {
            Some(mut rng) => wave_sign::SigningKey::generate_with_rng(set, &mut rng),
            None => wave_sign::SigningKey::generate(set),
        });
        pair.map(Self::of_pair)
    }

    #[staticmethod]
    fn from_seed(py: Python<'_>, seed: &Bound<'_, PyAny>, set: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (set, seed) = (set::named(set)?, Bytes::of(seed)?);
        let seed = seed.exactly(py, "a key's seed")?;
        detached(py, || wave_sign::SigningKey::from_seed(set, seed)).map(Self::of_pair)
    }

    #[staticmethod]
    fn from_bytes(py: Python<'_>, data: &Bound<'_, PyAny>, set: &Bound<'_, PyAny>) -> PyResult<Self> {
        let set = set::named(set)?;
        let data = &*set::key(set, "secret", set.secret_key_bytes(), data)?;
        Ok(Self { key: detached(py, || wave_sign::SigningKey::from_bytes(set, data))?, public: None })
    }

    #[staticmethod]
    fn from_pem(data: &Bound<'_, PyAny>, password: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(Self { key: key_file::read_signing_key(data, password)?, public: None })
    }

    fn parameter_set<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyString>> {
        set::name_of(py, self.key.parameter_set())
    }

    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        new_bytes(py, self.key.as_bytes())
    }

    fn to_pem<'py>(&self, password: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
        key_file::signing_key_pem(&self.key, password)
    }

    fn verifying_key(&self, py: Python<'_>) -> PyResult<VerifyingKey> {
        match &self.public {
            Some(public) => Ok(VerifyingKey(public.clone())),
            None => detached(py, || self.key.to_verifying_key()).map(VerifyingKey),
        }
    }

    fn sign<'py>(
        &self,
        message: &Bound<'py, PyAny>,
        context: &Bound<'py, PyAny>,
        rng: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let context = &*set::context(self.key.parameter_set(), context)?;
        let message = &*Bytes::of(message)?;
        let signature = detached_with(rng, |rng| operations::sign(&self.key, message, context, rng))?;
        new_bytes(rng.py(), signature.as_bytes())
    }

    fn sign_digest<'py>(
        &self,
        digest: &Bound<'py, PyAny>,
        rng: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let digest = Bytes::of(digest)?;
        let digest = digest.exactly(rng.py(), "a digest")?;
        let signature = detached_with(rng, |rng| operations::sign_digest(&self.key, digest, rng))?;
        new_bytes(rng.py(), signature.as_bytes())
    }
}
