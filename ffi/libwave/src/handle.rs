//! Values on the heap that C holds by pointer.

use std::alloc::{Layout, alloc, dealloc};
use wave_ffi::Result;
use wave_sign::Error;

/// Moves a value to the heap. Unlike `Box::new`, it does not abort when memory runs out.
pub fn new<T>(value: T) -> Result<*mut T> {
    const { assert!(size_of::<T>() > 0) };
    // SAFETY: the layout is not empty, and memory that is not NULL fits a `T`.
    unsafe {
        let place = alloc(Layout::new::<T>()).cast::<T>();
        if place.is_null() {
            return Err(Error::Memory.into());
        }
        place.write(value);
        Ok(place)
    }
}

/// Drops, wipes and frees it. The wiping is for its padding, which may hold anything from the stack.
pub unsafe fn free<T>(handle: *mut T) {
    if handle.is_null() {
        return;
    }
    let bytes = handle.cast::<u8>();
    // SAFETY: it came from `new`, with this layout, and the C caller gives it up.
    unsafe {
        handle.drop_in_place();
        (0..size_of::<T>()).for_each(|i| bytes.add(i).write_volatile(0));
        dealloc(bytes, Layout::new::<T>());
    }
}
