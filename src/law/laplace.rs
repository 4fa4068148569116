//! The paper's laws: truncated Laplace choices, and the rejection that corrects their outcomes.

use super::fixed::{LOG_FACTORIAL, NEVER, ONE, POINT, exp2, multiply};
use super::table::Table;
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
    /// The logarithm of each choice's weight, at t.
    pub(super) fn logs(&self, t: usize) -> impl Fn(usize) -> i64 {
        let centre = self.centre.get(t);
        move |choice| {
            let offset = ((choice as i64) << POINT) - centre;
            let distance = Mask::negative(offset).select(-offset, offset);
            self.peak - multiply(self.slope, distance)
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

/// The probability `numerator / denominator`, in units of 2^-64.
pub struct Chance {
    pub numerator: u128,
    pub denominator: u64,
}

impl Chance {
    /// `coin < numerator / denominator`, with no division.
    pub fn holds(&self, coin: u64) -> Mask {
        Mask::less_wide(u128::from(coin) * u128::from(self.denominator), self.numerator)
    }
}

impl Rejection {
    pub fn accept_v(&self, t: usize) -> Chance {
        Chance { numerator: self.v.get(t).into(), denominator: 1 }
    }

    /// `r_U(j, t)`, where `1 / r_U = M · Σ P(ℓ | t) · P(j | ℓ) / ideal(j | t)`.
    ///
    /// With m1 and N as in docs/laws.md, `P(j | ℓ) = N(j; ℓ, L − ℓ) · 2^(L − ℓ) / (3^L · p(ℓ))`, and the ideal
    /// is in proportion to `N(j; t, h − t)`. Write `(a)_b` for `a! / (a − b)!`. The rest of N cancels, so
    ///
    /// ```text
    ///                 2^u(t)                       (ℓ)_m1 · (L − ℓ)_j · 2^(L − ℓ)
    /// 1 / r_U = ────────────────── · Σ weight(ℓ) · ──────────────────────────────
    ///           (t)_m1 · (h − t)_j                              p(ℓ)
    /// ```
    pub fn accept_u(&self, shape: &Shape, success: &Table<i64>, t: usize, j: usize) -> Result<Chance> {
        let h = shape.h();
        let l = shape.l();
        let m1 = shape.zeros() - 2 * j;
        let factorials = Table { first: 0, entries: &LOG_FACTORIAL[..=h] };
        let falling =
            |top: usize, count: usize| factorials.get(top) - factorials.get(top.wrapping_sub(count));
        let common = self.u.get(t) - falling(t, m1) - falling(h - t, j);

        let falling_m1 = falling_logs(l, m1)?;
        let falling_j = falling_logs(l, j)?;
        let law = self.law.logs(t);
        let terms = Buffer::from_fn(self.law.last + 1 - self.law.first, |i| {
            let ell = self.law.first + i;
            let arrangements = falling_m1[ell] + falling_j[l - ell] + (l - ell) as i64 * ONE;
            common + law(ell) + arrangements - success.entries[ell - success.first]
        })?;
        Ok(reciprocal_of_sum(&terms))
    }
}

/// `1 / Σ 2^term`, for up to 2^10 terms.
fn reciprocal_of_sum(terms: &[i64]) -> Chance {
    /// Terms are scaled to at most 2^-10, so that their sum fits. The largest keeps 53 bits.
    const ROOM: i64 = 10;
    /// The scale is at least 2^-8, so that the numerator's power of two is at most 1.
    const FLOOR: i64 = -8;

    let mut largest = FLOOR * ONE;
    for &term in terms {
        largest = Mask::negative(largest - term).select(term, largest);
    }
    // denominator = Σ 2^term · 2^(63 − largest − ROOM), and numerator = 2^64 · 2^(63 − largest − ROOM).
    let denominator = terms.iter().map(|term| exp2(term - largest - ROOM * ONE)).sum();
    let numerator = u128::from(exp2(FLOOR * ONE - largest)) << (64 - ROOM - FLOOR);
    Chance { numerator, denominator }
}

/// `log2(i! / (i − count)!)` for each i up to `last`, where `count` is secret and at most `last`.
fn falling_logs(last: usize, count: usize) -> Result<Buffer<i64>> {
    // shifted[i] becomes log2((i − count)!). It moves by each bit of `count` in turn, so no address is secret.
    let mut shifted = Buffer::copy_of(&LOG_FACTORIAL[..=last])?;
    for bit in 0..=last.ilog2() {
        let moves = Mask::from_bit((count >> bit) as u64);
        for i in (1 << bit..=last).rev() {
            shifted[i] = moves.select(shifted[i - (1 << bit)], shifted[i]);
        }
    }
    // Below `count` the product is zero. Four times NEVER leaves room for the rest of a term.
    Buffer::from_fn(last + 1, |i| Mask::less(i, count).select(4 * NEVER, LOG_FACTORIAL[i] - shifted[i]))
}
