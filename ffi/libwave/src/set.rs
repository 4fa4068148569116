//! Parameter sets.

use core::ffi::{CStr, c_char, c_uint};
use core::ptr;
use wave_ffi::Result;
use wave_ffi::engine::params::Params;
use wave_ffi::engine::scheme::{SETS, Set};
use wave_ffi::pointer::object;

/// A parameter set. It is static, and never freed.
pub struct wave_set(&'static Set);

static HANDLES: [wave_set; SETS.len()] = {
    let (mut handles, mut i) = ([const { wave_set(SETS[0]) }; SETS.len()], 0);
    while i < SETS.len() {
        handles[i] = wave_set(SETS[i]);
        i += 1;
    }
    handles
};

pub unsafe fn resolve(set: *const wave_set) -> Result<&'static Set> {
    // SAFETY: a handle that is not NULL points into `HANDLES`.
    Ok(unsafe { object(set) }?.0)
}

/// Zero or NULL for a NULL set.
unsafe fn property<T: Default>(set: *const wave_set, get: impl FnOnce(&Params) -> T) -> T {
    // SAFETY: passed on to the caller.
    unsafe { resolve(set) }.map(|set| get(&set.params)).unwrap_or_default()
}

/// The set with this name or CRYPTO_ALGNAME, ignoring case, '-' and '_'. NULL if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_set_by_name(name: *const c_char) -> *const wave_set {
    // SAFETY: a name that is not NULL is a C string.
    let name = (!name.is_null()).then(|| unsafe { CStr::from_ptr(name) });
    name.and_then(|name| Set::index_of(name.to_bytes())).map_or(ptr::null(), |index| wave_set_by_index(index))
}

/// The sets in a fixed order, from 0. NULL past the last.
#[unsafe(no_mangle)]
pub extern "C" fn wave_set_by_index(index: usize) -> *const wave_set {
    HANDLES.get(index).map_or(ptr::null(), ptr::from_ref)
}

/// Such as "wave1249". This and the functions below give NULL or 0 for a NULL set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_set_name(set: *const wave_set) -> *const c_char {
    // SAFETY: the C caller vouches for the handle.
    unsafe { property(set, |params| params.name.as_ptr()) }
}

/// The set's CRYPTO_ALGNAME, such as "WAVE-1217".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_set_algname(set: *const wave_set) -> *const c_char {
    // SAFETY: the C caller vouches for the handle.
    unsafe { property(set, |params| params.algorithm.as_ptr()) }
}

/// The length of a public key.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_public_key_bytes(set: *const wave_set) -> usize {
    // SAFETY: the C caller vouches for the handle.
    unsafe { property(set, Params::public_key_bytes) }
}

/// The length of a secret key.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_secret_key_bytes(set: *const wave_set) -> usize {
    // SAFETY: the C caller vouches for the handle.
    unsafe { property(set, Params::secret_key_bytes) }
}

/// The most bytes that a signature takes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_signature_bytes(set: *const wave_set) -> usize {
    // SAFETY: the C caller vouches for the handle.
    unsafe { property(set, Params::signature_bytes) }
}

/// The most bytes that a context string may have: 0 in round-1 sets, else 255.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_context_bytes(set: *const wave_set) -> usize {
    // SAFETY: the C caller vouches for the handle.
    unsafe { property(set, Params::context_bytes) }
}

/// 1, 3 or 5. It is 0 for wavepaper, which is for study only: known attacks cost far less than 2^128.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_nist_level(set: *const wave_set) -> c_uint {
    // SAFETY: the C caller vouches for the handle.
    unsafe { property(set, |params| params.level.into()) }
}
