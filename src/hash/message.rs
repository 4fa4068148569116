//! From a message and a salt to r trits. The time that it takes depends on both: neither is secret.

use super::{Purpose, derive};
use crate::buffer::Buffer;
use crate::error::{Error, Result};
use crate::f3::packing::{DIGITS_VARTIME, MAX_BYTE};
use crate::f3::{Trit, Vector};
use crate::params::{Family, Params};
use keccak::Keccak;
use sha3::{Digest, Sha3_512};
use shake::{ExtendableOutput, Shake256, Update, XofReader};

/// A message, ready to be hashed with any salt.
pub enum Message<'a> {
    Round1(&'a [u8]),
    /// μ, the digest of the context and the message.
    Fdh([u8; 64]),
}

pub struct Target {
    /// The syndrome to decode.
    pub x: Vector,
    /// Round 1's digest of the salt and the message.
    pub salted_digest: Option<[u8; 64]>,
}

impl<'a> Message<'a> {
    pub fn new(params: &Params, message: &'a [u8], context: &[u8]) -> Result<Self> {
        Error::Context.unless(context.len() <= params.context_bytes())?;
        Ok(match params.family {
            Family::Round1 => Self::Round1(message),
            Family::Fdh => {
                let mut mu = [0; 64];
                derive(params, Purpose::MessageDigest, &[&[context.len() as u8], context, message], &mut mu);
                Self::Fdh(mu)
            }
        })
    }

    /// μ, or nothing in round 1.
    pub fn digest(&self) -> &[u8] {
        match self {
            Self::Round1(_) => &[],
            Self::Fdh(mu) => mu,
        }
    }

    pub fn hash_vartime(&self, params: &Params, salt: &[u8]) -> Result<Target> {
        // Room for one more piece of either stream, so that the loops need not count.
        let (mut trits, r) = (Vector::zeros(params.shape.r() + 5 * 168)?, params.shape.r());
        let mut salted_digest = None;
        match self {
            Self::Round1(message) => {
                let digest = Sha3_512::new().chain_update(salt).chain_update(message).finalize();
                expand_round_1(&mut trits, r, salted_digest.insert(digest.into()));
            }
            Self::Fdh(mu) => {
                let mut stream = Shake256::default().chain(mu).chain(salt).finalize_xof();
                let (mut piece, mut len) = ([0; 136], 0);
                while len < r {
                    stream.read(&mut piece);
                    len = append(&mut trits, len, piece.iter(), &DIGITS_VARTIME);
                }
            }
        }
        Ok(Target { x: Buffer::copy_of(&trits[..r])?, salted_digest })
    }
}

/// Writes the trits of each byte that has any, from `len` on. Returns the new length.
fn append<'a, const N: usize>(
    trits: &mut [Trit],
    len: usize,
    bytes: impl Iterator<Item = &'a u8>,
    table: &[[Trit; N]; 256],
) -> usize {
    bytes.fold(len, |len, &byte| {
        trits[len..len + N].copy_from_slice(&table[usize::from(byte)]);
        len + N * usize::from(byte <= MAX_BYTE)
    })
}

/// The four trits that round 1's code takes from a byte. They are not uniform.
static ROUND_1_TRITS: [[Trit; 4]; 256] = {
    let (mut table, mut entry) = ([[Trit::ZERO; 4]; 256], 0);
    while entry < 4 * 256 {
        let (byte, i) = (entry / 4, entry % 4);
        table[byte][i] = Trit([2, 0, 1, 2][byte / 3usize.pow(i as u32) % 4]);
        entry += 1;
    }
    table
};

/// Writes at least r trits, with every quirk of round 1's code: see docs/formats.md.
fn expand_round_1(trits: &mut [Trit], r: usize, digest: &[u8; 64]) {
    let mut state = [0; 25];
    state.iter_mut().zip(digest.as_chunks().0).for_each(|(word, bytes)| *word = u64::from_le_bytes(*bytes));
    let mut first = core::mem::take(&mut state[0]);
    for trit in &mut trits[..80] {
        (*trit, first) = (Trit((first % 3) as u8), first / 3);
    }

    let (mut stream, mut waiting, mut len) = ([0; 168 + 136], 64, 80);
    while len < r {
        while waiting < 168 {
            Keccak::new().with_f1600(|permute| permute(&mut state));
            let block = stream[waiting..waiting + 136].as_chunks_mut().0;
            block.iter_mut().zip(state).for_each(|(bytes, word)| *bytes = word.to_le_bytes());
            waiting += 136;
        }
        len = append(trits, len, stream[1..168].iter().rev(), &ROUND_1_TRITS);
        stream.copy_within(168..waiting, 0);
        waiting -= 168;
    }
}
