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
//!
//! The other rows, two in five, are only checked. That is spread over the sums, so that memory and arithmetic overlap.

use super::packed_bytes::{
    DigitSum, GROUP_ROWS, add_packed_vartime, check_bytes_vartime, check_ends_vartime, middle_digit, nibbles,
};
use crate::backend::{Bytewise, LANES, Parts, Simd, Wide, dispatch_wide, registers, unroll};
use crate::buffer::Buffer;
use crate::error::Result;
use crate::f3::trit::Trit;

/// Rows whose digits are added before the sums are reduced.
const BATCH_ROWS: usize = 8 * GROUP_ROWS;
/// Rows with the factor 0 that are checked beside each group.
const UNUSED_ROWS: usize = (2 * GROUP_ROWS).div_ceil(3);

const MAX_OFFSET: usize = 4;
const MAX_TRIT: usize = 2;
const MAX_NIBBLE: usize = 15;
// A batch's sum, times its factor, fits a byte along with the total so far, which is two nibbles added.
const _: () = assert!(BATCH_ROWS * MAX_TRIT * MAX_TRIT + 2 * MAX_NIBBLE <= u8::MAX as usize);

/// Adds `x·M` to `out`, and checks the key's encoding on the way.
pub fn add_product_vartime(out: &mut [Trit], x: &[Trit], key: &[u8]) -> Result<()> {
    check_ends_vartime(key, x.len() * out.len())?;
    let mut lists = Buffer::zeros(x.len())?;
    dispatch_wide!(wide => add_product(wide, out, list_classes(&mut lists, x, out.len()), key))
}

#[inline(always)]
fn add_product<W: Wide<N>, const N: usize>(
    wide: W,
    out: &mut [Trit],
    mut classes: Classes<'_>,
    key: &[u8],
) -> Result<()> {
    let key = Key::<N>::new(key, out.len())?;
    let mut sums = DigitSums {
        totals: Buffer::zeros(key.span / (N * LANES))?,
        batch: Buffer::zeros(key.span / (N * LANES))?,
        seen: [[0; LANES]; N],
    };

    // Each group is fetched while the one before it is added. The first to be added is zeros.
    let mut group = key.group(&[], &[]);
    let mut ends_batch = None;
    loop {
        let batch = classes.next_batch();
        let mut rows = batch.map_or(&[][..], |batch| batch.rows);
        loop {
            let used = take(&mut rows, GROUP_ROWS);
            let next = key.group(used, classes.take_unused());
            sums.add_group(wide, group, next);
            group = next;
            if let Some(Batch { residue, factor, .. }) = ends_batch.take() {
                sums.end_batch(wide, residue * out.len() % 5, factor);
            }
            if rows.is_empty() {
                break;
            }
        }
        ends_batch = batch;
        if batch.is_none() {
            break;
        }
    }

    check_bytes_vartime(sums.seen.as_flattened())?;
    let left_over = classes.lists.iter().flat_map(|[unused, ..]| *unused).map(|&row| key.row(row));
    for row in group.unused.into_iter().chain(left_over) {
        check_bytes_vartime(row.as_flattened().as_flattened())?;
    }
    sums.add_to(wide, out);
    Ok(())
}

/// Removes up to `count` rows from the start of a list.
#[inline(always)]
fn take<'a>(list: &mut &'a [u32], count: usize) -> &'a [u32] {
    let taken;
    (taken, *list) = list.split_at(count.min(list.len()));
    taken
}

/// The starts of the rows that are still to be read, by their number modulo 5, which fixes their offset, and by
/// their factor.
struct Classes<'a> {
    lists: [[&'a [u32]; 3]; 5],
    /// The class of the latest batch: twice its number modulo 5, and 1 more for the factor 2.
    latest: usize,
}

#[derive(Clone, Copy)]
struct Batch<'a> {
    rows: &'a [u32],
    /// The rows' number modulo 5.
    residue: usize,
    factor: Trit,
}

impl<'a> Classes<'a> {
    /// The classes alternate, so that they go through the key together. Neighbouring rows share a cache line.
    fn next_batch(&mut self) -> Option<Batch<'a>> {
        (0..10).find_map(|_| {
            self.latest = (self.latest + 1) % 10;
            let factor = 1 + self.latest % 2;
            let rows = take(&mut self.lists[self.latest / 2][factor], BATCH_ROWS);
            (!rows.is_empty()).then_some(Batch { rows, residue: self.latest / 2, factor: Trit(factor as u8) })
        })
    }

    #[inline(always)]
    fn take_unused(&mut self) -> &'a [u32] {
        take(&mut self.lists[self.latest / 2][0], UNUSED_ROWS)
    }
}

