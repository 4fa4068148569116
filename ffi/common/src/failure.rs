//! Why a C function failed.

use wave_sign::Error;

#[derive(Clone, Copy)]
pub enum Failure {
    Null,
    Room,
    Engine(Error),
}

pub type Result<T> = core::result::Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Engine(error)
    }
}
