//! A law as integers, and the draw from it.

use super::fixed::exp2;
use crate::buffer::Buffer;
use crate::ct::Mask;
use crate::error::Result;
use core::ops::RangeInclusive;

pub struct Weights {
    /// The least choice.
    pub first: usize,
    /// For each choice, the sum of the weights up to it. The last is near 2^63.
    pub cumulative: Buffer<u64>,
}

impl Weights {
    /// From each choice's base-2 logarithm of its weight.
    pub(super) fn new(choices: RangeInclusive<usize>, log: impl Fn(usize) -> i64) -> Result<Self> {
        let (first, last) = choices.into_inner();
        let mut sum = 0;
        let cumulative = Buffer::from_fn(last + 1 - first, |i| {
            sum += exp2(log(first + i));
            sum
        })?;
        Ok(Self { first, cumulative })
    }

    /// The least choice whose cumulative probability exceeds `coin / 2^64`.
    pub fn draw(&self, coin: u64) -> usize {
        // A choice is passed over if sum / total ≤ coin / 2^64, that is, if sum·2^64 ≤ coin·total.
        let total = self.cumulative[self.cumulative.len() - 1];
        let point = u128::from(coin) * u128::from(total);
        let mut choice = self.first;
        for &sum in self.cumulative.iter() {
            let is_passed = !Mask::less_wide(point, u128::from(sum) << 64);
            choice += is_passed.count();
        }
        choice
    }
}
