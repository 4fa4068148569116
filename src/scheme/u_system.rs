//! U's equations in one order of the positions: factored once, and solved for each try.

use super::code::{Map, Ordered};
use super::sign::Signer;
use crate::backend::LANES;
use crate::buffer::Buffer;
use crate::ct::Mask;
use crate::error::Result;
use crate::f3::{Factors, LaneSums, Permutation, Trit, Vector, weight};
use crate::params::Shape;
use crate::random::{Random, Sampler};
use core::ops::Range;

pub struct USolution {
    pub eu: Vector,
    /// ℓ, which is secret, and the number of tries, which must not tell it. Tests compare them.
    #[cfg_attr(not(feature = "internals"), allow(dead_code))]
    pub ell_and_tries: (usize, usize),
    hu: Ordered,
}

impl USolution {
    /// Whether `HU·eu = HU·yu`.
    pub fn holds(&self, eu: &[Trit], yu: &[Trit]) -> Result<Mask> {
        let difference = self.hu.order.gather(&Vector::from_fn(eu.len(), |i| eu[i] - yu[i])?)?;
        let (mut sums, mut syndrome) =
            (LaneSums::zeros(self.hu.matrix.rows())?, Vector::zeros(self.hu.matrix.rows())?);
        sums.add_product(0, self.hu.matrix.view(), &difference);
        sums.drain(0, &mut syndrome);
        Ok(Mask::equal(weight(&syndrome), 0))
    }
}

/// HU factored in one order, ready for many tries. All vectors are in that order, and the unknown
/// is the codeword `x = eU − yU`.
pub struct System {
    shape: Shape,
    hu: Ordered,
    factors: Factors,
    yu: Vector,
    /// Before the pivots are solved, x is `offset`, plus a fresh trit where `is_open` is 255.
    offset: Vector,
    is_open: Buffer<u8>,
    /// Where x can change from try to try, and the syndrome of the rest of it.
    varying: [Range<usize>; 2],
    constant_syndrome: Vector,
    /// On the first L positions, `eL = x + left` and `eR = c*eL + eV`.
    left: Vector,
    c: Vector,
    ev: Vector,
    x: Vector,
    kept: Vector,
    scratch: Scratch,
}

struct Scratch {
    sampler: Sampler,
    sums: LaneSums,
    syndrome: Vector,
    at_pivots: Vector,
}

impl System {
    /// `None` if the first L columns have too low a rank. eV must be non-zero at the indices `forced`.
    pub fn new(
        signer: &Signer,
        order: Permutation,
        yu: &[Trit],
        ev: &[Trit],
        forced: Range<usize>,
    ) -> Result<Option<Self>> {
        let (shape, map) = (signer.set.params.shape, Map::new(&signer.key.map));
        let (h, l, rows) = (shape.h(), shape.l(), shape.h() - shape.ku);
        let hu = signer.hu.in_order(signer.key.mk(), order)?;
        let factors = Factors::new(hu.matrix.part(0..rows, 0..l).to_matrix()?, l)?;
        if !Mask::equal(factors.rank(), rows).declassify("an order with a low rank is thrown away") {
            return Ok(None);
        }

        let gather = |trits| hu.order.gather(trits);
        let (yu, ev, b, c) = (gather(yu)?, gather(ev)?, gather(map.b)?, gather(map.c)?);
        let (head, is_pivot) = (factors.head(), factors.tail_pivots());
        let is_open = Buffer::from_fn(h, |i| match i {
            _ if i < head => 0,
            _ if i < l => (!is_pivot[i - head]).byte(),
            _ => Mask::from_bit((1 ^ ev[i].magnitude()).into()).byte(),
        })?;
        // Past L, where eV is not zero, one value of eU makes both halves non-zero.
        let offset = Vector::from_fn(h, |i| {
            if i < l { -yu[i].masked(is_open[i]) } else { (c[i] - b[i]) * ev[i] - yu[i] }
        })?;
        let left = Vector::from_fn(l, |i| yu[i] + b[i] * ev[i])?;

        let (x, kept) = (Vector::zeros(h)?, Vector::zeros(h)?);
        let (sampler, mut sums) = (Sampler::new(h)?, LaneSums::zeros(l)?);
        let start = forced.start.max(l).next_multiple_of(LANES);
        let constant = start..start.max(forced.end / LANES * LANES);
        let mut constant_syndrome = Vector::zeros(rows)?;
        sums.add_product(0, hu.matrix.part(0..rows, constant.clone()), &offset[constant.clone()]);
        sums.drain(0, &mut constant_syndrome);
        let varying = [head..constant.start, constant.end..h];
        let scratch = Scratch { sampler, sums, syndrome: Vector::zeros(rows)?, at_pivots: Vector::zeros(l)? };
        Ok(Some(Self {
            shape,
            hu,
            factors,
            yu,
            offset,
            is_open,
            varying,
            constant_syndrome,
            left,
            c,
            ev,
            x,
            kept,
            scratch,
        }))
    }

    pub fn order(&self) -> &[u16] {
        self.hu.order.list()
    }

    /// One try. Says whether the word has weight w.
    pub fn attempt(&mut self, rng: &mut Random<'_>) -> Result<Mask> {
        let (x, Scratch { sampler, sums, syndrome, at_pivots }) = (&mut *self.x, &mut self.scratch);
        let l = self.shape.l();
        sampler.trits(rng, &mut x[..l])?;
        sampler.signs(rng, &mut x[l..])?;
        for (x, (&offset, &is_open)) in x.iter_mut().zip(self.offset.iter().zip(self.is_open.iter())) {
            *x = offset + x.masked(is_open);
        }

        syndrome.copy_from_slice(&self.constant_syndrome);
        for columns in self.varying.clone() {
            sums.add_product(0, self.hu.matrix.part(0..syndrome.len(), columns.clone()), &x[columns]);
        }
        sums.drain(0, syndrome);
        self.factors.cancel(at_pivots, syndrome, sums);

        // Only the first L positions can hold zeros.
        let (x, left, c, ev) = (&mut x[..l], &self.left[..l], &self.c[..l], &self.ev[..l]);
        let mut weight = 0u16;
        for (i, &more) in at_pivots[..l].iter().enumerate() {
            x[i] = x[i] + more;
            let left = x[i] + left[i];
            weight += u16::from(left.magnitude() + (c[i] * left + ev[i]).magnitude());
        }
        Ok(Mask::equal(usize::from(weight) + self.shape.zeros(), 2 * l))
    }

    /// Makes the last try the solution, if `keep` holds.
    pub fn keep(&mut self, keep: Mask) {
        self.kept
            .iter_mut()
            .zip(self.x.iter())
            .for_each(|(kept, &x)| *kept = Trit::select(keep.byte(), x, *kept));
    }

    pub fn into_solution(self, ell_and_tries: (usize, usize)) -> Result<USolution> {
        let eu = self.hu.order.scatter(&Vector::from_fn(self.yu.len(), |i| self.yu[i] + self.kept[i])?)?;
        Ok(USolution { eu, ell_and_tries, hu: self.hu })
    }
}
