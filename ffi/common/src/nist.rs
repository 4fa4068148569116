//! The generator of the NIST drop-ins: the program's `randombytes` if it has one.

use crate::engine::error::Result;
use crate::engine::random::{Generator, Source};
use core::ffi::c_ulonglong;

/// Some return an `int` and some nothing, so the result is never read.
pub type RandomBytes = unsafe extern "C" fn(*mut u8, c_ulonglong);

struct Caller(RandomBytes);

impl Generator for Caller {
    fn fill(&mut self, out: &mut [u8]) -> Result<()> {
        // SAFETY: `with_source`'s caller vouches that the function fills the bytes it is given.
        unsafe { self.0(out.as_mut_ptr(), out.len() as c_ulonglong) };
        Ok(())
    }
}

/// Calls `body` with `randombytes` as its source, or with the operating system if there is none.
///
/// # Safety
/// `randombytes` must write to the bytes that it is given, and to nothing else that is borrowed.
pub unsafe fn with_source<T>(randombytes: Option<RandomBytes>, body: impl FnOnce(Source<'_>) -> T) -> T {
    body(randombytes.map(Caller).as_mut().map(|caller| caller as &mut dyn Generator))
}
