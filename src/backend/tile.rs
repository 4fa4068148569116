//! Trits as two planes of bits, and their arithmetic.

use super::Vector;
use core::ops::{Add, Mul};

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

/// 32 rows by 32 columns, as four strips of eight rows.
pub type Block = [Tile; 4];

/// A [`Tile`] in registers.
#[derive(Clone, Copy)]
pub struct Trits<V> {
    pub m: V,
    pub s: V,
}

impl<V: Vector> Trits<V> {
    #[inline(always)]
    pub fn tile(self) -> Tile {
        Tile { m: Lanes(self.m.bytes()), s: Lanes(self.s.bytes()) }
    }

    /// Negates the trits where `bits` is set.
    #[inline(always)]
    pub fn flip(self, bits: V) -> Self {
        Self { m: self.m, s: self.s ^ bits }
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

impl<V: Vector> Add for Trits<V> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        // The sign changes where 0 takes on the other sign, and where 1 + 1 makes −1.
        let turns = other.m & (self.s ^ other.s ^ self.m);
        Self { m: (self.m ^ other.m) | turns, s: self.s ^ turns }
    }
}

impl<V: Vector> Mul for Trits<V> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self { m: self.m & other.m, s: self.s ^ other.s }
    }
}
