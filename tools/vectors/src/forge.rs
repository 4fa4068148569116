//! A key that is made to fit chosen words. Any matrix is a well-formed public key.
//!
//! The j-th word owns row 2j of M: its ŝ is 2 there, and that of every other word is 0. So adding d to that row
//! adds 2d to its `u = x + ŝ·M`, and changes no other word's.

use crate::case::{Case, Flag, Input};
use crate::code;
use crate::matrix::Matrix;
use crate::random::Random;
use wave_sign::Error;
use wave_sign::internals::f3::{Trit, weight};
use wave_sign::internals::params::Params;

const MOST_WORDS: usize = 36;
/// The first trits of s, which say whose rows are whose. They end where a triple does.
pub const RESERVED_TRITS: usize = 2 * MOST_WORDS;
const _: () = assert!(RESERVED_TRITS.is_multiple_of(3));

/// A word that is wanted. Its u will be random, with the weight that is missing.
pub struct Word {
    pub s: Vec<Trit>,
    pub weight: usize,
    pub salt: Vec<u8>,
    /// The set whose hash gives x.
    pub hashed_as: Params,
}

pub struct Forge {
    pub params: &'static Params,
    pub random: Random,
    matrix: Matrix,
    words: usize,
}

impl Forge {
    pub fn new(params: &'static Params, purpose: &str, matrix: Matrix) -> Self {
        Self { params, random: Random::new(params, purpose), matrix, words: 0 }
    }

    /// The next word, of weight w, and with an s such as a signer's. Its reserved trits must stay.
    pub fn word(&mut self) -> Word {
        let params = self.params;
        assert!(self.words < MOST_WORDS);
        // The pair 1, 2 has the sum 0, and the pair 1, 1 the sum 2.
        let mut s = [Trit(1), Trit(2)].repeat(MOST_WORDS);
        s[2 * self.words + 1] = Trit(1);
        s.resize_with(params.shape.k(), || self.random.trit(params));
        let mut word =
            Word { s, weight: params.shape.w, salt: self.random.bytes(params.salt), hashed_as: *params };
        // This leaves room for a few changes.
        let most_bits = 8 * params.cap - 64;
        if code::bits(&word.s).len() > most_bits {
            self.resize_code(&mut word, most_bits);
        }
        word
    }

    /// Draws triples of s again, until its code has exactly so many bits.
    pub fn resize_code(&mut self, word: &mut Word, wanted: usize) {
        let mut bits = code::bits(&word.s).len();
        let triples = word.s[RESERVED_TRITS..].as_chunks_mut::<3>().0;
        while bits != wanted {
            let old = &mut triples[self.random.below(triples.len())];
            let new = [(); 3].map(|()| self.random.trit(self.params));
            let bits_with_new = bits - code::bits(old).len() + code::bits(&new).len();
            if bits_with_new.abs_diff(wanted) < bits.abs_diff(wanted) {
                *old = new;
                bits = bits_with_new;
            }
        }
    }

    /// Changes the key so that the word has the right syndrome. The case is valid if nothing else is amiss.
    pub fn fit(&mut self, flag: Flag, comment: &str, word: &Word) -> Result<Case, Error> {
        let params = self.params;
        let input = Input::new(b"message", &[]);
        let x = input.syndrome(&word.hashed_as, &word.salt)?;
        let u = self.random.vector(params.shape.r(), word.weight - weight(&word.s));

        // 2·(present − wanted) = wanted − present.
        let present = self.matrix.complete(&x, &word.s);
        for ((trit, &present), &wanted) in
            self.matrix.row_mut(2 * self.words).iter_mut().zip(&present).zip(&u)
        {
            *trit = *trit + present - wanted;
        }
        self.words += 1;

        let code = code::compress(&word.s);
        let is_valid = word.weight == params.shape.w
            && code.len() <= params.cap
            && word.salt.len() == params.salt
            && word.hashed_as.family == params.family;
        let signature = [&code[..], &word.salt].concat();
        Ok(Case { flag, comment: comment.into(), input, signature, u, is_valid })
    }

    pub fn into_key(self) -> Vec<u8> {
        self.matrix.to_key()
    }
}
