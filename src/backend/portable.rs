//! The back end for any machine: a vector is four 64-bit words.

use super::{Block, LANES, Register, Simd, Tile, Trits};
use core::array::from_fn;
use core::ops::{BitAnd, BitOr, BitXor};

const ONES: u64 = 0x0101_0101_0101_0101;
const TOPS: u64 = ONES << 7;

#[derive(Clone, Copy)]
pub struct Portable;

#[derive(Clone, Copy)]
pub struct Words([u64; 4]);

impl Words {
    #[inline(always)]
    fn map(self, f: impl Fn(u64) -> u64) -> Self {
        let [a, b, c, d] = self.0;
        Self([f(a), f(b), f(c), f(d)])
    }

    #[inline(always)]
    fn zip(self, other: Self, f: impl Fn(u64, u64) -> u64) -> Self {
        let (a, b) = (self.0, other.0);
        Self([f(a[0], b[0]), f(a[1], b[1]), f(a[2], b[2]), f(a[3], b[3])])
    }
}

/// Copies the top bit of each byte to the whole byte.
#[inline(always)]
fn spread_tops(word: u64) -> u64 {
    let tops = word & TOPS;
    (tops << 1).wrapping_sub(tops >> 7)
}

#[inline(always)]
fn nonzero_bytes(word: u64) -> u64 {
    spread_tops(((word & !TOPS) + !TOPS) | word)
}

macro_rules! operator {
    ($name:ident, $method:ident) => {
        impl $name for Words {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, u64::$method)
            }
        }
    };
}
operator!(BitAnd, bitand);
operator!(BitOr, bitor);
operator!(BitXor, bitxor);

impl Register for Words {
    #[inline(always)]
    fn bytes(self) -> [u8; LANES] {
        let mut bytes = [0; LANES];
        for (chunk, word) in bytes.as_chunks_mut().0.iter_mut().zip(self.0) {
            *chunk = word.to_le_bytes();
        }
        bytes
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        self.zip(other, |a, b| a & !b)
    }

    #[inline(always)]
    fn equal(self, other: Self) -> Self {
        self.zip(other, |a, b| !nonzero_bytes(a ^ b))
    }

    #[inline(always)]
    fn less(self, other: Self) -> Self {
        self.zip(other, |a, b| {
            let low_bits_less = !((a | TOPS) - (b & !TOPS));
            spread_tops((a & !b) | (!(a ^ b) & low_bits_less))
        })
    }

    #[inline(always)]
    fn select(self, if_set: Self, if_clear: Self) -> Self {
        if_clear ^ (self & (if_set ^ if_clear))
    }

    #[inline(always)]
    fn exchange(self, distance: usize) -> Self {
        let mut moved = self;
        for (step, low) in [(1, 0x00ff_00ff_00ff_00ff), (2, 0x0000_ffff_0000_ffff), (4, 0xffff_ffff)] {
            if distance & step != 0 {
                moved = moved.map(|x| (x & low) << (8 * step) | (x >> (8 * step)) & low);
            }
        }
        let [a, b, c, d] = moved.0;
        Self(match distance / 8 {
            0 => [a, b, c, d],
            1 => [b, a, d, c],
            2 => [c, d, a, b],
            _ => [d, c, b, a],
        })
    }

    #[inline(always)]
    fn bits(self) -> u32 {
        u32::from_le_bytes(self.0.map(|x| ((x & ONES).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8))
    }

    #[inline(always)]
    fn add_words(self, other: Self) -> Self {
        self.zip(other, u64::wrapping_add)
    }

    #[inline(always)]
    fn sub_words(self, other: Self) -> Self {
        self.zip(other, u64::wrapping_sub)
    }

    #[inline(always)]
    fn times_words(self, factor: u64) -> Self {
        self.map(|x| x.wrapping_mul(factor))
    }

    #[inline(always)]
    fn words_right<const BITS: i32>(self) -> Self {
        self.map(|x| x >> BITS)
    }
}

impl Simd for Portable {
    type V = Words;

    #[inline(always)]
    fn load(self, bytes: &[u8; LANES]) -> Words {
        Words(from_fn(|i| u64::from_le_bytes(bytes.as_chunks().0[i])))
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Words {
        Words([ONES * u64::from(byte); 4])
    }

    #[inline(always)]
    fn mask(self, bits: u32) -> Words {
        Words(bits.to_le_bytes().map(u64::from)).map(|x| nonzero_bytes((x * ONES) & 0x8040_2010_0804_0201))
    }

    // With no shuffle to look anything up, a "table" is one column of A in every lane, a
    // "selector" is one row of B in every bit, and a look-up is their product.
    const TERMS: usize = 1;

    #[inline(always)]
    fn selectors(self, strips: &[Tile; 3], out: &mut [Tile]) {
        for (row, selector) in out.iter_mut().enumerate() {
            let Trits { m, s } = self.get(&strips[row / 8]);
            let spread = |x: u64| spread_tops(x << (7 - row % 8));
            *selector = Trits { m: m.map(spread), s: s.map(spread) }.tile();
        }
    }

    #[inline(always)]
    fn tables(self, bands: [&Block; 3], out: &mut [[Tile; 2]]) {
        for (column, tables) in out.iter_mut().enumerate() {
            for (strip, tile) in bands[column / LANES].iter().enumerate() {
                let (table, half) = (&mut tables[strip / 2], strip % 2);
                table.m.0.as_chunks_mut().0[half] = [tile.m.0[column % LANES]; 16];
                table.s.0.as_chunks_mut().0[half] = [tile.s.0[column % LANES]; 16];
            }
        }
    }

    #[inline(always)]
    fn look_up(self, table: &Tile, half: usize, selector: Trits<Words>) -> Trits<Words> {
        let twice = |Words(words): Words| Words(from_fn(|i| words[2 * half + i % 2]));
        let Trits { m, s } = self.get(table);
        Trits { m: twice(m), s: twice(s) } * selector
    }

    #[inline(always)]
    fn outer_digits(self, bytes: &[u8; LANES]) -> [Words; 2] {
        let (mut low, mut high) = (*bytes, *bytes);
        for (low, high) in low.iter_mut().zip(&mut high) {
            (*low, *high) = (*low % 9 + 13 * (*low % 9 / 3), *high / 27 + 13 * (*high / 81));
        }
        [self.load(&low), self.load(&high)]
    }

    #[inline(always)]
    fn columns_of_digits(self, even: &[u64; LANES], odd: &[u64; LANES]) -> [Block; 2] {
        let mut out = [Block::default(); 2];
        for lane in 0..LANES {
            // Two bits a digit: 01 for 1, and 10 for 2.
            let [even, odd] = [even[lane], odd[lane]]
                .map(|word| scaled_digits(word).fold(0, |digits, digit| digits << 2 | u64::from(digit)));
            let low = ONES * 0x55;
            let s = (even >> 1) & low | odd & !low;
            let m = even & low | (odd & low) << 1 | s;
            for (strip, tile) in out.as_flattened_mut().iter_mut().enumerate() {
                tile.m.0[lane] = m.to_le_bytes()[strip];
                tile.s.0[lane] = s.to_le_bytes()[strip];
            }
        }
        out
    }
}

/// The 32 base-3 digits of `floor(word · 3^32 / 2^64)`, highest first.
#[inline(always)]
pub fn scaled_digits(mut word: u64) -> impl Iterator<Item = u8> {
    (0..32).map(move |_| {
        let tripled = u128::from(word) * 3;
        word = tripled as u64;
        (tripled >> 64) as u8
    })
}
