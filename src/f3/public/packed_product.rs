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
//! B overflows its lanes. That does no harm, because [`Register::add_words`] and its kin are exact
//! whenever the result fits, and `S_2` does.

use super::packed_bytes::{check_bytes_vartime, check_ends_vartime, middle_digit, nibbles};
use crate::backend::{LANES, Lanes, Register, Simd, dispatch, unroll};
use crate::buffer::Buffer;
use crate::error::Result;
use crate::f3::trit::Trit;
use core::mem::take;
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

/// Bytes of the key that are validated for each register's width of a group. Three rows in five are
/// needed, so validation keeps pace with the sums, and its reads overlap with their arithmetic.
const VALIDATED_BYTES: usize = (GROUP_ROWS * 5).div_ceil(3) * LANES;
/// How many such steps ahead the key is prefetched, for keys that do not fit the last cache.
const PREFETCH_STEPS: usize = 24;
const CACHE_LINE: usize = 2 * LANES;
const VALIDATED_LINES: usize = VALIDATED_BYTES / CACHE_LINE;
const _: () = assert!(VALIDATED_LINES * CACHE_LINE == VALIDATED_BYTES);

/// A class of rows for each of five offsets and two factors.
const CLASSES: usize = 5 * 2;

type Row<'a> = &'a [[u8; LANES]];

/// Adds `x·M` to `out`, and checks the key's encoding on the way.
pub fn add_product_vartime(out: &mut [Trit], x: &[Trit], key: &[u8]) -> Result<()> {
    let r = out.len();
    check_ends_vartime(key, x.len() * r)?;
    // Bytes read for a row, at an offset of up to 4. What follows its end lands in sums past r.
    let span = (r + 4).div_ceil(5).next_multiple_of(LANES);
    // The last rows are read from a copy, so that nothing past the key is.
    let copied_from = key.len().saturating_sub(span);
    let mut ending = Buffer::zeros(2 * span)?;
    ending[..key.len() - copied_from].copy_from_slice(&key[copied_from..]);
    let row_at = |start: usize| {
        let bytes = if start < copied_from { &key[start..] } else { &ending[start - copied_from..] };
        bytes[..span].as_chunks().0
    };
    let zero_row = row_at(key.len());

    let (steps, odd_bytes) = key.as_chunks();
    let mut sums = DigitSums {
        totals: Buffer::zeros(5 * (span + 1))?,
        stride: span + 1,
        batch: Buffer::zeros(span / LANES)?,
        to_validate: steps.iter(),
        seen: [0; LANES],
    };
    let mut room = Buffer::zeros(CLASSES * x.len().div_ceil(5))?;
    let classes = list_classes(&mut room, x);
    // The classes take turns, so that they go through the key together, while it is in the cache.
    for first in (0..x.len().div_ceil(5)).step_by(BATCH_ROWS) {
        for class in classes.iter().filter(|class| first < class.len()) {
            let batch = &class[first..class.len().min(first + BATCH_ROWS)];
            let offset = usize::from(batch[0]) * r % 5;
            let factor = x[usize::from(batch[0])];
            dispatch!(simd => {
                for group in batch.chunks(GROUP_ROWS) {
                    let mut rows = [zero_row; GROUP_ROWS];
                    for (row, &i) in rows.iter_mut().zip(group) {
                        *row = row_at(usize::from(i) * r / 5);
                    }
                    sums.add_group(simd, rows);
                }
                sums.end_batch(simd, offset, factor);
            });
        }
    }
    check_bytes_vartime(&sums.seen)?;
    check_bytes_vartime(sums.to_validate.as_slice().as_flattened())?;
    check_bytes_vartime(odd_bytes)?;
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

struct DigitSums<'a> {
    /// Entry `d·stride + 1 + p` is `(x·M)[5p + d]` so far, modulo 3. The entries for p = −1 take what
    /// comes before a row's start.
    totals: Buffer<u8>,
    stride: usize,
    /// For each register's width of a row, the batch's `S_0`, `S_1`, B, `S_3` and `S_4`.
    batch: Buffer<[Lanes; 5]>,
    /// The part of the key that `seen` has not seen yet.
    to_validate: Iter<'a, [u8; VALIDATED_BYTES]>,
    /// Each lane is above 242 once a byte in it has been.
    seen: [u8; LANES],
}

impl DigitSums<'_> {
    /// Adds the rows to the batch, and validates some more of the key.
    #[inline(always)]
    fn add_group<S: Simd>(&mut self, simd: S, mut rows: [Row<'_>; GROUP_ROWS]) {
        let batch = &mut *self.batch;
        unroll!(for i in 0..GROUP_ROWS {
            rows[i] = &rows[i][..batch.len()];
        });
        // Local copies stay in registers.
        let mut to_validate = self.to_validate.clone();
        let mut seen = simd.load(&self.seen);
        for (column, sums) in batch.iter_mut().enumerate() {
            if let Some(bytes) = to_validate.as_slice().get(PREFETCH_STEPS) {
                unroll!(for line in 0..VALIDATED_LINES {
                    simd.prefetch_far(&bytes[line * CACHE_LINE]);
                });
            }
            if let Some(bytes) = to_validate.next() {
                let registers = bytes.as_chunks().0;
                unroll!(for line in 0..VALIDATED_LINES {
                    seen = seen.or_above_242(simd.load(&registers[2 * line]));
                    seen = seen.or_above_242(simd.load(&registers[2 * line + 1]));
                });
            }

            let [mut low, mut high] = simd.outer_digits(&rows[0][column]);
            let mut bytes = simd.load(&rows[0][column]);
            unroll!(for i in 1..GROUP_ROWS {
                let [more_low, more_high] = simd.outer_digits(&rows[i][column]);
                low = low.add_words(more_low);
                high = high.add_words(more_high);
                bytes = bytes.add_words(simd.load(&rows[i][column]));
            });
            let [d0, d1] = nibbles(simd, low);
            let [d3, d4] = nibbles(simd, high);
            let more = [d0, d1, bytes, d3, d4];
            unroll!(for d in 0..5 {
                sums[d].0 = more[d].add_words(simd.load(&sums[d].0)).bytes();
            });
        }
        self.to_validate = to_validate;
        self.seen = seen.bytes();
    }

    /// Moves `factor` times the batch to the totals. Its rows start at the digit `offset` of a byte.
    #[inline(always)]
    fn end_batch<S: Simd>(&mut self, simd: S, offset: usize, factor: Trit) {
        // B becomes S_2.
        for sums in self.batch.iter_mut() {
            let [s0, s1, b, s3, s4] = &*sums;
            let loaded =
                [simd.load(&s0.0), simd.load(&s1.0), simd.load(&b.0), simd.load(&s3.0), simd.load(&s4.0)];
            sums[2].0 = middle_digit(loaded).bytes();
        }
        for digit in 0..5 {
            // For a digit below the offset, 5p + digit − offset = 5(p − 1) + (digit + 5 − offset).
            let start = (digit + 5 - offset) % 5 * self.stride + usize::from(digit >= offset);
            let totals = self.totals[start..].as_chunks_mut().0;
            for (total, sums) in totals.iter_mut().zip(self.batch.iter_mut()) {
                let sum = simd.load(&take(&mut sums[digit]).0).times_words(factor.0.into());
                // 16 is 1 modulo 3, so adding a byte's nibbles keeps its residue.
                let [low, high] = nibbles(simd, sum.add_words(simd.load(total)));
                *total = low.add_words(high).bytes();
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
