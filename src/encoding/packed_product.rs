//! `x·M` straight from the packed public key, which is never unpacked. None of this is secret.
//!
//! A row starts at one of five offsets within a byte. Rows with the same offset line up, so their
//! bytes can be added digit by digit. Digit i of a byte b is `⌊b/3^i⌋ − 3·⌊b/3^(i+1)⌋`, so it is
//! enough to add up five quotients, and take the differences once for a whole group of rows.

use super::public_key::{check_bytes, check_ends};
use crate::backend::{LANES, Simd, Vector, dispatch};
use crate::buffer::Buffer;
use crate::error::Result;
use crate::f3::Trit;
use crate::params::Params;

/// The most rows in a group. Each adds up to 4 to a byte that starts at up to 30.
const GROUP: usize = 48;

type Row<'a> = &'a [[u8; LANES]];

/// Adds `x·M` to `out`, and checks the key's encoding on the way.
pub fn add_product_vartime(out: &mut [Trit], x: &[Trit], params: &Params, key: &[u8]) -> Result<()> {
    check_ends(params, key)?;
    let r = params.shape.r();
    // Bytes read for a row. What follows its end lands in sums past r.
    let span = (r + 4).div_ceil(5).next_multiple_of(LANES);
    // The last rows are read from a copy, so that nothing past the key is.
    let last = key.len().saturating_sub(span);
    let ending = Buffer::from_fn(2 * span, |i| key.get(last + i).copied().unwrap_or(0))?;
    let row =
        |start: usize| if start < last { &key[start..][..span] } else { &ending[start - last..][..span] };

    // Plane i, at 1 + p, holds a sum for trit 5p + i.
    let stride = span + 1;
    let mut planes = Buffer::<u8>::zeros(5 * stride)?;
    for first in (0..x.len()).step_by(5 * GROUP) {
        let end = x.len().min(first + 5 * GROUP);
        let bytes = first * r / 5..(end * r).div_ceil(5);
        check_bytes(&key[bytes.clone()])?;
        let mut ahead = key[bytes.end..].as_chunks::<64>().0;
        for leader in first..end.min(first + 5) {
            // The group's rows by their factor. Those with factor 0 are never read.
            let (mut rows, mut counts) = ([[&[][..]; GROUP]; 3], [0; 3]);
            for i in (leader..end).step_by(5) {
                let factor = usize::from(x[i].0);
                rows[factor][counts[factor]] = row(i * r / 5).as_chunks().0;
                counts[factor] += 1;
            }
            let group =
                Group { once: &rows[1][..counts[1]], twice: &rows[2][..counts[2]], offset: leader * r % 5 };
            dispatch!(simd => group.add_to(simd, &mut planes, stride, &mut ahead));
        }
    }
    for (p, out) in out.chunks_mut(5).enumerate() {
        for (i, trit) in out.iter_mut().enumerate() {
            *trit = Trit((trit.0 + planes[i * stride + 1 + p]) % 3);
        }
    }
    Ok(())
}

struct Group<'a> {
    once: &'a [Row<'a>],
    twice: &'a [Row<'a>],
    /// The digit of its first byte at which each row starts.
    offset: usize,
}

impl Group<'_> {
    /// Also brings the start of `ahead` into the cache, and moves it on.
    #[inline(always)]
    fn add_to<S: Simd>(&self, simd: S, planes: &mut [u8], stride: usize, ahead: &mut &[[u8; 64]]) {
        let mut lines = *ahead;
        for column in 0..stride / LANES {
            let mut sums = [[simd.splat(0); 2]; 5];
            add_quotients(simd, &mut sums, self.twice, column, &mut lines);
            for sum in sums.as_flattened_mut() {
                *sum = sum.add_words(*sum);
            }
            add_quotients(simd, &mut sums, self.once, column, &mut lines);

            for digit in 0..5 {
                let mut halves = sums[digit];
                for (half, higher) in halves.iter_mut().zip(sums.get(digit + 1).into_iter().flatten()) {
                    *half = half.sub_words(higher.add_words(*higher).add_words(*higher));
                }
                // Digits below the offset belong to the five trits before.
                let at = (digit + 5 - self.offset) % 5 * stride + usize::from(digit >= self.offset);
                let plane = &mut planes[at..].as_chunks_mut().0[column];
                let sum = simd.load(plane).add_words(halves[0] | halves[1].words_left::<8>());
                // Adding a byte's nibbles keeps it modulo 3.
                let nibble = simd.splat(15);
                *plane = (sum & nibble).add_words(sum.words_right::<4>() & nibble).bytes();
            }
        }
        *ahead = lines;
    }
}

/// Adds `⌊b/3^i⌋` to `sums[i]`, for the even and for the odd bytes of one vector of each row.
#[inline(always)]
fn add_quotients<S: Simd>(
    simd: S,
    sums: &mut [[S::V; 2]; 5],
    rows: &[Row<'_>],
    column: usize,
    ahead: &mut &[[u8; 64]],
) {
    for row in rows {
        if let Some(line) = ahead.split_off_first() {
            simd.prefetch(line);
        }
        let bytes = simd.load(&row[column]);
        for (half, b) in [bytes & simd.mask(0x5555_5555), bytes.words_right::<8>()].into_iter().enumerate() {
            let quotients = [
                b,
                b.scale_words::<9>(171),
                b.scale_words::<9>(57),
                b.scale_words::<9>(19),
                b.scale_words::<14>(203),
            ];
            for (sum, quotient) in sums.iter_mut().zip(quotients) {
                sum[half] = sum[half].add_words(quotient);
            }
        }
    }
}
