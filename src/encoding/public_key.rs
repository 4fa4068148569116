//! The public matrix M as packed bytes: k rows of r trits, run together. None of this is secret.
//!
//! In memory a key is −R instead, so that `s·(−R) = ŝ·M`. M's rows are R₀ + R₁, R₀ − R₁, and so on, and
//! one left over is −R's.

use super::packed::{DIGITS_VARTIME, MAX_BYTE};
use crate::backend::dispatch;
use crate::buffer::Buffer;
use crate::error::{Error, Result};
use crate::f3::{Rows, Word};
use crate::params::Params;
use core::array::from_fn;

/// Five bits, read as the digits of a base-3 number.
const BASE_3: [u8; 32] = {
    let (mut values, mut bits) = ([0; 32], 1);
    while bits < 32 {
        values[bits] = bits as u8 % 2 + 3 * values[bits / 2];
        bits += 1;
    }
    values
};

/// Bytes that are handled at once, and their trits, which fit a word.
const BATCH: usize = 12;
const BATCH_TRITS: usize = 5 * BATCH;

pub fn encode_vartime(params: &Params, minus_r: &Rows) -> Result<Buffer<u8>> {
    let mut bytes = Buffer::zeros(params.public_key_bytes())?;
    let (mut batches, mut queue) = (bytes.chunks_mut(BATCH), Queue::default());
    let mut write = |[m, s]: [u64; 2]| {
        let batch: [u8; BATCH] =
            from_fn(|i| BASE_3[(m >> (5 * i)) as usize % 32] + BASE_3[(s >> (5 * i)) as usize % 32]);
        if let Some(bytes) = batches.next() {
            bytes.copy_from_slice(&batch[..bytes.len()]);
        }
    };
    for row in 0..params.shape.k() {
        // A row that is left over is its own partner: −(a + a) = a.
        let pair = [row & !1, (row | 1).min(params.shape.k() - 1)];
        for (word, len) in words(params) {
            let Word { m, s } = mix(row, pair.map(|row| minus_r.word(row, word)));
            queue.push([m, m & !s], len);
            while queue.len >= BATCH_TRITS {
                write(queue.pop(BATCH_TRITS));
            }
        }
    }
    write(queue.planes.map(|plane| plane as u64));
    Ok(bytes)
}

pub fn decode_vartime(params: &Params, bytes: &[u8]) -> Result<Rows> {
    check_ends(params, bytes)?;
    check_bytes(bytes)?;
    let planes = DIGITS_VARTIME.map(|digits| {
        digits.iter().rev().fold([0u8; 2], |[m, s], trit| [m << 1 | trit.magnitude(), s << 1 | trit.sign()])
    });
    let read = |batch: &[u8]| {
        let planes = batch.iter().rev().map(|&byte| planes[usize::from(byte)].map(u64::from));
        planes.fold([0; 2], |[m, s], [more_m, more_s]| [m << 5 | more_m, s << 5 | more_s])
    };
    let (batches, last) = bytes.as_chunks::<BATCH>();
    let (mut batches, mut queue) = (batches.iter(), Queue::default());
    let (k, mut pairs) = (params.shape.k(), Buffer::<[Word; 2]>::zeros(words(params).count())?);
    Rows::new(k, params.shape.r(), |row, out| {
        if row % 2 == 0 {
            pairs.fill(Default::default());
            for half in 0..(k - row).min(2) {
                for (word, len) in words(params) {
                    while queue.len < len {
                        let batch = batches.next().map_or_else(|| read(last), |batch| read(batch));
                        queue.push(batch, BATCH_TRITS);
                    }
                    let [m, s] = queue.pop(len);
                    pairs[word][half] = Word { m, s };
                }
            }
        }
        out.iter_mut().zip(pairs.iter()).for_each(|(out, &pair)| *out = mix(row, pair));
    })
}

/// The sum of a pair of rows for an even `row`, and their difference for an odd one. Mixing twice negates.
fn mix(row: usize, [a, b]: [Word; 2]) -> Word {
    a + b.flip((row as u64 % 2).wrapping_neg())
}

/// Each word of a row, and the trits in it.
fn words(params: &Params) -> impl Iterator<Item = (usize, usize)> {
    let r = params.shape.r();
    (0..r.div_ceil(64)).map(move |word| (word, (r - 64 * word).min(64)))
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
        self.planes = [0, 1].map(|i| self.planes[i] | u128::from(planes[i]) << self.len);
        self.len += len;
    }

    fn pop(&mut self, len: usize) -> [u64; 2] {
        let first = self.planes.map(|plane| plane as u64 & u64::MAX >> (64 - len));
        (self.planes, self.len) = (self.planes.map(|plane| plane >> len), self.len - len);
        first
    }
}

/// Checks the length, and the filling of the last byte.
pub fn check_ends(params: &Params, bytes: &[u8]) -> Result<()> {
    Error::Length.unless(bytes.len() == params.public_key_bytes())?;
    let last_trits = (params.shape.k() * params.shape.r() - 1) % 5 + 1;
    Error::Key.unless(bytes[bytes.len() - 1] < 3u8.pow(last_trits as u32))
}

/// Checks that each byte is five trits.
pub fn check_bytes(bytes: &[u8]) -> Result<()> {
    Error::Key
        .unless(dispatch!(_simd => bytes.iter().fold(0, |largest, &byte| largest.max(byte))) <= MAX_BYTE)
}
