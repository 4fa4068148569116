//! The counters as five planes of bytes: plane e has the counter e of every entry.
//!
//! Adding a run of a row's bytes is then adding each of their five digits to a run of one plane.

use crate::backend::{LANES, Register, Simd, unroll};
use crate::f3::public::packed_bytes::{digits, nibbles};
use crate::f3::trit::Trit;
use core::ops::Range;

/// A reduction leaves at most 30, and each row adds up to 4.
pub const ROWS_BETWEEN_REDUCTIONS: usize = (u8::MAX as usize - 30) / 4;

/// A row's last bytes are filled up to a whole register.
pub const fn room(columns: usize) -> usize {
    5 * (1 + (columns + 4).div_ceil(5) + LANES).next_multiple_of(LANES)
}

#[inline(always)]
pub fn add<S: Simd>(simd: S, sum: &mut [u8], bytes: &[u8], first: usize, offset: usize, factor: Trit) {
    let stride = sum.len() / 5;
    // Each plane, from the entry `first` on.
    let (a, rest) = sum[first..].split_at_mut(stride);
    let (b, rest) = rest.split_at_mut(stride);
    let (c, rest) = rest.split_at_mut(stride);
    let (d, e) = rest.split_at_mut(stride);
    // Digit d goes to the plane d − offset. Below the offset, that is the plane d + 5 − offset of the entry
    // before.
    let [a, b, c, d, e] = match offset {
        0 => [&mut a[1..], &mut b[1..], &mut c[1..], &mut d[1..], &mut e[1..]],
        1 => [e, &mut a[1..], &mut b[1..], &mut c[1..], &mut d[1..]],
        2 => [d, e, &mut a[1..], &mut b[1..], &mut c[1..]],
        3 => [c, d, e, &mut a[1..], &mut b[1..]],
        _ => [b, c, d, e, &mut a[1..]],
    };

    let (whole, rest) = bytes.as_chunks::<LANES>();
    let count = whole.len();
    let a = &mut a.as_chunks_mut::<LANES>().0[..count + 1];
    let b = &mut b.as_chunks_mut::<LANES>().0[..count + 1];
    let c = &mut c.as_chunks_mut::<LANES>().0[..count + 1];
    let d = &mut d.as_chunks_mut::<LANES>().0[..count + 1];
    let e = &mut e.as_chunks_mut::<LANES>().0[..count + 1];
    for i in 0..count {
        add_digits(simd, [&mut a[i], &mut b[i], &mut c[i], &mut d[i], &mut e[i]], &whole[i], factor);
    }
    if !rest.is_empty() {
        let mut filled = [0; LANES];
        filled[..rest.len()].copy_from_slice(rest);
        let last = [&mut a[count], &mut b[count], &mut c[count], &mut d[count], &mut e[count]];
        add_digits(simd, last, &filled, factor);
    }
}

#[inline(always)]
fn add_digits<S: Simd>(simd: S, counters: [&mut [u8; LANES]; 5], bytes: &[u8; LANES], factor: Trit) {
    let digits = digits(simd, bytes);
    unroll!(for d in 0..5 {
        *counters[d] = digits[d].times_words(factor.0.into()).add_words(simd.load(counters[d])).bytes();
    });
}

/// 16 is 1 modulo 3, so adding a counter's nibbles keeps its residue.
#[inline(always)]
pub fn reduce<S: Simd>(simd: S, sum: &mut [u8]) {
    for counters in sum.as_chunks_mut().0 {
        let [low, high] = nibbles(simd, simd.load(counters));
        *counters = low.add_words(high).bytes();
    }
}

/// The counter e of each of these entries.
#[inline(always)]
pub fn counters(sum: &[u8], entries: Range<usize>, e: usize) -> impl Iterator<Item = u8> {
    sum[e * (sum.len() / 5)..][entries].iter().copied()
}
