//! `x·M` straight from the packed public key, which is never unpacked. None of this is secret.
//!
//! A row starts at one of five offsets within a byte. Rows with the same offset line up, so their
//! bytes can be added digit by digit. Four digits of each byte are looked up, and the sum of the
//! middle ones follows from the sum of the bytes.

use super::packing::{check_bytes_vartime, check_ends_vartime};
use crate::backend::{LANES, Lanes, Register, Simd, dispatch};
use crate::buffer::Buffer;
use crate::error::Result;
use crate::f3::Trit;
use core::mem::take;
use core::slice::Iter;

/// Rows whose digits add up within a nibble.
const NIBBLE: usize = 7;
/// Rows with one offset and factor that are added together. Each adds up to 4 to a byte of up to 30.
const BATCH: usize = 8 * NIBBLE;
/// Vectors of the key that are checked for each vector of seven rows. Three rows in five are needed, so
/// the check keeps pace with the sums, and its reads overlap with their arithmetic.
const CHECKED: usize = 12;
/// How many such checks ahead the key is prefetched, for keys that do not fit the last cache.
const AHEAD: usize = 24;
/// Modulo 2^64.
const ONE_NINTH: u64 = 0x8e38_e38e_38e3_8e39;

type Row<'a> = &'a [[u8; LANES]];

/// Adds `x·M` to `out`, and checks the key's encoding on the way.
pub fn add_product_vartime(out: &mut [Trit], x: &[Trit], key: &[u8]) -> Result<()> {
    let r = out.len();
    check_ends_vartime(key, x.len() * r)?;
    // Bytes read for a row. What follows its end lands in sums past r.
    let span = (r + 4).div_ceil(5).next_multiple_of(LANES);
    // The last rows are read from a copy, so that nothing past the key is. A row at its end is zeros.
    let last = key.len().saturating_sub(span);
    let mut ending = Buffer::zeros(2 * span)?;
    ending[..key.len() - last].copy_from_slice(&key[last..]);
    let row = |start: usize| {
        let bytes = if start < last { &key[start..] } else { &ending[start - last..] };
        bytes[..span].as_chunks().0
    };

    let (unchecked, rest) = key.as_chunks();
    let planes = Buffer::zeros(5 * (span + 1))?;
    let mut sums = DigitSums {
        planes,
        stride: span + 1,
        batch: Buffer::zeros(span / LANES)?,
        unchecked: unchecked.iter(),
        largest: [0; LANES],
    };
    let (mut room, mut classes) = (Buffer::zeros(x.len() + 1)?, [&[][..]; 10]);
    list_classes(&mut classes, &mut room, x);
    // The classes take turns, so that they go through the key together, while it is in the cache.
    for first in (0..x.len().div_ceil(5)).step_by(BATCH) {
        for class in classes.iter().filter(|class| first < class.len()) {
            let batch = &class[first..class.len().min(first + BATCH)];
            let (offset, factor) = (usize::from(batch[0]) * r % 5, x[usize::from(batch[0])]);
            dispatch!(simd => {
                for group in batch.chunks(NIBBLE) {
                    let mut rows = [row(key.len()); NIBBLE];
                    rows.iter_mut().zip(group).for_each(|(out, &i)| *out = row(usize::from(i) * r / 5));
                    sums.add_digits(simd, rows);
                }
                sums.end_batch(simd, offset, factor.0);
            });
        }
    }
    [&sums.largest, sums.unchecked.as_slice().as_flattened(), rest]
        .into_iter()
        .try_for_each(check_bytes_vartime)?;
    sums.add_to(out)
}

/// Lists the rows that x needs by their factor and their number modulo 5, which fixes their offset.
fn list_classes<'a>(classes: &mut [&'a [u16]; 10], mut room: &'a mut [u16], x: &[Trit]) {
    for (i, class) in classes.iter_mut().enumerate() {
        let (mut row, factor, mut count) = (i / 2, Trit(1 + i as u8 % 2), 0);
        while row < x.len() {
            room[count] = row as u16;
            count += usize::from(x[row] == factor);
            row += 5;
        }
        let (listed, rest) = room.split_at_mut(count);
        (*class, room) = (listed, rest);
    }
}

