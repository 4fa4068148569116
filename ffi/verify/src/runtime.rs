//! What Rust asks of a program with no standard library: an allocator, and an end for panics.

use core::alloc::{GlobalAlloc, Layout};
use core::panic::PanicInfo;

/// `wave-sign` links `alloc`, so there must be an allocator. If any code can reach this one, the link fails.
#[global_allocator]
static ALLOCATOR: NoHeap = NoHeap;

struct NoHeap;

unsafe extern "C" {
    /// It is defined nowhere.
    safe fn wave_verify_must_not_allocate() -> !;
}

// SAFETY: neither function returns, so no memory is ever handed out.
unsafe impl GlobalAlloc for NoHeap {
    unsafe fn alloc(&self, _: Layout) -> *mut u8 {
        wave_verify_must_not_allocate()
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {
        wave_verify_must_not_allocate()
    }
}

/// No input is known to cause a panic, but damaged memory can. The call then never returns, and so accepts
/// nothing. On Arm it ends in the firmware's fault handler, and elsewhere it waits for the watchdog.
#[panic_handler]
fn stop(_: &PanicInfo<'_>) -> ! {
    loop {
        #[cfg(any(target_arch = "arm", target_arch = "aarch64"))]
        // SAFETY: the instruction raises an exception, and changes no register or memory.
        unsafe {
            core::arch::asm!("udf #0", options(nomem, nostack));
        }
        core::hint::spin_loop();
    }
}
