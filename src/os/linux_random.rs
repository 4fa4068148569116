//! Random bytes from the Linux kernel, with no descriptor kept between calls.
//!
//! The `getrandom` crate looks its function up with `dlsym`, which finds nothing in a static program. It
//! then keeps a descriptor, which the program may close and use for another file. So it is not used here.

use crate::error::{Error, Result};
use core::ffi::{CStr, c_int};
use core::mem::MaybeUninit;

pub fn fill_random(out: &mut [u8]) -> Result<()> {
    // SAFETY: the kernel writes at most `rest.len()` bytes, to `rest`.
    let ask = |rest: &mut [u8]| unsafe {
        libc::syscall(libc::SYS_getrandom, rest.as_mut_ptr(), rest.len(), 0usize) as isize
    };
    match fill_with(out, ask) {
        // A kernel before 3.17, or a sandbox that refuses the call.
        Err(libc::ENOSYS | libc::EPERM) => read_urandom(out),
        result => result.map_err(|_| Error::Rng),
    }
}

/// Repeats a call that reads some bytes until `out` is full. The error is an `errno`.
fn fill_with(
    mut out: &mut [u8],
    mut read: impl FnMut(&mut [u8]) -> isize,
) -> core::result::Result<(), c_int> {
    while !out.is_empty() {
        match read(out) {
            count @ 1.. => out = out.get_mut(count as usize..).ok_or(libc::EIO)?,
            0 => return Err(libc::EIO),
            _ if errno() == libc::EINTR => {}
            _ => return Err(errno()),
        }
    }
    Ok(())
}

fn read_urandom(out: &mut [u8]) -> Result<()> {
    // /dev/urandom answers even before the kernel has entropy. /dev/random is readable once it has.
    Device::open(c"/dev/random", 8)?.wait_until_readable()?;
    let device = Device::open(c"/dev/urandom", 9)?;
    // SAFETY: the kernel writes at most `rest.len()` bytes, to `rest`.
    let read = |rest: &mut [u8]| unsafe { libc::read(device.0, rest.as_mut_ptr().cast(), rest.len()) };
    fill_with(out, read).map_err(|_| Error::Rng)
}

/// One of the kernel's random devices, open for this call alone.
struct Device(c_int);

impl Device {
    /// Refuses anything else under that name, such as a plain file in a chroot.
    fn open(path: &CStr, minor: u32) -> Result<Self> {
        let flags = libc::O_RDONLY | libc::O_CLOEXEC | libc::O_NOCTTY | libc::O_NONBLOCK;
        // SAFETY: the path is a C string.
        let descriptor = unsafe { libc::open(path.as_ptr(), flags) };
        Error::Rng.unless(descriptor >= 0)?;
        let device = Self(descriptor);

        let mut status = MaybeUninit::<libc::stat>::uninit();
        // SAFETY: `status` has room for the answer, and is read only if `fstat` has filled it.
        let status = unsafe {
            Error::Rng.unless(libc::fstat(descriptor, status.as_mut_ptr()) == 0)?;
            status.assume_init()
        };
        let is_character_device = status.st_mode as libc::mode_t & libc::S_IFMT == libc::S_IFCHR;
        Error::Rng.unless(is_character_device && status.st_rdev as libc::dev_t == libc::makedev(1, minor))?;
        Ok(device)
    }

    fn wait_until_readable(&self) -> Result<()> {
        let mut request = libc::pollfd { fd: self.0, events: libc::POLLIN, revents: 0 };
        // SAFETY: there is one request, as the count says.
        while unsafe { libc::poll(&mut request, 1, -1) } < 0 {
            Error::Rng.unless(errno() == libc::EINTR)?;
        }
        Error::Rng.unless(request.revents & libc::POLLIN != 0)
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        // SAFETY: the descriptor is ours, and is not used again.
        unsafe { libc::close(self.0) };
    }
}

fn errno() -> c_int {
    #[cfg(target_os = "android")]
    use libc::__errno as location;
    #[cfg(target_os = "linux")]
    use libc::__errno_location as location;
    // SAFETY: the C library gives the address of this thread's `errno`.
    unsafe { *location() }
}
