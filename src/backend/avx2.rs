//! The AVX2 back end. docs/performance.md explains its product kernel.
//!
//! An [`Avx2`] comes only from CPU detection and a [`Ymm`] only from an `Avx2`, so code that holds
//! either may run AVX2 instructions.
#![allow(unsafe_code)]

use super::register::{LANES, Register};
use super::simd::Simd;
use super::tile::{Block, Lanes, Tile, Trits};
use core::arch::x86_64::*;
use core::ops::{BitAnd, BitOr, BitXor};

#[derive(Clone, Copy)]
pub struct Avx2(());

#[derive(Clone, Copy)]
pub struct Ymm(__m256i);

pub type Native = Avx2;

impl Avx2 {
    pub const NAME: &str = "avx2";

    #[inline]
    pub fn detect() -> Option<Self> {
        cpufeatures::new!(has_avx2, "avx2");
        has_avx2::get().then_some(Self(()))
    }
}

/// Evaluates `$body`, compiled for AVX2. Each use defines a function of its own, so that a profile shows
/// the kernel under its user's name, as in `Multiplier::add_product::avx2`.
macro_rules! run {
    ($simd:ident, $body:expr) => {{
        #[target_feature(enable = "avx2")]
        fn avx2<T>(kernel: impl FnOnce() -> T) -> T {
            kernel()
        }
        #[allow(unsafe_code)]
        #[inline(always)]
        fn enter<T>(_proof: $crate::backend::native::Avx2, kernel: impl FnOnce() -> T) -> T {
            // SAFETY: an `Avx2` proves that the CPU has AVX2.
            unsafe { avx2(kernel) }
        }
        enter(
            $simd,
            #[inline(always)]
            || $body,
        )
    }};
}
pub(crate) use run;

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
        let mut lanes = [0u8; LANES];
        let mut $i = 0;
        while $i < LANES {
            lanes[$i] = $byte as u8;
            $i += 1;
        }
        lanes
    }};
}

/// A constant table for [`Ymm::at`], whose entry `$i` is `$byte` in both halves.
macro_rules! table {
    ($i:ident => $byte:expr) => {
        lanes!(lane => {
            let $i = lane % 16;
            $byte
        })
    };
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

    /// Without this, the optimizer merges two divisions into one on 32 bits, which takes three times as long.
    #[inline(always)]
    fn opaque(self) -> Self {
        Self(avx2!(opaque(self.0)))
    }

    /// Divides each 16 bits, which must hold less than 81, by 9.
    #[inline(always)]
    fn divided_by_9(self) -> Self {
        Self(avx2!(_mm256_mulhi_epu16(self.0, _mm256_set1_epi16(const { reciprocal(9, 16, 81) })))).opaque()
    }

    /// Divides each 16 bits, which must hold less than 81², by 81.
    #[inline(always)]
    fn divided_by_81(self) -> Self {
        let factor = const { reciprocal(81, 16 + 5, 81 * 81) };
        Self(avx2!(_mm256_mulhi_epu16(self.0, _mm256_set1_epi16(factor)))).words_right::<5>().opaque()
    }
}

