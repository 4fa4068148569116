//! Random trits, signs, sort keys and coins. Each is one call to the generator, of a fixed size.

use super::stream::Random;
use crate::backend::{LANES, Register, Simd, dispatch, scaled_digits};
use crate::buffer::Buffer;
use crate::error::Result;
use crate::f3::{Trit, store_band};

/// Room for the bytes behind up to `len` trits or signs, so that the U decoder's tries allocate nothing.
pub struct Sampler(Buffer<[u8; 8]>);

impl Sampler {
    pub fn new(len: usize) -> Result<Self> {
        Buffer::zeros(2 * len.div_ceil(64)).map(Self)
    }

    pub fn trits(&mut self, rng: &mut Random<'_>, out: &mut [Trit]) -> Result<()> {
        self.trits_from(rng, out, 0)
    }

    /// Draws the same bytes, but need not write the trits before the index `first`.
    pub fn trits_from(&mut self, rng: &mut Random<'_>, out: &mut [Trit], first: usize) -> Result<()> {
        // Each 64-bit number gives 32 trits. The first half give the even ones, and the second the odd.
        let numbers = &mut self.0[..2 * out.len().div_ceil(64)];
        rng.fill(numbers.as_flattened_mut())?;
        let (even, odd) = numbers.split_at(numbers.len() / 2);
        for (out, (&even, &odd)) in out.chunks_mut(64).zip(even.iter().zip(odd)).skip(first / 64) {
            let mut pairs = [[Trit::ZERO; 2]; 32];
            let digits = scaled_digits(u64::from_le_bytes(even)).zip(scaled_digits(u64::from_le_bytes(odd)));
            for (pair, (even, odd)) in pairs.iter_mut().rev().zip(digits) {
                *pair = [Trit(even), Trit(odd)];
            }
            out.copy_from_slice(&pairs.as_flattened()[..out.len()]);
        }
        Ok(())
    }

    /// Non-zero trits.
    pub fn signs(&mut self, rng: &mut Random<'_>, out: &mut [Trit]) -> Result<()> {
        let bytes = self.0[..out.len().div_ceil(64)].as_flattened_mut();
        rng.fill(bytes)?;
        dispatch!(simd => for (out, &bits) in out.chunks_mut(LANES).zip(bytes.as_chunks().0) {
            let signs = simd.mask(u32::from_le_bytes(bits)).select(simd.splat(2), simd.splat(1));
            store_band(out, signs.bytes());
        });
        Ok(())
    }
}

impl Random<'_> {
    /// 32-bit sort keys, as a function of the position.
    pub fn keys(&mut self, len: usize) -> Result<impl Fn(usize) -> u64 + use<>> {
        let mut keys = Buffer::<[u8; 4]>::zeros(len)?;
        self.fill(keys.as_flattened_mut())?;
        Ok(move |i: usize| u32::from_le_bytes(keys[i]).into())
    }

    /// One trit from eight bytes, within 2^-64 of uniform.
    pub fn trit(&mut self) -> Result<Trit> {
        let mut bytes = [0; 8];
        self.fill(&mut bytes)?;
        Ok(Trit(((u128::from(u64::from_le_bytes(bytes)) * 3) >> 64) as u8))
    }

    /// A uniform fraction of 2^64. Round 1 compares its bits in this order.
    pub fn coin(&mut self) -> Result<u64> {
        let mut bytes = [0; 8];
        self.fill(&mut bytes)?;
        Ok(u64::from_le_bytes(bytes).rotate_left(12))
    }
}
