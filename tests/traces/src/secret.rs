//! The secrets that a kernel is run on.

use std::hint::black_box;
use wave_sign::internals::error::Result;
use wave_sign::internals::f3::{Matrix, Permutation, SortedKeys, Trit, Vector};
use wave_sign::internals::random::Generator;

/// A source of secret values. Each kind allocates alike, so that all runs have their data at the same addresses.
#[derive(Clone, Copy, Debug)]
pub enum Secret {
    /// From this state of a xorshift generator.
    Random(u64),
    /// Every byte is 0, so every trit is 0, and all sort keys tie.
    Zeros,
    /// Every byte is 255, so every trit is 2.
    Ones,
}

pub const ALL: [Secret; 4] = [
    Secret::Random(0x243f_6a88_85a3_08d3),
    Secret::Random(0x1319_8a2e_0370_7344),
    Secret::Zeros,
    Secret::Ones,
];

impl Secret {
    pub fn byte(&mut self) -> u8 {
        black_box(match self {
            Self::Random(state) => {
                *state ^= *state << 13;
                *state ^= *state >> 7;
                *state ^= *state << 17;
                (*state >> 32) as u8
            }
            Self::Zeros => 0,
            Self::Ones => u8::MAX,
        })
    }

    pub fn bytes(&mut self, len: usize) -> Vec<u8> {
        (0..len).map(|_| self.byte()).collect()
    }

    pub fn array<const N: usize>(&mut self) -> [u8; N] {
        std::array::from_fn(|_| self.byte())
    }

    pub fn trit(&mut self) -> Trit {
        Trit(self.byte() / 86)
    }

    pub fn vector(&mut self, len: usize) -> Result<Vector> {
        let mut vector = Vector::zeros(len)?;
        vector.fill_with(|| self.trit());
        Ok(vector)
    }

    pub fn matrix(&mut self, rows: usize, columns: usize) -> Result<Matrix> {
        let mut matrix = Matrix::zeros(rows, columns)?;
        for row in 0..rows {
            for column in 0..columns {
                matrix.set(row, column, self.trit());
            }
        }
        Ok(matrix)
    }

    pub fn keys(&mut self, len: usize) -> Vec<u64> {
        (0..len).map(|_| u32::from_le_bytes(self.array()).into()).collect()
    }

    pub fn permutation(&mut self, len: usize) -> Result<Permutation> {
        let keys = self.keys(len);
        Permutation::new(SortedKeys::new(len, |i| keys[i])?.positions()?)
    }
}

/// Gives out bytes that were drawn before the trace began.
pub struct Tape<'a>(pub &'a [u8]);

impl Generator for Tape<'_> {
    fn fill(&mut self, out: &mut [u8]) -> Result<()> {
        let (next, rest) = self.0.split_at(out.len());
        out.copy_from_slice(next);
        self.0 = rest;
        Ok(())
    }
}
