//! The systematic form `(I | R)` of the secret code in the order σ, without reducing all of H.
//!
//! Each pair of positions has a first and a second one in σ. Take an information set of V among the
//! pairs whose first position comes latest. On every other pair, "bound", V's equations give the
//! first position at no cost, and it is early enough to be a pivot. That settles `h − kV` of the r
//! pivots. Only U's equations are left to reduce, on the "free" positions: both of each information
//! pair, and the second of each bound one. The form is unique, so these are the bytes of the plain method,
//! at under two fifths of its cost.

use super::code::Map;
use crate::buffer::Buffer;
use crate::ct::Mask;
use crate::error::Result;
use crate::f3::{Factors, Matrix, Multiplier, Permutation, SortedKeys, Trit, Vector};
use crate::hash::{Domain, secret_columns};
use crate::params::{SEED_BYTES, Shape};
use core::ops::Range;

/// Columns past a matrix's rank that may hold a pivot. More are needed with probability 3^-64 / 2.
pub const SPARE_COLUMNS: usize = 64;

pub struct Systematic {
    /// The positions in σ, the pivots first.
    pub columns: Buffer<usize>,
    /// Column `columns[r + i] − skipped` is minus column i of R.
    pub minus_r: Matrix,
    pub skipped: usize,
}

/// `None` unless the first `r + spare` positions of σ hold r pivots, and every bound position comes before
/// the first one that is no pivot. With no spare, the first condition implies the second.
pub fn reduce(
    shape: &Shape,
    mk: &[u8; SEED_BYTES],
    map: Map<'_>,
    sigma: &[u16],
    spare: usize,
) -> Result<Option<Systematic>> {
    let (h, kv, rank, bound) = (shape.h(), shape.kv, shape.h() - shape.ku, shape.h() - shape.kv);
    let Some(pairs) = Pairs::new(shape, mk, map, sigma)? else { return Ok(None) };
    let free = SortedKeys::new(kv + h, |i| if i < kv { pairs.first(i) } else { pairs.second(i - kv) })?;
    let [of_u, of_v] = pairs.equations(shape, mk, &Permutation::new(free.positions()?)?)?;

    let factors = Factors::new(of_u, rank + spare)?;
    if !Mask::equal(factors.rank(), rank)
        .declassify("a key whose pivots come too late is thrown away, or refused")
    {
        return Ok(None);
    }
    let (head, pivots) =
        (factors.head(), factors.declassify_pivots("an elimination of the public key shows as much")?);
    let in_order = (0..head)
        .chain(pivots.iter().copied())
        .chain((head..kv + h).filter(|i| pivots.binary_search(i).is_err()));
    let in_order = Buffer::collect(in_order)?;
    // The pivots are the leftmost ones if every bound position comes before the first free non-pivot.
    let late = (kv..h)
        .fold(Mask::FALSE, |late, i| late | !Mask::less(pairs.first(i) as usize, bound + in_order[rank]));
    if late.declassify("a key whose pivots come too late is thrown away, or refused") {
        return Ok(None);
    }

    // Each free pivot in terms of the non-pivots, and then each bound position.
    let echelon = factors.into_echelon_vartime(&pivots)?;
    let free_pivots = echelon.part(0..rank, head..kv + h);
    let mut at_pivots = Matrix::zeros(bound, rank)?;
    at_pivots.part_mut(0..bound, 0..head).copy_from(of_v.part(0..bound, 0..head));
    (head..)
        .zip(pivots.iter())
        .for_each(|(at, &pivot)| at_pivots.copy_columns(at, of_v.view(), pivot..pivot + 1));
    let mut bound_pivots = of_v;
    Multiplier::new()?.add_product(
        bound_pivots.part_mut(0..bound, head..kv + h),
        at_pivots.view(),
        free_pivots,
    );

    // Rows move as the columns of the transpose.
    let mut all =
        Matrix::beside([free_pivots.transposed()?, bound_pivots.part(0..bound, head..kv + h).transposed()?])?;
    drop((echelon, at_pivots, bound_pivots));
    all.scale_columns(&Vector::from_fn(shape.r(), |i| {
        if i < rank { Trit::ONE } else { -pairs.v[0][kv + i - rank] }
    })?);
    let rows = SortedKeys::new(shape.r(), |i| {
        if i < rank { free.key(in_order[i]) } else { pairs.first(kv + i - rank) }
    })?;
    all = Permutation::new(rows.positions()?)?.gather_columns(all.view())?;

    let columns = Buffer::collect((0..bound).chain(in_order.iter().map(|i| bound + i)))?;
    Ok(Some(Systematic { columns, minus_r: all.transposed()?, skipped: bound + head }))
}

/// The h pairs: the information set of V, then the bound ones.
struct Pairs {
    order: Permutation,
    /// Keyed by where both positions stand in σ.
    places: SortedKeys,
    /// `eU` and `eV`, as the factors of the trit at the first position and of that at the second.
    u: [Vector; 2],
    v: [Vector; 2],
}

impl Pairs {
    const PLACE: u64 = (1 << SortedKeys::POSITION_BITS) - 1;

