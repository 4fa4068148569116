//! Finds a function of the program that holds this library, if it has one.
//!
//! | objects | how |
//! |---|---|
//! | ELF | a weak reference, which the linker or the loader fills in |
//! | Windows | a weak reference in a static link; a DLL has none, and looks among the program's exports |
//! | Mach-O | among the program's exports, since ld64 refuses a weak reference that nothing defines |

use core::ffi::{CStr, c_void};
use core::ptr::NonNull;

/// The address of the function `$symbol`, or `None`.
macro_rules! function {
    ($symbol:literal) => {{
        // Stable Rust has no weak symbols, so assembly makes a word that holds the reference.
        #[cfg(all(unix, not(target_vendor = "apple")))]
        mod word {
            core::arch::global_asm!(
                concat!(".weak ", $symbol),
                concat!(".pushsection .data.rel.ro.wave_weak_", $symbol, ", \"aw\""),
                concat!(".globl wave_weak_", $symbol),
                concat!(".hidden wave_weak_", $symbol),
                ".balign 8",
                concat!("wave_weak_", $symbol, ": .dc.a ", $symbol),
                ".popsection",
            );
        }
        #[cfg(all(windows, target_pointer_width = "64"))]
        mod word {
            core::arch::global_asm!(
                concat!(".weak ", $symbol),
                ".section .rdata, \"dr\"",
                concat!(".globl wave_weak_", $symbol),
                ".balign 8",
                concat!("wave_weak_", $symbol, ": .quad ", $symbol),
                ".text",
            );
        }
        #[cfg(any(all(unix, not(target_vendor = "apple")), all(windows, target_pointer_width = "64")))]
        let linked = {
            unsafe extern "C" {
                // Sound to read: it is set before any call, to NULL or to a function.
                #[link_name = concat!("wave_weak_", $symbol)]
                safe static WORD: *mut core::ffi::c_void;
            }
            core::ptr::NonNull::new(WORD)
        };
        #[cfg(not(any(all(unix, not(target_vendor = "apple")), all(windows, target_pointer_width = "64"))))]
        let linked = None;

        let name = core::ffi::CStr::from_bytes_with_nul(concat!($symbol, "\0").as_bytes());
        linked.or_else(|| $crate::program::exported(name.ok()?))
    }};
}
pub(crate) use function;

#[cfg(windows)]
pub fn exported(name: &CStr) -> Option<NonNull<c_void>> {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetModuleHandleW(name: *const u16) -> *mut c_void;
        fn GetProcAddress(module: *mut c_void, name: *const core::ffi::c_char) -> *mut c_void;
    }
    // SAFETY: NULL names the program, which is never unloaded, and `name` is a C string.
    NonNull::new(unsafe { GetProcAddress(GetModuleHandleW(core::ptr::null()), name.as_ptr()) })
}

#[cfg(target_vendor = "apple")]
pub fn exported(name: &CStr) -> Option<NonNull<c_void>> {
    const RTLD_DEFAULT: isize = -2;
    unsafe extern "C" {
        fn dlsym(handle: *mut c_void, name: *const core::ffi::c_char) -> *mut c_void;
    }
    // SAFETY: the handle stands for all that the program has loaded, and `name` is a C string.
    NonNull::new(unsafe { dlsym(RTLD_DEFAULT as *mut c_void, name.as_ptr()) })
}

#[cfg(not(any(windows, target_vendor = "apple")))]
pub fn exported(_name: &CStr) -> Option<NonNull<c_void>> {
    None
}
