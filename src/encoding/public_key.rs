//! The public matrix M as packed bytes: k rows of r trits, run together. None of this is secret.

use super::packed::{DIGITS_VARTIME, MAX_BYTE};
use crate::backend::dispatch;
use crate::buffer::Buffer;
use crate::error::{Error, Result};
use crate::f3::Rows;
use crate::params::Params;

/// Five bits, read as the digits of a base-3 number.
const BASE_3: [u8; 32] = {
    let (mut values, mut bits) = ([0; 32], 1);
    while bits < 32 {
        values[bits] = bits as u8 % 2 + 3 * values[bits / 2];
        bits += 1;
    }
    values
};

/// Each row and word of M, with the trits in that word.
fn words(params: &Params) -> impl Iterator<Item = (usize, usize, usize)> {
    let r = params.shape.r();
    (0..params.shape.k())
        .flat_map(move |row| (0..r.div_ceil(64)).map(move |i| (row, i, (r - 64 * i).min(64))))
}

pub fn encode_vartime(params: &Params, matrix: &Rows) -> Result<Buffer<u8>> {
    let mut bytes = Buffer::zeros(params.public_key_bytes())?;
    let byte = |m: u128, s: u128| BASE_3[m as usize % 32] + BASE_3[s as usize % 32];
    let (mut m, mut s, mut waiting, mut at) = (0u128, 0u128, 0, 0);
    words(params).for_each(|(row, word, len)| {
        let [more_m, more_s] = matrix.word(row, word);
        m |= u128::from(more_m) << waiting;
        s |= u128::from(more_m & more_s) << waiting;
        waiting += len;
        while waiting >= 5 {
            bytes[at] = byte(m, s);
            (m, s, waiting, at) = (m >> 5, s >> 5, waiting - 5, at + 1);
        }
    });
    if waiting > 0 {
        bytes[at] = byte(m, s);
    }
    Ok(bytes)
}

pub fn decode_vartime(params: &Params, bytes: &[u8]) -> Result<Rows> {
    check_ends(params, bytes)?;
    check_bytes(bytes)?;
    let planes = DIGITS_VARTIME.map(|digits| {
        digits.iter().rev().fold([0u8; 2], |[m, s], trit| [m << 1 | trit.magnitude(), s << 1 | trit.sign()])
    });
    let mut matrix = Rows::zeros(params.shape.k(), params.shape.r())?;
    let (mut m, mut s, mut waiting, mut at) = (0u128, 0u128, 0, 0);
    words(params).for_each(|(row, word, len)| {
        while waiting < len {
            let [more_m, more_s] = planes[usize::from(bytes[at])].map(u128::from);
            (m, s, waiting, at) = (m | more_m << waiting, s | more_s << waiting, waiting + 5, at + 1);
        }
        matrix.set_word(row, word, [m, s].map(|plane| plane as u64 & u64::MAX >> (64 - len)));
        (m, s, waiting) = (m >> len, s >> len, waiting - len);
    });
    Ok(matrix)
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
