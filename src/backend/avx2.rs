//! The AVX2 back end. docs/performance.md explains its product kernel.
//!
//! An [`Avx2`] comes only from CPU detection and a [`Ymm`] only from an `Avx2`, so code that holds
//! either may run AVX2 instructions.
#![allow(unsafe_code)]

use super::{Block, LANES, Lanes, Register, Simd, Tile, Trits};
use core::arch::x86_64::*;
use core::ops::{BitAnd, BitOr, BitXor};

#[derive(Clone, Copy)]
pub struct Avx2(());

#[derive(Clone, Copy)]
pub struct Ymm(__m256i);

impl Avx2 {
    #[inline]
    pub fn detect() -> Option<Self> {
        cpufeatures::new!(has_avx2, "avx2");
        has_avx2::get().then_some(Self(()))
    }

    /// Calls `kernel`, which is compiled for AVX2 if it is inlined.
    #[inline(always)]
    pub fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2")]
        fn enabled<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { enabled(kernel) }
    }
}

/// Runs intrinsics that touch no memory, in a method of `Avx2` or `Ymm`.
macro_rules! avx2 {
    ($intrinsics:expr) => {
        // SAFETY: the method's `self` proves that the CPU has AVX2, which is all that these need.
        unsafe { $intrinsics }
    };
}

/// A constant vector whose lane `$i` is `$byte`.
macro_rules! lanes {
    ($i:ident => $byte:expr) => {{
        let (mut lanes, mut $i) = ([0u8; LANES], 0);
        while $i < LANES {
            lanes[$i] = $byte as u8;
            $i += 1;
        }
        lanes
    }};
}

macro_rules! operator {
    ($name:ident, $method:ident, $intrinsic:ident) => {
        impl $name for Ymm {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(avx2!($intrinsic(self.0, other.0)))
            }
        }
    };
}
operator!(BitAnd, bitand, _mm256_and_si256);
operator!(BitOr, bitor, _mm256_or_si256);
operator!(BitXor, bitxor, _mm256_xor_si256);

impl Ymm {
    /// Looks each lane of `index` up in its half of `self`, in constant time. The top bit gives 0.
    #[inline(always)]
    fn at(self, index: Self) -> Self {
        Self(avx2!(_mm256_shuffle_epi8(self.0, index.0)))
    }

    #[inline(always)]
    fn sub_bytes(self, other: Self) -> Self {
        Self(avx2!(_mm256_sub_epi8(self.0, other.0)))
    }

    #[inline(always)]
    fn words_left<const BITS: i32>(self) -> Self {
        Self(avx2!(_mm256_slli_epi16::<BITS>(self.0)))
    }

    /// Each 16-bit word times `fraction / 2^16`, rounded down.
    #[inline(always)]
    fn scale_words(self, fraction: i16) -> Self {
        Self(avx2!(_mm256_mulhi_epu16(self.0, _mm256_set1_epi16(fraction))))
    }
}

impl Register for Ymm {
    #[inline(always)]
    fn bytes(self) -> [u8; LANES] {
        // SAFETY: both types are 32 bytes, and any bits are valid for both.
        unsafe { core::mem::transmute(self.0) }
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        Self(avx2!(_mm256_andnot_si256(other.0, self.0)))
    }

    #[inline(always)]
    fn equal(self, other: Self) -> Self {
        Self(avx2!(_mm256_cmpeq_epi8(self.0, other.0)))
    }

    #[inline(always)]
    fn less(self, other: Self) -> Self {
        Self(avx2!(_mm256_cmpgt_epi8(other.0, self.0)))
    }

    #[inline(always)]
    fn select(self, if_set: Self, if_clear: Self) -> Self {
        Self(avx2!(_mm256_blendv_epi8(if_clear.0, if_set.0, self.0)))
    }

    #[inline(always)]
    fn exchange(self, distance: usize) -> Self {
        let simd = Avx2(());
        let moved = self.at(simd.load(&const { lanes!(i => i % 16) }) ^ simd.splat(distance as u8 % 16));
        if distance < 16 { moved } else { Self(avx2!(_mm256_permute4x64_epi64::<0b0100_1110>(moved.0))) }
    }

