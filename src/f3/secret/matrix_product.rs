//! `C += A·B`, the kernel in which elimination spends its time. docs/performance.md explains it.
//!
//! The columns of A, and the rows of B, are taken [`Simd::TERMS`] at a time. For each such step,
//!
//! ```text
//! C[strip, band] += look_up(table(A[strip, step]), selector(B[step, band]))
//! ```
//!
//! so a table serves every band, and a selector every strip.

use super::matrix::{View, ViewMut};
use crate::backend::{Block, LANES, Simd, Tile, dispatch, unroll};
use crate::buffer::Buffer;
use crate::error::Result;

const DEPTH: usize = Multiplier::DEPTH;
/// Rows of B that [`Simd::selectors`] takes at once: three strips.
const SELECTOR_ROWS: usize = 3 * 8;
/// Blocks of rows whose tables stay in the first cache while the bands of B go by.
const TABLE_BLOCKS: usize = 4;
/// Selectors that stay in the second cache while the rows of A go by.
const SELECTORS: usize = 2048;

/// Scratch space for matrix products.
pub struct Multiplier {
    tables: Buffer<[Tile; 2]>,
    selectors: Buffer<Tile>,
}

impl Multiplier {
    /// Terms of the product in one pass over C: three bands of A.
    pub const DEPTH: usize = 3 * LANES;

    pub fn new() -> Result<Self> {
        let tables = dispatch!(simd => TABLE_BLOCKS * steps(simd));
        Ok(Self { tables: Buffer::zeros(tables)?, selectors: Buffer::zeros(SELECTORS)? })
    }

    /// `c += a·b`. If the columns of `a` end within a block, then `a` or `b` must be zero beyond. Rows
    /// past the end of `c`, in its last block, may or may not change.
    pub fn add_product(&mut self, mut c: ViewMut<'_>, a: View<'_>, b: View<'_>) {
        debug_assert!((a.rows(), a.columns(), b.columns()) == (c.rows(), b.rows(), c.columns()));
        let rows = c.rows();
        let columns = c.columns();
        // The columns of B whose selectors fit at once.
        let width = dispatch!(simd => SELECTORS / steps(simd) * LANES);
        let mut left = 0;
        while left < columns {
            let span = left..columns.min(left + width);
            for first in (0..a.columns()).step_by(DEPTH) {
                let terms = first..a.columns().min(first + DEPTH);
                let a = a.part(0..rows, terms.clone());
                let b = b.part(terms, span.clone());
                let c = c.part_mut(0..rows, span.clone());
                dispatch!(simd => self.pass(simd, c, a, b));
            }
            left = span.end;
        }
    }

    /// `c += a·b`, for at most [`DEPTH`] terms.
    #[inline(always)]
    fn pass<S: Simd>(&mut self, simd: S, mut c: ViewMut<'_>, a: View<'_>, b: View<'_>) {
        let stride = steps(simd);
        let group = SELECTOR_ROWS / S::TERMS;
        let steps = a.columns().div_ceil(SELECTOR_ROWS) * group;

        for band in 0..b.bands() {
            let (whole, rest) = b.band(band).as_flattened().as_chunks::<3>();
            for i in 0..steps / group {
                let out = &mut self.selectors[band * stride + i * group..][..group];
                match whole.get(i) {
                    Some(strips) => simd.selectors(strips, out),
                    None => simd.selectors(&padded(rest), out),
                }
            }
        }

        let zeros = Block::default();
        for top in (0..c.height()).step_by(TABLE_BLOCKS) {
            let rows = top..c.height().min(top + TABLE_BLOCKS);
            for (i, row) in rows.clone().enumerate() {
                let block = |band: usize| if band < a.bands() { &a.band(band)[row] } else { &zeros };
                simd.tables([block(0), block(1), block(2)], &mut self.tables[i * stride..][..steps]);
            }
            // Half of the last block may be no more than padding.
            let whole_blocks = (c.rows() + LANES / 2 - 1) / LANES - top;
            for band in 0..c.bands() {
                let next_band = (band + 1).min(c.bands() - 1);
                for block in &c.band(next_band)[rows.clone()] {
                    block.iter().for_each(|tile| simd.prefetch(tile));
                }
                let selectors = &self.selectors[band * stride..][..steps];
                let blocks = c.band_mut(band)[rows.clone()].iter_mut();
                for (i, (block, tables)) in blocks.zip(self.tables.chunks_exact(stride)).enumerate() {
                    if i < whole_blocks {
                        accumulate::<S, 4>(simd, block, tables, selectors);
                    } else {
                        accumulate::<S, 2>(simd, block, tables, selectors);
                    }
                }
            }
        }
    }
}

/// Look-ups for each tile of C in a whole pass.
const fn steps<S: Simd>(_: S) -> usize {
    DEPTH / S::TERMS
}

fn padded(strips: &[Tile]) -> [Tile; 3] {
    core::array::from_fn(|i| strips.get(i).copied().unwrap_or_default())
}

/// The inner loop: `block += Σ look_up(tables[step], selectors[step])`, for its first N strips. They stay in
/// registers.
#[inline(always)]
fn accumulate<S: Simd, const N: usize>(simd: S, block: &mut Block, tables: &[[Tile; 2]], selectors: &[Tile]) {
    let mut sums = [simd.zeros(); N];
    unroll!(for strip in 0..N {
        sums[strip] = simd.get(&block[strip]);
    });
    for (tables, selector) in tables.iter().zip(selectors) {
        let selector = simd.get(selector);
        unroll!(for strip in 0..N {
            sums[strip] = sums[strip] + simd.look_up(&tables[strip / 2], strip % 2, selector);
        });
    }
    unroll!(for strip in 0..N {
        block[strip] = sums[strip].tile();
    });
}
