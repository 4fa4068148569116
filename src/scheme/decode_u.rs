//! The U decoder: given eV, a word eU with `HU·eU = HU·yU` that gives the whole word weight w.

use super::retry;
use super::sign::Signer;
use super::u_system::{System, USolution};
use crate::buffer::Buffer;
use crate::ct::Mask;
use crate::error::{Error, Result};
use crate::f3::{Permutation, SortedKeys, Trit, weight};
use crate::hash::Purpose;
use crate::law::Pace;
use crate::params::Shape;
use crate::random::Random;

/// Every set's `p_min` is above 1/100, so an honest run needs more with probability below 2^-64.
pub const MAX_TRIES: usize = 4500;

pub fn decode(signer: &Signer, yu: &[Trit], ev: &[Trit], rng: &mut Random<'_>) -> Result<USolution> {
    let (params, laws) = (&signer.set.params, signer.set.laws);
    let ell = laws.u.at(weight(ev))?.draw(rng.coin()?);
    // ρ has eV's support from h − t to h − ℓ, so these positions are in it whatever t and ℓ are. A t
    // for which they are not is outside the tail cut.
    let forced = params.shape.h() - laws.cut.least.first..params.shape.h() - laws.u.choices().end();
    let mut system = retry(|| match draw_order(&params.shape, ev, ell, rng)? {
        Some(order) => System::new(signer, order, yu, ev, forced.clone()),
        None => Ok(None),
    })?;

    // After the first success the tries are dummies, until the pace says to stop. A stream lends them
    // its next bytes. A caller's generator must not be called for them.
    let entropy = Buffer::from_fn(32, |i| system.order()[i].to_le_bytes())?;
    let dummy =
        &mut Random::derived(params, Purpose::DummyStream, &[signer.key.mk(), entropy.as_flattened()]);
    let (pace, mut found) = (Pace::new(laws, ell), Mask::FALSE);
    for tries in 1..=MAX_TRIES {
        let spare_caller = rng.is_direct() && found.declassify("a caller's generator sees its own calls end");
        let succeeded = if spare_caller { system.attempt(dummy)? } else { system.attempt(rng)? } & !found;
        system.keep(succeeded);
        rng.mark(succeeded);
        if pace.stops(succeeded, found, dummy.coin()?).declassify("the number of tries is levelled") {
            return system.into_solution((ell, tries));
        }
        found |= succeeded;
    }
    Err(Error::Rng)
}

/// ρ, whose first L positions hold exactly `ell` of eV's support, unless the keys tie.
fn draw_order(shape: &Shape, ev: &[Trit], ell: usize, rng: &mut Random<'_>) -> Result<Option<Permutation>> {
    let (h, l, key) = (shape.h(), shape.l(), rng.keys(shape.h())?);
    let sorted = SortedKeys::new(h, |i| u64::from(ev[i].magnitude()) << 32 | key(i))?;
    let tie = sorted.tie(|index| Mask::equal(index + ell, l) | Mask::equal(index + ell, h));
    if tie.declassify("keys that tie are thrown away") {
        return Ok(None);
    }
    let mut rho = sorted.positions()?;
    for i in 0..l {
        let (swap, low, high) = (Mask::less(i, ell), rho[l - 1 - i], rho[h - 1 - i]);
        (rho[l - 1 - i], rho[h - 1 - i]) = (swap.select(high, low), swap.select(low, high));
    }
    Permutation::new(rho).map(Some)
}
