//! The signer's check of its own result. A word that was computed wrongly could give the key away.
//!
//! A word e has the syndrome x if `δ = e − (x ‖ 0)` is a codeword: if its halves are in U and in V. The check
//! starts from the trits that are about to be published and from a fresh x, so it shares no vector with the
//! decoders. It must share the key and the matrices with them, so it makes sure that those are intact.

use super::preimage::Preimage;
use super::trapdoor::Trapdoor;
use crate::ct::Mask;
use crate::error::{Error, Result};
use crate::f3::{Trit, Vector, weight};

/// Requires that `s`, after the first r trits of the preimage, makes a word of weight w and syndrome x.
pub fn check(trapdoor: &Trapdoor, preimage: &Preimage, s: &[Trit], x: &[Trit]) -> Result<()> {
    let params = &trapdoor.set.params;
    let r = params.shape.r();

    let mut delta = Vector::copy_of(&preimage.word)?;
    delta[r..].copy_from_slice(s);
    make_trits(&mut delta);
    let has_weight_w = Mask::equal(weight(&delta), params.shape.w);
    delta.iter_mut().zip(x).for_each(|(delta, &x)| *delta = *delta - x);
    let halves = trapdoor.map().split(&trapdoor.key.pi.scatter(&delta)?)?;

    let differences = halves.v.iter().zip(preimage.v.codeword.iter()).fold(0, |any, (a, b)| any | a.0 ^ b.0);
    let is_in_v = !Mask::nonzero(differences.into()) & preimage.v.is_sound;
    let is_in_u =
        trapdoor.hu.annihilates(&halves.u, &preimage.u.hu)? & trapdoor.hu.is_intact(&preimage.u.hu)?;

    let is_sound = has_weight_w & is_in_v & is_in_u & trapdoor.key.is_intact(params)?;
    Error::Internal.unless(is_sound.declassify("it holds unless the machine is at fault"))
}

/// Turns each byte that a fault has made no trit into some trit, so that all later steps read it alike.
pub fn make_trits(vector: &mut [Trit]) {
    vector.iter_mut().for_each(|trit| *trit = Trit::from_planes(trit.magnitude(), trit.sign()));
}
