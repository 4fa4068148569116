//! The steps of [`Simd`] for a back end that can look bytes up in a table of 16, as AVX2 and NEON can.
//! docs/kernels.md explains the product kernel.

use super::register::{Bytewise, LANES, Register};
use super::simd::Simd;
use super::tile::{Block, Lanes, Tile, Trits};
use super::unroll::unroll;

/// A back end whose register is two halves of 16 bytes, with words of 16 bits.
pub trait Shuffles: Simd<V: Halves> {
    fn halves(self, low: &[u8; 16], high: &[u8; 16]) -> Self::V;
    fn limbs(self, limbs: &[u64; 4]) -> Self::V;
}

/// What these steps need beyond [`Register`]. A limb is 64 bits.
pub trait Halves: Register {
    /// Looks each lane of `index` up in its half of `self`, in constant time. An index is below 16, or
    /// has its top bit set, which gives 0.
    fn at(self, index: Self) -> Self;
    /// Hides where a value came from. Otherwise the optimizer reorders chains of xors and sums, which makes
    /// each wait for the accumulator, or runs out of registers.
    fn opaque(self) -> Self;

    fn sub_bytes(self, other: Self) -> Self;
    /// The lesser, as unsigned bytes.
    fn min_bytes(self, other: Self) -> Self;
    /// `|self − other|`, for bytes below 128.
    fn distance_bytes(self, other: Self) -> Self;

    fn words_left<const BITS: i32>(self) -> Self;
    /// `⌊word · factor / 2^15⌋`, where both are below 2^15.
    fn scale_words(self, factor: u16) -> Self;
    /// In each half, interleaves the first four words of `self` and `other`, and then the last four.
    fn zip_words(self, other: Self) -> [Self; 2];

