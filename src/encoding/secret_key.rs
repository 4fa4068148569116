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
    /// The caller's bytes. The fields above are read from the original, not from this copy, so damage to
    /// either shows as a difference.
    pub encoded: Buffer<u8>,
}

impl SecretKey {
    pub fn decode(params: &Params, bytes: &[u8]) -> Result<Self> {
        Error::Length.unless(bytes.len() == params.secret_key_bytes())?;
        let n = params.shape.n;
        let h = params.shape.h();
        let (body, check) = bytes.split_at(body_bytes(params));
        let (mk, rest) = body.split_at(SEED_BYTES);
        let (pi, packed) = rest.split_at(2 * n);

        let mut seeds = Buffer::<[u8; SEED_BYTES]>::zeros(2)?;
        seeds[0].copy_from_slice(mk);
        derive(params, Purpose::KeyCheck, &[body], &mut seeds[1]);
        let pi = Permutation::new(Buffer::from_fn(n, |i| u16::from_le_bytes(pi.as_chunks().0[i]))?)?;
        let mut map = Vector::zeros(n)?;

        let is_canonical = unpack(&mut map, packed);
        let c_has_no_zero = Mask::equal(weight(&map[h..]), h);
        let mut is_valid = is_canonical & c_has_no_zero & pi.is_valid();
        if params.family == Family::Fdh {
            is_valid &= Mask::equal_bytes(check, &seeds[1]);
        }
        Error::Key.unless(is_valid.declassify("whether a key is valid is the call's result"))?;
        Ok(Self { seeds, pi, map, encoded: Buffer::copy_of(bytes)? })
    }

    pub fn mk(&self) -> &[u8; SEED_BYTES] {
        &self.seeds[0]
    }

    /// A secret digest of the whole key.
    pub fn check(&self) -> &[u8; SEED_BYTES] {
        &self.seeds[1]
    }

    /// Whether mk, π, b and c are still those that were decoded.
    pub fn is_intact(&self, params: &Params) -> Result<Mask> {
        let mut body = Buffer::zeros(body_bytes(params))?;
        write_body(&mut body, self.mk(), self.pi.list(), &self.map);
        Ok(Mask::equal_bytes(&body, &self.encoded[..body.len()]) & self.pi.is_intact()?)
    }
}

pub fn encode(params: &Params, mk: &[u8; SEED_BYTES], pi: &[u16], map: &[Trit]) -> Result<Buffer<u8>> {
    let mut bytes = Buffer::zeros(params.secret_key_bytes())?;
    let (body, check) = bytes.split_at_mut(body_bytes(params));
    write_body(body, mk, pi, map);
    if params.family == Family::Fdh {
        derive(params, Purpose::KeyCheck, &[body], check);
    }
    Ok(bytes)
}

fn write_body(body: &mut [u8], mk: &[u8; SEED_BYTES], pi: &[u16], map: &[Trit]) {
    body[..SEED_BYTES].copy_from_slice(mk);
    let (entries, packed) = body[SEED_BYTES..].split_at_mut(2 * pi.len());
    entries.as_chunks_mut().0.iter_mut().zip(pi).for_each(|(bytes, entry)| *bytes = entry.to_le_bytes());
    pack(packed, map);
}

/// The bytes before the check.
fn body_bytes(params: &Params) -> usize {
    Params { family: Family::Round1, ..*params }.secret_key_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::params::SETS;

    #[test]
    fn a_key_whose_map_has_changed_is_not_intact() {
        let params = &SETS[0];
        let pi: Vec<u16> = (0..params.shape.n as u16).collect();
        let bytes = encode(params, &[1; SEED_BYTES], &pi, &vec![Trit::ONE; params.shape.n]).unwrap();
        let mut key = SecretKey::decode(params, &bytes).unwrap();
        assert!(key.is_intact(params).unwrap().declassify("test"));
        key.map[0] = Trit::ZERO;
        assert!(!key.is_intact(params).unwrap().declassify("test"));
    }
}