/// The f for which `⌊x·f / 2^shift⌋ = ⌊x / divisor⌋` whenever `x < limit`.
///
/// With `f·divisor = 2^shift + excess`, the left side is `⌊(x + x·excess / 2^shift) / divisor⌋`, and
/// adding less than 1 to x changes no quotient.
const fn reciprocal(divisor: u32, shift: u32, limit: u32) -> i16 {
    let factor = (1u32 << shift).div_ceil(divisor);
    let excess = factor * divisor - (1 << shift);
    assert!(limit * excess <= 1 << shift && factor <= i16::MAX as u32);
    factor as i16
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
        // A byte shuffle stays within its half, so bit 4 of the distance needs a swap of the halves.
        const SWAP_HALVES: i32 = 0b01_00_11_10;
        let simd = Avx2(());
        let partners = simd.load(&const { table!(i => i) }) ^ simd.splat(distance as u8 % 16);
        let moved = self.at(partners);
        if distance < 16 { moved } else { Self(avx2!(_mm256_permute4x64_epi64::<SWAP_HALVES>(moved.0))) }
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

/// Digit `term` of `entry` in balanced ternary: −1, 0 or 1. The entries 0 to 13 are all triples of
/// trits up to sign.
const fn balanced_digit(entry: usize, term: usize) -> isize {
    // Adding 13 = 1 + 3 + 9 raises each digit by 1, which makes it an ordinary one.
    let raised = (entry + 13) / 3usize.pow(term as u32) % 3;
    raised as isize - 1
}

/// How a column of A enters its table, where `table[entry] = Σ balanced_digit(entry, term) · A[term]`.
#[derive(Clone, Copy)]
struct Spread {
    /// The shuffle that copies the column to the entries whose digit is not 0.
    copy: [u8; LANES],
    /// The mask of the entries whose digit is −1.
    negate: [u8; LANES],
}

/// For each of 12 adjacent columns: the most whole triples that one shuffle can reach.
const SPREADS: [Spread; 12] = {
    const GIVES_ZERO: usize = 0x80;
    let mut spreads = [Spread { copy: [0; LANES], negate: [0; LANES] }; 12];
    let mut column = 0;
    while column < 12 {
        let term = column % 3;
        spreads[column] = Spread {
            copy: table!(entry => if balanced_digit(entry, term) == 0 { GIVES_ZERO } else { column }),
            negate: table!(entry => if balanced_digit(entry, term) == -1 { 0xff } else { 0 }),
        };
        column += 1;
    }
    spreads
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
        let bit_0 = self.splat(0b001);
        let bits_0_and_1 = self.splat(0b011);
        let bit_2 = self.splat(0b100);
        // Triple i starts at bit 3i of a ‖ b ‖ c, so the triples 2 and 5 straddle two bytes.
        let mut triples = [
            a,
            a.words_right::<3>(),
            (a.words_right::<6>() & bits_0_and_1) | (b.words_left::<2>() & bit_2),
            b.words_right::<1>(),
            b.words_right::<4>(),
            (b.words_right::<7>() & bit_0) | c.words_left::<1>().without(bit_0),
            c.words_right::<2>(),
            c.words_right::<5>(),
        ];
        let values = self.load(&const { table!(i => i % 2 + 3 * (i / 2 % 2) + 9 * (i / 4 % 2)) });
        for triple in &mut triples {
            *triple = values.at(*triple & self.splat(7));
        }
        triples
    }

    /// The 32 scaled digits of each of four fractions, as four numbers of 16 bits with eight digits each.
    #[inline(always)]
    fn digit_eights(self, fractions: &[u64; 4]) -> Ymm {
        // SAFETY: `self` proves AVX2, and the one load is unaligned and of the 32 bytes of `fractions`.
        unsafe {
            // Multiplying by 3^8 moves the next eight digits in front of the point. AVX2 multiplies only
            // the low 32 bits of each 64, so the fraction is kept in halves, with a carry between them.
            let factor = _mm256_set1_epi64x(3i64.pow(8));
            let mut low = _mm256_loadu_si256(fractions.as_ptr().cast());
            let mut high = _mm256_srli_epi64::<32>(low);
            let mut eights = _mm256_setzero_si256();
            for _ in 0..4 {
                low = _mm256_mul_epu32(low, factor);
                high = _mm256_add_epi64(_mm256_mul_epu32(high, factor), _mm256_srli_epi64::<32>(low));
                eights = _mm256_or_si256(_mm256_slli_epi64::<16>(eights), _mm256_srli_epi64::<32>(high));
            }
            Ymm(eights)
        }
    }

    /// The same digits, as `[lower, upper]`: byte i of `lower + 9·upper` is the digits `4i..4i + 4`.
    #[inline(always)]
    fn digit_pairs(self, fractions: &[u64; 4]) -> [Ymm; 2] {
        let eights = self.digit_eights(fractions);
        let top = eights.divided_by_81();
        let bottom = eights.sub_words(top.times_words(81));
        let fours = bottom | top.words_left::<8>();
        let upper = bottom.divided_by_9() | top.divided_by_9().words_left::<8>();
        let nine_uppers = upper.add_words(upper.words_left::<3>());
        [fours.sub_words(nine_uppers), upper]
    }

    /// Transposes 32 columns of eight bytes, where `columns[i]` holds the columns 2i, 2i + 1,
    /// 2i + 16 and 2i + 17, into eight strips.
    #[inline(always)]
    fn strips(self, mut columns: [Ymm; 8]) -> [Ymm; 8] {
        // Once a pair of columns is interleaved, each half is a row of an 8 by 8 matrix of 16-bit entries.
        // Three perfect shuffles transpose that.
        let zip_pair = self.load(&const { table!(i => i / 2 + i % 2 * 8) });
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

/// The lowest two base-3 digits of a number, one in each nibble.
const fn two_digits(number: usize) -> usize {
    number % 3 + number / 3 % 3 * 16
}

/// The last of the bytes `16·row..16·row + 16` that has the same quotient by 27 as the first.
const fn last_before_step(row: usize) -> usize {
    let first = 16 * row;
    let last_with_quotient = first / 27 * 27 + 26;
    if last_with_quotient < first + 15 { last_with_quotient } else { first + 15 }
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
        // Lane i takes byte i / 8 of `bits`, and tests its bit i mod 8.
        let copies = Ymm(avx2!(_mm256_set1_epi32(bits as i32)));
        let bytes = copies.at(self.load(&const { lanes!(i => i / 8) }));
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
        // Bit 4 of `crossing` is set if the source is in the other half. Adding 0x70 carries it to the
        // top bit, for which a look-up gives 0. So each of the two look-ups serves only its own lanes.
        let crossing = from ^ self.load(&const { lanes!(i => i & 16) });
        let near = crossing.add_words(self.splat(0x70));
        let far = near ^ self.splat(0x80);
        vector.at(near) | vector.exchange(16).at(far)
    }

    const TERMS: usize = 3;

    /// A selector's `m` is the table entry, and its `s` says whether to negate it.
    #[inline(always)]
    fn selectors(self, strips: &[Tile; 3], out: &mut [Tile]) {
        // With trits as −1, 0 and 1, b₀ + 3·b₁ + 9·b₂ = plus − minus, which is ±entry.
        let a = self.get(&strips[0]);
        let b = self.get(&strips[1]);
        let c = self.get(&strips[2]);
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
                row[0][band] = tile.m.0;
                row[1][band] = tile.s.0;
            }
        }
        for (dozen, out) in out.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            for pair in 0..2 {
                let window = |strip: usize, plane: usize| -> &[u8; 16] {
                    &rows[2 * pair + strip][plane].as_flattened()[12 * dozen..].as_chunks().0[0]
                };
                let m = self.halves(window(0, 0), window(1, 0));
                let s = self.halves(window(0, 1), window(1, 1));
                for (tables, spreads) in out.iter_mut().zip(SPREADS.as_chunks::<3>().0) {
                    let mut terms = [self.zeros(); 3];
                    for (term, spread) in terms.iter_mut().zip(spreads) {
                        let copy = self.load(&spread.copy);
                        *term = Trits { m: m.at(copy), s: s.at(copy) }.flip(self.load(&spread.negate));
                    }
                    tables[pair] = (terms[0] + terms[1] + terms[2]).tile();
                }
            }
        }
    }

    #[inline(always)]
    fn look_up(self, table: &Tile, half: usize, selector: Trits<Ymm>) -> Trits<Ymm> {
        let m = &table.m.0.as_chunks().0[half];
        let s = &table.s.0.as_chunks().0[half];
        let s = self.halves(s, s).at(selector.m) ^ selector.s;
        // SAFETY: `self` proves AVX2.
        Trits { m: self.halves(m, m).at(selector.m), s: Ymm(unsafe { opaque(s.0) }) }
    }

    #[inline(always)]
    fn outer_digits(self, bytes: &[u8; LANES]) -> [Ymm; 2] {
        // A table has only 16 entries, so think of the bytes as 16 rows of 16.
        let bytes = self.load(bytes);
        let row = bytes.words_right::<4>() & self.splat(15);

        // d0 and d1 depend only on the byte modulo 9. Taking off the last multiple of 9 up to the row's
        // start leaves at most 8 + 15. Taking off 9 more, unless that wraps, leaves at most 14.
        let rest = bytes.sub_bytes(self.load(&const { table!(row => 16 * row / 9 * 9) }).at(row));
        let rest = Ymm(avx2!(_mm256_min_epu8(rest.0, rest.sub_bytes(self.splat(9)).0)));
        let low = self.load(&const { table!(rest => two_digits(rest)) }).at(rest);

        // d3 and d4 depend only on byte / 27, which steps at most once in a row. After the step it is
        // that of the next row's start. Subtracting a mask adds 1.
        let last_before_step = self.load(&const { table!(row => last_before_step(row)) }).at(row);
        let row = row.sub_bytes(last_before_step.less(bytes));
        let high = self.load(&const { table!(row => two_digits(16 * row / 27)) }).at(row);
        [low, high]
    }

    #[inline(always)]
    fn columns_of_digits(self, even: &[u64; LANES], odd: &[u64; LANES]) -> [Block; 2] {
        // A pair of digits goes to the bits 0 and 2, which leaves room for the other fraction's between.
        let magnitudes =
            self.load(&const { table!(pair => (pair % 3 != 0) as u8 + 4 * (pair / 3 != 0) as u8) });
        let signs = self.load(&const { table!(pair => (pair % 3 == 2) as u8 + 4 * (pair / 3 == 2) as u8) });
        let mut planes = [[self.splat(0); 8]; 2];
        for i in 0..8 {
            // The columns that `strips` expects in its register i.
            let four = |fractions: &[u64; LANES]| [0, 1, 16, 17].map(|lane| fractions[2 * i + lane]);
            let even = self.digit_pairs(&four(even));
            let odd = self.digit_pairs(&four(odd));
            for (plane, table) in planes.iter_mut().zip([magnitudes, signs]) {
                let lower = table.at(even[0]) | table.at(odd[0]).words_left::<1>();
                let upper = table.at(even[1]) | table.at(odd[1]).words_left::<1>();
                plane[i] = lower | upper.words_left::<4>();
            }
        }
        let m = self.strips(planes[0]);
        let s = self.strips(planes[1]);
        let mut out = [Block::default(); 2];
        for (strip, tile) in out.as_flattened_mut().iter_mut().enumerate() {
            *tile = Tile { m: Lanes(m[strip].bytes()), s: Lanes(s[strip].bytes()) };
        }
        out
    }
}
