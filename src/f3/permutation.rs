//! Secret orders of positions, applied by replaying the swaps of a sorting network.

use super::matrix::{Matrix, View};
use super::network::{distances, sort, stage};
use super::trit::{Trit, Vector, band_bytes, store_band};
use crate::backend::{LANES, Lanes, Register as _, Simd, dispatch};
use crate::buffer::Buffer;
use crate::ct::Mask;
use crate::error::Result;

/// Up to 2^15 − 1 positions, sorted by `(key, position)`.
pub struct SortedKeys(Buffer<u64>);

impl SortedKeys {
    pub const POSITION_BITS: u32 = 15;

    /// Sorts by keys of up to 33 bits.
    pub fn new(len: usize, key: impl Fn(usize) -> u64) -> Result<Self> {
        let mut items = Buffer::from_fn(len, |i| (key(i) << Self::POSITION_BITS) | i as u64)?;
        // 33 + 15 bits are six bytes.
        sort::<6>(&mut items)?;
        Ok(Self(items))
    }

    /// The key at an index of the sorted order.
    pub fn key(&self, index: usize) -> u64 {
        self.0[index] >> Self::POSITION_BITS
    }

    pub fn positions(&self) -> Result<Buffer<u16>> {
        Buffer::from_fn(self.0.len(), |i| self.0[i] as u16 & ((1 << Self::POSITION_BITS) - 1))
    }

    /// Whether the keys tie across any index for which `matters` holds.
    pub fn tie(&self, matters: impl Fn(usize) -> Mask) -> Mask {
        let mut any = Mask::FALSE;
        for (index, pair) in (1..).zip(self.0.windows(2)) {
            let keys_differ = Mask::nonzero((pair[0] ^ pair[1]) >> Self::POSITION_BITS);
            any |= !keys_differ & matters(index);
        }
        any
    }
}

/// The swaps that sort a list take its entry i to the index `list[i]`. So replaying them on other items
/// scatters those, and replaying them backwards gathers.
pub struct Permutation {
    list: Buffer<u16>,
    distances: &'static [usize],
    /// For each stage, the swaps that sort `list`.
    swaps: Buffer<u32>,
    is_valid: Mask,
}

impl Permutation {
    pub fn new(list: Buffer<u16>) -> Result<Self> {
        let mut sorted = Buffer::from_fn(list.len(), |i| list[i].into())?;
        let swaps = sort::<2>(&mut sorted)?;
        // A permutation sorts to 0, 1, 2 and so on.
        let mut difference = 0;
        for (index, entry) in (0..).zip(sorted.iter()) {
            difference |= index ^ entry;
        }
        let is_valid = !Mask::nonzero(difference);
        let distances = distances(list.len());
        Ok(Self { list, distances, swaps, is_valid })
    }

    /// Whether the list has each position once. If not, the other methods give nonsense.
    pub fn is_valid(&self) -> Mask {
        self.is_valid
    }

    /// Whether the swaps still sort the list. Then neither has been damaged in a way that matters.
    pub fn is_intact(&self) -> Result<Mask> {
        // The lanes past the end hold no position, so that a swap with one of them shows.
        let mut bands = Buffer::from_fn(self.bands(), |_| [Lanes([0xff; LANES]); 2])?;
        let difference = dispatch!(simd => {
            for ([low, high], entries) in bands.iter_mut().zip(self.list.chunks(LANES)) {
                for ((low, high), entry) in low.0.iter_mut().zip(&mut high.0).zip(entries) {
                    [*low, *high] = entry.to_le_bytes();
                }
            }
            for i in 0..self.distances.len() {
                self.stage(simd, &mut bands, i);
            }
            let mut difference = 0;
            for (band, [low, high]) in bands.iter().enumerate() {
                let positions = (band * LANES) as u16..self.list.len() as u16;
                for ((low, high), position) in low.0.into_iter().zip(high.0).zip(positions) {
                    difference |= u16::from_le_bytes([low, high]) ^ position;
                }
            }
            difference
        });
        Ok(!Mask::nonzero(difference.into()))
    }

    pub fn list(&self) -> &[u16] {
        &self.list
    }

    /// The vector with `out[i] = trits[list[i]]`.
    pub fn gather(&self, trits: &[Trit]) -> Result<Vector> {
        self.replay(trits, (0..self.distances.len()).rev())
    }

