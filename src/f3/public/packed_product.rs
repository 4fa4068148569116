//! `x·M` straight from the packed public key, which is never unpacked. None of this is secret.
//!
//! Row i starts at the trit `i·r = 5·start + offset`, so digit d of its byte `start + p` is its entry in
//! column `5p + d − offset`. Rows with the same offset line up. Take a *batch* of such rows that also have
//! the same factor in x, and let `S_d[p]` be the sum of the digits d of their bytes p. Then
//!
//! ```text
//! (x·M)[5p + d − offset] += factor · S_d[p]
//! ```
//!
//! [`Simd::outer_digits`] looks up four digits of each byte. The middle one comes free: a byte is
//! `d0 + 3·d1 + 9·d2 + 27·d3 + 81·d4`, and so is B, the sum of the bytes, in the sums of their digits. So
//!
//! ```text
//! S_2 = (B − S_0 − 3·S_1 − 27·S_3 − 81·S_4) / 9
//! ```
//!
//! B overflows its lanes. That does no harm, because [`Bytewise::add_words`] and its kin are exact
//! whenever the result fits, and `S_2` does.

use super::packed_bytes::{check_bytes_vartime, check_ends_vartime, middle_digit, nibbles};
use crate::backend::{Bytewise, LANES, Parts, Simd, Wide, dispatch_wide, registers, registers_mut, unroll};
use crate::buffer::Buffer;
use crate::error::Result;
use crate::f3::trit::Trit;
use core::slice::Iter;

/// Rows whose digits are added while they are still two to a byte.
const GROUP_ROWS: usize = 7;
/// Rows whose digits are added before the sums are reduced.
const BATCH_ROWS: usize = 8 * GROUP_ROWS;

const MAX_TRIT: usize = 2;
const MAX_NIBBLE: usize = 15;
// A group's sum of digits fits a nibble.
const _: () = assert!(GROUP_ROWS * MAX_TRIT <= MAX_NIBBLE);
// A batch's sum, times its factor, fits a byte along with the total so far, which is two nibbles added.
const _: () = assert!(BATCH_ROWS * MAX_TRIT * MAX_TRIT + 2 * MAX_NIBBLE <= u8::MAX as usize);

/// Pairs of registers of the key that are validated for each register's width of a group. Three rows in five are
/// needed, so validation keeps pace with the sums, and its reads overlap with their arithmetic.
const VALIDATED_PAIRS: usize = (GROUP_ROWS * 5).div_ceil(2 * 3);
/// How many such steps of 32-byte registers ahead the key is prefetched, for keys that do not fit L3.
const PREFETCH_STEPS: usize = 24;

/// A class of rows for each of five offsets and two factors.
const CLASSES: usize = 5 * 2;

type Row<'a, const N: usize> = &'a [Parts<N>];

/// Adds `x·M` to `out`, and checks the key's encoding on the way.
pub fn add_product_vartime(out: &mut [Trit], x: &[Trit], key: &[u8]) -> Result<()> {
    check_ends_vartime(key, x.len() * out.len())?;
    dispatch_wide!(wide => add_product(wide, out, x, key))
}

#[inline(always)]
fn add_product<W: Wide<N>, const N: usize>(wide: W, out: &mut [Trit], x: &[Trit], key: &[u8]) -> Result<()> {
    let r = out.len();
    // Bytes read for a row, at an offset of up to 4. What follows its end lands in sums past r.
    let span_registers = (r + 4).div_ceil(5 * N * LANES);
    let span = span_registers * N * LANES;
    // The last rows are read from a copy, so that nothing past the key is.
    let copied_from = key.len().saturating_sub(span);
    let mut ending = Buffer::zeros(2 * span)?;
    ending[..key.len() - copied_from].copy_from_slice(&key[copied_from..]);
    let row_at = |start: usize| {
        let bytes = if start < copied_from { &key[start..] } else { &ending[start - copied_from..] };
        registers::<N>(&bytes[..span])
    };
    let zero_row = row_at(key.len());

    let steps = registers(key).as_chunks().0.as_chunks().0;
    let mut sums = DigitSums {
        totals: Buffer::zeros(5 * (span + 1))?,
        stride: span + 1,
        batch: Buffer::zeros(span_registers)?,
        to_validate: steps.iter(),
        seen: [[0; LANES]; N],
    };
    let mut room = Buffer::zeros(CLASSES * x.len().div_ceil(5))?;
    let classes = list_classes(&mut room, x);
    // The classes take turns, so that they go through the key together, while it is in the cache.
    for first in (0..x.len().div_ceil(5)).step_by(BATCH_ROWS) {
        for class in classes.iter().filter(|class| first < class.len()) {
            let batch = &class[first..class.len().min(first + BATCH_ROWS)];
            let offset = usize::from(batch[0]) * r % 5;
            let factor = x[usize::from(batch[0])];
            for group in batch.chunks(GROUP_ROWS) {
                let mut rows = [zero_row; GROUP_ROWS];
                for (row, &i) in rows.iter_mut().zip(group) {
                    *row = row_at(usize::from(i) * r / 5);
                }
                sums.add_group(wide, rows);
            }
            sums.end_batch(wide, offset, factor);
        }
    }
    check_bytes_vartime(sums.seen.as_flattened())?;
    check_bytes_vartime(&key[size_of_val(steps) - size_of_val(sums.to_validate.as_slice())..])?;
    sums.add_to(out)
}