    fn add_limbs(self, other: Self) -> Self;
    fn limbs_right<const BITS: i32>(self) -> Self;
    /// The low 32 bits of each limb, times `factor`.
    fn times_low_32(self, factor: u32) -> Self;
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
pub(super) use lanes;

/// A constant table for [`Halves::at`], whose entry `$i` is `$byte` in both halves.
macro_rules! table {
    ($i:ident => $byte:expr) => {
        lanes!(lane => {
            let $i = lane % 16;
            $byte
        })
    };
}

/// An index for which [`Halves::at`] gives 0.
pub const GIVES_ZERO: usize = 0x80;

/// [`Simd::mask`], from a register with those 32 bits in each four lanes.
#[inline(always)]
pub fn mask<S: Shuffles>(simd: S, copies: S::V) -> S::V {
    // Lane i takes byte i / 8 of the bits, and tests its bit i mod 8.
    let bytes = copies.at(simd.load(&const { lanes!(i => i / 8) }));
    let bit = simd.load(&BIT_OF_LANE);
    (bytes & bit).equal(bit)
}

/// Lane i has only the bit i mod 8.
pub const BIT_OF_LANE: [u8; LANES] = lanes!(i => 1 << (i % 8));

// The matrix product

/// [`Simd::TERMS`].
pub const TERMS: usize = 3;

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

/// Reads each three bits of three bytes as the digits of a base-3 number.
#[inline(always)]
fn triples<S: Shuffles>(simd: S, [a, b, c]: [S::V; 3]) -> [S::V; 8] {
    let bit_0 = simd.splat(0b001);
    let bits_0_and_1 = simd.splat(0b011);
    let bit_2 = simd.splat(0b100);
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
    let values = simd.load(&const { table!(i => i % 2 + 3 * (i / 2 % 2) + 9 * (i / 4 % 2)) });
    unroll!(for i in 0..8 {
        triples[i] = values.at(triples[i] & simd.splat(7));
    });
    triples
}

/// A selector's `m` is the table entry, and its `s` says whether to negate it.
#[inline(always)]
pub fn selectors<S: Shuffles>(simd: S, strips: &[Tile; 3], out: &mut [Tile]) {
    // With trits as −1, 0 and 1, b₀ + 3·b₁ + 9·b₂ = plus − minus, which is ±entry.
    let a = simd.get(&strips[0]);
    let b = simd.get(&strips[1]);
    let c = simd.get(&strips[2]);
    let plus = triples(simd, [a.m.without(a.s), b.m.without(b.s), c.m.without(c.s)]);
    let minus = triples(simd, [a.m & a.s, b.m & b.s, c.m & c.s]);
    let out = &mut out[..8];
    unroll!(for i in 0..8 {
        let entry = plus[i].distance_bytes(minus[i]);
        out[i] = Trits { m: entry, s: plus[i].less(minus[i]) }.tile();
    });
}

/// Each strip's two planes, run together across the bands, with zeros for a load that passes their end.
#[inline(always)]
pub fn plane_runs(bands: [&Block; 3]) -> [[[[u8; LANES]; 4]; 2]; 4] {
    let mut rows = [[[[0; LANES]; 4]; 2]; 4];
    for (band, block) in bands.iter().enumerate() {
        for (row, tile) in rows.iter_mut().zip(*block) {
            row[0][band] = tile.m.0;
            row[1][band] = tile.s.0;
        }
    }
    rows
}

#[inline(always)]
pub fn tables<S: Shuffles>(simd: S, bands: [&Block; 3], out: &mut [[Tile; 2]]) {
    let rows = plane_runs(bands);
    for (dozen, out) in out.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        for pair in 0..2 {
            let window = |strip: usize, plane: usize| -> &[u8; 16] {
                &rows[2 * pair + strip][plane].as_flattened()[12 * dozen..].as_chunks().0[0]
            };
            let m = simd.halves(window(0, 0), window(1, 0));
            let s = simd.halves(window(0, 1), window(1, 1));
            for (tables, spreads) in out.iter_mut().zip(SPREADS.as_chunks::<3>().0) {
                let mut terms = [simd.zeros(); 3];
                unroll!(for i in 0..3 {
                    let copy = simd.load(&spreads[i].copy);
                    terms[i] = Trits { m: m.at(copy), s: s.at(copy) }.flip(simd.load(&spreads[i].negate));
                });
                tables[pair] = (terms[0] + terms[1] + terms[2]).tile();
            }
        }
    }
}

#[inline(always)]
pub fn look_up<S: Shuffles>(simd: S, table: &Tile, half: usize, selector: Trits<S::V>) -> Trits<S::V> {
    let m = &table.m.0.as_chunks().0[half];
    let s = &table.s.0.as_chunks().0[half];
    let s = simd.halves(s, s).at(selector.m) ^ selector.s;
    Trits { m: simd.halves(m, m).at(selector.m), s: s.opaque() }
}

// The digits of bytes

/// The lowest two base-3 digits of a number, one in each nibble.
pub const fn two_digits(number: usize) -> usize {
    number % 3 + number / 3 % 3 * 16
}

/// The last of the bytes `16·row..16·row + 16` that has the same quotient by 27 as the first.
const fn last_before_step(row: usize) -> usize {
    let first = 16 * row;
    let last_with_quotient = first / 27 * 27 + 26;
    if last_with_quotient < first + 15 { last_with_quotient } else { first + 15 }
}

#[inline(always)]
pub fn outer_digits<S: Shuffles>(simd: S, bytes: &[u8; LANES]) -> [S::V; 2] {
    // A table has only 16 entries, so think of the bytes as 16 rows of 16.
    let bytes = simd.load(bytes);
    let row = bytes.words_right::<4>() & simd.splat(15);

    // d0 and d1 depend only on the byte modulo 9. Taking off the last multiple of 9 up to the row's
    // start leaves at most 8 + 15. Taking off 9 more, unless that wraps, leaves at most 14.
    let rest = bytes.sub_bytes(simd.load(&const { table!(row => 16 * row / 9 * 9) }).at(row));
    let rest = rest.min_bytes(rest.sub_bytes(simd.splat(9)));
    let low = simd.load(&const { table!(rest => two_digits(rest)) }).at(rest);

    // d3 and d4 depend only on byte / 27, which steps at most once in a row. After the step it is
    // that of the next row's start. Subtracting a mask adds 1.
    let last_before_step = simd.load(&const { table!(row => last_before_step(row)) }).at(row);
    let row = row.sub_bytes(last_before_step.less(bytes));
    let high = simd.load(&const { table!(row => two_digits(16 * row / 27)) }).at(row);
    [low, high]
}

