//! A law whose logarithm is one polynomial in the choice and in t.

use super::fixed::{NEVER, ONE, POINT, multiply};
use crate::ct::Mask;

/// The polynomial is in `y = (t − middle) / 512` and `z = (choice − centre) · scale`, where the centre
/// and the scale are linear in t. Choices with `|z| > 1` never occur.
#[derive(Clone, Copy)]
pub struct Smooth {
    /// The choices that can occur at any t.
    pub first: usize,
    pub last: usize,
    pub middle: usize,
    /// How far t may be from the middle. One that is further counts as the middle: the tail cut drops it.
    pub reach: usize,
    /// At the middle, and the step for each unit of t, in units of 2^-16.
    pub centre: [i64; 2],
    /// Likewise, in units of 2^-30.
    pub scale: [i64; 2],
    /// `terms[a][b]` is the coefficient of `z^a · y^b`.
    pub terms: &'static [&'static [i64]],
}

impl Smooth {
    pub const MAX_TERMS: usize = 17;

    /// y, and z as a function of the choice.
    pub fn variables(&self, t: usize) -> (i64, impl Fn(usize) -> i64 + use<>) {
        let within = !Mask::less(t + self.reach, self.middle) & !Mask::less(self.middle + self.reach, t);
        let step = within.select(t as i64 - self.middle as i64, 0);
        let [centre, scale] = [self.centre, self.scale].map(|[at_middle, slope]| at_middle + slope * step);
        (step << (POINT - 9), move |choice| (((choice as i64) << 16) - centre) * scale)
    }

    pub(super) fn logs(&self, t: usize) -> impl Fn(usize) -> i64 {
        let (y, z) = self.variables(t);
        let mut terms = [0; Self::MAX_TERMS];
        terms.iter_mut().zip(self.terms).for_each(|(term, in_y)| *term = evaluate(in_y, y));
        move |choice| {
            let z = z(choice);
            let outside = Mask::negative((ONE - z) | (ONE + z));
            outside.select(NEVER, evaluate(&terms, outside.select(0, z)))
        }
    }
}

fn evaluate(terms: &[i64], x: i64) -> i64 {
    terms.iter().rev().fold(0, |sum, term| multiply(sum, x) + term)
}
