//! The paper's trapdoor function, for research: the syndrome `(I | R)·e` of a word e of weight w.
//!
//! # What misuse costs
//!
//! Preimages look like uniform words, and so keep the key secret, only if **each syndrome is
//! uniformly random, outside anyone's control, and used once**. Signing gets that from a salted hash.
//!
//! - Whoever can choose syndromes, or get several preimages of one, is outside the security proof.
//!   Two preimages of one syndrome differ by a word of the secret code that the decoders shaped.
//!   Assume that this gives the secret key away.
//! - A preimage is a signature of every message that hashes to its syndrome. Whoever can choose a
//!   syndrome can forge with one query. Never use one key both here and for signing.
//!
//! Vectors have one byte for each trit: 0, 1 or 2.
//!
//! ```
//! use rand::{RngExt, SeedableRng, rngs::StdRng};
//! use wave_sign::{ParameterSet, SigningKey, hazmat};
//!
//! let (set, mut rng) = (ParameterSet::WAVE_PAPER, StdRng::seed_from_u64(7));
//! let (secret, public) = SigningKey::generate_with_rng(set, &mut rng)?;
//! let target: Vec<u8> = (0..hazmat::syndrome_len(set)).map(|_| rng.random_range(0..3)).collect();
//!
//! let word = hazmat::sample_preimage(&secret, &target, &mut rng)?;
//! assert_eq!(word.iter().filter(|&&trit| trit != 0).count(), hazmat::weight(set));
//! assert_eq!(hazmat::syndrome(&public, &word)?, target);
//! # Ok::<(), wave_sign::Error>(())
//! ```

use super::parameter_set::ParameterSet;
use super::signing_key::SigningKey;
use super::verifying_key::VerifyingKey;
use crate::buffer::try_vec;
use crate::error::Error;
use crate::f3::{Trit, Vector};
use crate::hash::{Purpose, derive};
use crate::params::DIGEST_BYTES;
use crate::scheme::sign::invert;
use alloc::vec::Vec;
use rand_core::TryCryptoRng;

/// n, the trits in a word.
pub fn word_len(set: ParameterSet) -> usize {
    set.params().shape.n
}

/// r, the trits in a syndrome.
pub fn syndrome_len(set: ParameterSet) -> usize {
    set.params().shape.r()
}

/// w, the non-zero trits in a preimage.
pub fn weight(set: ParameterSet) -> usize {
    set.params().shape.w
}

/// The syndrome of any word, in a time that depends on the word.
pub fn syndrome(key: &VerifyingKey, word: &[u8]) -> Result<Vec<u8>, Error> {
    let params = key.parameter_set().params();
    let mut word = trits(word, params.shape.n)?;
    let (head, s) = word.split_at_mut(params.shape.r());
    // The head is the syndrome plus ŝ·M, which is linear in s.
    s.iter_mut().for_each(|trit| *trit = -*trit);
    key.key().complete(head, s)?;
    bytes(head)
}

/// A random word of weight w with this syndrome. Read the module's warnings first.
pub fn sample_preimage<R: TryCryptoRng + ?Sized>(
    key: &SigningKey,
    syndrome: &[u8],
    mut rng: &mut R,
) -> Result<Vec<u8>, Error> {
    let params = key.parameter_set().params();
    let x = trits(syndrome, params.shape.r())?;
    let mut digest = [0; DIGEST_BYTES];
    derive(params, Purpose::SyndromeDigest, &[syndrome], &mut digest);
    bytes(&invert(&key.trapdoor, &x, &digest, Some(&mut rng))?)
}

fn trits(bytes: &[u8], len: usize) -> Result<Vector, Error> {
    Error::Length.unless(bytes.len() == len)?;
    Error::NotTrits.unless(bytes.iter().all(|&byte| byte < 3))?;
    Vector::from_fn(len, |i| Trit(bytes[i]))
}

fn bytes(trits: &[Trit]) -> Result<Vec<u8>, Error> {
    let mut bytes = try_vec(trits.len())?;
    bytes.iter_mut().zip(trits).for_each(|(byte, trit)| *byte = trit.0);
    Ok(bytes)
}