// The digits of fractions

/// The f for which `⌊x·f / 2^shift⌋ = ⌊x / divisor⌋` whenever `x < limit`.
///
/// With `f·divisor = 2^shift + excess`, the left side is `⌊(x + x·excess / 2^shift) / divisor⌋`, and
/// adding less than 1 to x changes no quotient.
const fn reciprocal(divisor: u32, shift: u32, limit: u32) -> u16 {
    let factor = (1u32 << shift).div_ceil(divisor);
    let excess = factor * divisor - (1 << shift);
    assert!(limit * excess <= 1 << shift && factor <= i16::MAX as u32);
    factor as u16
}

/// Divides each word, which must hold less than 81, by 9.
#[inline(always)]
fn divided_by_9<V: Halves>(words: V) -> V {
    // In sight of the optimizer, two divisions become one on 32 bits, which takes three times as long.
    words.scale_words(const { reciprocal(9, 15, 81) }).opaque()
}

/// Divides each word, which must hold less than 81², by 81.
#[inline(always)]
fn divided_by_81<V: Halves>(words: V) -> V {
    words.scale_words(const { reciprocal(81, 15 + 5, 81 * 81) }).words_right::<5>().opaque()
}

/// The shuffle that moves word 2 of each limb to this word of it, and clears the others.
const fn to_word(word: usize) -> [u8; LANES] {
    table!(i => if i % 8 / 2 == word { i / 8 * 8 + 4 + i % 2 } else { GIVES_ZERO })
}

/// The 32 scaled digits of each of four fractions, as four words with eight digits each.
#[inline(always)]
fn digit_eights<S: Shuffles>(simd: S, fractions: &[u64; 4]) -> S::V {
    // Multiplying by 3^8 moves the next eight digits in front of the point. Only the low 32 bits of a
    // limb can be multiplied, so the fraction is kept in two parts, with a carry between them.
    const FACTOR: u32 = 3u32.pow(8);
    let mut low = simd.limbs(fractions);
    let mut high = low.limbs_right::<32>();
    let mut eights = simd.splat(0);
    let shuffles = &const { [to_word(3), to_word(2), to_word(1), to_word(0)] };
    unroll!(for i in 0..4 {
        low = low.times_low_32(FACTOR);
        high = high.times_low_32(FACTOR).add_limbs(low.limbs_right::<32>());
        eights = eights | high.at(simd.load(&shuffles[i]));
    });
    eights
}

/// The same digits, as `[lower, upper]`: byte i of `lower + 9·upper` is the digits `4i..4i + 4`.
#[inline(always)]
fn digit_pairs<V: Halves>(eights: V) -> [V; 2] {
    let top = divided_by_81(eights);
    let bottom = eights.sub_words(top.times_words(81));
    let fours = bottom | top.words_left::<8>();
    let upper = divided_by_9(bottom) | divided_by_9(top).words_left::<8>();
    [fours.sub_words(upper.times_words(9)), upper]
}

/// Transposes 32 columns of eight bytes, where `columns[i]` holds the columns 2i, 2i + 1,
/// 2i + 16 and 2i + 17, into eight strips.
#[inline(always)]
fn strips<S: Shuffles>(simd: S, mut columns: [S::V; 8]) -> [S::V; 8] {
    // Once a pair of columns is interleaved, each half is a row of an 8 by 8 matrix of 16-bit entries.
    // Three perfect shuffles transpose that.
    let zip_pair = simd.load(&const { table!(i => i / 2 + i % 2 * 8) });
    unroll!(for i in 0..8 {
        columns[i] = columns[i].at(zip_pair);
    });
    unroll!(for _round in 0..3 {
        let from = columns;
        unroll!(for i in 0..4 {
            [columns[2 * i], columns[2 * i + 1]] = from[i].zip_words(from[i + 4]);
        });
    });
    columns
}

