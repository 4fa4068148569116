//! Trits as two planes of bits, and their arithmetic.

use super::Register;
use core::ops::{Add, BitAnd, BitOr, BitXor, Mul};

pub const LANES: usize = 32;

/// A vector's bytes in memory.
#[derive(Clone, Copy, Default)]
#[repr(C, align(32))]
pub struct Lanes(pub [u8; LANES]);

/// 256 trits in one cache line: a trit is 0 if its magnitude bit is clear, whatever its sign bit,
/// and otherwise 1 or −1 by its sign bit. In a matrix, a lane is a column and a bit is a row.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub struct Tile {
    pub m: Lanes,
    pub s: Lanes,
}

impl Tile {
    /// The trits of the lanes `8·index..8·index + 8`.
    #[inline(always)]
    pub fn word(&self, index: usize) -> Trits64 {
        let [m, s] = [&self.m, &self.s].map(|plane| u64::from_le_bytes(plane.0.as_chunks().0[index]));
        Trits { m, s }
    }

    #[inline(always)]
    pub fn set_word(&mut self, index: usize, word: Trits64) {
        self.m.0.as_chunks_mut().0[index] = word.m.to_le_bytes();
        self.s.0.as_chunks_mut().0[index] = word.s.to_le_bytes();
    }
}

/// 32 rows by 32 columns, as four strips of eight rows.
pub type Block = [Tile; 4];

/// A [`Tile`] in registers, or a word of one.
#[derive(Clone, Copy, Default)]
pub struct Trits<V> {
    pub m: V,
    pub s: V,
}

/// 64 trits.
pub type Trits64 = Trits<u64>;

impl<V: Register> Trits<V> {
    #[inline(always)]
    pub fn tile(self) -> Tile {
        Tile { m: Lanes(self.m.bytes()), s: Lanes(self.s.bytes()) }
    }

    #[inline(always)]
    pub fn exchange(self, distance: usize) -> Self {
        Self { m: self.m.exchange(distance), s: self.s.exchange(distance) }
    }

    #[inline(always)]
    pub fn select(mask: V, if_set: Self, if_clear: Self) -> Self {
        Self { m: mask.select(if_set.m, if_clear.m), s: mask.select(if_set.s, if_clear.s) }
    }
}

impl<V: BitXor<Output = V>> Trits<V> {
    /// Negates the trits where `bits` is set.
    #[inline(always)]
    pub fn flip(self, bits: V) -> Self {
        Self { m: self.m, s: self.s ^ bits }
    }
}

impl<V: Copy + BitAnd<Output = V> + BitOr<Output = V> + BitXor<Output = V>> Add for Trits<V> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        // The sign changes where 0 takes on the other sign, and where 1 + 1 makes −1.
        let turns = other.m & (self.s ^ other.s ^ self.m);
        Self { m: (self.m ^ other.m) | turns, s: self.s ^ turns }
    }
}

impl<V: Register> Mul for Trits<V> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self { m: self.m & other.m, s: self.s ^ other.s }
    }
}
