//! The V decoder: a half `eV = yV + m·GV` whose weight has the ideal law.
//!
//! It follows "V" in docs/formats.md. It picks `kV − g` positions at random, and solves for the m that
//! makes eV non-zero on v of them and zero on the others. The rest of eV falls as it may.

use super::retry::retry;
use super::trapdoor::{Ordered, Trapdoor};
use crate::ct::Mask;
use crate::error::Result;
use crate::f3::{Factors, LaneSums, Permutation, SortedKeys, Trit, Vector, row_times};
use crate::params::Family;
use crate::random::{Random, Sampler};

pub struct VSolution {
    pub ev: Vector,
    /// For the signer's check: `m·GV`, computed a second time, so that GV need not be kept.
    pub codeword: Vector,
    /// For the same: whether GV was intact, and eV has the zeros and non-zeros that were asked for.
    pub is_sound: Mask,
}

pub fn decode(trapdoor: &Trapdoor, yv: &[Trit], rng: &mut Random<'_>) -> Result<VSolution> {
    let params = &trapdoor.set.params;
    let kv = params.shape.kv;
    let chosen = kv - params.shape.g;

    // Step 1: v, how many of the chosen positions are to be non-zero.
    let coin = rng.coin()?;
    let v = trapdoor.set.laws.v.at(0)?.draw(coin);

    // Step 2.
    let (gv, system) = retry(|| draw_system(trapdoor, v, rng))?;
    let ordered_y = gv.order.gather(yv)?;

    // Step 3, and the g trits of m that the system leaves free.
    let mut sampler = Sampler::new(kv)?;
    let mut z = Vector::zeros(kv)?;
    let mut free = Vector::zeros(params.shape.g)?;
    sampler.signs(rng, &mut z)?;
    match params.family {
        Family::Round1 => free.iter_mut().zip(&ordered_y[chosen..]).for_each(|(free, &y)| *free = -y),
        Family::Fdh => sampler.trits(rng, &mut free)?,
    }

    // Step 4. On the chosen positions, the target is v trits of z and then zeros. With m = free + pivots,
    //     pivots·GV + (yV − target + free·GV) = 0.
    let head = system.head();
    let mut m = Vector::zeros(kv)?;
    place_free(&mut m[head..], system.tail_pivots(), &free);
    let mut residue = Vector::from_fn(chosen, |i| ordered_y[i] - z[i].masked(Mask::less(i, v).byte()))?;
    row_times(&mut residue, &m[head..], gv.matrix().part(head..kv, 0..chosen))?;
    let mut at_pivots = [Vector::zeros(kv)?];
    system.cancel(&mut at_pivots, &mut [residue], &mut LaneSums::zeros(kv)?);
    add(&mut m, &at_pivots[0]);

    let mut ev = trapdoor.gv.row_product(&m, &gv)?;
    add(&mut ev, yv);

    // Any m gives a valid signature, but a wrong one gives t the wrong law, which would leak the key.
    let codeword = trapdoor.gv.row_product(&m, &gv)?;
    let is_sound = starts_with_support(&gv.order.gather(&ev)?[..chosen], v) & trapdoor.gv.is_intact(&gv)?;
    Ok(VSolution { ev, codeword, is_sound })
}

/// GV in a random order ρ, and the factors of its first `kV − g` columns, each of which is an equation on
/// m. `None` if the keys tie, or if those columns are dependent.
fn draw_system(trapdoor: &Trapdoor, v: usize, rng: &mut Random<'_>) -> Result<Option<(Ordered, Factors)>> {
    let shape = &trapdoor.set.params.shape;
    let chosen = shape.kv - shape.g;

    let sorted = SortedKeys::new(shape.h(), rng.keys(shape.h())?)?;
    let tie = sorted.tie(|index| Mask::equal(index, v) | Mask::equal(index, chosen));
    if tie.declassify("keys that tie are thrown away") {
        return Ok(None);
    }

    let gv = trapdoor.gv.in_order(trapdoor.key.mk(), Permutation::new(sorted.positions()?)?, chosen)?;
    let system = Factors::new(gv.matrix().part(0..shape.kv, 0..chosen).transposed()?, shape.kv)?;
    let has_full_rank =
        Mask::equal(system.rank(), chosen).declassify("an order with a low rank is thrown away");
    Ok(has_full_rank.then_some((gv, system)))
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

fn add(sum: &mut [Trit], more: &[Trit]) {
    sum.iter_mut().zip(more).for_each(|(sum, &more)| *sum = *sum + more);
}

/// Whether exactly the first v trits are not zero.
fn starts_with_support(trits: &[Trit], v: usize) -> Mask {
    let is_wrong = |(i, trit): (usize, &Trit)| usize::from(trit.magnitude()) ^ Mask::less(i, v).count();
    Mask::equal(trits.iter().enumerate().map(is_wrong).sum(), 0)
}
