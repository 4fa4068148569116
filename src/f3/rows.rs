//! A public matrix stored by rows, for adding up a choice of them.
//!
//! Such a sum is bound by memory, so it reads as few rows as it can. Each run of 32 rows is followed by
//! their total. Taking the total c times takes c off each row's factor, which makes the commonest one zero:
//!
//! ```text
//! Σ x[i]·row[i] = c·total + Σ (x[i] − c)·row[i]
//! ```

use super::trit::{Trit, add_band, band_bytes};
use crate::backend::{LANES, Register, Simd, Tile, Trits, Trits64, dispatch};
use crate::buffer::Buffer;
use crate::error::Result;

/// Trits in a tile.
const TILE_TRITS: usize = 8 * LANES;
/// Stored rows in a run, with its total.
const RUN: usize = LANES + 1;
/// Rows added in one pass over the sum, while as many more are fetched.
const GROUP: usize = 6;

pub struct Rows {
    tiles: Buffer<Tile>,
    /// Tiles in a row.
    stride: usize,
}

/// A stored row to add, or to subtract.
#[derive(Clone, Copy, Default)]
struct Term {
    row: u16,
    /// All ones to subtract it, or else 0.
    sign: i16,
}

impl Rows {
    /// Calls `fill` on each row in order. It must leave zeros past the last column.
    pub fn new(rows: usize, columns: usize, mut fill: impl FnMut(usize, &mut [Trits64])) -> Result<Self> {
        let stride = columns.div_ceil(TILE_TRITS);
        let mut tiles = Buffer::<Tile>::zeros(rows.div_ceil(LANES) * RUN * stride)?;
        let mut limbs = Buffer::<Trits64>::zeros(4 * stride)?;
        for row in 0..rows {
            fill(row, &mut limbs[..columns.div_ceil(64)]);
            let (run, total) = tiles[row / LANES * RUN * stride..].split_at_mut(LANES * stride);
            let stored = run[row % LANES * stride..].iter_mut().zip(total);
            for (limbs, (tile, total)) in limbs.as_chunks::<4>().0.iter().zip(stored) {
                for (i, &limb) in limbs.iter().enumerate() {
                    tile.set_limb(i, limb);
                    total.set_limb(i, total.limb(i) + limb);
                }
            }
        }
        Ok(Self { tiles, stride })
    }

    /// The trits `64·limb..` of a row.
    pub fn limb(&self, row: usize, limb: usize) -> Trits64 {
        let totals_before = row / LANES;
        self.stored(row + totals_before)[limb / 4].limb(limb % 4)
    }

    #[inline(always)]
    fn stored(&self, row: usize) -> &[Tile] {
        &self.tiles[row * self.stride..][..self.stride]
    }

    /// Adds `x` times the matrix to `out`.
    pub fn add_product_vartime(&self, out: &mut [Trit], x: &[Trit]) -> Result<()> {
        let mut terms = Buffer::zeros(x.len().div_ceil(LANES) * RUN)?;
        let mut sum = Buffer::<Tile>::zeros(self.stride)?;
        dispatch!(simd => {
            let (groups, rest) = list_terms(simd, &mut terms, x).as_chunks::<GROUP>();
            for (i, group) in groups.iter().enumerate() {
                self.add_terms(simd, &mut sum, group, groups.get(i + 1).unwrap_or(group));
            }
            for &term in rest {
                self.add_terms(simd, &mut sum, &[term], &[term]);
            }
            for (i, out) in out.chunks_mut(LANES).enumerate() {
                // A tile has four limbs, and a limb two bands.
                let limb = sum[i / 8].limb(i % 8 / 2);
                let shift = i % 2 * LANES;
                let m = simd.mask((limb.m >> shift) as u32);
                let s = simd.mask((limb.s >> shift) as u32);
                add_band(simd, out, Trits { m, s }, simd.splat(1));
            }
        });
        Ok(())
    }

    /// `sum += Σ ±row` over `terms`, while the rows of `next` are fetched.
    #[inline(always)]
    fn add_terms<S: Simd, const N: usize>(
        &self,
        simd: S,
        sum: &mut [Tile],
        terms: &[Term; N],
        next: &[Term; N],
    ) {
        let mut rows = [(&[][..], simd.splat(0), &[][..]); N];
        for (row, (term, next)) in rows.iter_mut().zip(terms.iter().zip(next)) {
            *row = (self.stored(term.row.into()), simd.splat(term.sign as u8), self.stored(next.row.into()));
        }
        for (i, tile) in sum[..self.stride].iter_mut().enumerate() {
            let mut sum = simd.get(tile);
            for (row, sign, next) in &rows {
                simd.prefetch_far(&next[i]);
                sum = sum + simd.get(&row[i]).flip(*sign);
            }
            *tile = sum.tile();
        }
    }
}

/// The stored rows whose sum is x times the matrix, in the order of their addresses.
#[inline(always)]
fn list_terms<'a, S: Simd>(simd: S, terms: &'a mut [Term], x: &[Trit]) -> &'a [Term] {
    let mut count = 0;
    for run in 0..x.len().div_ceil(LANES) {
        let factors = simd.load(&band_bytes(x, run));
        let ones = factors.equal(simd.splat(1)).bits();
        let twos = factors.equal(simd.splat(2)).bits();
        // One bit for each stored row: whether it is needed, and whether it is subtracted.
        let total = 1u64 << LANES;
        let mut needed;
        let subtracted;
        if ones.count_ones() >= twos.count_ones() {
            // c = 1 turns the factors 0, 1 and 2 into −1, 0 and 1.
            needed = u64::from(!ones) | total;
            subtracted = u64::from(!ones & !twos);
        } else {
            // c = −1 turns them into 1, −1 and 0.
            needed = u64::from(!twos) | total;
            subtracted = u64::from(ones) | total;
        }
        while needed != 0 {
            let row = needed.trailing_zeros() as usize;
            let is_subtracted = (subtracted >> row) as i16 & 1;
            terms[count] = Term { row: (run * RUN + row) as u16, sign: -is_subtracted };
            count += 1;
            needed &= needed - 1;
        }
    }
    &terms[..count]
}
