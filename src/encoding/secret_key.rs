//! The secret key: `mk ‖ π ‖ pack(b ‖ c)`, and outside round 1 a check of all that.

use crate::buffer::Buffer;
use crate::ct::Mask;
use crate::error::{Error, Result};
use crate::f3::packing::{pack, unpack};
use crate::f3::{Permutation, Trit, Vector, weight};
use crate::hash::{Purpose, derive};
use crate::params::{Family, Params, SEED_BYTES};

pub struct SecretKey {
    /// The master key, then the check, which round-1 sets compute but do not store.
    seeds: Buffer<[u8; SEED_BYTES]>,
    pub pi: Permutation,
    /// `b ‖ c`.
    pub map: Vector,
}

impl SecretKey {
    pub fn decode(params: &Params, bytes: &[u8]) -> Result<Self> {
        Error::Length.unless(bytes.len() == params.secret_key_bytes())?;
        let (n, h) = (params.shape.n, params.shape.h());
        let (body, check) = bytes.split_at(body_bytes(params));
        let (mk, rest) = body.split_at(SEED_BYTES);
        let (pi, packed) = rest.split_at(2 * n);

        let mut seeds = Buffer::<[u8; SEED_BYTES]>::zeros(2)?;
        seeds[0].copy_from_slice(mk);
        derive(params, Purpose::KeyCheck, &[body], &mut seeds[1]);
        let pi = Permutation::new(Buffer::from_fn(n, |i| u16::from_le_bytes(pi.as_chunks().0[i]))?)?;
        let mut map = Vector::zeros(n)?;

        let mut valid = unpack(&mut map, packed) & pi.is_valid() & Mask::equal(weight(&map[h..]), h);
        if params.family == Family::Fdh {
            valid &= Mask::equal_bytes(check, &seeds[1]);
        }
        Error::Key.unless(valid.declassify("whether a key is valid is the call's result"))?;
        Ok(Self { seeds, pi, map })
    }

    pub fn mk(&self) -> &[u8; SEED_BYTES] {
        &self.seeds[0]
    }

    /// A secret digest of the whole key.
    pub fn check(&self) -> &[u8; SEED_BYTES] {
        &self.seeds[1]
    }
}

pub fn encode(params: &Params, mk: &[u8; SEED_BYTES], pi: &[u16], map: &[Trit]) -> Result<Buffer<u8>> {
    let mut bytes = Buffer::zeros(params.secret_key_bytes())?;
    let (body, check) = bytes.split_at_mut(body_bytes(params));
    body[..SEED_BYTES].copy_from_slice(mk);
    let (words, packed) = body[SEED_BYTES..].split_at_mut(2 * pi.len());
    words.as_chunks_mut().0.iter_mut().zip(pi).for_each(|(word, entry)| *word = entry.to_le_bytes());
    pack(packed, map);
    if params.family == Family::Fdh {
        derive(params, Purpose::KeyCheck, &[body], check);
    }
    Ok(bytes)
}

/// The bytes before the check.
fn body_bytes(params: &Params) -> usize {
    Params { family: Family::Round1, ..*params }.secret_key_bytes()
}