    /// Gathers four vectors for the cost of one. The network moves bytes, and a byte has room for four trits.
    pub fn gather_four(&self, [a, b, c, d]: [&[Trit]; 4]) -> Result<[Vector; 4]> {
        let mut all = Vector::copy_of(a)?;
        for (shift, trits) in [(2, b), (4, c), (6, d)] {
            all.iter_mut().zip(trits).for_each(|(all, trit)| all.0 |= trit.0 << shift);
        }
        let all = self.gather(&all)?;
        let part = |shift: u8| {
            let mut part = Vector::copy_of(&all)?;
            part.iter_mut().for_each(|trit| trit.0 = trit.0 >> shift & 3);
            Ok(part)
        };
        Ok([part(0)?, part(2)?, part(4)?, part(6)?])
    }

    /// The vector with `out[list[i]] = trits[i]`, and 0 for each i past the end of `trits`.
    pub fn scatter(&self, trits: &[Trit]) -> Result<Vector> {
        self.replay(trits, 0..self.distances.len())
    }

    fn replay(&self, trits: &[Trit], stages: impl Iterator<Item = usize>) -> Result<Vector> {
        let mut bands = Buffer::from_fn(self.bands(), |band| [Lanes(band_bytes(trits, band))])?;
        dispatch!(simd => for i in stages {
            self.stage(simd, &mut bands, i);
        });
        let mut out = Vector::zeros(self.list.len())?;
        for (out, [lanes]) in out.chunks_mut(LANES).zip(bands.iter()) {
            store_band(out, lanes.0);
        }
        Ok(out)
    }

    /// The matrix whose column i is column `list[i]` of `from`.
    pub fn gather_columns(&self, from: View<'_>) -> Result<Matrix> {
        let mut out = Matrix::zeros(from.rows(), from.columns())?;
        dispatch!(simd => self.gather_into(simd, &mut out, from))?;
        Ok(out)
    }

    #[inline(always)]
    fn gather_into<S: Simd>(&self, simd: S, out: &mut Matrix, from: View<'_>) -> Result<()> {
        // A run of stages within the bands comes to one shuffle of each band: work those out once.
        let is_shuffle =
            |i: usize| S::SHUFFLES && self.distances.get(i).is_some_and(|&distance| distance < LANES);
        let ends_run = |i: usize| is_shuffle(i) && (i == 0 || !is_shuffle(i - 1));
        let stages = (0..self.distances.len()).rev();
        let count = self.bands();
        let runs = stages.clone().filter(|&i| ends_run(i)).count();
        let identity = [Lanes(core::array::from_fn(|lane| lane as u8))];
        let mut shuffles = Buffer::from_fn(runs * count, |_| identity)?;
        let mut run = 0;
        for i in stages.clone().filter(|&i| is_shuffle(i)) {
            self.stage(simd, &mut shuffles[run * count..][..count], i);
            run += usize::from(ends_run(i));
        }

        // Two strips at a time, which fit the first cache.
        let mut bands = Buffer::<[Lanes; 4]>::zeros(count)?;
        for strip in (0..from.rows().div_ceil(8)).step_by(2) {
            for (band, planes) in bands.iter_mut().enumerate() {
                let tiles = &from.band(band).as_flattened()[strip..];
                for (i, tile) in tiles[..2].iter().enumerate() {
                    planes[2 * i] = tile.m;
                    planes[2 * i + 1] = tile.s;
                }
                // The next two strips, or the last one again.
                simd.prefetch(&tiles[tiles.len().min(3) - 1]);
                simd.prefetch(&tiles[tiles.len().min(4) - 1]);
            }
            let mut shuffles = shuffles.iter();
            for i in stages.clone() {
                if !is_shuffle(i) {
                    self.stage(simd, &mut bands, i);
                } else if ends_run(i) {
                    for (planes, [shuffle]) in bands.iter_mut().zip(&mut shuffles) {
                        let from = simd.load(&shuffle.0);
                        for plane in planes {
                            plane.0 = simd.shuffle(simd.load(&plane.0), from).bytes();
                        }
                    }
                }
            }
            for (band, planes) in bands.iter().enumerate() {
                for (i, tile) in out.band_mut(band).as_flattened_mut()[strip..][..2].iter_mut().enumerate() {
                    tile.m = planes[2 * i];
                    tile.s = planes[2 * i + 1];
                }
            }
        }
        Ok(())
    }

    fn bands(&self) -> usize {
        self.list.len().div_ceil(LANES)
    }

    #[inline(always)]
    fn stage<S: Simd, const N: usize>(&self, simd: S, bands: &mut [[Lanes; N]], i: usize) {
        stage(simd, bands, self.distances[i], &self.swaps[i * bands.len()..][..bands.len()]);
    }
}
