//! Key generation, and the public key of a secret key.

use super::code::Map;
use super::parity_check::{assemble, check_v};
use super::retry;
use crate::buffer::{Buffer, wiping_stack};
use crate::ct::{Mask, declassify};
use crate::encoding::secret_key::{self, SecretKey};
use crate::error::{Error, Result};
use crate::f3::{Factors, Matrix, Permutation, Rows, SortedKeys, Vector};
use crate::hash::Purpose;
use crate::params::{Params, Shape};
use crate::random::{Random, Sampler, Source};

/// Columns of H past the first r that may hold a pivot. More are needed with probability 3^-64 / 2.
const SPARE_COLUMNS: usize = 64;

pub struct KeyPair {
    /// M.
    pub public: Rows,
    /// The encoded secret key.
    pub secret: Buffer<u8>,
}

pub fn generate(params: &Params, source: Source<'_>) -> Result<KeyPair> {
    wiping_stack(|| generate_from(params, &mut Random::new(params, source, Purpose::KeyStream, [&[], &[]])?))
}

fn generate_from(params: &Params, rng: &mut Random<'_>) -> Result<KeyPair> {
    let shape = &params.shape;
    retry(|| {
        let (mk, hv) = retry(|| {
            let mk = rng.seed()?;
            Ok(check_v(shape, &mk)?.map(|hv| (mk, hv)))
        })?;
        let map = retry(|| draw_map(params, rng))?;
        let sigma = retry(|| {
            let sorted = SortedKeys::new(shape.n, rng.keys(shape.n)?)?;
            let tie = sorted.tie(|_| Mask::TRUE).declassify("keys that tie are thrown away");
            if tie { Ok(None) } else { Permutation::new(sorted.positions()?).map(Some) }
        })?;

        let h = assemble(shape, &mk, hv, Map::new(&map), &sigma)?;
        let Some((public, columns)) = reduce(shape, h, shape.n.min(shape.r() + SPARE_COLUMNS))? else {
            return Ok(None);
        };
        let pi = Buffer::from_fn(shape.n, |i| sigma.list()[columns[i]])?;
        Ok(Some(KeyPair { public, secret: secret_key::encode(params, &mk, &pi, &map)? }))
    })
}

pub fn public_matrix(params: &Params, key: &SecretKey) -> Result<Rows> {
    let shape = &params.shape;
    wiping_stack(|| {
        let hv = check_v(shape, key.mk())?.ok_or(Error::Key)?;
        let h = assemble(shape, key.mk(), hv, Map::new(&key.map), &key.pi)?;
        reduce(shape, h, shape.r())?.map(|(public, _)| public).ok_or(Error::Key)
    })
}

/// `b ‖ c`, unless the set refuses their n_I.
fn draw_map(params: &Params, rng: &mut Random<'_>) -> Result<Option<Vector>> {
    let (n, h) = (params.shape.n, params.shape.h());
    let (mut both, mut sampler) = (Vector::zeros(n)?, Sampler::new(h)?);
    sampler.trits(rng, &mut both[..h])?;
    sampler.signs(rng, &mut both[h..])?;
    let Some(slack) = params.type_one_slack else { return Ok(Some(both)) };

    let map = Map::new(&both);
    let type_one = (0..h).map(|i| usize::from(1 ^ (map.b[i] * map.d(i)).magnitude())).sum::<usize>();
    let far = Mask::less(type_one + slack, n / 3) | Mask::less(n / 3 + slack, type_one);
    Ok((!far.declassify("a map with an unusual n_I is thrown away")).then_some(both))
}

/// M, and the columns of H with the pivots first. `None` unless `candidates` columns hold r pivots.
fn reduce(shape: &Shape, h: Matrix, candidates: usize) -> Result<Option<(Rows, Buffer<usize>)>> {
    let (r, k) = (shape.r(), shape.k());
    let factors = Factors::new(h, candidates)?;
    if !Mask::equal(factors.rank(), r).declassify("a key whose rank is too low is thrown away, or refused") {
        return Ok(None);
    }
    let pivots = factors.declassify_pivots("an elimination of the public key shows as much")?;
    let others = (factors.head()..shape.n).filter(|column| pivots.binary_search(column).is_err());
    let mut listed = (0..factors.head()).chain(pivots.iter().copied()).chain(others);
    let columns = Buffer::from_fn(shape.n, |_| listed.next().unwrap_or_default())?;

    // The rows of M are R₀ + R₁, R₀ − R₁, and so on. One left over is −R.
    let minus_r = factors.into_echelon_vartime(&pivots)?;
    let mut public = Rows::zeros(k, r)?;
    for (row, &column) in columns[r..].iter().enumerate() {
        let negate = if row < k / 2 * 2 { u64::MAX } else { 0 };
        for word in 0..r.div_ceil(64) {
            let [m, s] = minus_r.column_word(column, word);
            let mut planes = [m, m & (s ^ negate)];
            declassify(&mut planes, "this is the public key");
            public.set_word(row, word, planes);
        }
    }
    (0..k / 2).for_each(|pair| public.butterfly(2 * pair));
    Ok(Some((public, columns)))
}
