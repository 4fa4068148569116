//! A `no_std` library for release 1.1. Its panic handler would clash with that of `std`, if anything linked it.
//! c_tests/scripts/dependents.sh builds it with `default-features = false`.
#![no_std]

use core::alloc::{GlobalAlloc, Layout};
use wave_sign::{Error, Hasher, ParameterSet, SigningKey};

const SET: ParameterSet = ParameterSet::WAVE_822_FDH;

unsafe extern "C" {
    fn aligned_alloc(alignment: usize, size: usize) -> *mut u8;
    fn free(memory: *mut u8);
}

struct Heap;

#[global_allocator]
static HEAP: Heap = Heap;

// SAFETY: C's allocator keeps the same contract.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { aligned_alloc(layout.align(), layout.pad_to_align().size()) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, _: Layout) {
        unsafe { free(memory) }
    }
}

#[cfg(not(feature = "std"))]
#[panic_handler]
fn stop(_: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}

fn use_a_key() -> Result<(), Error> {
    let (_secret, public) = SigningKey::from_seed(SET, &[7; 32])?;
    let _digest = Hasher::new(SET, b"")?.finalize();
    #[cfg(feature = "getrandom")]
    public.verify_digest(&_digest, &_secret.sign_digest(&_digest)?)?;
    #[cfg(feature = "pkcs8")]
    assert!(wave_sign::pkcs8::EncodePublicKey::to_public_key_der(&public).is_ok());
    public.fingerprint().map(drop)
}

#[unsafe(no_mangle)]
pub extern "C" fn works() -> bool {
    use_a_key().is_ok()
}

#[unsafe(no_mangle)]
pub extern "C" fn is_portable() -> bool {
    wave_sign::backend() == "portable"
}
