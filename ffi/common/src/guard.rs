//! Nothing may unwind through a call: no panic out to C, and no cancellation in from it.

use crate::failure::Result;

/// Runs a C function's body. No panic is known, but one would be reported as an internal error.
#[cfg(feature = "std")]
pub fn guarded<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    #[cfg(all(unix, not(target_os = "android")))]
    let _until_the_end = cancellation::Deferred::new();
    let body = core::panic::AssertUnwindSafe(body);
    std::panic::catch_unwind(body).unwrap_or(Err(wave_sign::Error::Internal.into()))
}

/// Without the standard library nothing unwinds: a panic never returns.
#[cfg(not(feature = "std"))]
pub fn guarded<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    body()
}

/// `pthread_cancel` unwinds from the next call that may block, such as a `read` in the caller's generator.
/// That would abort the process, or skip the wiping.
#[cfg(all(feature = "std", unix, not(target_os = "android")))]
mod cancellation {
    use core::ffi::c_int;

    const PTHREAD_CANCEL_DISABLE: c_int = if cfg!(target_vendor = "apple") { 0 } else { 1 };

    unsafe extern "C" {
        /// It is no cancellation point itself, so a pending request waits for the caller's next one.
        safe fn pthread_setcancelstate(state: c_int, before: &mut c_int) -> c_int;
    }

    /// Holds cancellation off until it is dropped.
    pub struct Deferred {
        before: c_int,
    }

    impl Deferred {
        pub fn new() -> Self {
            let mut before = 0;
            pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &mut before);
            Self { before }
        }
    }

    impl Drop for Deferred {
        fn drop(&mut self) {
            pthread_setcancelstate(self.before, &mut 0);
        }
    }
}