struct DigitSums<'a> {
    /// Plane i, at 1 + p, holds a sum for trit 5p + i.
    planes: Buffer<u8>,
    stride: usize,
    /// For each vector of a row, a batch's sums of each digit. The middle one starts as that of the bytes.
    batch: Buffer<[Lanes; 5]>,
    unchecked: Iter<'a, [u8; CHECKED * LANES]>,
    /// The largest byte checked so far, in each lane.
    largest: [u8; LANES],
}

impl DigitSums<'_> {
    #[inline(always)]
    fn add_digits<S: Simd>(&mut self, simd: S, rows: [Row<'_>; NIBBLE]) {
        let batch = &mut *self.batch;
        let rows = rows.map(|row| &row[..batch.len()]);
        let (mut unchecked, mut largest) = (self.unchecked.clone(), self.largest);
        for (column, sums) in batch.iter_mut().enumerate() {
            if let Some(bytes) = unchecked.as_slice().get(AHEAD) {
                bytes.iter().step_by(64).for_each(|line| simd.prefetch_far(line));
            }
            if let Some(bytes) = unchecked.next() {
                for bytes in bytes.as_chunks::<LANES>().0 {
                    largest.iter_mut().zip(bytes).for_each(|(largest, &byte)| *largest = byte.max(*largest));
                }
            }
            let [mut low, mut high] = simd.outer_digits(&rows[0][column]);
            let mut bytes = simd.load(&rows[0][column]);
            for row in &rows[1..] {
                let [more_low, more_high] = simd.outer_digits(&row[column]);
                (low, high) = (low.add_words(more_low), high.add_words(more_high));
                bytes = bytes.add_words(simd.load(&row[column]));
            }
            let ([d0, d1], [d3, d4]) = (nibbles(simd, low), nibbles(simd, high));
            for (sum, more) in sums.iter_mut().zip([d0, d1, bytes, d3, d4]) {
                sum.0 = more.add_words(simd.load(&sum.0)).bytes();
            }
        }
        (self.unchecked, self.largest) = (unchecked, largest);
    }

    /// Adds `factor` times the batch, whose rows start at the digit `offset` of their first byte.
    #[inline(always)]
    fn end_batch<S: Simd>(&mut self, simd: S, offset: usize, factor: u8) {
        for sums in self.batch.iter_mut() {
            let mut middle = simd.load(&sums[2].0);
            for (digit, value) in [(0, 1), (1, 3), (3, 27), (4, 81)] {
                middle = middle.sub_words(simd.load(&sums[digit].0).times_words(value));
            }
            sums[2].0 = middle.times_words(ONE_NINTH).bytes();
        }
        for digit in 0..5 {
            // Digits below the offset belong to the five trits before.
            let start = (digit + 5 - offset) % 5 * self.stride + usize::from(digit >= offset);
            for (plane, sums) in self.planes[start..].as_chunks_mut().0.iter_mut().zip(self.batch.iter_mut())
            {
                let sum = simd.load(&take(&mut sums[digit]).0).times_words(factor.into());
                // Adding a byte's nibbles keeps it modulo 3.
                let [low, high] = nibbles(simd, sum.add_words(simd.load(plane)));
                *plane = low.add_words(high).bytes();
            }
        }
    }

    fn add_to(mut self, out: &mut [Trit]) -> Result<()> {
        self.planes.iter_mut().for_each(|sum| *sum %= 3);
        let mut digits = Buffer::<[Trit; 5]>::zeros(self.stride - 1)?;
        for i in 0..5 {
            digits
                .iter_mut()
                .zip(&self.planes[i * self.stride + 1..])
                .for_each(|(digits, &sum)| digits[i] = Trit(sum));
        }
        out.iter_mut().zip(digits.as_flattened()).for_each(|(out, &digit)| *out = *out + digit);
        Ok(())
    }
}

#[inline(always)]
fn nibbles<S: Simd>(simd: S, bytes: S::V) -> [S::V; 2] {
    [bytes & simd.splat(15), bytes.words_right::<4>() & simd.splat(15)]
}
