//! A signature that other bytes follow.

use crate::set::{resolve, wave_set};
use crate::status::status;
use core::ffi::c_int;
use wave_ffi::pointer::{input, reporting};

/// Sets *sig_len to the length of the well-formed signature that bytes starts with, whatever follows it, or gives
/// WAVE_ERR_SIGNATURE. It is for a signature in a slot of fixed size, since the verifiers refuse trailing bytes.
/// It needs no key and no heap, and verifies nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_signature_length(
    set: *const wave_set,
    sig_len: *mut usize,
    bytes: *const u8,
    bytes_len: usize,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments, and the bytes are read before the length is written.
    status(unsafe { reporting(sig_len, 0, || Ok(resolve(set)?.signature_length(input(bytes, bytes_len)?)?)) })
}