/// Lists the rows that x needs by their factor and their number modulo 5, which fixes their offset.
fn list_classes<'a>(mut room: &'a mut [u16], x: &[Trit]) -> [&'a [u16]; CLASSES] {
    let mut classes = [&[][..]; CLASSES];
    for (first, pair) in classes.as_chunks_mut().0.iter_mut().enumerate() {
        let (ones, rest) = room.split_at_mut(x.len().div_ceil(5));
        let (twos, rest) = rest.split_at_mut(ones.len());
        let mut one_count = 0;
        let mut two_count = 0;
        let mut row = first;
        while row < x.len() {
            // Each row is written, and kept only if it counts: a branch here could not be predicted.
            ones[one_count] = row as u16;
            twos[two_count] = row as u16;
            one_count += usize::from(x[row].0 & 1);
            two_count += usize::from(x[row].0 >> 1);
            row += 5;
        }
        *pair = [&ones[..one_count], &twos[..two_count]];
        room = rest;
    }
    classes
}

/// A batch's `S_0`, `S_1`, B, `S_3` and `S_4`, for one register's width of a row.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Sums<const N: usize>([Parts<N>; 5]);

impl<const N: usize> Default for Sums<N> {
    fn default() -> Self {
        Self([[[0; LANES]; N]; 5])
    }
}

struct DigitSums<'a, const N: usize> {
    /// Entry `d·stride + 1 + p` is `(x·M)[5p + d]` so far, modulo 3. The entries for p = −1 take what
    /// comes before a row's start.
    totals: Buffer<u8>,
    stride: usize,
    batch: Buffer<Sums<N>>,
    /// The part of the key that `seen` has not seen yet.
    to_validate: Iter<'a, [[Parts<N>; 2]; VALIDATED_PAIRS]>,
    /// Each lane is above 242 once a byte in it has been.
    seen: Parts<N>,
}

impl<const N: usize> DigitSums<'_, N> {
    /// Adds the rows to the batch, and validates some more of the key.
    #[inline(always)]
    fn add_group<W: Wide<N>>(&mut self, wide: W, mut rows: [Row<'_, N>; GROUP_ROWS]) {
        let batch = &mut *self.batch;
        unroll!(for i in 0..GROUP_ROWS {
            rows[i] = &rows[i][..batch.len()];
        });
        // Local copies stay in registers.
        let mut to_validate = self.to_validate.clone();
        let mut seen = wide.load(&self.seen);
        for (column, Sums(sums)) in batch.iter_mut().enumerate() {
            if let Some(pairs) = to_validate.as_slice().get(PREFETCH_STEPS / N) {
                unroll!(for pair in 0..VALIDATED_PAIRS {
                    // A pair takes N cache lines.
                    unroll!(for line in 0..N {
                        wide.simd().prefetch_far(&pairs[pair][line]);
                    });
                });
            }
            if let Some(pairs) = to_validate.next() {
                unroll!(for pair in 0..VALIDATED_PAIRS {
                    seen = seen.or_above_242(wide.load(&pairs[pair][0]));
                    seen = seen.or_above_242(wide.load(&pairs[pair][1]));
                });
            }

            let [mut low, mut high] = wide.outer_digits(&rows[0][column]);
            let mut bytes = wide.load(&rows[0][column]);
            unroll!(for i in 1..GROUP_ROWS {
                let [more_low, more_high] = wide.outer_digits(&rows[i][column]);
                low = low.add_words(more_low);
                high = high.add_words(more_high);
                bytes = bytes.add_words(wide.load(&rows[i][column]));
            });
            let [d0, d1] = nibbles(wide, low);
            let [d3, d4] = nibbles(wide, high);
            let more = [d0, d1, bytes, d3, d4];
            unroll!(for d in 0..5 {
                sums[d] = wide.bytes(more[d].add_words(wide.load(&sums[d])));
            });
        }
        self.to_validate = to_validate;
        self.seen = wide.bytes(seen);
    }

    /// Moves `factor` times the batch to the totals. Its rows start at the digit `offset` of a byte.
    #[inline(always)]
    fn end_batch<W: Wide<N>>(&mut self, wide: W, offset: usize, factor: Trit) {
        // B becomes S_2.
        for Sums(sums) in self.batch.iter_mut() {
            let [s0, s1, b, s3, s4] = &*sums;
            let loaded = [wide.load(s0), wide.load(s1), wide.load(b), wide.load(s3), wide.load(s4)];
            sums[2] = wide.bytes(middle_digit(loaded));
        }
        for digit in 0..5 {
            // For a digit below the offset, 5p + digit − offset = 5(p − 1) + (digit + 5 − offset).
            let start = (digit + 5 - offset) % 5 * self.stride + usize::from(digit >= offset);
            let totals = registers_mut(&mut self.totals[start..]);
            for (total, Sums(sums)) in totals.iter_mut().zip(self.batch.iter_mut()) {
                let sum = wide.load(&sums[digit]).times_words(factor.0.into());
                sums[digit] = [[0; LANES]; N];
                // 16 is 1 modulo 3, so adding a byte's nibbles keeps its residue.
                let [low, high] = nibbles(wide, sum.add_words(wide.load(total)));
                *total = wide.bytes(low.add_words(high));
            }
        }
    }

    /// Reduces the totals, and adds them to `out` in the order of the columns.
    fn add_to(mut self, out: &mut [Trit]) -> Result<()> {
        self.totals.iter_mut().for_each(|total| *total %= 3);
        let mut product = Buffer::<[Trit; 5]>::zeros(self.stride - 1)?;
        for digit in 0..5 {
            for (trits, &total) in product.iter_mut().zip(&self.totals[digit * self.stride + 1..]) {
                trits[digit] = Trit(total);
            }
        }
        for (out, &trit) in out.iter_mut().zip(product.as_flattened()) {
            *out = *out + trit;
        }
        Ok(())
    }
}
