//! The secret matrices. Each column comes from SHAKE256 by its index, so any order costs the same.

use crate::backend::keccak::{LIMBS, Sponge, States, with_states};
use crate::backend::{Block, LANES, Wide, dispatch_wide, unroll};
use crate::buffer::Buffer;
use crate::error::Result;
use crate::f3::Matrix;
use crate::params::SEED_BYTES;
use zeroize::Zeroize;

/// The 64-bit limbs that SHAKE256 gives for each permutation: 136 bytes.
const RATE: usize = 17;
/// What follows SHAKE's input in FIPS 202: the bits 1111, and the 1 that starts the padding.
const PADDING_START: u64 = 0x1f;
/// The 1 that ends the padding, in the last limb of the rate.
const PADDING_END: u64 = 1 << 63;

/// Which secret matrix. Its value is added to the index of a column.
#[derive(Clone, Copy)]
pub enum Domain {
    /// GV, which generates V.
    V = 0,
    /// HU, which checks U.
    U = 0x1_0000,
}

/// The matrix whose column i is column `index(i)` of a secret matrix. The indices may be secret.
pub fn secret_columns(
    mk: &[u8; SEED_BYTES],
    domain: Domain,
    (rows, columns): (usize, usize),
    index: impl Fn(usize) -> u16,
) -> Result<Matrix> {
    // Column j is `trits(rows)` of docs/formats.md, read from SHAKE256(mk ‖ domain + j). Each lane is a column.
    let mut limbs = Buffer::<[u64; LANES]>::zeros(2 * rows.div_ceil(64))?;
    Matrix::from_bands(rows, columns, |band, blocks| {
        let suffixes = core::array::from_fn(|lane| {
            // Lanes past the end repeat the last column, and are cleared with the padding.
            let column = (band * LANES + lane).min(columns - 1);
            domain as u32 + u32::from(index(column))
        });
        with_states(Squeeze { mk, suffixes, limbs: &mut limbs });
        dispatch_wide!(wide => append_digits(wide, blocks, rows, &limbs));
    })
}

/// Appends a band of so many rows. The first half of `limbs` gives the even ones, and the second the odd.
#[inline(always)]
fn append_digits<W: Wide<N>, const N: usize>(
    wide: W,
    blocks: &mut Buffer<Block>,
    rows: usize,
    limbs: &[[u64; LANES]],
) {
    let (even, odd) = limbs.split_at(limbs.len() / 2);
    let mut first = 0;
    while first < even.len() {
        // The last limbs stand in for those past the end.
        let mut evens = [&even[first]; N];
        let mut odds = [&odd[first]; N];
        unroll!(for part in 1..N {
            evens[part] = &even[(first + part).min(even.len() - 1)];
            odds[part] = &odd[(first + part).min(even.len() - 1)];
        });
        let digits = wide.columns_of_digits(evens, odds);
        unroll!(for i in 0..(2 * N) {
            if 64 * first + LANES * i < rows {
                blocks.append(&[digits[i / 2][i % 2]]);
            }
        });
        first += N;
    }
}

/// Fills each lane of `limbs` with `SHAKE256(mk ‖ suffix)`, as many lanes at once as the CPU allows.
struct Squeeze<'a> {
    mk: &'a [u8; SEED_BYTES],
    suffixes: [u32; LANES],
    limbs: &'a mut [[u64; LANES]],
}

impl Sponge for Squeeze<'_> {
    fn run(self, states: &mut impl States) {
        // The input is less than a block, so a state starts as just that input, padded.
        let mut input = [0; LIMBS];
        for (limb, key) in input.iter_mut().zip(self.mk.as_chunks().0) {
            *limb = u64::from_le_bytes(*key);
        }
        input[RATE - 1] = PADDING_END;

        let mut first = 0;
        while first < LANES {
            for state in 0..states.count() {
                input[SEED_BYTES / 8] =
                    u64::from(self.suffixes[first + state]) | (PADDING_START << u32::BITS);
                for (i, &limb) in input.iter().enumerate() {
                    *states.limb(state, i) = limb;
                }
            }
            for block in self.limbs.chunks_mut(RATE) {
                states.permute();
                for (i, lanes) in (0..RATE).zip(block) {
                    states.read(i, &mut lanes[first..]);
                }
            }
            first += states.count();
        }
        input.zeroize();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::backend::on_each_backend;
    use shake::{ExtendableOutput, Shake256, Update, XofReader};

    #[test]
    fn columns_are_the_digits_of_shake() {
        let mk = core::array::from_fn(|i| 7 * i as u8);
        for rows in [1, 63, 64, 65, 544, 545, 1322] {
            let blocks = usize::div_ceil(rows, 64);
            for matrix in
                on_each_backend(|| secret_columns(&mk, Domain::U, (rows, 37), |i| 300 - i as u16).unwrap())
            {
                for column in 0..37 {
                    let mut bytes = vec![0; 16 * blocks];
                    let suffix = (65536 + 300 - column as u32).to_le_bytes();
                    Shake256::default().chain(mk).chain(suffix).finalize_xof().read(&mut bytes);
                    for row in 0..rows {
                        let limb = u64::from_le_bytes(bytes.as_chunks().0[row / 64 + row % 2 * blocks]);
                        let scaled = (u128::from(limb) * 3u128.pow(32)) >> 64;
                        let digit = scaled / 3u128.pow(row as u32 % 64 / 2) % 3;
                        assert_eq!(u128::from(matrix.get(row, column).0), digit);
                    }
                }
            }
        }
    }
}