/// How many rows have the factor 0, 1 and 2, by their number modulo 5.
#[inline(always)]
fn count_classes(x: &[Trit]) -> [[usize; 3]; 5] {
    // A multiple of 5 that fills whole registers.
    const RUN: usize = 80;
    let mut ones = [0u16; RUN];
    let mut twos = [0u16; RUN];
    for run in x.chunks(RUN) {
        for ((ones, twos), factor) in ones.iter_mut().zip(&mut twos).zip(run) {
            *ones += u16::from(factor.0 & 1);
            *twos += u16::from(factor.0 >> 1);
        }
    }
    core::array::from_fn(|first| {
        let total =
            |counts: &[u16; RUN]| counts.as_chunks::<5>().0.iter().map(|five| usize::from(five[first])).sum();
        let [ones, twos]: [usize; 2] = [total(&ones), total(&twos)];
        [(x.len() + 4 - first) / 5 - ones - twos, ones, twos]
    })
}

#[inline(always)]
fn list_classes<'a>(mut lists: &'a mut [u32], x: &[Trit], r: usize) -> Classes<'a> {
    let mut classes = Classes { lists: [[&[]; 3]; 5], latest: 0 };
    for (first, [zeros, ones, twos]) in count_classes(x).into_iter().enumerate() {
        let entries;
        (entries, lists) = lists.split_at_mut(zeros + ones + twos);
        // One number holds the ends of the three lists, 16 bits each. A branch here could not be predicted.
        let mut ends = (zeros as u64) << 16 | ((zeros + ones) as u64) << 32;
        let (mut row, mut start) = (first, first * r / 5);
        while let Some(factor) = x.get(row) {
            let shift = 16 * u32::from(factor.0);
            entries[usize::from((ends >> shift) as u16)] = start as u32;
            ends += 1 << shift;
            (row, start) = (row + 5, start + r);
        }
        classes.lists[first] = [&entries[..zeros], &entries[zeros..zeros + ones], &entries[zeros + ones..]];
    }
    classes
}

type Row<'a, const N: usize> = &'a [Parts<N>];

/// Rows that are read side by side. Zeros stand for any that are missing.
#[derive(Clone, Copy)]
struct Group<'a, const N: usize> {
    used: [Row<'a, N>; GROUP_ROWS],
    unused: [Row<'a, N>; UNUSED_ROWS],
}

impl<const N: usize> Group<'_, N> {
    /// Shows the compiler how long the rows are, so that it checks no index.
    #[inline(always)]
    fn cut_to(&mut self, len: usize) {
        unroll!(for i in 0..GROUP_ROWS {
            self.used[i] = &self.used[i][..len];
        });
        unroll!(for i in 0..UNUSED_ROWS {
            self.unused[i] = &self.unused[i][..len];
        });
    }
}

/// The key's rows of r trits, as whole registers.
struct Key<'a, const N: usize> {
    bytes: &'a [u8],
    /// The bytes that are read for a row, at any offset. What follows its end lands in sums past r.
    span: usize,
    /// The key from `copied_from` on, and then zeros. The last rows are read here, so that nothing past the key is.
    ending: Buffer<u8>,
    copied_from: usize,
}

impl<'a, const N: usize> Key<'a, N> {
    #[inline(always)]
    fn new(bytes: &'a [u8], r: usize) -> Result<Self> {
        let span = (r + MAX_OFFSET).div_ceil(5 * N * LANES) * N * LANES;
        let copied_from = bytes.len().saturating_sub(span);
        let mut ending = Buffer::zeros(2 * span)?;
        ending[..bytes.len() - copied_from].copy_from_slice(&bytes[copied_from..]);
        Ok(Self { bytes, span, ending, copied_from })
    }

    #[inline(always)]
    fn row(&self, start: u32) -> Row<'_, N> {
        let start = start as usize;
        let bytes = if start < self.copied_from {
            &self.bytes[start..]
        } else {
            &self.ending[start - self.copied_from..]
        };
        registers(&bytes[..self.span])
    }

    #[inline(always)]
    fn group(&self, used: &[u32], unused: &[u32]) -> Group<'_, N> {
        let zeros = registers(&self.ending[self.span..]);
        let mut group = Group { used: [zeros; GROUP_ROWS], unused: [zeros; UNUSED_ROWS] };
        group.used.iter_mut().zip(used).for_each(|(slot, &row)| *slot = self.row(row));
        group.unused.iter_mut().zip(unused).for_each(|(slot, &row)| *slot = self.row(row));
        group
    }
}

/// Several planes of sums, for one register's width of a row. Each lane is one byte p.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Sums<const N: usize, const PLANES: usize>([Parts<N>; PLANES]);

