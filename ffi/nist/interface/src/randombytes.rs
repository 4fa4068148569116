//! Finds the program's `randombytes`, under any of the names that harnesses give it.

use crate::program::function;
use core::ffi::{CStr, c_char, c_int, c_uint, c_ulong, c_ulonglong, c_void};
use core::hint::black_box;
use core::mem::transmute;
use core::ptr::NonNull;
use wave_ffi::Result;
use wave_ffi::operations::Callback;
use wave_sign::Error;

/// The type that a name implies for its function.
#[derive(Clone, Copy)]
enum Kind {
    /// By the type of the length. Some return an `int` and some nothing, so the result is never read.
    LongLong,
    Long,
    Int,
    /// PQClean's takes a `size_t`, and always returns 0 for success.
    PqClean,
}

#[derive(Clone, Copy)]
struct Generator(Kind, NonNull<c_void>);

impl Generator {
    fn find() -> Option<Self> {
        let of = |kind, address: Option<_>| Some(Self(kind, address?));
        // NIST's and SUPERCOP's, PQClean's, and then the first as C++, whose names hold the type of the length.
        of(Kind::LongLong, function!("randombytes"))
            .or_else(|| of(Kind::PqClean, function!("PQCLEAN_randombytes")))
            .or_else(|| of(Kind::LongLong, function!("_Z11randombytesPhy")))
            .or_else(|| of(Kind::Long, function!("_Z11randombytesPhm")))
            .or_else(|| of(Kind::Int, function!("_Z11randombytesPhj")))
    }

    /// Returns false if the function reports a failure.
    ///
    /// # Safety
    /// As for `with_generator`.
    unsafe fn call(self, out: &mut [u8]) -> bool {
        type Function<Length, Status = ()> = unsafe extern "C" fn(*mut u8, Length) -> Status;
        let Self(kind, address) = self;
        let (start, len) = (out.as_mut_ptr(), out.len());
        // SAFETY: the function has the type that its name implies. No length here reaches 2^32.
        unsafe {
            match kind {
                Kind::LongLong => {
                    transmute::<NonNull<c_void>, Function<c_ulonglong>>(address)(start, len as _)
                }
                Kind::Long => transmute::<NonNull<c_void>, Function<c_ulong>>(address)(start, len as _),
                Kind::Int => transmute::<NonNull<c_void>, Function<c_uint>>(address)(start, len as _),
                Kind::PqClean => {
                    return transmute::<NonNull<c_void>, Function<usize, c_int>>(address)(start, len) == 0;
                }
            }
        }
        true
    }
}

/// Calls `body` with the program's generator, or with `None` for the operating system if it has none.
///
/// # Safety
/// The program's function must write to the bytes that it is given, and to nothing else that is borrowed.
pub unsafe fn with_generator<T>(
    body: impl FnOnce(Option<Callback<'_>>) -> core::result::Result<T, Error>,
) -> Result<T> {
    let generator = Generator::find();
    if generator.is_none() && is_required() {
        return Err(Error::Rng.into());
    }
    let fill = |out: &mut [u8]| {
        let before = out.first_chunk().copied().unwrap_or_default();
        // SAFETY: the caller vouches for whichever function there is.
        let succeeded = generator.is_some_and(|generator| unsafe { generator.call(out) });
        restore_if_cleared(out, before);
        succeeded
    };
    Ok(body(generator.map(|_| Callback(&fill)))?)
}

/// A function that cannot report its failure may clear the buffer instead. The library refuses a buffer whose
/// first eight bytes are unwritten, so putting those back reports it, with no branch on random bytes here.
fn restore_if_cleared(out: &mut [u8], before: [u8; 8]) {
    let any = out.iter().fold(0, |any, byte| any | byte);
    // Only zero borrows from the high byte.
    let [_, is_cleared] = u16::from(black_box(any)).wrapping_sub(1).to_le_bytes();
    let is_cleared = black_box(is_cleared);
    out.iter_mut().zip(before).for_each(|(byte, before)| *byte |= before & is_cleared);
}

/// Whether `WAVE_REQUIRE_RANDOMBYTES` is set, to anything but nothing or 0.
fn is_required() -> bool {
    unsafe extern "C" {
        fn getenv(name: *const c_char) -> *const c_char;
    }
    // SAFETY: the name is a C string, and getenv returns NULL or a C string that lasts until the
    // environment changes. A program may not change it while another thread can read it.
    unsafe {
        let value = getenv(c"WAVE_REQUIRE_RANDOMBYTES".as_ptr());
        !value.is_null() && !matches!(CStr::from_ptr(value).to_bytes(), b"" | b"0")
    }
}
