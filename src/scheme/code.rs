//! The map φ between a word of the secret code and its U and V halves.

use crate::error::Result;
use crate::f3::{Trit, Vector};

/// The map φ: `eL = eU + b*eV`, and `eR = c*eL + eV`.
#[derive(Clone, Copy)]
pub struct Map<'a> {
    pub b: &'a [Trit],
    pub c: &'a [Trit],
}

pub struct Halves {
    pub u: Vector,
    pub v: Vector,
}

impl<'a> Map<'a> {
    /// From `b ‖ c`.
    pub fn new(both: &'a [Trit]) -> Self {
        let (b, c) = both.split_at(both.len() / 2);
        Self { b, c }
    }

    /// `d = 1 + b*c`, so that `eU = d*eL − b*eR`.
    pub fn d(&self, i: usize) -> Trit {
        Trit::ONE + self.b[i] * self.c[i]
    }

    /// `eV = eR − c*eL`, and `eU = eL − b*eV`.
    pub fn split(&self, word: &[Trit]) -> Result<Halves> {
        let (left, right) = word.split_at(self.b.len());
        let mut v = Vector::copy_of(right)?;
        let mut u = Vector::copy_of(left)?;
        for ((u, v), (&b, &c)) in u.iter_mut().zip(v.iter_mut()).zip(self.b.iter().zip(self.c)) {
            *v = *v - c * *u;
            *u = *u - b * *v;
        }
        Ok(Halves { u, v })
    }

    /// The word `eL ‖ eR`.
    pub fn join(&self, u: &[Trit], v: &[Trit]) -> Result<Vector> {
        let mut word = Vector::zeros(2 * u.len())?;
        let (left, right) = word.split_at_mut(u.len());
        for i in 0..u.len() {
            left[i] = u[i] + self.b[i] * v[i];
            right[i] = self.c[i] * left[i] + v[i];
        }
        Ok(word)
    }
}

/// j: the positions where both eL and eR are zero.
pub fn double_zeros(word: &[Trit]) -> usize {
    let (left, right) = word.split_at(word.len() / 2);
    left.iter().zip(right).map(|(left, right)| usize::from(1 ^ (left.magnitude() | right.magnitude()))).sum()
}
