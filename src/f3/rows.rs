//! A public matrix stored by rows, for adding up a choice of them.
//!
//! Such a sum is bound by memory, so it reads as few rows as it can. Each run of 32 rows is followed by
//! their total. Taking the total c times takes c off each row's factor, which makes the commonest one zero:
//!
//! ```text
//! Σ x[i]·row[i] = c·total + Σ (x[i] − c)·row[i]
//! ```

use super::digit_order::{self, column_at, digits_of};
use super::packing::unpack_spilling_vartime;
use super::trit::{Trit, band_bytes};
use crate::backend::{LANES, Lanes, Register, Simd, Tile, dispatch};
use crate::buffer::Buffer;
use crate::error::Result;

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
    /// Calls `fill` on each row in order, to write it in [digit order](digit_order). What it leaves in the
    /// entries past the last column is cleared.
    pub fn new(
        rows: usize,
        columns: usize,
        mut fill: impl FnMut(usize, &mut [Tile]) -> Result<()>,
    ) -> Result<Self> {
        let stride = digit_order::tiles(columns);
        let mut in_use = Buffer::<Lanes>::zeros(stride)?;
        for entry in (0..8 * LANES * stride).filter(|&entry| column_at(entry) < columns) {
            let register = entry / LANES;
            in_use[register / 8].0[entry % LANES] |= 1 << (register % 8);
        }

        let mut tiles = Buffer::with_room(rows.div_ceil(LANES) * RUN * stride)?;
        let mut scratch = Buffer::<Tile>::zeros(2 * stride)?;
        let (next, total) = scratch.split_at_mut(stride);
        for row in 0..rows.next_multiple_of(LANES) {
            if row < rows {
                fill(row, next)?
            } else {
                next.fill(Tile::default())
            }
            dispatch!(simd => for ((tile, total), in_use) in next.iter_mut().zip(&mut *total).zip(in_use.iter()) {
                tile.m.0 = (simd.load(&tile.m.0) & simd.load(&in_use.0)).bytes();
                *total = (simd.get(total) + simd.get(tile)).tile();
                tiles.append(&[*tile]);
            });
            if row % LANES == LANES - 1 {
                tiles.append(total);
                total.fill(Tile::default());
            }
        }
        Ok(Self { tiles, stride })
    }

    pub fn row(&self, row: usize) -> &[Tile] {
        let totals_before = row / LANES;
        self.stored(row + totals_before)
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
            add_in_column_order(simd, out, &sum);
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

/// Adds a row that is in digit order.
#[inline(always)]
fn add_in_column_order<S: Simd>(simd: S, out: &mut [Trit], row: &[Tile]) {
    for (g, out) in out.chunks_mut(5 * LANES).enumerate() {
        // Packing the five registers and looking each byte up costs less than moving each digit.
        let mut packed = simd.splat(0);
        for d in (0..5).rev() {
            packed = packed.times_words(3).add_words(digits_of(simd, row, 5 * g + d));
        }
        let mut columns = [Trit::ZERO; 5 * LANES + 3];
        unpack_spilling_vartime(&mut columns, &packed.bytes());
        out.iter_mut().zip(columns).for_each(|(out, trit)| *out = *out + trit);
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
