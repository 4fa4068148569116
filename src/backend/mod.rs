//! Vectors of 32 bytes, in a portable and an AVX2 form.
//!
//! Every algorithm is written once, generic over [`Simd`], and [`dispatch!`] compiles it for each
//! back end. Such code must be `#[inline(always)]` down to the vector operations, and must keep
//! them out of closures: whatever is not inlined is compiled without AVX2, and calls each instruction.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod choice;
mod portable;
mod tile;

pub use choice::Backend;
#[cfg(test)]
pub use choice::on_each_backend;
pub use portable::{Portable, scaled_digits};
pub use tile::{Block, LANES, Lanes, Tile, Trits, Trits64};

use core::ops::{BitAnd, BitOr, BitXor};

/// Evaluates `$body` with `$simd` bound to the back end in use.
macro_rules! dispatch {
    ($simd:ident => $body:expr) => {
        match $crate::backend::Backend::current() {
            $crate::backend::Backend::Portable => {
                let $simd = $crate::backend::Portable;
                $body
            }
            #[cfg(target_arch = "x86_64")]
            $crate::backend::Backend::Avx2($simd) => $simd.run(
                #[inline(always)]
                || $body,
            ),
        }
    };
}
pub(crate) use dispatch;

/// [`Simd::SHUFFLES`] of the back end in use.
pub fn has_shuffles() -> bool {
    fn of<S: Simd>(_: S) -> bool {
        S::SHUFFLES
    }
    dispatch!(simd => of(simd))
}

/// 32 bytes, or lanes, in registers. A "mask" has 0 or 255 in each lane. Every operation takes a
/// time that does not depend on the lanes' values.
pub trait Register: Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> {
    fn bytes(self) -> [u8; LANES];
    /// `self & !other`.
    fn without(self, other: Self) -> Self;
    /// The mask of equal lanes.
    fn equal(self, other: Self) -> Self;
    /// The mask of lanes that are less, as signed bytes.
    fn less(self, other: Self) -> Self;
    /// Chooses lanes by the mask `self`.
    fn select(self, if_set: Self, if_clear: Self) -> Self;
    /// Moves lane i to `i ^ distance`. The distance is public, and below 32.
    fn exchange(self, distance: usize) -> Self;
    /// A mask as one bit a lane.
    fn bits(self) -> u32;

    // The rest treat the vector as little-endian words of 16 bits or more. A chain of sums,
    // differences and products is exact if each 16 bits of its true result stand on their own.
    fn add_words(self, other: Self) -> Self;
    fn sub_words(self, other: Self) -> Self;
    fn times_words(self, factor: u64) -> Self;
    /// What enters a byte from above is unspecified.
    fn words_right<const BITS: i32>(self) -> Self;
}

/// Proof that a back end can run here, and the steps that each back end does in its own way.
pub trait Simd: Copy {
    type V: Register;

    fn load(self, bytes: &[u8; LANES]) -> Self::V;
    fn splat(self, byte: u8) -> Self::V;
    /// The inverse of [`Register::bits`].
    fn mask(self, bits: u32) -> Self::V;

    /// Hints that `item` is needed soon.
    #[inline(always)]
    fn prefetch<T>(self, _item: &T) {}
    /// The same, but only as far as the second cache, which can wait for more lines at once. For what
    /// may be in no cache.
    #[inline(always)]
    fn prefetch_far<T>(self, _item: &T) {}

    /// Whether [`Simd::shuffle`] costs less than a few exchanges.
    const SHUFFLES: bool = false;
    /// Lane i of the result is lane `from[i]` of `vector`. Both may be secret.
    #[inline(always)]
    fn shuffle(self, vector: Self::V, from: Self::V) -> Self::V {
        let mut out = self.splat(0);
        for (lane, byte) in (0..).zip(vector.bytes()) {
            out = out | from.equal(self.splat(lane)) & self.splat(byte);
        }
        out
    }

    /// How many terms of a matrix product one [`Simd::look_up`] covers. It divides 24.
    const TERMS: usize;
    /// Turns 24 rows of a band of B into `24 / TERMS` selectors.
    fn selectors(self, strips: &[Tile; 3], out: &mut [Tile]);
    /// Turns 32 rows by 96 columns of A into tables, for as many groups of `TERMS` columns as `out`
    /// has room for: a multiple of 4. Each half of a tile serves one strip.
    fn tables(self, bands: [&Block; 3], out: &mut [[Tile; 2]]);
    /// One strip of A·B, over the terms that a table and a selector share.
    fn look_up(self, table: &Tile, half: usize, selector: Trits<Self::V>) -> Trits<Self::V>;

    /// For each lane, interleaves the [`scaled_digits`] of `even` and `odd` as a column of 64 trits.
    fn columns_of_digits(self, even: &[u64; LANES], odd: &[u64; LANES]) -> [Block; 2];

    /// The base-3 digits 0 and 1 of each byte up to 242, as its low and high nibble, and likewise
    /// the digits 3 and 4.
    fn outer_digits(self, bytes: &[u8; LANES]) -> [Self::V; 2];

    #[inline(always)]
    fn get(self, tile: &Tile) -> Trits<Self::V> {
        Trits { m: self.load(&tile.m.0), s: self.load(&tile.s.0) }
    }

    #[inline(always)]
    fn zeros(self) -> Trits<Self::V> {
        Trits { m: self.splat(0), s: self.splat(0) }
    }
}
