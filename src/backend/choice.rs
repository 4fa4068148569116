//! Which back end runs: the only state that the library keeps between calls.

use super::native::Native;
use super::simd::Simd;

#[derive(Clone, Copy)]
pub enum Backend {
    Portable,
    Native(Native),
}

impl Backend {
    #[inline]
    pub fn current() -> Self {
        match Native::detect() {
            Some(native) if !portable_is_forced() => Self::Native(native),
            _ => Self::Portable,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Native(_) => Native::NAME,
        }
    }
}

/// Evaluates `$body` with `$simd` bound to the back end in use. The body may become a closure, so it must
/// not use `return` or `?`.
macro_rules! dispatch {
    ($simd:ident => $body:expr) => {
        match $crate::backend::choice::Backend::current() {
            $crate::backend::choice::Backend::Portable => {
                let $simd = $crate::backend::portable::Portable;
                $body
            }
            $crate::backend::choice::Backend::Native($simd) => $crate::backend::native::run!($simd, $body),
        }
    };
}
pub(crate) use dispatch;

/// [`Simd::SHUFFLES`] of the back end in use.
pub fn has_shuffles() -> bool {
    fn of<S: Simd>(_: S) -> bool {
        S::SHUFFLES
    }
    dispatch!(simd => of(simd))
}

#[inline]
fn portable_is_forced() -> bool {
    use core::sync::atomic::{AtomicU8, Ordering::Relaxed};
    const UNKNOWN: u8 = 2;
    // No lock, which a fork could leave held: threads that race store the same answer.
    static FORCED: AtomicU8 = AtomicU8::new(UNKNOWN);

    #[cfg(test)]
    if TEST_PORTABLE.get() {
        return true;
    }
    if FORCED.load(Relaxed) == UNKNOWN {
        FORCED.store(crate::os::wants_portable_backend().into(), Relaxed);
    }
    FORCED.load(Relaxed) == 1
}

#[cfg(test)]
thread_local!(static TEST_PORTABLE: core::cell::Cell<bool> = const { core::cell::Cell::new(false) });

/// Runs `test` on the portable back end, then on the best one.
#[cfg(test)]
pub fn on_each_backend<T>(mut test: impl FnMut() -> T) -> [T; 2] {
    [true, false].map(|portable| {
        TEST_PORTABLE.set(portable);
        test()
    })
}
