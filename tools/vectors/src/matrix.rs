//! The public matrix M, at one byte a trit. Its product shares no code with the verifiers that it is to test.

use wave_sign::internals::f3::Trit;
use wave_sign::internals::f3::packing::{pack, unpack};
use wave_sign::internals::params::Params;

#[derive(Clone)]
pub struct Matrix {
    trits: Vec<Trit>,
    columns: usize,
}

impl Matrix {
    pub fn filled(params: &Params, trit: Trit) -> Self {
        Self { trits: vec![trit; params.shape.k() * params.shape.r()], columns: params.shape.r() }
    }

    pub fn from_key(params: &Params, key: &[u8]) -> Self {
        let mut matrix = Self::filled(params, Trit::ZERO);
        unpack(&mut matrix.trits, key);
        matrix
    }

    pub fn to_key(&self) -> Vec<u8> {
        let mut key = vec![0; self.trits.len().div_ceil(5)];
        pack(&mut key, &self.trits);
        key
    }

    pub fn row_mut(&mut self, row: usize) -> &mut [Trit] {
        &mut self.trits[row * self.columns..][..self.columns]
    }

    /// `u = x + ŝ·M`, the first r trits of the word that ends in s and has the syndrome x.
    pub fn complete(&self, x: &[Trit], s: &[Trit]) -> Vec<Trit> {
        // A sum is at most 4k + 2, so it never wraps.
        let mut sums: Vec<u16> = x.iter().map(|trit| trit.0.into()).collect();
        for (row, factor) in self.trits.chunks(self.columns).zip(s_hat(s)) {
            for _ in 0..factor.0 {
                for (sum, trit) in sums.iter_mut().zip(row) {
                    *sum = sum.wrapping_add(trit.0.into());
                }
            }
        }
        sums.iter().map(|sum| Trit((sum % 3) as u8)).collect()
    }
}

/// s, with each two trits replaced by their sum and difference.
pub fn s_hat(s: &[Trit]) -> Vec<Trit> {
    let (pairs, odd_one) = s.as_chunks();
    pairs.iter().flat_map(|&[a, b]| [a + b, a - b]).chain(odd_one.iter().copied()).collect()
}
