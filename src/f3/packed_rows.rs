//! The public matrix M as packed bytes: k rows of r trits, run together. None of this is secret.
//!
//! M's rows are R₀ + R₁, R₀ − R₁, and so on, where Rᵢ is a column of R. One left over is −Rᵢ. In memory
//! every row is −Rᵢ, so that s times that matrix is `ŝ·M`.

use super::packing::{check_packed_vartime, slice_vartime};
use super::rows::Rows;
use crate::backend::Trits64;
use crate::buffer::Buffer;
use crate::error::Result;
use core::array::from_fn;

/// Five bits, read as the digits of a base-3 number.
const BASE_3: [u8; 32] = {
    let mut values = [0; 32];
    let mut bits = 1;
    while bits < 32 {
        values[bits] = bits as u8 % 2 + 3 * values[bits / 2];
        bits += 1;
    }
    values
};

/// Bytes that are written at once, and their trits, which fit a limb.
const BATCH: usize = 12;
const BATCH_TRITS: usize = 5 * BATCH;

/// Fills `bytes`, which must have room for exactly `k·r` trits.
pub fn pack_vartime(bytes: &mut [u8], minus_r: &Rows, k: usize, r: usize) {
    let mut batches = bytes.chunks_mut(BATCH);
    let mut queue = Queue::default();
    // A trit is its magnitude plus its sign, if zero has no sign. So a byte is a sum of two look-ups.
    let mut write = |[m, s]: [u64; 2]| {
        let five_bits = |plane: u64, byte: usize| (plane >> (5 * byte)) as usize % 32;
        let batch: [u8; BATCH] = from_fn(|byte| BASE_3[five_bits(m, byte)] + BASE_3[five_bits(s, byte)]);
        if let Some(bytes) = batches.next() {
            bytes.copy_from_slice(&batch[..bytes.len()]);
        }
    };
    for row in 0..k {
        // A row that is left over is its own partner: −(a + a) = a.
        let pair = [row & !1, (row | 1).min(k - 1)];
        for (limb, len) in limbs(r) {
            let Trits64 { m, s } = mix(row, pair.map(|row| minus_r.limb(row, limb)));
            // Mixing rows of −R gives −M, so the sign is flipped.
            queue.push([m, m & !s], len);
            while queue.len >= BATCH_TRITS {
                write(queue.pop());
            }
        }
    }
    write(queue.pop());
}

/// The inverse of [`pack_vartime`], which checks the encoding.
pub fn unpack_vartime(bytes: &[u8], k: usize, r: usize) -> Result<Rows> {
    check_packed_vartime(bytes, k * r)?;
    let mut pairs = Buffer::<[Trits64; 2]>::zeros(r.div_ceil(64))?;
    Rows::new(k, r, |row, out| {
        if row % 2 == 0 {
            // Past the last row there are zeros, so one that is left over stays as it is.
            for (limb, len) in limbs(r) {
                let start = row * r + 64 * limb;
                pairs[limb] = [read(bytes, start, len), read(bytes, start + r, len)];
            }
        }
        out.iter_mut().zip(pairs.iter()).for_each(|(out, &pair)| *out = mix(row, pair));
    })
}

/// Up to 64 trits from the trit `start` on. Those past the end are zeros.
#[inline(always)]
fn read(bytes: &[u8], start: usize, len: usize) -> Trits64 {
    // 64 trits, after up to 4 that are skipped, lie in 14 bytes.
    let skipped = start % 5;
    let bytes = bytes.get(start / 5..).unwrap_or_default();
    let bytes: [u8; 14] = match bytes.first_chunk() {
        Some(&bytes) => bytes,
        None => from_fn(|i| bytes.get(i).copied().unwrap_or(0)),
    };
    let parts = [slice_vartime(&bytes[..6]), slice_vartime(&bytes[6..12]), slice_vartime(&bytes[12..])];
    let join = |[low, middle, high]: [u64; 3]| {
        let first_sixty = low | (middle << 30);
        let bits = (first_sixty >> skipped) | (high << (60 - skipped));
        bits & (u64::MAX >> (64 - len))
    };
    Trits64 { m: join(parts.map(|part| part.m)), s: join(parts.map(|part| part.s)) }
}

/// The sum of a pair of rows for an even `row`, and their difference for an odd one. Mixing twice negates.
fn mix(row: usize, [a, b]: [Trits64; 2]) -> Trits64 {
    let all_ones_if_odd = (row as u64 % 2).wrapping_neg();
    a + b.flip(all_ones_if_odd)
}

/// Each limb of a row, and the trits in it.
fn limbs(r: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..r.div_ceil(64)).map(move |limb| (limb, (r - 64 * limb).min(64)))
}

/// Up to 128 trits, as magnitudes and signs, first in and first out.
#[derive(Default)]
struct Queue {
    planes: [u128; 2],
    len: usize,
}

impl Queue {
    /// The planes must be zero past `len`.
    fn push(&mut self, planes: [u64; 2], len: usize) {
        self.planes = [0, 1].map(|i| self.planes[i] | (u128::from(planes[i]) << self.len));
        self.len += len;
    }

    /// Takes a batch, filled up with zeros. It is the low bits of the result.
    fn pop(&mut self) -> [u64; 2] {
        let first = self.planes.map(|plane| plane as u64);
        self.planes = self.planes.map(|plane| plane >> BATCH_TRITS);
        self.len = self.len.saturating_sub(BATCH_TRITS);
        first
    }
}