    #[inline(always)]
    fn bits(self) -> u32 {
        avx2!(_mm256_movemask_epi8(self.0)) as u32
    }

    #[inline(always)]
    fn add_words(self, other: Self) -> Self {
        Self(avx2!(opaque(_mm256_add_epi16(self.0, other.0))))
    }

    #[inline(always)]
    fn sub_words(self, other: Self) -> Self {
        Self(avx2!(_mm256_sub_epi16(self.0, other.0)))
    }

    #[inline(always)]
    fn times_words(self, factor: u64) -> Self {
        Self(avx2!(_mm256_mullo_epi16(self.0, _mm256_set1_epi16(factor as i16))))
    }

    #[inline(always)]
    fn words_right<const BITS: i32>(self) -> Self {
        Self(avx2!(_mm256_srli_epi16::<BITS>(self.0)))
    }
}

/// Hides where a value came from. Otherwise the optimizer reorders chains of xors and sums, which makes
/// each wait for the accumulator, or runs out of registers.
#[inline]
#[target_feature(enable = "avx2")]
fn opaque(mut value: __m256i) -> __m256i {
    // SAFETY: the template is a comment, so no instruction runs.
    unsafe { core::arch::asm!("/* {0} */", inout(ymm_reg) value, options(nomem, nostack, preserves_flags)) };
    value
}

/// Digit `term` of `entry` in balanced ternary, plus 1. The entries 0 to 13 are all triples of trits
/// up to sign.
const fn balanced_digit(entry: usize, term: usize) -> usize {
    (entry % 16 + 13) / 3usize.pow(term as u32) % 3
}

/// For each of 12 adjacent columns of A: the shuffle that copies it to the table entries that use it,
/// and the entries that negate it.
const SPREAD: [[[u8; LANES]; 2]; 12] = {
    let (mut spread, mut column) = ([[[0; LANES]; 2]; 12], 0);
    while column < 12 {
        spread[column] = [
            lanes!(i => if balanced_digit(i, column % 3) == 1 { 0x80 } else { column }),
            lanes!(i => if balanced_digit(i, column % 3) == 0 { 0xff } else { 0 }),
        ];
        column += 1;
    }
    spread
};

impl Avx2 {
    #[inline(always)]
    fn halves(self, low: &[u8; 16], high: &[u8; 16]) -> Ymm {
        // SAFETY: `self` proves AVX2, each reference covers the 16 bytes read, and none need be aligned.
        Ymm(unsafe { _mm256_loadu2_m128i(high.as_ptr().cast(), low.as_ptr().cast()) })
    }

    /// Reads each three bits of three bytes as the digits of a base-3 number.
    #[inline(always)]
    fn triples(self, [a, b, c]: [Ymm; 3]) -> [Ymm; 8] {
        let (one, two, four) = (self.splat(1), self.splat(3), self.splat(4));
        let mut triples = [
            a,
            a.words_right::<3>(),
            a.words_right::<6>() & two | b.words_left::<2>() & four,
            b.words_right::<1>(),
            b.words_right::<4>(),
            b.words_right::<7>() & one | c.words_left::<1>().without(one),
            c.words_right::<2>(),
            c.words_right::<5>(),
        ];
        let values = self.load(&const { lanes!(i => (i & 1) + 3 * (i >> 1 & 1) + 9 * (i >> 2 & 1)) });
        for triple in &mut triples {
            *triple = values.at(*triple & self.splat(7));
        }
        triples
    }

    /// The scaled digits of four words, four to a byte, as two indices of two digits each.
    #[inline(always)]
    fn digit_pairs(self, words: &[u64; 4]) -> [Ymm; 2] {
        // SAFETY: `self` proves AVX2, and the one load is unaligned and of the 32 bytes of `words`.
        unsafe {
            // Multiply by 3^8 four times, in 32-bit halves. Each product overflows by eight digits.
            let mut low = _mm256_loadu_si256(words.as_ptr().cast());
            let mut high = _mm256_srli_epi64::<32>(low);
            let (factor, mut eights) = (_mm256_set1_epi64x(6561), _mm256_setzero_si256());
            for _ in 0..4 {
                low = _mm256_mul_epu32(low, factor);
                high = _mm256_add_epi64(_mm256_mul_epu32(high, factor), _mm256_srli_epi64::<32>(low));
                eights = _mm256_or_si256(_mm256_slli_epi64::<16>(eights), _mm256_srli_epi64::<32>(high));
            }
            // Split each 16-bit word by 81, then both parts by 9.
            let top = Ymm(eights).scale_words(25891).words_right::<5>();
            let bottom = Ymm(eights).sub_words(top.times_words(81));
            let upper = bottom.scale_words(7282) | top.scale_words(7282).words_left::<8>();
            let lower = (bottom | top.words_left::<8>()).sub_words(upper.add_words(upper.words_left::<3>()));
            [lower, upper]
        }
    }

