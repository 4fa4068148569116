//! NIST's deterministic generator, as a `wave_rng`.

use crate::rng::wave_rng;
use crate::status::status;
use ::wave_drbg::Drbg;
use core::ffi::{c_int, c_void};
use wave_ffi::guarded;
use wave_ffi::pointer::{input, non_null, region};

/// The length of the DRBG's seed.
pub const WAVE_DRBG_SEED_BYTES: usize = 48;

/// The RNG behind NIST's KAT files: CTR_DRBG with AES-256. FOR TESTS ONLY: it is never reseeded.
#[repr(C)]
pub struct wave_drbg {
    pub opaque: [u8; 48],
}

/// Starts a DRBG from WAVE_DRBG_SEED_BYTES bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_drbg_init(drbg: *mut wave_drbg, seed: *const u8) -> c_int {
    // SAFETY: the C caller vouches for both, which need no alignment, and the seed is read first.
    status(guarded(|| unsafe {
        let state = Drbg::new(&input(seed, WAVE_DRBG_SEED_BYTES)?.as_chunks().0[0]);
        non_null(drbg)?.write(wave_drbg { opaque: state.0 });
        Ok(())
    }))
}

/// One call to the wave_drbg that drbg points to. It is a wave_rng's fill.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_drbg_fill(drbg: *mut c_void, out: *mut u8, len: usize) -> c_int {
    // SAFETY: the C caller vouches for both. The state is copied, so `out` is the only borrow, and
    // `out` is zeroed before it is borrowed, since C need not have initialized it.
    status(guarded(|| unsafe {
        let drbg = non_null(drbg.cast::<wave_drbg>())?;
        let mut state = Drbg(drbg.read().opaque);
        let out = region(out, len)?;
        out.write_bytes(0, len);
        state.generate(core::slice::from_raw_parts_mut(out.as_ptr(), len));
        drbg.write(wave_drbg { opaque: state.0 });
        Ok(())
    }))
}

/// An RNG that draws from drbg, which must outlive it.
#[unsafe(no_mangle)]
pub extern "C" fn wave_drbg_rng(drbg: *mut wave_drbg) -> wave_rng {
    wave_rng { fill: Some(wave_drbg_fill), state: drbg.cast() }
}
