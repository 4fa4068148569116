//! The program's allocator. Stable Rust aborts when memory runs out, and the crates for scrypt, DER and PEM offer
//! no way round that, so this is the one place that can report it.
#![allow(unsafe_code)]

use crate::report::Status;
use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};
use zeroizing_alloc::ZeroAlloc;

/// Wipes all memory as it is freed. That covers what the crate for scrypt does not wipe itself.
#[global_allocator]
static ALLOCATOR: ZeroAlloc<OrExit> = ZeroAlloc(OrExit);

/// The system's allocator, which ends the program with a message where it would fail.
struct OrExit;

// SAFETY: each call goes to `System` as it is, and its result comes back as it is, or never. Nothing unwinds.
unsafe impl GlobalAlloc for OrExit {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller has met the same conditions.
        or_exit(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller has met the same conditions.
        or_exit(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block came from `System`, with this layout.
        unsafe { System.dealloc(block, layout) }
    }
}

fn or_exit(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        // Standard error has no buffer, so this allocates nothing.
        let _ = io::stderr().write_all(b"wave-sign: out of memory. Free some, or raise the limit on it.\n");
        std::process::exit(Status::Trouble as i32);
    }
    block
}
