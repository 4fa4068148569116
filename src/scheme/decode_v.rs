//! The V decoder: a word `eV = yV + m·GV` whose weight has the ideal law.

use super::retry;
use super::sign::Signer;
use crate::ct::Mask;
use crate::error::Result;
use crate::f3::{Factors, LaneSums, Permutation, SortedKeys, Trit, Vector, row_times};
use crate::params::Family;
use crate::random::{Random, Sampler};

pub struct VSolution {
    pub ev: Vector,
    /// `yV + m·GV`, computed a second time, so that GV need not be kept for the check.
    again: Vector,
}

impl VSolution {
    /// Whether `ev = yV + m·GV`.
    pub fn holds(&self, ev: &[Trit]) -> Mask {
        !Mask::nonzero(ev.iter().zip(self.again.iter()).fold(0, |any, (a, b)| any | a.0 ^ b.0).into())
    }
}

pub fn decode(signer: &Signer, yv: &[Trit], rng: &mut Random<'_>) -> Result<VSolution> {
    let params = &signer.set.params;
    let (h, kv, g) = (params.shape.h(), params.shape.kv, params.shape.g);
    let fixed = kv - g;

    let v = signer.set.laws.v.at(0)?.draw(rng.coin()?);
    let (gv, system) = retry(|| {
        let sorted = SortedKeys::new(h, rng.keys(h)?)?;
        let tie = sorted.tie(|index| Mask::equal(index, v) | Mask::equal(index, fixed));
        if tie.declassify("keys that tie are thrown away") {
            return Ok(None);
        }
        let gv = signer.gv.at_least(signer.key.mk(), Permutation::new(sorted.positions()?)?, fixed)?;
        let system = Factors::new(gv.matrix.part(0..kv, 0..fixed).transposed()?, kv)?;
        let independent =
            Mask::equal(system.rank(), fixed).declassify("an order with a low rank is thrown away");
        Ok(independent.then_some((gv, system)))
    })?;

    let (mut z, mut free, mut sampler) = (Vector::zeros(kv)?, Vector::zeros(g)?, Sampler::new(kv)?);
    let ordered_y = gv.order.gather(yv)?;
    sampler.signs(rng, &mut z)?;
    match params.family {
        Family::Round1 => free.iter_mut().zip(&ordered_y[fixed..]).for_each(|(free, &y)| *free = -y),
        Family::Fdh => sampler.trits(rng, &mut free)?,
    }

    // m is the free trits, plus what then cancels the difference from z, or from 0 past v.
    let (mut m, head) = (Vector::zeros(kv)?, system.head());
    place_free(&mut m[head..], system.tail_pivots(), &free);
    let mut difference = Vector::from_fn(fixed, |i| ordered_y[i] - z[i].masked(Mask::less(i, v).byte()))?;
    row_times(&mut difference, &m[head..], gv.matrix.part(head..kv, 0..fixed))?;
    let mut at_pivots = Vector::zeros(kv)?;
    system.cancel(&mut at_pivots, &mut difference, &mut LaneSums::zeros(kv)?);
    m.iter_mut().zip(at_pivots.iter()).for_each(|(m, &more)| *m = *m + more);

    let ev = || signer.gv.add_row_product(yv, &m, &gv);
    Ok(VSolution { ev: ev()?, again: ev()? })
}

/// Deals `free` out in order to the places of `out` that are not pivots.
fn place_free(out: &mut [Trit], is_pivot: &[Mask], free: &[Trit]) {
    let mut dealt = 0;
    for (out, &is_pivot) in out.iter_mut().zip(is_pivot) {
        for (i, &trit) in free.iter().enumerate() {
            *out = Trit::select((Mask::equal(i, dealt) & !is_pivot).byte(), trit, *out);
        }
        dealt += (!is_pivot).count();
    }
}