/// For the four pairs of digits that share a byte of a plane, the tables that give their bits. A digit d has
/// the bit `of_digit[d]`.
const fn pair_bits(of_digit: [usize; 3]) -> [[u8; LANES]; 4] {
    // A pair's bits are two apart, which leaves room for the other fraction's between.
    const FIRST_BITS: [usize; 4] = [0, 1, 4, 5];
    let mut tables = [[0; LANES]; 4];
    let mut i = 0;
    while i < 4 {
        tables[i] = table!(pair => (of_digit[pair % 3] + 4 * of_digit[pair / 3 % 3]) << FIRST_BITS[i]);
        i += 1;
    }
    tables
}

#[inline(always)]
pub fn columns_of_digits<S: Shuffles>(simd: S, even: &[u64; LANES], odd: &[u64; LANES]) -> [Block; 2] {
    const MAGNITUDES: [[u8; LANES]; 4] = pair_bits([0, 1, 1]);
    const SIGNS: [[u8; LANES]; 4] = pair_bits([0, 0, 1]);
    // The multiplications make a long chain. In a loop of their own, more of those chains overlap.
    let mut eights = [[simd.splat(0); 2]; 8];
    for (i, eights) in eights.iter_mut().enumerate() {
        // The columns that `strips` expects in its register i.
        let four = |of: &[u64; LANES]| [of[2 * i], of[2 * i + 1], of[2 * i + 16], of[2 * i + 17]];
        *eights = [digit_eights(simd, &four(even)), digit_eights(simd, &four(odd))];
    }
    let mut planes = [[simd.splat(0); 8]; 2];
    for (i, &[even, odd]) in eights.iter().enumerate() {
        let [even_lower, even_upper] = digit_pairs(even);
        let [odd_lower, odd_upper] = digit_pairs(odd);
        unroll!(for plane in 0..2 {
            let tables = [&MAGNITUDES, &SIGNS][plane];
            let lower = simd.load(&tables[0]).at(even_lower) | simd.load(&tables[1]).at(odd_lower);
            let upper = simd.load(&tables[2]).at(even_upper) | simd.load(&tables[3]).at(odd_upper);
            planes[plane][i] = lower | upper;
        });
    }
    let m = strips(simd, planes[0]);
    let s = strips(simd, planes[1]);
    let mut out = [Block::default(); 2];
    unroll!(for strip in 0..8 {
        out[strip / 4][strip % 4] = Tile { m: Lanes(m[strip].bytes()), s: Lanes(s[strip].bytes()) };
    });
    out
}

/// Inside `impl Simd`, defines the steps that this file does.
macro_rules! steps {
    () => {
        const TERMS: usize = lookup::TERMS;

        #[inline(always)]
        fn selectors(self, strips: &[Tile; 3], out: &mut [Tile]) {
            lookup::selectors(self, strips, out);
        }

        #[inline(always)]
        fn tables(self, bands: [&Block; 3], out: &mut [[Tile; 2]]) {
            lookup::tables(self, bands, out);
        }

        #[inline(always)]
        fn look_up(self, table: &Tile, half: usize, selector: Trits<Self::V>) -> Trits<Self::V> {
            lookup::look_up(self, table, half, selector)
        }

        #[inline(always)]
        fn outer_digits(self, bytes: &[u8; LANES]) -> [Self::V; 2] {
            lookup::outer_digits(self, bytes)
        }

        #[inline(always)]
        fn columns_of_digits(self, even: &[u64; LANES], odd: &[u64; LANES]) -> [Block; 2] {
            lookup::columns_of_digits(self, even, odd)
        }
    };
}
pub(super) use steps;
