//! The signature: k trits under a prefix code that favours non-zero ones, then the salt.

use crate::buffer::Buffer;
use crate::ct::Mask;
use crate::error::{Error, Result};
use crate::f3::public::sliced::Sliced;
use crate::f3::{Trit, Trits64, Vector};
use crate::params::{MAX_SIGNATURE_BYTES, MAX_VECTOR_TRITS, Params};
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
    let mut code = [(0, 0); 27];
    let mut triple = 0;
    while triple < 27 {
        let text = CODEWORDS[triple].as_bytes();
        while (code[triple].1 as usize) < text.len() {
            let (bits, len) = code[triple];
            code[triple] = (bits | (text[len as usize] - b'0') << len, len + 1);
        }
        triple += 1;
    }
    code
};

/// A codeword's length, and the three magnitudes and three signs that it stands for.
#[derive(Clone, Copy)]
#[repr(align(4))]
struct Triple {
    len: u8,
    m: u8,
    s: u8,
}

/// For any next eight bits, the codeword that they start with.
static DECODE: [Triple; 256] = {
    let mut table = [Triple { len: 0, m: 0, s: 0 }; 256];
    let mut number = 0;
    while number < 27 {
        let (bits, len) = CODE[number];
        let [s0, s1, s2] = [number % 3, number / 3 % 3, number / 9];
        let m = (s0 != 0) as u8 | ((s1 != 0) as u8) << 1 | ((s2 != 0) as u8) << 2;
        let s = (s0 == 2) as u8 | ((s1 == 2) as u8) << 1 | ((s2 == 2) as u8) << 2;
        let mut next = bits as usize;
        while next < 256 {
            table[next] = Triple { len, m, s };
            next += 1 << len;
        }
        number += 1;
    }
    table
};

fn number([s0, s1, s2]: &[Trit; 3]) -> u8 {
    s0.0 + 3 * s1.0 + 9 * s2.0
}

/// Whether `s` compresses to at most `cap` bytes. An `s` that does not is never published.
pub fn fits(params: &Params, s: &[Trit]) -> Mask {
    // A length has four bits. One number holds the low two of all 27, and another the high two, so that a
    // shift looks them up with no secret address.
    let [low, high] =
        [0, 2].map(|i| CODE.iter().rev().fold(0, |all, code| all << 2 | u64::from(code.1 >> i & 3)));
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

pub fn decode_vartime<'a>(params: &Params, bytes: &'a [u8]) -> Result<Decoded<'a>> {
    let (decoded, rest) = decode_prefix_vartime(params, bytes)?;
    Error::Signature.unless(rest.is_empty()).map(|()| decoded)
}

/// Reads a signature from the start of `bytes`, and returns what follows it too.
pub fn decode_prefix_vartime<'a>(params: &Params, bytes: &'a [u8]) -> Result<(Decoded<'a>, &'a [u8])> {
    let mut room = Buffer::zeros(Sliced::room(params.shape.k()))?;
    let mut sliced = Sliced::new(&mut room);
    let (salt, rest) = read_prefix_vartime(params, bytes, &mut sliced)?;
    let mut s = Vector::zeros(params.shape.k())?;
    sliced.expand(&mut s);
    Ok((Decoded { s, salt }, rest))
}

/// As [`decode_vartime`], with no allocation: fills `s`, and returns the salt.
pub fn read_vartime<'a>(params: &Params, bytes: &'a [u8], s: &mut Sliced<'_>) -> Result<&'a [u8]> {
    let (salt, rest) = read_prefix_vartime(params, bytes, s)?;
    Error::Signature.unless(rest.is_empty()).map(|()| salt)
}

/// The length of the signature that `bytes` starts with. It allocates nothing.
pub fn length_vartime(params: &Params, bytes: &[u8]) -> Result<usize> {
    let room = &mut [0; Sliced::room(MAX_VECTOR_TRITS)][..Sliced::room(params.shape.k())];
    let (_, rest) = read_prefix_vartime(params, bytes, &mut Sliced::new(room))?;
    Ok(bytes.len() - rest.len())
}

/// Fills `s`, and returns the salt and what follows it.
fn read_prefix_vartime<'a>(
    params: &Params,
    bytes: &'a [u8],
    s: &mut Sliced<'_>,
) -> Result<(&'a [u8], &'a [u8])> {
    /// One read has 57 bits or more, and no codeword has more than 8.
    const TRIPLES_A_READ: usize = 7;
    let k = params.shape.k();
    let mut writer = s.writer();
    let mut at = 0;

    for _ in 0..k / (3 * TRIPLES_A_READ) {
        writer.push(read_triples::<TRIPLES_A_READ>(bytes, &mut at), 3 * TRIPLES_A_READ);
    }
    for _ in 0..k / 3 % TRIPLES_A_READ {
        writer.push(read_triples::<1>(bytes, &mut at), 3);
    }
    for _ in 0..k % 3 {
        let trit = Trit(bits_from(bytes, at) as u8 & 3);
        Error::Signature.unless(trit.0 < 3)?;
        writer.push(Trits64 { m: trit.magnitude().into(), s: trit.sign().into() }, 1);
        at += 2;
    }

    let size = at.div_ceil(8);
    let filling = bits_from(bytes, at) & ((1 << (8 * size - at)) - 1);
    Error::Signature.unless(filling == 0 && size <= params.cap && size + params.salt <= bytes.len())?;
    Ok(bytes[size..].split_at(params.salt))
}

/// The trits of N codewords from the bit `at` on, which it moves past them.
#[inline(always)]
fn read_triples<const N: usize>(bytes: &[u8], at: &mut usize) -> Trits64 {
    let mut bits = bits_from(bytes, *at);
    let mut m = 0;
    let mut s = 0;
    for i in 0..N {
        let triple = DECODE[usize::from(bits as u8)];
        m |= u32::from(triple.m) << (3 * i);
        s |= u32::from(triple.s) << (3 * i);
        bits >>= triple.len;
        *at += usize::from(triple.len);
    }
    Trits64 { m: m.into(), s: s.into() }
}

/// At least 57 bits from the bit `at` on. Those past the end are zeros.
#[inline(always)]
fn bits_from(bytes: &[u8], at: usize) -> u64 {
    let rest = bytes.get(at / 8..).unwrap_or_default();
    let bits = match rest.first_chunk() {
        Some(&eight) => u64::from_le_bytes(eight),
        None => rest.iter().rev().fold(0, |bits, &byte| bits << 8 | u64::from(byte)),
    };
    bits >> (at % 8)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::params::SETS;
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    #[test]
    fn the_code_is_complete_and_prefix_free() {
        assert_eq!(CODE.iter().map(|&(_, len)| 256 >> len).sum::<usize>(), 256);
        assert!(DECODE.iter().all(|triple| triple.len > 0));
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
