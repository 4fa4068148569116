//! Round 1's hash to r trits, with every quirk of that submission's code. docs/formats.md numbers the steps.

use crate::error::Result;
use crate::f3::packing::MAX_BYTE;
use crate::f3::{Trit, Vector};
use keccak::Keccak;
use sha3::{Digest, Sha3_512};

/// Trits that come from the digest's first 64 bits.
const FIRST_TRITS: usize = 80;
/// The stream is made in blocks of one size, and read in pieces of another.
const BLOCK: usize = 136;
const PIECE: usize = 168;

/// The four trits that a byte gives. They are not uniform.
static TRITS: [[Trit; 4]; 256] = {
    let mut table = [[Trit::ZERO; 4]; 256];
    let mut entry = 0;
    while entry < 4 * 256 {
        let byte = entry / 4;
        let i = entry % 4;
        table[byte][i] = Trit([2, 0, 1, 2][byte / 3usize.pow(i as u32) % 4]);
        entry += 1;
    }
    table
};

/// `D = SHA3-512(salt ‖ message)`.
pub fn digest(salt: &[u8], parts: &[&[u8]]) -> [u8; 64] {
    let mut hash = Sha3_512::new_with_prefix(salt);
    parts.iter().for_each(|part| hash.update(part));
    hash.finalize().into()
}

pub fn expand_vartime(digest: &[u8; 64], r: usize) -> Result<Vector> {
    // Room for one more piece, so that the loop over a piece need not count.
    let mut trits = Vector::zeros(r + 4 * PIECE)?;
    let mut state = [0; 25];
    state.iter_mut().zip(digest.as_chunks().0).for_each(|(lane, bytes)| *lane = u64::from_le_bytes(*bytes));

    // Step 1.
    let mut first = core::mem::take(&mut state[0]);
    for trit in &mut trits[..FIRST_TRITS] {
        *trit = Trit((first % 3) as u8);
        first /= 3;
    }

    let mut len = FIRST_TRITS;
    let mut stream = [0; PIECE + BLOCK];
    let mut waiting = 64;
    while len < r {
        // Step 2.
        while waiting < PIECE {
            Keccak::new().with_f1600(|permute| permute(&mut state));
            let block = stream[waiting..waiting + BLOCK].as_chunks_mut().0;
            block.iter_mut().zip(state).for_each(|(bytes, lane)| *bytes = lane.to_le_bytes());
            waiting += BLOCK;
        }
        // Step 3. The trits of a byte that is too large are overwritten by the next.
        for &byte in stream[1..PIECE].iter().rev() {
            trits[len..len + 4].copy_from_slice(&TRITS[usize::from(byte)]);
            len += 4 * usize::from(byte <= MAX_BYTE);
        }
        stream.copy_within(PIECE..waiting, 0);
        waiting -= PIECE;
    }
    trits.truncate(r);
    Ok(trits)
}
