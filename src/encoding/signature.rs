//! The signature: k trits under a prefix code that favours non-zero ones, then the salt.

use crate::buffer::Buffer;
use crate::ct::Mask;
use crate::error::{Error, Result};
use crate::f3::{Trit, Vector};
use crate::params::{MAX_SIGNATURE_BYTES, Params};
use core::ops::Deref;

/// The codeword of `s0 + 3·s1 + 9·s2`, first bit on the left.
#[rustfmt::skip]
const CODEWORDS: [&str; 27] = [
    "01101101", "01101000", "0110111",  "01101010", "010011", "01111",  "01101001", "010010", "01110",
    "01101100", "010101",   "010001",   "011001",   "0011",   "111",    "010111",   "0001",   "101",
    "01101011", "010100",   "010000",   "011000",   "0010",   "110",    "010110",   "0000",   "100",
];

/// Each codeword's bits, the first one lowest, and its length.
const CODE: [(u8, u8); 27] = {
    let (mut code, mut triple) = ([(0, 0); 27], 0);
    while triple < 27 {
        let word = CODEWORDS[triple].as_bytes();
        while (code[triple].1 as usize) < word.len() {
            let (bits, len) = code[triple];
            code[triple] = (bits | (word[len as usize] - b'0') << len, len + 1);
        }
        triple += 1;
    }
    code
};

/// For any next eight bits: the length of the codeword that they start with, and its triple.
const DECODE: [(u8, [Trit; 3]); 256] = {
    let (mut table, mut triple) = ([(0, [Trit::ZERO; 3]); 256], 0);
    while triple < 27 {
        let (bits, len) = CODE[triple as usize];
        let mut next = bits as usize;
        while next < 256 {
            table[next] = (len, [Trit(triple % 3), Trit(triple / 3 % 3), Trit(triple / 9)]);
            next += 1 << len;
        }
        triple += 1;
    }
    table
};

fn number([s0, s1, s2]: &[Trit; 3]) -> u8 {
    s0.0 + 3 * s1.0 + 9 * s2.0
}

/// Whether `s` compresses to at most `cap` bytes. An `s` that does not is never published.
pub fn fits(params: &Params, s: &[Trit]) -> Mask {
    // Every codeword's length, two bits to a word, so that a shift looks it up.
    let [low, high] =
        [0, 2].map(|i| CODE.iter().rev().fold(0, |word, code| word << 2 | u64::from(code.1 >> i & 3)));
    let length = |triple| {
        let at = 2 * number(triple);
        (low >> at & 3 | (high >> at & 3) << 2) as usize
    };
    let (triples, rest) = s.as_chunks();
    !Mask::less(8 * params.cap, triples.iter().map(length).sum::<usize>() + 2 * rest.len())
}

/// A signature's bytes, with room for the longest of any set.
#[derive(Clone)]
pub struct Encoded {
    bytes: [u8; MAX_SIGNATURE_BYTES],
    len: usize,
}

impl Encoded {
    /// Checks only that some set has signatures of this length.
    pub fn copy_of(bytes: &[u8]) -> Result<Self> {
        Error::Signature.unless((1..=MAX_SIGNATURE_BYTES).contains(&bytes.len()))?;
        let mut copy = Self { bytes: [0; MAX_SIGNATURE_BYTES], len: bytes.len() };
        copy.bytes[..bytes.len()].copy_from_slice(bytes);
        Ok(copy)
    }
}

impl Deref for Encoded {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes[..self.len]
    }
}

/// `compress(s) ‖ salt`, for an `s` that [`fits`].
pub fn encode_vartime(s: &[Trit], salt: &[u8]) -> Encoded {
    let mut bytes = [0; MAX_SIGNATURE_BYTES];
    let len = write_vartime(&mut bytes, s, salt);
    Encoded { bytes, len }
}

/// Writes over zeros, and returns the length.
fn write_vartime(bytes: &mut [u8], s: &[Trit], salt: &[u8]) -> usize {
    let (triples, rest) = s.as_chunks();
    let codewords = triples.iter().map(|triple| CODE[usize::from(number(triple))]);
    let mut at = 0;
    for (bits, len) in codewords.chain(rest.iter().map(|trit| (trit.0, 2))) {
        let shifted = (u16::from(bits) << (at % 8)).to_le_bytes();
        bytes[at / 8..].iter_mut().zip(shifted).for_each(|(byte, bits)| *byte |= bits);
        at += usize::from(len);
    }
    let size = at.div_ceil(8);
    bytes[size..size + salt.len()].copy_from_slice(salt);
    size + salt.len()
}

