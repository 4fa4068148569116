//! The caller's generator, and NIST's DRBG as one.

use crate::status::status;
use core::ffi::{c_int, c_void};
use wave_ffi::engine::error::{self, Error};
use wave_ffi::engine::random::{Drbg, Generator, Source};
use wave_ffi::pointer::{input, non_null, region};
use wave_ffi::{Failure, Result, guarded};

/// A random generator. Wherever one is taken, NULL means the operating system.
///
/// A round-1 set uses the bytes as they come, so a generator that repeats itself leaks the key. The
/// other sets, and all sets on the operating system's generator, hedge against that.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct wave_rng {
    /// Writes len bytes to out, and returns 0 on success.
    pub fill: Option<unsafe extern "C" fn(state: *mut c_void, out: *mut u8, len: usize) -> c_int>,
    pub state: *mut c_void,
}

/// A `wave_rng` that its caller has vouched for.
struct Caller(wave_rng);

impl Generator for Caller {
    fn fill(&mut self, out: &mut [u8]) -> error::Result<()> {
        // SAFETY: `with_source`'s caller vouches that the function takes this state and fills `out`.
        let code = self.0.fill.map(|fill| unsafe { fill(self.0.state, out.as_mut_ptr(), out.len()) });
        if code == Some(0) { Ok(()) } else { Err(Error::Rng) }
    }
}

pub unsafe fn with_source<T>(
    rng: *const wave_rng,
    body: impl FnOnce(Source<'_>) -> error::Result<T>,
) -> Result<T> {
    // SAFETY: a generator that is not NULL can be read.
    let mut caller = (!rng.is_null()).then(|| Caller(unsafe { rng.read_unaligned() }));
    if caller.as_ref().is_some_and(|caller| caller.0.fill.is_none()) {
        return Err(Failure::Null);
    }
    Ok(body(caller.as_mut().map(|caller| caller as &mut dyn Generator))?)
}

/// The length of the DRBG's seed.
pub const WAVE_DRBG_SEED_BYTES: usize = 48;

/// The generator behind NIST's KAT files: CTR_DRBG with AES-256. FOR TESTS ONLY: it is never reseeded.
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

/// A generator that draws from drbg, which must outlive it.
#[unsafe(no_mangle)]
pub extern "C" fn wave_drbg_rng(drbg: *mut wave_drbg) -> wave_rng {
    wave_rng { fill: Some(wave_drbg_fill), state: drbg.cast() }
}