impl<const N: usize, const PLANES: usize> Default for Sums<N, PLANES> {
    fn default() -> Self {
        Self([[[0; LANES]; N]; PLANES])
    }
}

struct DigitSums<const N: usize> {
    /// Plane `MAX_OFFSET + e` has what is due to the column `5p + e`, modulo 3, for each `e = d − offset`.
    totals: Buffer<Sums<N, { MAX_OFFSET + 5 }>>,
    /// `S_0`, `S_1`, B, `S_3` and `S_4`.
    batch: Buffer<Sums<N, 5>>,
    /// Each lane is above 242 once a byte in it has been.
    seen: Parts<N>,
}

impl<const N: usize> DigitSums<N> {
    /// Adds a group's used rows to the batch, checks all of its rows, and fetches those of the next.
    #[inline(always)]
    fn add_group<W: Wide<N>>(&mut self, wide: W, mut group: Group<'_, N>, mut next: Group<'_, N>) {
        let batch = &mut *self.batch;
        group.cut_to(batch.len());
        next.cut_to(batch.len());
        let (mut seen, mut seen_unused) = (wide.load(&self.seen), wide.splat(0));
        for (column, Sums(sums)) in batch.iter_mut().enumerate() {
            // A cache line is two parts.
            if (N * column).is_multiple_of(2) {
                unroll!(for i in 0..GROUP_ROWS {
                    wide.simd().prefetch(&next.used[i][column]);
                });
                unroll!(for i in 0..UNUSED_ROWS {
                    wide.simd().prefetch(&next.unused[i][column]);
                });
            }

            let mut sum = DigitSum::of(wide, &group.used[0][column]);
            seen = seen.or_above_242(wide.load(&group.used[0][column]));
            unroll!(for i in 1..GROUP_ROWS {
                sum = sum.plus(DigitSum::of(wide, &group.used[i][column]));
                seen = seen.or_above_242(wide.load(&group.used[i][column]));
            });
            // A second chain of checks, since a single one would take longer than the sums.
            unroll!(for i in 0..UNUSED_ROWS {
                seen_unused = seen_unused.or_above_242(wide.load(&group.unused[i][column]));
            });
            let more = sum.outer_digits_and_bytes(wide);
            unroll!(for d in 0..5 {
                sums[d] = wide.bytes(more[d].add_words(wide.load(&sums[d])));
            });
        }
        self.seen = wide.bytes(seen.or_above_242(seen_unused));
    }

    /// Moves `factor` times the batch to the totals. Its rows start at the digit `offset` of a byte.
    #[inline(always)]
    fn end_batch<W: Wide<N>>(&mut self, wide: W, offset: usize, factor: Trit) {
        for (batch, Sums(totals)) in self.batch.iter_mut().zip(self.totals.iter_mut()) {
            let mut sums = [wide.splat(0); 5];
            unroll!(for d in 0..5 {
                sums[d] = wide.load(&batch.0[d]);
            });
            sums[2] = middle_digit(sums);
            *batch = Sums::default();
            let totals = &mut totals[MAX_OFFSET - offset..][..5];
            unroll!(for d in 0..5 {
                // 16 is 1 modulo 3, so adding a byte's nibbles keeps its residue.
                let total = sums[d].times_words(factor.0.into()).add_words(wide.load(&totals[d]));
                let [low, high] = nibbles(wide, total);
                totals[d] = wide.bytes(low.add_words(high));
            });
        }
    }

    /// Reduces the totals, and adds them to `out` in the order of the columns.
    #[inline(always)]
    fn add_to<W: Wide<N>>(&self, wide: W, out: &mut [Trit]) {
        let zeros = Sums::default();
        for (i, (out, Sums(totals))) in out.chunks_mut(5 * N * LANES).zip(self.totals.iter()).enumerate() {
            let Sums(later) = self.totals.get(i + 1).unwrap_or(&zeros);
            // A byte packs the columns 5p to 5p + 4, so that one look-up puts them in order.
            let mut packed = wide.splat(0);
            for e in (0..5).rev() {
                let mut sums = wide.load(&totals[MAX_OFFSET + e]);
                // 5p + e = 5(p + 1) + (e − 5), so the plane for e − 5 has more of this column, one lane on.
                if e > 0 {
                    let both = [totals[e - 1], later[e - 1]];
                    sums = sums.add_words(wide.load(&registers(&both.as_flattened().as_flattened()[1..])[0]));
                }
                let mut trits = wide.bytes(sums);
                trits.as_flattened_mut().iter_mut().for_each(|sum| *sum %= 3);
                packed = packed.times_words(3).add_words(wide.load(&trits));
            }
            for (out, packed) in out.chunks_mut(5 * LANES).zip(&wide.bytes(packed)) {
                add_packed_vartime(out, packed);
            }
        }
    }
}