    fn new(shape: &Shape, mk: &[u8; SEED_BYTES], map: Map<'_>, sigma: &[u16]) -> Result<Option<Self>> {
        let (h, kv, candidates) = (shape.h(), shape.kv, shape.kv + SPARE_COLUMNS);
        let place = SortedKeys::new(shape.n, |i| sigma[i].into())?.positions()?;
        let left_is_first = |i: usize| Mask::less(place[i].into(), place[h + i].into());
        // The latest first position sorts first.
        let key = |i: usize| {
            let [first, second] =
                [left_is_first(i), !left_is_first(i)].map(|left| left.select(place[i], place[h + i]));
            (u64::from(first) ^ Self::PLACE) << SortedKeys::POSITION_BITS | u64::from(second)
        };

        let latest = Permutation::new(SortedKeys::new(h, key)?.positions()?)?;
        let factors =
            Factors::new(secret_columns(mk, Domain::V, (kv, candidates), |i| latest.list()[i])?, candidates)?;
        if !Mask::equal(factors.rank(), kv)
            .declassify("a key whose pivots come too late is thrown away, or refused")
        {
            return Ok(None);
        }
        let is_pivot =
            |i: usize| i.checked_sub(factors.head()).map_or(Mask::TRUE, |i| factors.tail_pivots()[i]);
        let is_pivot =
            latest.scatter(&Vector::from_fn(candidates, |i| Trit::ONE.masked(is_pivot(i).byte()))?)?;
        let places = SortedKeys::new(h, |i| u64::from(is_pivot[i].0 ^ 1) << 32 | key(i))?;
        let order = Permutation::new(places.positions()?)?;

        let first_and_second =
            |left: &dyn Fn(usize) -> Trit, right: &dyn Fn(usize) -> Trit| -> Result<[Vector; 2]> {
                let factors = |swap: u8| {
                    Vector::from_fn(h, |i| Trit::select(left_is_first(i).byte() ^ swap, left(i), right(i)))
                };
                Ok([order.gather(&factors(0)?)?, order.gather(&factors(0xff)?)?])
            };
        let u = first_and_second(&|i| map.d(i), &|i| -map.b[i])?;
        let v = first_and_second(&|i| -map.c[i], &|_| Trit::ONE)?;
        Ok(Some(Self { order, places, u, v }))
    }

    fn first(&self, i: usize) -> u64 {
        !self.places.key(i) >> SortedKeys::POSITION_BITS & Self::PLACE
    }

    fn second(&self, i: usize) -> u64 {
        self.places.key(i) & Self::PLACE
    }

    /// Two matrices on the free positions, in the order `free`. The first gives 0 on the code. Row i
    /// of the second gives `−v[0]` times the first position of bound pair i.
    fn equations(&self, shape: &Shape, mk: &[u8; SEED_BYTES], free: &Permutation) -> Result<[Matrix; 2]> {
        let (h, kv, [u, v]) = (shape.h(), shape.kv, [&self.u, &self.v]);
        let columns = |domain, rows, pairs: Range<usize>| {
            secret_columns(mk, domain, (rows, pairs.len()), |i| self.order.list()[pairs.start + i])
        };
        let scaled = |matrix: &Matrix, factor: &dyn Fn(usize) -> Trit| -> Result<Matrix> {
            let mut scaled = matrix.to_matrix()?;
            scaled.scale_columns(&Vector::from_fn(matrix.columns(), factor)?);
            Ok(scaled)
        };

        // GV reduces to (I | A), so eV on the bound pairs is Aᵀ times eV on the others.
        let factors = Factors::new(columns(Domain::V, kv, 0..h)?, kv)?;
        let (pivots, mut minus_a) = (Buffer::collect(factors.head()..kv)?, Matrix::zeros(kv, h - kv)?);
        minus_a.copy_columns(0, factors.into_echelon_vartime(&pivots)?.view(), kv..h);
        let minus_a = minus_a.transposed()?;
        let mut diagonal = Matrix::zeros(h - kv, h - kv)?;
        (0..h - kv).for_each(|i| diagonal.set(i, i, v[1][kv + i]));
        let of_v =
            Matrix::beside([scaled(&minus_a, &|i| v[0][i])?, scaled(&minus_a, &|i| v[1][i])?, diagonal])?;

        // On a bound pair, eU is β·eV plus α times the second position. T carries the first part over.
        let beta = |i: usize| u[0][kv + i] * v[0][kv + i];
        let alpha = |i: usize| u[1][kv + i] - beta(i) * v[1][kv + i];
        let (informative, bound) =
            (columns(Domain::U, h - shape.ku, 0..kv)?, columns(Domain::U, h - shape.ku, kv..h)?);
        let mut t = Matrix::zeros(h - shape.ku, kv)?;
        Multiplier::new()?.add_product(t.view_mut(), scaled(&bound, &|i| -beta(i))?.view(), minus_a.view());
        let side = |side: usize| -> Result<Matrix> {
            let mut sum = scaled(&informative, &|i| u[side][i])?;
            sum.add(scaled(&t, &|i| v[side][i])?.view());
            Ok(sum)
        };
        let of_u = Matrix::beside([side(0)?, side(1)?, scaled(&bound, &alpha)?])?;
        Ok([free.gather_columns(of_u.view())?, free.gather_columns(of_v.view())?])
    }
}
