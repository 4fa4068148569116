//! A sum of packed rows that come in pieces, in memory that its user provides. None of this is secret.
//!
//! A row starts at the digit `offset` of its first byte. So digit d of its byte p is its entry in column
//! `5p + d − offset`. The sum has a small counter for each column, which is right modulo 3:
//!
//! ```text
//! entry 1 + p, counter e:   the column 5p + e
//! ```
//!
//! Entry 0 takes the digits before the row's start, and the counters past the last column take those after its
//! end. A back end with a byte shuffle keeps the counters as [`planes`], and any other as [`words`].
//!
//! `packed_product` does the same sum faster, but needs many rows at once.

mod planes;
mod words;

use crate::backend::{Simd, Wide, dispatch, dispatch_wide, has_shuffles};
use crate::f3::trit::Trit;

pub struct RowSum<'a>(&'a mut [u8]);

impl<'a> RowSum<'a> {
    /// The room for rows of so many trits, on any back end. Planes take more than words.
    pub const fn room(columns: usize) -> usize {
        planes::room(columns)
    }

    /// The sum that `room` holds. Zeros are the empty sum, and any other is good for one back end only.
    pub fn new(room: &'a mut [u8]) -> Self {
        Self(room)
    }

    /// Adds `factor` times a row's bytes from `first` on. The factor is not zero, and no byte is above 242.
    #[inline(never)]
    pub fn add(&mut self, bytes: &[u8], first: usize, offset: usize, factor: Trit) {
        dispatch_wide!(wide => self.add_with(wide, bytes, first, offset, factor));
    }

    #[inline(always)]
    fn add_with<W: Wide<N>, const N: usize>(
        &mut self,
        wide: W,
        bytes: &[u8],
        first: usize,
        offset: usize,
        factor: Trit,
    ) {
        if W::Simd::SHUFFLES {
            planes::add(wide, self.0, bytes, first, offset, factor);
        } else {
            words::add(self.0, bytes, first, offset, factor);
        }
    }

    /// Comes before each row, counted from 0. Now and then it makes the counters small, so that none overflows.
    #[inline(always)]
    pub fn begin_row(&mut self, row: usize) {
        if row.is_multiple_of(planes::ROWS_BETWEEN_REDUCTIONS) && has_shuffles() {
            dispatch!(simd => planes::reduce(simd, self.0));
        }
        if row.is_multiple_of(words::ROWS_BETWEEN_REDUCTIONS) && !has_shuffles() {
            words::reduce(self.0);
        }
    }

    /// How many of the first `columns` sums are not zero.
    #[inline(always)]
    pub fn weight<S: Simd>(&self, _: S, columns: usize) -> usize {
        let mut weight = 0;
        for e in 0..5 {
            let entries = 1..1 + (columns + 4 - e) / 5;
            weight += if S::SHUFFLES {
                count_non_zero(planes::counters(self.0, entries, e))
            } else {
                count_non_zero(words::counters(self.0, entries, e))
            };
        }
        weight
    }
}

/// How many of the counters are not multiples of 3.
#[inline(always)]
fn count_non_zero(counters: impl Iterator<Item = u8>) -> usize {
    let mut count = 0;
    for counter in counters {
        // 171 is the inverse of 3 modulo 256. It takes the multiples of 3 to their thirds, 0 to 85.
        count += usize::from(counter.wrapping_mul(171) > 85);
    }
    count
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::backend::on_each_backend;

    /// Rows of twos fill the counters fastest: in planes with the factor 2, and in words with 1.
    #[test]
    fn no_counter_overflows() {
        const COLUMNS: usize = 501;
        on_each_backend(|| {
            for factor in [Trit(1), Trit(2)] {
                let mut room = [0; RowSum::room(COLUMNS)];
                let mut sum = RowSum::new(&mut room);
                for row in 0..2000 {
                    sum.begin_row(row);
                    sum.add(&[242; COLUMNS.div_ceil(5)], 0, row % 5, factor);
                    let expected = if row % 3 == 2 { 0 } else { COLUMNS };
                    assert_eq!(dispatch!(simd => sum.weight(simd, COLUMNS)), expected, "row {row}");
                }
            }
        });
    }
}
