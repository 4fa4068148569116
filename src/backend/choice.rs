//! Which back end runs: the only state that the library keeps between calls.

#[cfg(target_arch = "x86_64")]
use super::avx2::Avx2;

#[derive(Clone, Copy)]
pub enum Backend {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
}

impl Backend {
    #[inline]
    pub fn current() -> Self {
        #[cfg(target_arch = "x86_64")]
        if !portable_is_forced()
            && let Some(avx2) = Avx2::detect()
        {
            return Self::Avx2(avx2);
        }
        Self::Portable
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
        }
    }
}

#[cfg(target_arch = "x86_64")]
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
