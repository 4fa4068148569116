//! Messages in pieces.

use crate::set::{resolve, wave_set};
use crate::state::{Marked, Slot};
use crate::status::status;
use core::ffi::c_int;
use wave_ffi::guarded;
use wave_ffi::pointer::{input, non_null, output};
use wave_sign::Hasher;

/// The length of a message's digest. It covers the set, the context and the message, and no key. Round-1
/// sets have none: whatever takes or makes one gives them WAVE_ERR_UNSUPPORTED, or a size of 0.
pub const WAVE_DIGEST_BYTES: usize = 64;

/// Computes a digest from a message in pieces. It needs no freeing, and may be copied. After
/// wave_hasher_final, or any call that fails, it gives WAVE_ERR_STATE until it is started again.
#[repr(C)]
pub struct wave_hasher {
    pub opaque: [u8; 256],
}

impl Marked for Hasher {
    const MARK: u64 = 0x6f1d_93a7_c25e_48b1;
}

const _: () = assert!(Slot::<Hasher>::BYTES <= size_of::<wave_hasher>());

/// Starts a digest under the context ctx.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_hasher_init(
    hasher: *mut wave_hasher,
    set: *const wave_set,
    ctx: *const u8,
    ctx_len: usize,
) -> c_int {
    // SAFETY: the C caller vouches for the arguments, and the context is read before the hasher is written.
    status(guarded(|| unsafe {
        let start = || Ok(Hasher::new(resolve(set)?, input(ctx, ctx_len)?)?);
        Slot::at(hasher)?.put(start())
    }))
}

/// Takes the message's next bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_hasher_update(hasher: *mut wave_hasher, m: *const u8, m_len: usize) -> c_int {
    // SAFETY: the C caller vouches for the arguments, and the piece is read before the hasher is written.
    status(guarded(|| unsafe {
        let slot = Slot::<Hasher>::at(hasher)?;
        let mut hasher = slot.get()?;
        slot.put(input(m, m_len).map(|piece| {
            hasher.update(piece);
            hasher
        }))
    }))
}

/// Writes WAVE_DIGEST_BYTES to digest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_hasher_final(hasher: *mut wave_hasher, digest: *mut u8) -> c_int {
    // SAFETY: the C caller vouches for the arguments, and the hasher is done with before the digest is written.
    status(guarded(|| unsafe {
        let slot = Slot::<Hasher>::at(hasher)?;
        let hasher = slot.get()?;
        slot.empty();
        output(non_null(digest)?, &hasher.finalize());
        Ok(())
    }))
}
