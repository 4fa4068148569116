//! The secret code: the map between a word and its U and V halves, and the matrices GV and HU.

use crate::error::Result;
use crate::f3::{Matrix, Permutation, Trit, Vector, row_times};
use crate::hash::{Domain, secret_columns};
use crate::params::{SEED_BYTES, Shape};

/// The map φ: `eL = eU + b*eV`, and `eR = c*eL + eV`.
#[derive(Clone, Copy)]
pub struct Map<'a> {
    pub b: &'a [Trit],
    pub c: &'a [Trit],
}

pub struct Halves {
    pub u: Vector,
    pub v: Vector,
}

impl<'a> Map<'a> {
    /// From `b ‖ c`.
    pub fn new(both: &'a [Trit]) -> Self {
        let (b, c) = both.split_at(both.len() / 2);
        Self { b, c }
    }

    pub fn d(&self, i: usize) -> Trit {
        Trit::ONE + self.b[i] * self.c[i]
    }

    pub fn split(&self, word: &[Trit]) -> Result<Halves> {
        let (left, right) = word.split_at(self.b.len());
        let v = Vector::from_fn(left.len(), |i| right[i] - self.c[i] * left[i])?;
        let u = Vector::from_fn(left.len(), |i| left[i] - self.b[i] * v[i])?;
        Ok(Halves { u, v })
    }

    pub fn join(&self, u: &[Trit], v: &[Trit]) -> Result<Vector> {
        let mut word = Vector::zeros(2 * u.len())?;
        let (left, right) = word.split_at_mut(u.len());
        for i in 0..u.len() {
            left[i] = u[i] + self.b[i] * v[i];
            right[i] = self.c[i] * left[i] + v[i];
        }
        Ok(word)
    }
}

/// j: the positions where both halves of a word are zero.
pub fn double_zeros(word: &[Trit]) -> usize {
    let (left, right) = word.split_at(word.len() / 2);
    left.iter().zip(right).map(|(left, right)| usize::from(1 ^ (left.magnitude() | right.magnitude()))).sum()
}

/// GV or HU. A prepared key may hold its columns. Otherwise they are made in the order that is needed.
pub struct SecretMatrix {
    domain: Domain,
    size: (usize, usize),
    held: Option<Matrix>,
}

/// A secret matrix with its columns in a secret order.
pub struct Ordered {
    pub order: Permutation,
    pub matrix: Matrix,
}

impl SecretMatrix {
    pub fn gv(shape: &Shape) -> Self {
        Self { domain: Domain::V, size: (shape.kv, shape.h()), held: None }
    }

    pub fn hu(shape: &Shape) -> Self {
        Self { domain: Domain::U, size: (shape.h() - shape.ku, shape.h()), held: None }
    }

    pub fn generate(&self, mk: &[u8; SEED_BYTES]) -> Result<Matrix> {
        secret_columns(mk, self.domain, self.size, |i| i as u16)
    }

    pub fn hold(&mut self, mk: &[u8; SEED_BYTES]) -> Result<()> {
        self.held = Some(self.generate(mk)?);
        Ok(())
    }

    /// All the columns, in this order.
    pub fn in_order(&self, mk: &[u8; SEED_BYTES], order: Permutation) -> Result<Ordered> {
        match &self.held {
            Some(held) => Ok(Ordered { matrix: order.gather_columns(held.view())?, order }),
            None => self.at_least(mk, order, self.size.1),
        }
    }

    /// The first `count` columns in this order, and unless they are held, the rest too, for
    /// [`SecretMatrix::add_row_product`]. Making a third of them again costs less than moving them all.
    pub fn at_least(&self, mk: &[u8; SEED_BYTES], order: Permutation, count: usize) -> Result<Ordered> {
        let size = (self.size.0, if self.held.is_some() { count } else { self.size.1 });
        Ok(Ordered { matrix: secret_columns(mk, self.domain, size, |i| order.list()[i])?, order })
    }

    /// `y + m·matrix`, in the columns' own order.
    pub fn add_row_product(&self, y: &[Trit], m: &[Trit], ordered: &Ordered) -> Result<Vector> {
        let mut product = Vector::zeros(y.len())?;
        if let Some(held) = &self.held {
            row_times(&mut product, m, held.view())?;
        } else {
            row_times(&mut product, m, ordered.matrix.view())?;
            product = ordered.order.scatter(&product)?;
        }
        product.iter_mut().zip(y).for_each(|(sum, &y)| *sum = *sum + y);
        Ok(product)
    }
}
