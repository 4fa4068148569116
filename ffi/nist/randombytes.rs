//! Finds the program's `randombytes`, under any of the names that harnesses give it.

use core::ffi::{CStr, c_char, c_int, c_uint, c_ulong, c_ulonglong};
use wave_ffi::Result;
use wave_ffi::operations::Callback;
use wave_sign::Error;

#[cfg(not(all(unix, not(target_vendor = "apple"))))]
compile_error!("the NIST drop-ins need ELF's weak symbols; libwave has no such need");

/// Declares `$name` as the address of the function `$symbol`, or `None` if the program has none. Stable
/// Rust has no weak symbols, so assembly makes the reference.
macro_rules! weak {
    ($(#[$doc:meta])* $name:ident = $symbol:literal: $type:ty) => {
        core::arch::global_asm!(
            concat!(".weak ", $symbol),
            concat!(".pushsection .data.rel.ro.", stringify!($name), ", \"aw\""),
            concat!(".globl ", stringify!($name)),
            concat!(".hidden ", stringify!($name)),
            ".balign 8",
            concat!(stringify!($name), ": .dc.a ", $symbol),
            ".popsection",
        );
        unsafe extern "C" {
            // Sound to read: the loader sets it before any call, to NULL or to a function.
            $(#[$doc])*
            safe static $name: Option<$type>;
        }
    };
}

/// Some return an `int` and some nothing, so the result is never read.
type Unchecked<Length> = unsafe extern "C" fn(*mut u8, Length);

weak!(
    /// NIST's and SUPERCOP's.
    WAVE_RANDOMBYTES = "randombytes": Unchecked<c_ulonglong>
);
weak!(
    /// PQClean's, which always returns 0 for success.
    WAVE_RANDOMBYTES_PQCLEAN = "PQCLEAN_randombytes": unsafe extern "C" fn(*mut u8, usize) -> c_int
);
weak!(
    /// `randombytes` compiled as C++, whose name holds the type of the length.
    WAVE_RANDOMBYTES_LONG_LONG = "_Z11randombytesPhy": Unchecked<c_ulonglong>
);
weak!(WAVE_RANDOMBYTES_LONG = "_Z11randombytesPhm": Unchecked<c_ulong>);
weak!(WAVE_RANDOMBYTES_INT = "_Z11randombytesPhj": Unchecked<c_uint>);

/// Calls `body` with the program's generator, or with `None` for the operating system if it has none.
///
/// # Safety
/// The program's function must write to the bytes that it is given, and to nothing else that is borrowed.
pub unsafe fn with_generator<T>(
    body: impl FnOnce(Option<Callback<'_>>) -> core::result::Result<T, Error>,
) -> Result<T> {
    // SAFETY: the caller vouches for whichever function there is. No length here reaches 2^32.
    let call = |out: *mut u8, len: usize| unsafe {
        (WAVE_RANDOMBYTES.map(|fill| fill(out, len as c_ulonglong)).map(|()| true))
            .or_else(|| WAVE_RANDOMBYTES_PQCLEAN.map(|fill| fill(out, len) == 0))
            .or_else(|| WAVE_RANDOMBYTES_LONG_LONG.map(|fill| fill(out, len as c_ulonglong)).map(|()| true))
            .or_else(|| WAVE_RANDOMBYTES_LONG.map(|fill| fill(out, len as c_ulong)).map(|()| true))
            .or_else(|| WAVE_RANDOMBYTES_INT.map(|fill| fill(out, len as c_uint)).map(|()| true))
    };
    // A function that cannot report its failure may clear the buffer instead. All zeros count as that.
    let fill = |out: &mut [u8]| {
        let succeeded = call(out.as_mut_ptr(), out.len()) == Some(true);
        succeeded && out.iter().fold(0, |any, byte| any | byte) != 0
    };

    let is_found = WAVE_RANDOMBYTES.is_some()
        || WAVE_RANDOMBYTES_PQCLEAN.is_some()
        || WAVE_RANDOMBYTES_LONG_LONG.is_some()
        || WAVE_RANDOMBYTES_LONG.is_some()
        || WAVE_RANDOMBYTES_INT.is_some();
    if !is_found && is_required() {
        return Err(Error::Rng.into());
    }
    Ok(body(is_found.then_some(Callback(&fill)))?)
}

/// Whether `WAVE_REQUIRE_RANDOMBYTES` is set, to anything but nothing or 0.
fn is_required() -> bool {
    unsafe extern "C" {
        /// cbindgen:ignore
        fn getenv(name: *const c_char) -> *const c_char;
    }
    // SAFETY: the name is a C string, and getenv returns NULL or a C string that lasts until the
    // environment changes. A program may not change it while another thread can read it.
    unsafe {
        let value = getenv(c"WAVE_REQUIRE_RANDOMBYTES".as_ptr());
        !value.is_null() && !matches!(CStr::from_ptr(value).to_bytes(), b"" | b"0")
    }
}
