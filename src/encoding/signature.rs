//! The signature: k trits under a prefix code that favours non-zero ones, then the salt.

use super::codewords::{
    CODE, READS_RUNS, RUN_TRIPLES, bits_from, number, prefetch_run_lengths, read_run, read_triples,
};
use crate::backend::dispatch;
use crate::buffer::Buffer;
use crate::ct::Mask;
use crate::error::{Error, Result};
use crate::f3::public::sliced::{Sliced, Writer};
use crate::f3::{Trit, Trits64, Vector};
use crate::params::{MAX_SIGNATURE_BYTES, MAX_VECTOR_TRITS, Params};
use core::ops::Deref;

/// Whether `s` compresses to at most `cap` bytes. An `s` that does not is never published.
pub fn fits(params: &Params, s: &[Trit]) -> Mask {
    // The 27 lengths take four bits each, nine to a number. Each trit picks a third of those that are left, so
    // that no secret is an address or the count of a shift.
    let nines = [0, 9, 18]
        .map(|first| CODE[first..][..9].iter().rev().fold(0, |all, code| all << 4 | u64::from(code.1)));
    let pick = |trit: Trit, [zero, one, two]: [u64; 3]| {
        Mask::from_bit(trit.sign().into()).select(two, Mask::from_bit(trit.0.into()).select(one, zero))
    };
    let length = |&[first, second, third]: &[Trit; 3]| {
        let nine = pick(third, nines);
        let three = pick(second, [nine, nine >> 12, nine >> 24]);
        (pick(first, [three, three >> 4, three >> 8]) & 15) as usize
    };
    let (triples, rest) = s.as_chunks();
    !Mask::less(8 * params.cap, triples.iter().map(length).sum::<usize>() + 2 * rest.len())
}

/// A signature's bytes, with space for the longest of any set.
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

    if READS_RUNS {
        (writer, at) = dispatch!(simd => {
            prefetch_run_lengths(simd);
            read_runs(writer, bytes, k)
        });
    }
    while writer.written() + 3 * TRIPLES_A_READ <= k {
        writer.push(read_triples::<TRIPLES_A_READ>(bytes, &mut at), 3 * TRIPLES_A_READ);
    }
    while writer.written() + 3 <= k {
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

/// Reads all but the last few of k trits, and returns how many bits that took.
#[inline(always)]
fn read_runs<'a>(mut writer: Writer<'a>, bytes: &[u8], k: usize) -> (Writer<'a>, usize) {
    let mut at = 0;
    let mut next = bits_from(bytes, at);
    while writer.written() + 3 * RUN_TRIPLES <= k {
        let (trits, count) = read_run(bytes, &mut at, &mut next);
        writer.push(trits, count);
    }
    (writer, at)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::params::SETS;
    use rand::{RngExt, SeedableRng, rngs::StdRng};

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
    fn a_code_fits_up_to_the_last_bit_of_the_cap() {
        let params = &SETS[0];
        let mut s = vec![Trit(2); params.shape.k()];
        // 2, 2, 2 takes three bits, 1, 2, 2 takes four, and 0, 0, 2 takes eight. The trit left over takes two.
        let spare = 8 * params.cap - (s.len() + 1);
        let triples = s.as_chunks_mut().0;
        triples[..spare / 5].fill([0, 0, 2].map(Trit));
        triples[spare / 5..][..spare % 5].fill([1, 2, 2].map(Trit));
        assert!(fits(params, &s).declassify("test"));
        s[3 * (spare / 5 + 5)] = Trit(1);
        assert!(!fits(params, &s).declassify("test"));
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
