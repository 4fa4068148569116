//! Reading a key or a password from the environment.

use crate::report::{Failure, Result};
use std::env;
use std::ffi::OsStr;
use std::path::PathBuf;

/// A variable that is set, and not empty.
pub struct Variable {
    /// `$NAME`, which stands in messages where a file's path would.
    pub label: PathBuf,
    pub value: Vec<u8>,
}

impl Variable {
    /// Reads the variable that `option` names.
    pub fn read(option: &str, name: &OsStr) -> Result<Self> {
        // Until it proves to be a name, it is left out of messages: `"$NAME"` would put the secret itself here.
        let Some(value) = env::var_os(name).filter(|_| !name.as_encoded_bytes().contains(&b'=')) else {
            return Err(Failure(format!(
                "{option}: no such variable is set. Export one, and give its name without a $."
            )));
        };
        let label = PathBuf::from(format!("${}", name.display()));
        if value.is_empty() {
            return Err(Failure::of(&label, "is empty. Check that this job is given its value."));
        }
        Ok(Self { label, value: value.into_encoded_bytes() })
    }
}
