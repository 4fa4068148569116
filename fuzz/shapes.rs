//! Small parameter sets, on which a fuzzer finds valid keys and signatures by itself.

use wave_sign::internals::encoding::signature::decode_prefix_vartime;
use wave_sign::internals::params::{Params, Shape};
use wave_sign::internals::scheme::SETS;

/// A set of either family, with k and r from the first three bytes, and the bytes after those.
pub fn small_params(data: &[u8]) -> Option<(Params, &[u8])> {
    let (&[k, r, other], rest) = data.split_first_chunk()?;
    let (k, r) = (usize::from(k) + 1, usize::from(r) + 1);
    let shape = Shape { n: k + r, w: k + 2 * r / 3, ku: k, kv: 0, g: 0 };
    let like = SETS[3 * usize::from(other % 2)].params;
    Some((Params { shape, salt: 2, cap: usize::from(other / 2), ..like }, rest))
}

/// A small set with digests, a public key, and whatever the fuzzer gives as a signature.
pub struct Case<'a> {
    pub params: Params,
    pub key: Vec<u8>,
    pub digest: [u8; 64],
    pub signature: &'a [u8],
    /// The bytes after the signature.
    pub rest: &'a [u8],
}

impl<'a> Case<'a> {
    pub fn new(data: &'a [u8]) -> Option<Self> {
        let (params, signed) = small_params(data).filter(|(params, _)| params.has_digests())?;
        let rest =
            decode_prefix_vartime(&params, signed).map_or(&signed[signed.len() / 2..], |(_, rest)| rest);
        let signature = &signed[..signed.len() - rest.len()];
        let key = (0..params.public_key_bytes()).rev().map(|i| (i * i % 243) as u8).collect();
        Some(Self { params, key, digest: [0; 64], signature, rest })
    }
}
