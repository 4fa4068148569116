//! The counters as five planes of bytes: plane e has the counter e of every entry.
//!
//! Adding a run of a row's bytes is then adding each of their five digits to a run of one plane.

use crate::backend::{Bytewise, LANES, Narrow, Register, Simd, Wide, registers, registers_mut, unroll};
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
pub fn add<W: Wide<N>, const N: usize>(
    wide: W,
    sum: &mut [u8],
    bytes: &[u8],
    first: usize,
    offset: usize,
    factor: Trit,
) {
    let stride = sum.len() / 5;
    // Each plane, from the entry `first` on.
    let (a, rest) = sum[first..].split_at_mut(stride);
    let (b, rest) = rest.split_at_mut(stride);
    let (c, rest) = rest.split_at_mut(stride);
    let (d, e) = rest.split_at_mut(stride);
    // Digit d goes to the plane d − offset. Below the offset, that is the plane d + 5 − offset of the entry
    // before.
    let mut targets = match offset {
        0 => [&mut a[1..], &mut b[1..], &mut c[1..], &mut d[1..], &mut e[1..]],
        1 => [e, &mut a[1..], &mut b[1..], &mut c[1..], &mut d[1..]],
        2 => [d, e, &mut a[1..], &mut b[1..], &mut c[1..]],
        3 => [c, d, e, &mut a[1..], &mut b[1..]],
        _ => [b, c, d, e, &mut a[1..]],
    };

    let done = size_of_val(registers::<N>(bytes));
    add_registers(wide, &mut targets, 0, bytes, factor);
    // The rest goes 32 bytes at a time, since the planes have no more to spare.
    let rest = &bytes[done..];
    let mut filled = [[0; LANES]; N];
    filled.as_flattened_mut()[..rest.len()].copy_from_slice(rest);
    let filled = filled[..rest.len().div_ceil(LANES)].as_flattened();
    add_registers(Narrow(wide.simd()), &mut targets, done, filled, factor);
}

/// Adds each digit of the whole registers in `bytes` to its target, from the counter `at` on.
#[inline(always)]
fn add_registers<W: Wide<N>, const N: usize>(
    wide: W,
    [a, b, c, d, e]: &mut [&mut [u8]; 5],
    at: usize,
    bytes: &[u8],
    factor: Trit,
) {
    let bytes = registers::<N>(bytes);
    let a = &mut registers_mut(&mut a[at..])[..bytes.len()];
    let b = &mut registers_mut(&mut b[at..])[..bytes.len()];
    let c = &mut registers_mut(&mut c[at..])[..bytes.len()];
    let d = &mut registers_mut(&mut d[at..])[..bytes.len()];
    let e = &mut registers_mut(&mut e[at..])[..bytes.len()];
    for i in 0..bytes.len() {
        let counters = [&mut a[i], &mut b[i], &mut c[i], &mut d[i], &mut e[i]];
        let digits = digits(wide, &bytes[i]);
        unroll!(for digit in 0..5 {
            let more = digits[digit].times_words(factor.0.into());
            *counters[digit] = wide.bytes(more.add_words(wide.load(counters[digit])));
        });
    }
}

/// 16 is 1 modulo 3, so adding a counter's nibbles keeps its residue.
#[inline(always)]
pub fn reduce<S: Simd>(simd: S, sum: &mut [u8]) {
    for counters in sum.as_chunks_mut().0 {
        let [low, high] = nibbles(Narrow(simd), simd.load(counters));
        *counters = low.add_words(high).bytes();
    }
}

/// The counter e of each of these entries.
#[inline(always)]
pub fn counters(sum: &[u8], entries: Range<usize>, e: usize) -> impl Iterator<Item = u8> {
    sum[e * (sum.len() / 5)..][entries].iter().copied()
}
