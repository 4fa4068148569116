//! The parity-check matrix `H = (d*HU | −b*HU ; −c*HV | HV)`, in a basis that suits elimination.
//!
//! Its echelon form, and so the public key, is the same in any basis of its rows. But [`Factors`]
//! looks for pivots in a window of rows, so the top j + 48 rows must have rank j on the first j
//! columns, as those of a random matrix do. For that, HV gets a random basis in place of its sparse
//! `(Aᵀ | −I)`, and rows of the two kinds alternate. docs/performance.md has the failure bound.

use super::code::{Map, SecretMatrix};
use crate::backend::LANES;
use crate::ct::Mask;
use crate::error::Result;
use crate::f3::{Factors, Matrix, Multiplier, Permutation, Trit, Vector};
use crate::hash::{Domain, secret_columns};
use crate::params::{SEED_BYTES, Shape};

/// A matrix that checks V, unless the first kV columns of GV are dependent.
pub fn check_v(shape: &Shape, mk: &[u8; SEED_BYTES]) -> Result<Option<Matrix>> {
    let (h, kv) = (shape.h(), shape.kv);
    let independent = |factors: &Factors| {
        Mask::equal(factors.rank(), kv).declassify("a master key that fails is thrown away, or refused")
    };
    // Nearly half of all master keys fail, so try the square alone first.
    if !independent(&Factors::new(secret_columns(mk, Domain::V, (kv, kv), |i| i as u16)?, kv)?) {
        return Ok(None);
    }
    let factors = Factors::new(SecretMatrix::gv(shape).generate(mk)?, kv)?;
    let pivots = factors.declassify_pivots("all of them are pivots")?;
    // From row kV down, this is −Aᵀ.
    let minus_a = factors.into_echelon_vartime(&pivots)?.transposed()?;

    // HV = (−S·Aᵀ | S), where S is random and unit upper triangular. Start from (0 | S).
    let mut hv = secret_columns(mk, Domain::Basis, (h - kv, h), |i| i as u16)?;
    hv.clear_below(|column| column.saturating_sub(kv));
    (kv..h).for_each(|column| hv.set(column - kv, column, Trit::ONE));
    let (mut left, mut multiplier) = (Matrix::zeros(h - kv, kv)?, Multiplier::new()?);
    for first in (kv / LANES * LANES..h).step_by(Multiplier::DEPTH) {
        let terms = first..h.min(first + Multiplier::DEPTH);
        let rows = 0..terms.end - kv;
        multiplier.add_product(
            left.part_mut(rows.clone(), 0..kv),
            hv.part(rows, terms.clone()),
            minus_a.part(terms, 0..kv),
        );
    }
    hv.copy_columns(0, left.view(), 0..kv);
    Ok(Some(hv))
}

/// H with its columns in the given order. Up to 14 of its last 16 rows are zero padding.
pub fn assemble(
    shape: &Shape,
    mk: &[u8; SEED_BYTES],
    hv: Matrix,
    map: Map<'_>,
    order: &Permutation,
) -> Result<Matrix> {
    let (n, h) = (shape.n, shape.h());
    let scaled =
        |mut part: Matrix, left: &dyn Fn(usize) -> Trit, right: &dyn Fn(usize) -> Trit| -> Result<Matrix> {
            part.scale_columns(
                &order.gather(&Vector::from_fn(n, |i| if i < h { left(i) } else { right(i - h) })?)?,
            );
            Ok(part)
        };

    let mut twice = Matrix::zeros(hv.rows(), n)?;
    twice.copy_columns(0, hv.view(), 0..h);
    twice.copy_columns(h, hv.view(), 0..h);
    let bottom = scaled(order.gather_columns(twice.view())?, &|i| -map.c[i], &|_| Trit::ONE)?;
    drop((hv, twice));

    let pair = |i: usize| {
        let position = usize::from(order.list()[i]);
        (position - Mask::less(position, h).select(0, h)) as u16
    };
    let top = scaled(secret_columns(mk, Domain::U, (h - shape.ku, n), pair)?, &|i| map.d(i), &|i| -map.b[i])?;

    let parts = [top, bottom];
    let counts = [parts[0].rows().div_ceil(8), parts[1].rows().div_ceil(8)];
    let mut matrix = Matrix::zeros(8 * (counts[0] + counts[1]), n)?;
    for band in 0..matrix.bands() {
        for (tile, (part, strip)) in
            matrix.band_mut(band).as_flattened_mut().iter_mut().zip(alternation(counts))
        {
            *tile = parts[part].band(band).as_flattened()[strip];
        }
    }
    Ok(matrix)
}

/// The order of H's strips, as a part (0 for U, 1 for V) and a strip of it, given each part's count.
/// The two keep in proportion, with U one strip ahead. The last of each, which may be short, end it.
pub fn alternation(counts: [usize; 2]) -> impl Iterator<Item = (usize, usize)> {
    let (whole, mut used) = (counts.map(|count| count - 1), [0; 2]);
    let mixed = (0..whole[0] + whole[1]).map(move |done| {
        let behind = used[0] * (whole[0] + whole[1]) < done * whole[0] + whole[0] + whole[1];
        let part = usize::from(used[1] < whole[1] && (used[0] == whole[0] || !behind));
        used[part] += 1;
        (part, used[part] - 1)
    });
    mixed.chain([(0, whole[0]), (1, whole[1])])
}