    /// Transposes 32 columns of eight bytes, where `columns[i]` holds the columns 2i, 2i + 1,
    /// 2i + 16 and 2i + 17, into eight strips.
    #[inline(always)]
    fn strips(self, mut columns: [Ymm; 8]) -> [Ymm; 8] {
        let zip_pair = self.load(&const { lanes!(i => i % 16 / 2 + i % 2 * 8) });
        for pair in &mut columns {
            *pair = pair.at(zip_pair);
        }
        for _ in 0..3 {
            let from = columns;
            for i in 0..4 {
                columns[2 * i] = Ymm(avx2!(_mm256_unpacklo_epi16(from[i].0, from[i + 4].0)));
                columns[2 * i + 1] = Ymm(avx2!(_mm256_unpackhi_epi16(from[i].0, from[i + 4].0)));
            }
        }
        columns
    }
}

impl Simd for Avx2 {
    type V = Ymm;

    #[inline(always)]
    fn load(self, bytes: &[u8; LANES]) -> Ymm {
        // SAFETY: `self` proves AVX2, and the load is unaligned and of the 32 bytes of `bytes`.
        Ymm(unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) })
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Ymm {
        Ymm(avx2!(_mm256_set1_epi8(byte as i8)))
    }

    #[inline(always)]
    fn mask(self, bits: u32) -> Ymm {
        let bytes = Ymm(avx2!(_mm256_set1_epi32(bits as i32))).at(self.load(&const { lanes!(i => i / 8) }));
        let bit = self.load(&const { lanes!(i => 1 << (i % 8)) });
        (bytes & bit).equal(bit)
    }

    #[inline(always)]
    fn prefetch<T>(self, item: &T) {
        avx2!(_mm_prefetch::<_MM_HINT_T0>(core::ptr::from_ref(item).cast()));
    }

    #[inline(always)]
    fn prefetch_far<T>(self, item: &T) {
        avx2!(_mm_prefetch::<_MM_HINT_T1>(core::ptr::from_ref(item).cast()));
    }

    const SHUFFLES: bool = true;

    #[inline(always)]
    fn shuffle(self, vector: Ymm, from: Ymm) -> Ymm {
        // Both indices have their top bit set, which gives 0, in the lanes that the other serves.
        let from = from ^ self.load(&const { lanes!(i => i & 16) });
        let near = from.add_words(self.splat(0x70));
        vector.at(near) | vector.exchange(16).at(near ^ self.splat(0x80))
    }

    const TERMS: usize = 3;

    /// A selector's `m` is the table entry, and its `s` says whether to negate it.
    #[inline(always)]
    fn selectors(self, strips: &[Tile; 3], out: &mut [Tile]) {
        let [a, b, c] = [self.get(&strips[0]), self.get(&strips[1]), self.get(&strips[2])];
        let plus = self.triples([a.m.without(a.s), b.m.without(b.s), c.m.without(c.s)]);
        let minus = self.triples([a.m & a.s, b.m & b.s, c.m & c.s]);
        for (i, selector) in out[..8].iter_mut().enumerate() {
            let entry = Ymm(avx2!(_mm256_abs_epi8(plus[i].sub_bytes(minus[i]).0)));
            *selector = Trits { m: entry, s: plus[i].less(minus[i]) }.tile();
        }
    }

    #[inline(always)]
    fn tables(self, bands: [&Block; 3], out: &mut [[Tile; 2]]) {
        // Each strip's planes run together across the bands, with room for the last load.
        let mut rows = [[[[0; LANES]; 4]; 2]; 4];
        for (band, block) in bands.iter().enumerate() {
            for (row, tile) in rows.iter_mut().zip(*block) {
                (row[0][band], row[1][band]) = (tile.m.0, tile.s.0);
            }
        }
        for (dozen, out) in out.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            for pair in 0..2 {
                let window = |strip: usize, plane: usize| -> &[u8; 16] {
                    &rows[2 * pair + strip][plane].as_flattened()[12 * dozen..].as_chunks().0[0]
                };
                let m = self.halves(window(0, 0), window(1, 0));
                let s = self.halves(window(0, 1), window(1, 1));
                for (tables, spread) in out.iter_mut().zip(SPREAD.as_chunks::<3>().0) {
                    let mut terms = [self.zeros(); 3];
                    for (term, [copy, negate]) in terms.iter_mut().zip(spread) {
                        let copy = self.load(copy);
                        *term = Trits { m: m.at(copy), s: s.at(copy) }.flip(self.load(negate));
                    }
                    tables[pair] = (terms[0] + terms[1] + terms[2]).tile();
                }
            }
        }
    }

    #[inline(always)]
    fn look_up(self, table: &Tile, half: usize, selector: Trits<Ymm>) -> Trits<Ymm> {
        let (m, s) = (&table.m.0.as_chunks().0[half], &table.s.0.as_chunks().0[half]);
        let s = self.halves(s, s).at(selector.m) ^ selector.s;
        // SAFETY: `self` proves AVX2.
        Trits { m: self.halves(m, m).at(selector.m), s: Ymm(unsafe { opaque(s.0) }) }
    }

    #[inline(always)]
    fn outer_digits(self, bytes: &[u8; LANES]) -> [Ymm; 2] {
        let bytes = self.load(bytes);
        let row = bytes.words_right::<4>() & self.splat(15);
        // Take off the multiple of 9 below the byte's row of 16, then 9 more if it can go: 14 at most is left.
        let rest = bytes.sub_bytes(self.load(&const { lanes!(i => i % 16 * 16 / 9 * 9) }).at(row));
        let rest = Ymm(avx2!(_mm256_min_epu8(rest.0, rest.sub_bytes(self.splat(9)).0)));
        let low = self.load(&const { lanes!(i => i % 16 % 3 + i % 16 / 3 % 3 * 16) }).at(rest);
        // A row holds one multiple of 27 at most. From there on, the high digits are the next row's.
        let last = const {
            lanes!(i => if i % 16 * 16 % 27 > 11 { i % 16 * 16 / 27 * 27 + 26 } else { i % 16 * 16 + 15 })
        };
        let row = row.sub_bytes(self.load(&last).at(row).less(bytes));
        [low, self.load(&const { lanes!(i => i % 16 * 16 / 27 % 3 + i % 16 * 16 / 81 * 16) }).at(row)]
    }

    #[inline(always)]
    fn columns_of_digits(self, even: &[u64; LANES], odd: &[u64; LANES]) -> [Block; 2] {
        // Two digits as their magnitude bits, and as their sign bits, one row apart.
        let magnitudes = self.load(&const { lanes!(i => (i % 16 % 3 != 0) as u8 + 4 * (i % 16 >= 3) as u8) });
        let signs = self.load(&const { lanes!(i => (i % 16 % 3 == 2) as u8 + 4 * (i % 16 >= 6) as u8) });
        let mut planes = [[self.splat(0); 8]; 2];
        for i in 0..8 {
            let four = |words: &[u64; LANES]| [0, 1, 16, 17].map(|lane| words[2 * i + lane]);
            let (even, odd) = (self.digit_pairs(&four(even)), self.digit_pairs(&four(odd)));
            for (plane, table) in planes.iter_mut().zip([magnitudes, signs]) {
                let lower = table.at(even[0]) | table.at(odd[0]).words_left::<1>();
                let upper = table.at(even[1]) | table.at(odd[1]).words_left::<1>();
                plane[i] = lower | upper.words_left::<4>();
            }
        }
        let (m, s) = (self.strips(planes[0]), self.strips(planes[1]));
        let mut out = [Block::default(); 2];
        for (strip, tile) in out.as_flattened_mut().iter_mut().enumerate() {
            *tile = Tile { m: Lanes(m[strip].bytes()), s: Lanes(s[strip].bytes()) };
        }
        out
    }
}
