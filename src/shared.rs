//! `Box` and `Arc`, but for the abort when memory runs out. Stable Rust has no such form of either.
#![allow(unsafe_code)]

use crate::error::{Error, Result};
use alloc::alloc::{Layout, alloc};
use alloc::boxed::Box;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ops::Deref;
use core::ptr::NonNull;
use core::sync::atomic::{AtomicUsize, Ordering, fence};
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
    owners: AtomicUsize,
    value: T,
}

// SAFETY: as for `Arc`: other threads get only `&T`, and whichever is last drops the `T`.
unsafe impl<T: Send + Sync> Send for Shared<T> {}
// SAFETY: likewise.
unsafe impl<T: Send + Sync> Sync for Shared<T> {}

impl<T> Shared<T> {
    pub fn new(value: T) -> Result<Self> {
        let counted = try_box(Counted { owners: AtomicUsize::new(1), value })?;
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
        let counted =
            self.counted().owners.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |n| n.checked_add(1));
        assert!(counted.is_ok(), "too many clones");
        Self(self.0, PhantomData)
    }
}

impl<T> Drop for Shared<T> {
    fn drop(&mut self) {
        // Release and Acquire order every other owner's reads before the drop.
        if self.counted().owners.fetch_sub(1, Ordering::Release) == 1 {
            fence(Ordering::Acquire);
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
