//! U's equations in one order ρ of the positions: factored once, and solved for each try.
//!
//! All vectors here are in that order. The unknown is the codeword `δ = eU − yU`, so the equations are
//! `HU·δ = 0`. A try fixes δ outside HU's pivots, which all lie among the first L columns:
//!
//! | position | eU | δ |
//! |---|---|---|
//! | before L, a pivot | solved | solved |
//! | before L, no pivot | a fresh trit | that, minus yU |
//! | from L on, eV = 0 | a fresh sign | that, minus yU |
//! | from L on, eV ≠ 0 | `(c − b)*eV` | that, minus yU |
//!
//! The last two rows make both eL and eR non-zero. In the first, `eL = eU` and `eR = c*eU`. In the second,
//! `eL = c*eV` and `eR = (c² + 1)*eV = −eV`.

use super::leveller::Tries;
use super::trapdoor::{Ordered, Trapdoor};
use crate::backend::LANES;
use crate::buffer::Buffer;
use crate::ct::Mask;
use crate::error::Result;
use crate::f3::{Factors, LaneSums, Permutation, Trit, Vector};
use crate::params::Shape;
use crate::random::{Random, Sampler};
use core::ops::Range;

pub struct USolution {
    pub eu: Vector,
    /// For the signer's check.
    pub hu: Ordered,
}

pub struct USystem {
    shape: Shape,
    hu: Ordered,
    /// Of HU's first L columns.
    factors: Factors,
    yu: Vector,
    /// Before the pivots are solved, δ is `offset`, plus a fresh trit where `is_fresh` is 255.
    offset: Vector,
    is_fresh: Buffer<u8>,
    /// Where δ can change from try to try, and the syndrome of the rest of it.
    varying: [Range<usize>; 2],
    constant_syndrome: Vector,
    /// On the first L positions, `eL = δ + left_offset` and `eR = c*eL + eV`.
    left_offset: Vector,
    c: Vector,
    ev: Vector,
    /// δ of the last try, and of the one that is kept.
    delta: Vector,
    kept: Vector,
    scratch: Scratch,
}

/// So that a try allocates nothing.
struct Scratch {
    sampler: Sampler,
    sums: LaneSums,
    syndrome: Vector,
    at_pivots: Vector,
}

impl USystem {
    /// `None` if the first L columns have too low a rank. eV must be non-zero at the indices `in_support`.
    pub fn new(
        trapdoor: &Trapdoor,
        rho: Permutation,
        yu: &[Trit],
        ev: &[Trit],
        in_support: Range<usize>,
    ) -> Result<Option<Self>> {
        let shape = trapdoor.set.params.shape;
        let h = shape.h();
        let l = shape.l();
        let rows = h - shape.ku;

        // The rank of U's system is checked here.
        let hu = trapdoor.hu.in_order(trapdoor.key.mk(), rho, h)?;
        let factors = Factors::new(hu.matrix().part(0..rows, 0..l).to_matrix()?, l)?;
        if !Mask::equal(factors.rank(), rows).declassify("an order with a low rank is thrown away") {
            return Ok(None);
        }

        let yu = hu.order.gather(yu)?;
        let ev = hu.order.gather(ev)?;
        let b = hu.order.gather(trapdoor.map().b)?;
        let c = hu.order.gather(trapdoor.map().c)?;

        // The table at the top of this file. The columns before `head` are all pivots.
        let head = factors.head();
        let is_fresh = Buffer::from_fn(h, |i| match i {
            _ if i < head => 0,
            _ if i < l => (!factors.tail_pivots()[i - head]).byte(),
            _ => Mask::from_bit((1 ^ ev[i].magnitude()).into()).byte(),
        })?;
        let offset = Vector::from_fn(h, |i| {
            if i < l { -yu[i].masked(is_fresh[i]) } else { (c[i] - b[i]) * ev[i] - yu[i] }
        })?;
        let left_offset = Vector::from_fn(l, |i| yu[i] + b[i] * ev[i])?;

        // Whole bands within eV's support are the same in every try, so they are multiplied once.
        let start = in_support.start.max(l).next_multiple_of(LANES);
        let constant = start..start.max(in_support.end / LANES * LANES);
        let mut sums = LaneSums::zeros(l)?;
        let mut constant_syndrome = Vector::zeros(rows)?;
        sums.add_product(0, hu.matrix().part(0..rows, constant.clone()), &offset[constant.clone()]);
        sums.drain(0, &mut constant_syndrome);

        let scratch = Scratch {
            sampler: Sampler::new(h)?,
            sums,
            syndrome: Vector::zeros(rows)?,
            at_pivots: Vector::zeros(l)?,
        };
        Ok(Some(Self {
            shape,
            hu,
            factors,
            yu,
            offset,
            is_fresh,
            varying: [head..constant.start, constant.end..h],
            constant_syndrome,
            left_offset,
            c,
            ev,
            delta: Vector::zeros(h)?,
            kept: Vector::zeros(h)?,
            scratch,
        }))
    }

    pub fn order(&self) -> &[u16] {
        self.hu.order.list()
    }

    /// `eU = yU + δ`, back in the positions' own order.
    pub fn into_solution(self) -> Result<USolution> {
        let eu = Vector::from_fn(self.yu.len(), |i| self.yu[i] + self.kept[i])?;
        Ok(USolution { eu: self.hu.order.scatter(&eu)?, hu: self.hu })
    }
}

impl Tries for USystem {
    /// A try succeeds if the word has weight w.
    fn attempt(&mut self, rng: &mut Random<'_>) -> Result<Mask> {
        let Scratch { sampler, sums, syndrome, at_pivots } = &mut self.scratch;
        let delta = &mut *self.delta;
        let l = self.shape.l();

        // δ outside the pivots, and zero on them.
        sampler.trits(rng, &mut delta[..l])?;
        sampler.signs(rng, &mut delta[l..])?;
        for (delta, (&offset, &is_fresh)) in
            delta.iter_mut().zip(self.offset.iter().zip(self.is_fresh.iter()))
        {
            *delta = offset + delta.masked(is_fresh);
        }

        // HU·at_pivots + HU·δ = 0.
        syndrome.copy_from_slice(&self.constant_syndrome);
        for columns in self.varying.clone() {
            sums.add_product(0, self.hu.matrix().part(0..syndrome.len(), columns.clone()), &delta[columns]);
        }
        sums.drain(0, syndrome);
        self.factors.cancel(at_pivots, syndrome, sums);

        // Only the first L pairs can hold zeros, so the word has weight w if theirs is 2L − (n − w).
        let delta = &mut delta[..l];
        let left_offset = &self.left_offset[..l];
        let c = &self.c[..l];
        let ev = &self.ev[..l];
        let mut weight = 0u16;
        for (i, &at_pivot) in at_pivots[..l].iter().enumerate() {
            delta[i] = delta[i] + at_pivot;
            let left = delta[i] + left_offset[i];
            let right = c[i] * left + ev[i];
            weight += u16::from(left.magnitude() + right.magnitude());
        }
        Ok(Mask::equal(usize::from(weight) + self.shape.zeros(), 2 * l))
    }

    fn keep(&mut self, keep: Mask) {
        for (kept, &delta) in self.kept.iter_mut().zip(self.delta.iter()) {
            *kept = Trit::select(keep.byte(), delta, *kept);
        }
    }
}
