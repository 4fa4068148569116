//! A public matrix stored by rows, for adding up a choice of them.

use super::Trit;
use super::trit::add_band;
use crate::backend::{LANES, Simd, Tile, Trits, dispatch};
use crate::buffer::Buffer;
use crate::error::Result;

/// Trits in a tile.
const TILE: usize = 8 * LANES;
/// Rows added in one pass over the sum.
const GROUP: usize = 4;

pub struct Rows {
    tiles: Buffer<Tile>,
    /// Tiles in a row.
    stride: usize,
}

impl Rows {
    pub fn zeros(rows: usize, columns: usize) -> Result<Self> {
        let stride = columns.div_ceil(TILE);
        Ok(Self { tiles: Buffer::zeros(rows * stride)?, stride })
    }

    /// The trits `64·word..` of a row, as a word of magnitudes and a word of signs.
    pub fn word(&self, row: usize, word: usize) -> [u64; 2] {
        let tile = &self.row(row)[word / 4];
        [&tile.m, &tile.s].map(|plane| u64::from_le_bytes(plane.0.as_chunks().0[word % 4]))
    }

    pub fn set_word(&mut self, row: usize, word: usize, [m, s]: [u64; 2]) {
        let tile = &mut self.tiles[row * self.stride + word / 4];
        tile.m.0.as_chunks_mut().0[word % 4] = m.to_le_bytes();
        tile.s.0.as_chunks_mut().0[word % 4] = s.to_le_bytes();
    }

    #[inline(always)]
    fn row(&self, row: usize) -> &[Tile] {
        &self.tiles[row * self.stride..][..self.stride]
    }

    /// Replaces the rows `(a, b)` by `(a + b, a − b)`.
    pub fn butterfly(&mut self, first: usize) {
        let (a, b) = self.tiles[first * self.stride..].split_at_mut(self.stride);
        dispatch!(simd => for (a, b) in a.iter_mut().zip(b) {
            let (x, y) = (simd.get(a), simd.get(b));
            (*a, *b) = ((x + y).tile(), (x + y.flip(simd.splat(0xff))).tile());
        });
    }

    /// Adds `x` times the matrix to `out`, reading only the rows where x is not zero.
    pub fn add_product_vartime(&self, out: &mut [Trit], x: &[Trit]) -> Result<()> {
        let mut needed = Buffer::<u16>::zeros(x.len() + 1)?;
        let mut count = 0;
        for (row, trit) in (0..).zip(x) {
            needed[count] = row;
            count += usize::from(trit.magnitude());
        }
        let (groups, rest) = needed[..count].as_chunks::<GROUP>();
        let mut sum = Buffer::<Tile>::zeros(self.stride)?;
        dispatch!(simd => {
            for (i, group) in groups.iter().enumerate() {
                self.add_rows(simd, &mut sum, x, group, groups.get(i + 1).unwrap_or(group));
            }
            for &row in rest {
                self.add_rows(simd, &mut sum, x, &[row], &[row]);
            }
            for (i, out) in out.chunks_mut(LANES).enumerate() {
                let Tile { m, s } = &sum[i / 8];
                let [m, s] = [m, s].map(|plane| u32::from_le_bytes(plane.0.as_chunks().0[i % 8]));
                add_band(simd, out, Trits { m: simd.mask(m), s: simd.mask(s) }, simd.splat(1));
            }
        });
        Ok(())
    }

    #[inline(always)]
    fn add_rows<S: Simd, const N: usize>(
        &self,
        simd: S,
        sum: &mut [Tile],
        x: &[Trit],
        rows: &[u16; N],
        next: &[u16; N],
    ) {
        let mut terms = [(&[][..], &[][..], simd.splat(0)); N];
        for (i, term) in terms.iter_mut().enumerate() {
            let (row, next) = (usize::from(rows[i]), usize::from(next[i]));
            *term = (
                &self.row(row)[..sum.len()],
                &self.row(next)[..sum.len()],
                simd.splat(x[row].sign().wrapping_neg()),
            );
        }
        for (i, tile) in sum.iter_mut().enumerate() {
            let mut sum = simd.get(tile);
            for (row, next, sign) in &terms {
                simd.prefetch(&next[i]);
                sum = sum + simd.get(&row[i]).flip(*sign);
            }
            *tile = sum.tile();
        }
    }
}
