//! `Box` and `Arc`, but for the abort when memory runs out. Stable Rust has no such form of either.
#![allow(unsafe_code)]

use crate::error::{Error, Result};
use alloc::alloc::{Layout, alloc};
use alloc::boxed::Box;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ops::Deref;
use core::ptr::NonNull;
use owners::Owners;
use zeroize::Zeroize;

pub fn try_box<T>(value: T) -> Result<Box<T>> {
    const { assert!(size_of::<T>() > 0) };
    // SAFETY: the layout is not empty. Memory that is not NULL fits a `T`, and is as `Box` allocates it.
    unsafe {
        let place = NonNull::new(alloc(Layout::new::<T>()).cast::<T>()).ok_or(Error::Memory)?;
        place.write(value);
        Ok(Box::from_raw(place.as_ptr()))
    }
}

/// A value that its clones share. Like all the library's memory, it is wiped when it is freed.
pub struct Shared<T>(NonNull<Counted<T>>, PhantomData<Counted<T>>);

struct Counted<T> {
    owners: Owners,
    value: T,
}

// SAFETY: as for `Arc`: other threads get only `&T`, and whichever is last drops the `T`.
#[cfg(target_has_atomic = "ptr")]
unsafe impl<T: Send + Sync> Send for Shared<T> {}
// SAFETY: likewise.
#[cfg(target_has_atomic = "ptr")]
unsafe impl<T: Send + Sync> Sync for Shared<T> {}

#[cfg(target_has_atomic = "ptr")]
mod owners {
    use core::sync::atomic::{AtomicUsize, Ordering, fence};

    pub struct Owners(AtomicUsize);

    impl Owners {
        pub fn one() -> Self {
            Self(AtomicUsize::new(1))
        }

        /// False if the count is full.
        pub fn add(&self) -> bool {
            self.0.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |n| n.checked_add(1)).is_ok()
        }

        /// True if that was the last.
        pub fn remove(&self) -> bool {
            // Release and Acquire order every other owner's reads before the drop.
            let was_last = self.0.fetch_sub(1, Ordering::Release) == 1;
            if was_last {
                fence(Ordering::Acquire);
            }
            was_last
        }
    }
}

/// A processor with no compare-and-swap, such as a Cortex-M0, has a plain count. There a [`Shared`] is like an
/// `Rc`, and neither `Send` nor `Sync`.
#[cfg(not(target_has_atomic = "ptr"))]
mod owners {
    use core::cell::Cell;

    pub struct Owners(Cell<usize>);

    impl Owners {
        pub fn one() -> Self {
            Self(Cell::new(1))
        }

        pub fn add(&self) -> bool {
            self.0.get().checked_add(1).map(|n| self.0.set(n)).is_some()
        }

        pub fn remove(&self) -> bool {
            self.0.set(self.0.get() - 1);
            self.0.get() == 0
        }
    }
}

impl<T> Shared<T> {
    pub fn new(value: T) -> Result<Self> {
        let counted = try_box(Counted { owners: Owners::one(), value })?;
        Ok(Self(NonNull::from(Box::leak(counted)), PhantomData))
    }

    fn counted(&self) -> &Counted<T> {
        // SAFETY: `self` is an owner, so the memory is live, and nothing borrows it mutably.
        unsafe { self.0.as_ref() }
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.counted().value
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        // Only clones that are forgotten could fill the count. It must never wrap round.
        assert!(self.counted().owners.add(), "too many clones");
        Self(self.0, PhantomData)
    }
}

impl<T> Drop for Shared<T> {
    fn drop(&mut self) {
        if self.counted().owners.remove() {
            // SAFETY: this was the last owner. The pointer came from a box of the same layout, and the
            // value is dropped once, since a `MaybeUninit` does not drop it again.
            unsafe {
                let mut memory = Box::from_raw(self.0.cast::<MaybeUninit<Counted<T>>>().as_ptr());
                memory.assume_init_drop();
                (*memory).zeroize();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::Arc;

    #[test]
    fn the_last_clone_drops_the_value() {
        let witness = Arc::new(());
        let shared = Shared::new(witness.clone()).unwrap();
        std::thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| (0..1000).for_each(|_| assert_eq!(Arc::strong_count(&shared.clone()), 2)));
            }
        });
        let last = shared.clone();
        drop(shared);
        assert_eq!(Arc::strong_count(&witness), 2);
        drop(last);
        assert_eq!(Arc::strong_count(&witness), 1);
    }
}
