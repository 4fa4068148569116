//! The multiply-add kernel alone, for wave-bench to time. It is in no installed library.
#![allow(unsafe_code)]

use wave_sign::internals::error::Result;
use wave_sign::internals::f3::{Matrix, Multiplier};

/// Runs the kernel on operands that fit L2. Returns how many multiply-adds that was,
/// or 0 without memory.
#[unsafe(no_mangle)]
pub extern "C" fn wave_probe_multiply_adds() -> u64 {
    const ROWS: usize = 512;
    const COLUMNS: usize = 2048;
    const PASSES: usize = 100;
    let run = || -> Result<u64> {
        // The kernel is constant-time, so zeros cost what any operands do.
        let (a, b) = (Matrix::zeros(ROWS, Multiplier::DEPTH)?, Matrix::zeros(Multiplier::DEPTH, COLUMNS)?);
        let (mut c, mut multiplier) = (Matrix::zeros(ROWS, COLUMNS)?, Multiplier::new()?);
        for _ in 0..PASSES {
            multiplier.add_product(core::hint::black_box(c.view_mut()), a.view(), b.view());
        }
        Ok((ROWS * COLUMNS * Multiplier::DEPTH) as u64 * PASSES as u64)
    };
    run().unwrap_or(0)
}
