//! The paper's laws: truncated Laplace choices, and the rejection that corrects their outcomes.

use super::Table;
use super::fixed::{LOG_FACTORIAL, NEVER, ONE, POINT, exp2, multiply};
use crate::buffer::Buffer;
use crate::ct::Mask;
use crate::error::Result;
use crate::params::Shape;

/// A choice has the weight `2^(peak − slope·|choice − centre|)`.
#[derive(Clone, Copy)]
pub struct Laplace {
    pub first: usize,
    pub last: usize,
    pub peak: i64,
    pub slope: i64,
    /// By t.
    pub centre: Table<i64>,
}

impl Laplace {
    pub(super) fn logs(&self, t: usize) -> impl Fn(usize) -> i64 {
        let centre = self.centre.get(t);
        move |choice| {
            let offset = ((choice as i64) << POINT) - centre;
            self.peak - multiply(self.slope, Mask::negative(offset).select(-offset, offset))
        }
    }
}

#[derive(Clone, Copy)]
pub struct Rejection {
    /// `r_V(t)`, in units of 2^-64.
    pub v: Table<u64>,
    /// The law of ℓ that `r_U` corrects.
    pub law: Laplace,
    /// By t: the logarithm of every factor of `1 / r_U` that depends on neither j nor ℓ, M among them.
    pub u: Table<i64>,
}

/// A probability, as a fraction of 2^64.
pub struct Chance {
    pub numerator: u128,
    pub denominator: u64,
}

impl Chance {
    pub fn holds(&self, coin: u64) -> Mask {
        Mask::less_wide(u128::from(coin) * u128::from(self.denominator), self.numerator)
    }
}

impl Rejection {
    pub fn accept_v(&self, t: usize) -> Chance {
        Chance { numerator: self.v.get(t).into(), denominator: 1 }
    }

    /// `r_U(j, t)`, where `1 / r_U = M · Σ P(ℓ | t) · P(j | ℓ) / ideal(j | t)`. Up to factors that
    /// cancel, both laws of j are products of two falling factorials.
    pub fn accept_u(&self, shape: &Shape, success: &Table<i64>, t: usize, j: usize) -> Result<Chance> {
        let (h, l, s) = (shape.h(), shape.l(), shape.zeros() - 2 * j);
        let factorials = Table { first: 0, entries: &LOG_FACTORIAL[..=h] };
        let falling =
            |top: usize, count: usize| factorials.get(top) - factorials.get(top.wrapping_sub(count));
        let rest = self.u.get(t) - falling(t, s) - falling(h - t, j);

        let (by_s, by_j, law) = (falling_logs(l, s)?, falling_logs(l, j)?, self.law.logs(t));
        let terms = Buffer::from_fn(self.law.last + 1 - self.law.first, |i| {
            let ell = self.law.first + i;
            let arrangements = by_s[ell] + by_j[l - ell] + (l - ell) as i64 * ONE;
            rest + law(ell) + arrangements - success.entries[ell - success.first]
        })?;

        // Relative to the largest term, the sum of up to 2^10 of them fits with 53 bits to spare.
        let largest = terms
            .iter()
            .fold(-8 * ONE, |largest, &term| Mask::negative(largest - term).select(term, largest));
        let denominator = terms.iter().map(|term| exp2(term - largest - 10 * ONE)).sum();
        Ok(Chance { numerator: u128::from(exp2(-8 * ONE - largest)) << 62, denominator })
    }
}

/// `log2(i! / (i − count)!)` for each i up to `last`, where `count` is secret and at most `last`.
fn falling_logs(last: usize, count: usize) -> Result<Buffer<i64>> {
    let mut shifted = Buffer::copy_of(&LOG_FACTORIAL[..=last])?;
    for bit in 0..=last.ilog2() {
        let moves = Mask::from_bit((count >> bit) as u64);
        for i in (1 << bit..=last).rev() {
            shifted[i] = moves.select(shifted[i - (1 << bit)], shifted[i]);
        }
    }
    Buffer::from_fn(last + 1, |i| Mask::less(i, count).select(4 * NEVER, LOG_FACTORIAL[i] - shifted[i]))
}
