//! The control: the paper's decoder from "Solution with Trapdoor". It reaches weight w, but takes any
//! solution in V and any positions in U, so its words leak the key. It must never sign.

use crate::sampling::{Keys, seeded};
use wave_sign::internals::error::Result;
use wave_sign::internals::f3::{Matrix, Permutation, SortedKeys, Trit, Vector, row_times};
use wave_sign::internals::random::{Random, Sampler};
use wave_sign::internals::scheme::leveller::Tries;
use wave_sign::internals::scheme::u_system::USystem;

pub struct PlainDecoder<'a> {
    keys: &'a Keys,
    gv: Matrix,
}

impl<'a> PlainDecoder<'a> {
    pub fn new(keys: &'a Keys) -> Result<Self> {
        Ok(Self { keys, gv: keys.trapdoor.gv.generate(keys.trapdoor.key.mk())? })
    }

    /// A word of weight w with a random syndrome, in the public order.
    pub fn word(&self, number: usize) -> Result<Vec<Trit>> {
        let (trapdoor, mut drbg) = (&self.keys.trapdoor, seeded(number));
        let (shape, map, rng) = (&trapdoor.set.params.shape, trapdoor.map(), &mut Random::Direct(&mut drbg));
        let (mut x, mut m, mut sampler) =
            (Vector::zeros(shape.r())?, Vector::zeros(shape.kv)?, Sampler::new(shape.n)?);
        sampler.trits(rng, &mut x)?;
        sampler.trits(rng, &mut m)?;

        let y = map.split(&trapdoor.key.pi.scatter(&x)?)?;
        let mut ev = y.v;
        row_times(&mut ev, &m, self.gv.view())?;
        loop {
            let order = Permutation::new(SortedKeys::new(shape.h(), rng.keys(shape.h())?)?.positions()?)?;
            let Some(mut system) = USystem::new(trapdoor, order, &y.u, &ev, 0..0)? else { continue };
            let mut tries = system.tries()?;
            loop {
                tries.draw(0, rng)?;
                let [succeeded] = tries.solve();
                tries.keep(0, succeeded);
                if succeeded.declassify("this decoder is meant to leak") {
                    break;
                }
            }
            return Ok(trapdoor.key.pi.gather(&map.join(&system.into_solution()?.eu, &ev)?)?.to_vec());
        }
    }
}