pub struct Decoded<'a> {
    pub s: Vector,
    pub salt: &'a [u8],
}

/// Reads a signature from the start of `bytes`, and returns what follows it too.
pub fn decode_prefix_vartime<'a>(params: &Params, bytes: &'a [u8]) -> Result<(Decoded<'a>, &'a [u8])> {
    // No trit takes more than 8/3 bits, so reads stay within the zeros after this copy.
    let mut window = Buffer::<u8>::zeros(params.shape.k() / 3 + 16)?;
    let known = bytes.len().min(window.len());
    window[..known].copy_from_slice(&bytes[..known]);
    let bits_from = |at: usize| u64::from_le_bytes(window[at / 8..].as_chunks().0[0]) >> (at % 8);

    let mut s = Vector::zeros(params.shape.k())?;
    let (triples, rest) = s.as_chunks_mut::<3>();
    let mut at = 0;
    // One read has 57 bits or more: seven codewords.
    for triples in triples.chunks_mut(7) {
        let mut bits = bits_from(at);
        for triple in triples {
            let len;
            (len, *triple) = DECODE[usize::from(bits as u8)];
            (bits, at) = (bits >> len, at + usize::from(len));
        }
    }
    for trit in rest {
        *trit = Trit(bits_from(at) as u8 & 3);
        Error::Signature.unless(trit.0 < 3)?;
        at += 2;
    }

    let size = at.div_ceil(8);
    let filling = bits_from(at) & ((1 << (8 * size - at)) - 1);
    Error::Signature.unless(filling == 0 && size <= params.cap && size + params.salt <= bytes.len())?;
    let (salt, rest) = bytes[size..].split_at(params.salt);
    Ok((Decoded { s, salt }, rest))
}

pub fn decode_vartime<'a>(params: &Params, bytes: &'a [u8]) -> Result<Decoded<'a>> {
    let (decoded, rest) = decode_prefix_vartime(params, bytes)?;
    Error::Signature.unless(rest.is_empty()).map(|()| decoded)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::params::SETS;
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    #[test]
    fn the_code_is_complete_and_prefix_free() {
        assert_eq!(CODE.iter().map(|&(_, len)| 256 >> len).sum::<usize>(), 256);
        assert!(DECODE.iter().all(|&(len, _)| len > 0));
    }

    #[test]
    fn what_fits_is_what_decodes() {
        let mut rng = StdRng::seed_from_u64(1);
        for params in &SETS {
            let mut fitting = 0;
            for step in 0..200 {
                let zeros = 0.05 + 0.001 * f64::from(step);
                let trit = |_| Trit(if rng.random_bool(zeros) { 0 } else { rng.random_range(1..3) });
                let (s, salt) = (Vector::from_fn(params.shape.k(), trit).unwrap(), vec![0xff; params.salt]);
                let mut bytes = vec![0; 2 * MAX_SIGNATURE_BYTES];
                let len = write_vartime(&mut bytes, &s, &salt);
                bytes.truncate(len);
                let fits = fits(params, &s).declassify("test");
                assert_eq!(fits, bytes.len() <= params.signature_bytes());
                let decoded = decode_vartime(params, &bytes).map(|got| (got.s.to_vec(), got.salt.to_vec()));
                assert_eq!(decoded, if fits { Ok((s.to_vec(), salt)) } else { Err(Error::Signature) });
                fitting += usize::from(fits);
            }
            assert!((20..180).contains(&fitting), "both outcomes must occur: {fitting}");
        }
    }

    #[test]
    fn other_encodings_of_the_same_trits_are_refused() {
        // 1429 triples of 3 bits, one trit left over in the bits 4287 and 4288, and 7 bits of filling.
        let params = &SETS[0];
        let good = encode_vartime(&vec![Trit(2); params.shape.k()], &[0; 32]);
        assert!(decode_vartime(params, &good).is_ok());
        for bit in [4287].into_iter().chain(4289..4296) {
            let mut bad = good.to_vec();
            bad[bit / 8] |= 1 << (bit % 8);
            assert!(decode_vartime(params, &bad).is_err(), "bit {bit}");
        }
        assert!(decode_vartime(params, &[&good[..], &[0]].concat()).is_err());
        assert!((0..good.len()).all(|len| decode_vartime(params, &good[..len]).is_err()));
    }
}
