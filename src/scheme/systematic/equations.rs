//! The code's equations, in terms of the free trits.
//!
//! Write x and y for the pairs' first and second trits, with ᵢ for the information pairs and nothing for
//! the bound ones. So the free trits are `f = xᵢ ‖ yᵢ ‖ y`. Write `u`, `v` for the factors of x in eU and
//! eV, and `u'`, `v'` for those of y. A vector beside a matrix stands for its diagonal matrix.
//!
//! **V.** GV reduces to `(I | A)`, so a word of V has `eV = Aᵀ·eVᵢ`. Expand both sides:
//!
//! ```text
//! v·x + v'·y = Aᵀ·(vᵢ·xᵢ + v'ᵢ·yᵢ)
//!       −v·x = W·f,  where W = (−Aᵀ·vᵢ | −Aᵀ·v'ᵢ | v')
//! ```
//!
//! **U.** Since `v² = 1`, a bound pair has `x = v·(eV − v'·y)`. Put that in `eU = u·x + u'·y`, and the
//! result in U's checks:
//!
//! ```text
//! eU = β·eV + α·y,                    where β = u·v and α = u' − β·v'
//!  0 = HUᵢ·eUᵢ + HU·eU
//!    = HUᵢ·eUᵢ + T·eVᵢ + HU·α·y,      where T = HU·β·Aᵀ
//!    = E·f,                           where E = (HUᵢ·uᵢ + T·vᵢ | HUᵢ·u'ᵢ + T·v'ᵢ | HU·α)
//! ```

use super::pairs::{Both, Pair, Pairs};
use crate::buffer::Buffer;
use crate::error::Result;
use crate::f3::{Factors, Matrix, Multiplier, Permutation, Trit, Vector};
use crate::hash::Domain;
use crate::params::{SEED_BYTES, Shape};

/// The columns of both are by free index.
pub struct Equations {
    /// W.
    pub of_v: Matrix,
    /// E.
    pub of_u: Matrix,
}

impl Equations {
    /// `free_order` sorts f by place.
    pub fn new(shape: &Shape, mk: &[u8; SEED_BYTES], pairs: &Pairs, free_order: Permutation) -> Result<Self> {
        let minus_a_transposed = minus_a(shape, mk, pairs)?.transposed()?;
        let of_v = free_order.gather_columns(equations_of_v(pairs, &minus_a_transposed)?.view())?;
        let of_u =
            free_order.gather_columns(equations_of_u(shape, mk, pairs, &minus_a_transposed)?.view())?;
        Ok(Self { of_v, of_u })
    }
}

fn minus_a(shape: &Shape, mk: &[u8; SEED_BYTES], pairs: &Pairs) -> Result<Matrix> {
    let gv = pairs.columns(mk, Domain::V, shape.kv, 0..shape.h())?;
    let factors = Factors::new(gv, shape.kv)?;
    // The information pairs were chosen so that all their columns are pivots.
    let tail_pivots = Buffer::collect(factors.head()..shape.kv)?;
    let echelon = factors.into_echelon_vartime(&tail_pivots)?;
    let mut minus_a = Matrix::zeros(shape.kv, pairs.bound_count())?;
    minus_a.copy_columns(0, echelon.view(), shape.kv..shape.h());
    Ok(minus_a)
}

fn equations_of_v(pairs: &Pairs, minus_a_transposed: &Matrix) -> Result<Matrix> {
    let mut diagonal = Matrix::zeros(pairs.bound_count(), pairs.bound_count())?;
    for i in 0..pairs.bound_count() {
        diagonal.set(i, i, pairs.bound(i).v.second);
    }
    Matrix::beside([
        scaled(minus_a_transposed, |i| pairs.information(i).v.first)?,
        scaled(minus_a_transposed, |i| pairs.information(i).v.second)?,
        diagonal,
    ])
}

fn equations_of_u(
    shape: &Shape,
    mk: &[u8; SEED_BYTES],
    pairs: &Pairs,
    minus_a_transposed: &Matrix,
) -> Result<Matrix> {
    let rows = shape.h() - shape.ku;
    let hu_information = pairs.columns(mk, Domain::U, rows, 0..shape.kv)?;
    let hu_bound = pairs.columns(mk, Domain::U, rows, shape.kv..shape.h())?;

    let mut t = Matrix::zeros(rows, shape.kv)?;
    let minus_hu_beta = scaled(&hu_bound, |i| -beta(&pairs.bound(i)))?;
    Multiplier::new()?.add_product(t.view_mut(), minus_hu_beta.view(), minus_a_transposed.view());
    drop(minus_hu_beta);

    let information_block = |side: fn(Both<Trit>) -> Trit| -> Result<Matrix> {
        let mut sum = scaled(&hu_information, |i| side(pairs.information(i).u))?;
        sum.add(scaled(&t, |i| side(pairs.information(i).v))?.view());
        Ok(sum)
    };
    Matrix::beside([
        information_block(|factors| factors.first)?,
        information_block(|factors| factors.second)?,
        scaled(&hu_bound, |i| alpha(&pairs.bound(i)))?,
    ])
}

fn beta(pair: &Pair) -> Trit {
    pair.u.first * pair.v.first
}

fn alpha(pair: &Pair) -> Trit {
    pair.u.second - beta(pair) * pair.v.second
}

/// A copy with column i multiplied by `factor(i)`.
fn scaled(matrix: &Matrix, factor: impl Fn(usize) -> Trit) -> Result<Matrix> {
    let mut scaled = matrix.to_matrix()?;
    scaled.scale_columns(&Vector::from_fn(matrix.columns(), factor)?);
    Ok(scaled)
}
