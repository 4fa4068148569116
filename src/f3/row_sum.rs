//! A sum of packed rows that come in pieces, in memory that its user provides. None of this is secret.
//!
//! A row starts at the digit `offset` of its first byte. So digit d of its byte p is its entry in column
//! `5p + d − offset`. The sum is kept as five planes of one byte a column:
//!
//! ```text
//! plane e, entry 1 + p:   the column 5p + e, modulo 3
//! ```
//!
//! Adding a run of a row's bytes is then adding each of their five digits to a run of one plane. Entry 0
//! takes the digits before the row's start, and the entries past the last column take those after its end.
//!
//! `packed_product` does the same sum faster, but needs many rows at once.

use super::packing::{DIGITS_VARTIME, digits, nibbles};
use super::trit::Trit;
use crate::backend::{LANES, Register, Simd};

pub struct RowSum<'a> {
    planes: [&'a mut [u8]; 5],
}

impl<'a> RowSum<'a> {
    /// How many rows may be added after a [`RowSum::reduce`]. That leaves at most 30, and each adds up to 4.
    pub const ROWS_BETWEEN_REDUCTIONS: usize = (u8::MAX as usize - 30) / 4;

    /// The room for rows of so many trits. A row's last bytes are filled up to a whole register.
    pub const fn room(columns: usize) -> usize {
        5 * (1 + (columns + 4).div_ceil(5) + LANES).next_multiple_of(LANES)
    }

    /// The sum that `room` holds. Zeros are the empty sum.
    #[inline(always)]
    pub fn new(mut room: &'a mut [u8]) -> Self {
        let stride = room.len() / 5;
        Self { planes: core::array::from_fn(|_| room.split_off_mut(..stride).unwrap_or_default()) }
    }

    /// Adds `factor` times a row's bytes from `first` on. No byte may be above 242.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, bytes: &[u8], first: usize, offset: usize, factor: Trit) {
        // Digit d goes to the plane d − offset. Below the offset, that is the plane d + 5 − offset of the
        // entry before.
        let [a, b, c, d, e] = self.planes.each_mut().map(|plane| &mut plane[first..]);
        let targets = match offset {
            0 => [&mut a[1..], &mut b[1..], &mut c[1..], &mut d[1..], &mut e[1..]],
            1 => [e, &mut a[1..], &mut b[1..], &mut c[1..], &mut d[1..]],
            2 => [d, e, &mut a[1..], &mut b[1..], &mut c[1..]],
            3 => [c, d, e, &mut a[1..], &mut b[1..]],
            _ => [b, c, d, e, &mut a[1..]],
        };
        if S::SHUFFLES {
            add_in_steps(targets, bytes, &Registers { simd, factor });
        } else {
            add_in_steps(targets, bytes, &FourBytes { factor });
        }
    }

    /// Makes each entry small again. 16 is 1 modulo 3, so adding its nibbles keeps its residue.
    #[inline(always)]
    pub fn reduce<S: Simd>(&mut self, simd: S) {
        for plane in &mut self.planes {
            for entries in plane.as_chunks_mut().0 {
                let [low, high] = nibbles(simd, simd.load(entries));
                *entries = low.add_words(high).bytes();
            }
        }
    }

    /// How many of the first `columns` sums are not zero.
    #[inline(always)]
    pub fn weight(&self, columns: usize) -> usize {
        let mut weight = 0;
        for (e, plane) in self.planes.iter().enumerate() {
            for &entry in &plane[1..][..(columns + 4 - e) / 5] {
                // 171 is the inverse of 3 modulo 256. It takes the multiples of 3 to their thirds, 0 to 85.
                weight += usize::from(entry.wrapping_mul(171) > 85);
            }
        }
        weight
    }
}

/// Adds a multiple of each digit of N bytes to N entries of that digit's plane.
trait Step<const N: usize> {
    fn add(&self, entries: [&mut [u8; N]; 5], bytes: &[u8; N]);
}

#[inline(always)]
fn add_in_steps<const N: usize>(targets: [&mut [u8]; 5], bytes: &[u8], step: &impl Step<N>) {
    let (whole, rest) = bytes.as_chunks::<N>();
    let count = whole.len();
    let [a, b, c, d, e] = targets.map(|target| &mut target.as_chunks_mut::<N>().0[..count + 1]);
    for i in 0..count {
        step.add([&mut a[i], &mut b[i], &mut c[i], &mut d[i], &mut e[i]], &whole[i]);
    }
    if !rest.is_empty() {
        let mut filled = [0; N];
        filled[..rest.len()].copy_from_slice(rest);
        step.add([&mut a[count], &mut b[count], &mut c[count], &mut d[count], &mut e[count]], &filled);
    }
}

struct Registers<S> {
    simd: S,
    factor: Trit,
}

impl<S: Simd> Step<LANES> for Registers<S> {
    #[inline(always)]
    fn add(&self, entries: [&mut [u8; LANES]; 5], bytes: &[u8; LANES]) {
        for (entries, digit) in entries.into_iter().zip(digits(self.simd, bytes)) {
            *entries = digit.times_words(self.factor.0.into()).add_words(self.simd.load(entries)).bytes();
        }
    }
}

/// For a machine with no byte shuffle, which may have only a dozen 32-bit registers.
struct FourBytes {
    factor: Trit,
}

/// A byte's digits 1 to 4, at two bits each.
static UPPER_DIGITS: [u8; 256] = {
    let mut table = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        let [_, d1, d2, d3, d4] = DIGITS_VARTIME[byte];
        table[byte] = d1.0 | d2.0 << 2 | d3.0 << 4 | d4.0 << 6;
        byte += 1;
    }
    table
};

impl Step<4> for FourBytes {
    #[inline(always)]
    fn add(&self, entries: [&mut [u8; 4]; 5], bytes: &[u8; 4]) {
        let upper = u32::from_le_bytes(bytes.map(|byte| UPPER_DIGITS[usize::from(byte)]));
        let [d1, d2, d3, d4] = [0, 2, 4, 6].map(|shift| upper >> shift & 0x0303_0303);
        let d0 = u32::from_le_bytes(*bytes) - 3 * (d1 + 3 * (d2 + 3 * (d3 + 3 * d4)));
        let add = |entries: &mut [u8; 4], digit: u32| {
            *entries =
                u32::from_le_bytes(*entries).wrapping_add(digit * u32::from(self.factor.0)).to_le_bytes();
        };
        let [a, b, c, d, e] = entries;
        add(a, d0);
        add(b, d1);
        add(c, d2);
        add(d, d3);
        add(e, d4);
    }
}
