//! Key generation, and the public key of a secret key.

use super::code::Map;
use super::retry::retry;
use super::systematic::{SPARE_COLUMNS, Systematic, reduce};
use crate::backend::LANES;
use crate::buffer::{Buffer, wiping_stack};
use crate::ct::{Mask, declassify};
use crate::encoding::secret_key::{self, SecretKey};
use crate::error::{Error, Result};
use crate::f3::public::digit_order;
use crate::f3::{Factors, Rows, SortedKeys, Vector};
use crate::hash::{Domain, Purpose, secret_columns};
use crate::params::{Params, SEED_BYTES, Shape};
use crate::random::{Random, Sampler, Source};

pub struct KeyPair {
    /// The columns of −R, as rows.
    pub public: Rows,
    /// The encoded secret key.
    pub secret: Buffer<u8>,
}

pub fn generate(params: &Params, source: Source<'_>) -> Result<KeyPair> {
    wiping_stack(|| generate_from(params, &mut Random::new(params, source, Purpose::KeyStream, [&[], &[]])?))
}

/// Every set runs on the stream that an `fdh` set makes from its generator's 32 bytes.
pub fn from_seed(params: &Params, seed: &[u8; SEED_BYTES]) -> Result<KeyPair> {
    wiping_stack(|| generate_from(params, &mut Random::derived(params, Purpose::KeyStream, &[seed])))
}

/// The steps of "Key generation" in docs/formats.md.
fn generate_from(params: &Params, rng: &mut Random<'_>) -> Result<KeyPair> {
    let shape = &params.shape;
    retry(|| {
        let mk = retry(|| {
            let mk = rng.seed()?;
            Ok(is_usable(shape, &mk)?.then_some(mk))
        })?;
        let map = retry(|| draw_map(params, rng))?;
        let sigma = retry(|| draw_sigma(shape, rng))?;

        let Some(form) = reduce(shape, &mk, Map::new(&map), &sigma, SPARE_COLUMNS)? else { return Ok(None) };
        let pi = Buffer::from_fn(shape.n, |i| sigma[form.columns[i]])?;
        Ok(Some(KeyPair {
            public: publish(shape, &form)?,
            secret: secret_key::encode(params, &mk, &pi, &map)?,
        }))
    })
}

pub fn from_secret_key(params: &Params, bytes: &[u8]) -> Result<KeyPair> {
    let key = wiping_stack(|| SecretKey::decode(params, bytes))?;
    Ok(KeyPair { public: public_matrix(params, &key)?, secret: key.encoded })
}

/// The last steps of key generation, with π in place of σ. Its first r positions must be the pivots.
pub fn public_matrix(params: &Params, key: &SecretKey) -> Result<Rows> {
    let shape = &params.shape;
    wiping_stack(|| {
        Error::Key.unless(is_usable(shape, key.mk())?)?;
        let form = reduce(shape, key.mk(), Map::new(&key.map), key.pi.list(), 0)?;
        publish(shape, &form.ok_or(Error::Key)?)
    })
}

/// A random order of the n positions, unless two keys tie.
fn draw_sigma(shape: &Shape, rng: &mut Random<'_>) -> Result<Option<Buffer<u16>>> {
    let sorted = SortedKeys::new(shape.n, rng.keys(shape.n)?)?;
    let tie = sorted.tie(|_| Mask::TRUE).declassify("keys that tie are thrown away");
    if tie { Ok(None) } else { sorted.positions().map(Some) }
}

/// Whether the first kV columns of GV are independent.
fn is_usable(shape: &Shape, mk: &[u8; SEED_BYTES]) -> Result<bool> {
    let square = secret_columns(mk, Domain::V, (shape.kv, shape.kv), |i| i as u16)?;
    let rank = Factors::new(square, shape.kv)?.rank();
    Ok(Mask::equal(rank, shape.kv).declassify("a master key that fails is thrown away, or refused"))
}

/// `b ‖ c`, unless the set refuses their n_I.
fn draw_map(params: &Params, rng: &mut Random<'_>) -> Result<Option<Vector>> {
    let n = params.shape.n;
    let h = params.shape.h();
    let mut both = Vector::zeros(n)?;
    let mut sampler = Sampler::new(h)?;
    sampler.trits(rng, &mut both[..h])?;
    sampler.signs(rng, &mut both[h..])?;
    let Some(slack) = params.type_one_slack else { return Ok(Some(both)) };

    // n_I counts the zeros in b*d.
    let map = Map::new(&both);
    let type_one = (0..h).map(|i| usize::from(1 ^ (map.b[i] * map.d(i)).magnitude())).sum::<usize>();
    let far = Mask::less(type_one + slack, n / 3) | Mask::less(n / 3 + slack, type_one);
    Ok((!far.declassify("a map with an unusual n_I is thrown away")).then_some(both))
}

/// The k columns of −R as rows, made public.
fn publish(shape: &Shape, form: &Systematic) -> Result<Rows> {
    // The rows are needed in ascending order, so each block of them is copied once.
    let mut rows = Buffer::zeros(LANES * digit_order::tiles(shape.r()))?;
    let mut copied = None;
    Rows::new(shape.k(), shape.r(), |row, tiles| {
        let row = form.columns[shape.r() + row] - form.skipped;
        if copied.replace(row / LANES) != Some(row / LANES) {
            form.minus_r_transposed.copy_rows(row / LANES, &mut rows);
        }
        tiles.copy_from_slice(&rows[row % LANES * tiles.len()..][..tiles.len()]);
        declassify(tiles, "this is the public key");
        Ok(())
    })
}
