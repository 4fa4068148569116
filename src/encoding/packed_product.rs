//! `x·M` straight from the packed public key, which is never unpacked. None of this is secret.
//!
//! A row starts at one of five offsets within a byte. Rows with the same offset line up, so their
//! bytes can be added digit by digit. Four digits of each byte are looked up, and the sum of the
//! middle ones follows from the sum of the bytes.

use super::public_key::{check_bytes, check_ends};
use crate::backend::{LANES, Simd, Vector, dispatch};
use crate::buffer::Buffer;
use crate::error::Result;
use crate::f3::Trit;
use crate::params::Params;
use core::array::from_fn;
use core::slice::Iter;

/// Rows whose digits add up within a nibble.
const NIBBLE: usize = 7;
/// Rows added at once.
const BATCH: usize = 3 * NIBBLE;
/// Batches between reductions. Each row adds up to 4 to a byte that starts at up to 30.
const BATCHES: usize = (255 - 30) / (4 * BATCH);
/// Vectors of the key that are checked for each vector of seven rows. Three rows in five are needed, so
/// the check keeps just ahead of the sums, and brings their rows into the cache.
const CHECKED: usize = 12;
/// Modulo 2^64.
const ONE_NINTH: u64 = 0x8e38_e38e_38e3_8e39;

type Row<'a> = &'a [[u8; LANES]];

/// Adds `x·M` to `out`, and checks the key's encoding on the way.
pub fn add_product_vartime(out: &mut [Trit], x: &[Trit], params: &Params, key: &[u8]) -> Result<()> {
    check_ends(params, key)?;
    let r = params.shape.r();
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
    let mut sums =
        Sums { planes, stride: span + 1, batches: 0, unchecked: unchecked.iter(), largest: [0; LANES] };
    // Rows wait by offset and factor until they fill a batch. They take the five offsets in turn.
    let mut waiting = [[([0; BATCH], 0); 3]; 5];
    let firsts: [(usize, usize); 5] = from_fn(|i| (i * r / 5, i * r % 5));
    for (round, factors) in x.chunks(5).enumerate() {
        for ((factor, waiting), (start, offset)) in factors.iter().zip(&mut waiting).zip(firsts) {
            let (starts, count) = &mut waiting[usize::from(factor.0)];
            starts[*count] = start + round * r;
            *count += usize::from(factor.magnitude());
            if *count == BATCH {
                sums.add(starts.map(row), offset, factor.0);
                *count = 0;
            }
        }
    }
    for (waiting, (_, offset)) in waiting.iter_mut().zip(firsts) {
        for (factor, (starts, count)) in (1..).zip(&mut waiting[1..]) {
            starts[*count..].fill(key.len());
            sums.add(starts.map(row), offset, factor);
        }
    }
    [&sums.largest, sums.unchecked.as_slice().as_flattened(), rest].into_iter().try_for_each(check_bytes)?;
    sums.add_to(out)
}

struct Sums<'a> {
    /// Plane i, at 1 + p, holds a sum for trit 5p + i.
    planes: Buffer<u8>,
    stride: usize,
    batches: usize,
    unchecked: Iter<'a, [u8; CHECKED * LANES]>,
    /// The largest byte checked so far, in each lane.
    largest: [u8; LANES],
}

impl Sums<'_> {
    /// Adds `factor` times rows that start at the digit `offset`.
    fn add(&mut self, rows: [Row<'_>; BATCH], offset: usize, factor: u8) {
        dispatch!(simd => match factor {
            1 => self.add_with(simd, rows, offset, 1),
            _ => self.add_with(simd, rows, offset, 2),
        });
    }

    #[inline(always)]
    fn add_with<S: Simd>(&mut self, simd: S, rows: [Row<'_>; BATCH], offset: usize, factor: u8) {
        let (columns, mut rest) = (self.stride / LANES, &mut *self.planes);
        let rows = rows.map(|row| &row[..columns]);
        let mut planes: [&mut [[u8; LANES]]; 5] = from_fn(|i| {
            // The last planes get the digits below the offset, which belong to the five trits before.
            let plane = rest.split_off_mut(..self.stride).unwrap_or_default();
            &mut plane[usize::from(i + offset < 5)..].as_chunks_mut().0[..columns]
        });
        planes.rotate_right(offset);
        let mut planes = planes.map(|plane| &mut plane[..columns]);

        let (mut unchecked, mut largest) = (self.unchecked.clone(), self.largest);
        for column in 0..columns {
            let [mut d0, mut d1, mut d3, mut d4, mut bytes] = [simd.splat(0); 5];
            for rows in rows.as_chunks::<NIBBLE>().0 {
                if let Some(bytes) = unchecked.next() {
                    for bytes in bytes.as_chunks::<LANES>().0 {
                        largest
                            .iter_mut()
                            .zip(bytes)
                            .for_each(|(largest, &byte)| *largest = byte.max(*largest));
                    }
                }
                let [mut low, mut high] = [simd.splat(0); 2];
                for row in rows {
                    let [more_low, more_high] = simd.outer_digits(&row[column]);
                    (low, high) = (low.add_words(more_low), high.add_words(more_high));
                    bytes = bytes.add_words(simd.load(&row[column]));
                }
                add_nibbles(simd, [&mut d0, &mut d1], low);
                add_nibbles(simd, [&mut d3, &mut d4], high);
            }
            let outer =
                d0.add_words(d1.times_words(3)).add_words(d3.add_words(d4.times_words(3)).times_words(27));
            let d2 = bytes.sub_words(outer).times_words(ONE_NINTH);
            for (plane, sum) in planes.iter_mut().zip([d0, d1, d2, d3, d4]) {
                plane[column] = simd.load(&plane[column]).add_words(sum.times_words(factor.into())).bytes();
            }
        }
        (self.unchecked, self.largest, self.batches) = (unchecked, largest, self.batches + 1);
        if self.batches.is_multiple_of(BATCHES) {
            // Adding a byte's nibbles keeps it modulo 3.
            self.planes.iter_mut().for_each(|sum| *sum = *sum % 16 + *sum / 16);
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
fn add_nibbles<S: Simd>(simd: S, [low, high]: [&mut S::V; 2], bytes: S::V) {
    *low = low.add_words(bytes & simd.splat(15));
    *high = high.add_words(bytes.words_right::<4>() & simd.splat(15));
}
