//! All that the library asks of the operating system. docs/c-api.md lists the system calls.
//!
//! None of it needs `std`. build.rs says where `system_rng` and `c_library` hold.
#![allow(unsafe_code)]

#[cfg(all(system_rng, any(target_os = "linux", target_os = "android")))]
mod linux_random;
#[cfg(all(system_rng, any(target_os = "linux", target_os = "android")))]
pub use linux_random::fill_random;

#[cfg(all(system_rng, not(any(target_os = "linux", target_os = "android"))))]
pub fn fill_random(out: &mut [u8]) -> crate::error::Result<()> {
    getrandom::fill(out).map_err(|_| crate::error::Error::Rng)
}

/// Whether `WAVE_BACKEND` is set to `name`, by someone with the right to steer this process.
///
/// `std::env::var_os` allocates, and so could abort.
#[cold]
#[allow(dead_code, reason = "some targets have only one back end")]
pub fn backend_variable_is(name: &core::ffi::CStr) -> bool {
    #[cfg(c_library)]
    if !is_privileged() {
        // SAFETY: the name is a C string, and getenv returns NULL or a C string that lasts until the
        // environment changes. A program may not change it while another thread can read it.
        return unsafe {
            let value = libc::getenv(c"WAVE_BACKEND".as_ptr());
            !value.is_null() && core::ffi::CStr::from_ptr(value) == name
        };
    }
    let _ = name;
    false
}

/// Whether the process has rights that its starter lacks, as a setuid program does.
#[cfg(c_library)]
fn is_privileged() -> bool {
    // SAFETY: it only reads what the kernel passed to the process, which covers file capabilities too.
    #[cfg(target_os = "linux")]
    return unsafe { libc::getauxval(libc::AT_SECURE) != 0 };
    // SAFETY: these take no argument, and cannot fail.
    #[cfg(all(unix, not(target_os = "linux")))]
    return unsafe { libc::getuid() != libc::geteuid() || libc::getgid() != libc::getegid() };
    #[cfg(windows)]
    false
}

/// A public key has more small pages than the processor can keep track of, which slows verification.
#[cfg(all(c_library, target_os = "linux"))]
pub fn prefer_huge_pages<T>(room: &mut [T]) {
    const HUGE: usize = 2 << 20;
    let size = size_of_val(room);
    if size >= 2 * HUGE {
        let start = room.as_mut_ptr().cast::<u8>();
        let skip = start.addr().wrapping_neg() % HUGE;
        // SAFETY: the range lies within `room`, and this advice changes no contents. It may fail.
        unsafe { libc::madvise(start.add(skip).cast(), (size - skip) / HUGE * HUGE, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(all(c_library, target_os = "linux")))]
pub fn prefer_huge_pages<T>(_room: &mut [T]) {}
