//! C's pointers, checked.

use crate::failure::{Failure, Result};
use crate::guard::guarded;
use core::ptr::{self, NonNull};
use wave_sign::Error;

/// `len` bytes of input. NULL with length 0 is empty.
///
/// # Safety
/// Unless it is NULL or the length is impossible, `data` must point to `len` bytes, which must not
/// change while the result is in use.
pub unsafe fn input<'a>(data: *const u8, len: usize) -> Result<&'a [u8]> {
    // SAFETY: the caller vouches for the bytes, and a slice can have this length at this address.
    Ok(unsafe { core::slice::from_raw_parts(region(data.cast_mut(), len)?.as_ptr(), len) })
}

/// The start of `len` bytes, if a slice can have that address and length. Any address will do for none.
pub fn region(data: *mut u8, len: usize) -> Result<NonNull<u8>> {
    if len == 0 {
        return Ok(NonNull::dangling());
    }
    let data = non_null(data)?;
    let possible = len <= isize::MAX as usize && data.addr().checked_add(len).is_some();
    if possible { Ok(data) } else { Err(Error::Length.into()) }
}

/// Whether two regions of memory have a byte in common.
pub fn overlap(a: *const [u8], b: *const [u8]) -> bool {
    a.addr().max(b.addr()) < (a.addr() + a.len()).min(b.addr() + b.len())
}

/// An input that must have the length `expected`.
///
/// # Safety
/// As [`input`], if the length is right.
pub unsafe fn key<'a>(data: *const u8, len: usize, expected: usize) -> Result<&'a [u8]> {
    // SAFETY: passed on to the caller.
    unsafe { input(exact(data.cast_mut(), len, expected)?.as_ptr(), len) }
}

/// An input of a fixed length.
///
/// # Safety
/// As [`object`].
pub unsafe fn array<'a, const N: usize>(data: *const u8) -> Result<&'a [u8; N]> {
    // SAFETY: passed on to the caller.
    unsafe { object(data.cast()) }
}

/// A buffer that must have the length `expected`.
pub fn exact(data: *mut u8, len: usize, expected: usize) -> Result<NonNull<u8>> {
    let data = region(data, len)?;
    if len == expected { Ok(data) } else { Err(Error::Length.into()) }
}

pub fn non_null<T>(pointer: *mut T) -> Result<NonNull<T>> {
    NonNull::new(pointer).ok_or(Failure::Null)
}

/// # Safety
/// `pointer` must be NULL, or point to a `T` that does not change during `'a`.
pub unsafe fn object<'a, T>(pointer: *const T) -> Result<&'a T> {
    // SAFETY: passed on to the caller.
    unsafe { pointer.as_ref() }.ok_or(Failure::Null)
}

/// Copies a result out of the library's own memory.
///
/// # Safety
/// `out` must have room for `bytes`, and no slice of that room may be used again.
pub unsafe fn output(out: NonNull<u8>, bytes: &[u8]) {
    // SAFETY: the caller vouches for the room, which the library's own memory cannot overlap.
    unsafe { ptr::copy_nonoverlapping(bytes.as_ptr(), out.as_ptr(), bytes.len()) }
}

/// Runs `body`, and then stores what it returns in `out`, or `empty` if it fails.
///
/// # Safety
/// `out` must be NULL, or have room for a `T` at any alignment.
pub unsafe fn reporting<T: Copy>(out: *mut T, empty: T, body: impl FnOnce() -> Result<T>) -> Result<()> {
    let out = non_null(out)?;
    let result = guarded(body);
    // SAFETY: the caller vouches for the room, and `body` has finished with every input.
    unsafe { out.write_unaligned(result.unwrap_or(empty)) };
    result.map(drop)
}
