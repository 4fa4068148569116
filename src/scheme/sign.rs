//! Signing: hash to a syndrome, decode it in V and then in U, and publish k trits of the word.

use super::code::{Halves, Map, SecretMatrix, double_zeros};
use super::decode_v::{self, VSolution};
use super::u_system::USolution;
use super::{Set, decode_u, retry};
use crate::backend::has_shuffles;
use crate::buffer::{Buffer, wiping_stack};
use crate::ct::{Mask, declassify};
use crate::encoding::secret_key::SecretKey;
use crate::encoding::signature;
use crate::error::{Error, Result};
use crate::f3::{Trit, Vector, weight};
use crate::hash::{Message, Purpose};
use crate::params::MAX_SALT_BYTES;
use crate::random::{Random, Source};

pub struct Signer {
    pub set: &'static Set,
    pub key: SecretKey,
    pub gv: SecretMatrix,
    pub hu: SecretMatrix,
}

impl Signer {
    /// A signer for one signature, or a few.
    pub fn new(set: &'static Set, secret_key: &[u8]) -> Result<Self> {
        let (key, shape) = (wiping_stack(|| SecretKey::decode(&set.params, secret_key))?, &set.params.shape);
        Ok(Self { set, key, gv: SecretMatrix::gv(shape), hu: SecretMatrix::hu(shape) })
    }

    /// A signer that holds what it can of its matrices, for many signatures.
    pub fn prepared(set: &'static Set, secret_key: &[u8]) -> Result<Self> {
        let mut signer = Self::new(set, secret_key)?;
        wiping_stack(|| signer.gv.hold(signer.key.mk()))?;
        // HU is needed whole in each order. Without shuffles, it costs less to make than to move.
        if has_shuffles() {
            wiping_stack(|| signer.hu.hold(signer.key.mk()))?;
        }
        Ok(signer)
    }

    pub fn sign(&self, message: &[u8], context: &[u8], source: Source<'_>) -> Result<Buffer<u8>> {
        let message = Message::new(&self.set.params, message, context)?;
        wiping_stack(|| self.sign_from(&message, &mut self.randomness(message.digest(), source)?))
    }

    pub fn sign_from(&self, message: &Message<'_>, rng: &mut Random<'_>) -> Result<Buffer<u8>> {
        let params = &self.set.params;
        retry(|| {
            rng.return_to_mark();
            let salt = &mut [0; MAX_SALT_BYTES][..params.salt];
            rng.fill(salt)?;
            declassify(salt, "the salt is published, or else never used again");
            let target = message.hash_vartime(params, salt)?;
            if let Some(digest) = target.salted_digest {
                rng.mix(params, &digest)?;
            }

            let Some(mut word) = self.preimage(&target.x, rng)? else { return Ok(None) };
            let s = &mut word[params.shape.r()..];
            if !signature::fits(params, s).declassify("a word that is too long is thrown away") {
                return Ok(None);
            }
            declassify(s, "this is the signature");
            signature::encode_vartime(s, salt).map(Some)
        })
    }

    /// Hedged with the key and with `digest`, where the set and the source allow it.
    pub fn randomness<'a>(&self, digest: &[u8], source: Source<'a>) -> Result<Random<'a>> {
        Random::new(&self.set.params, source, Purpose::SigningStream, [self.key.check(), digest])
    }

    /// A word of weight w with syndrome x, in the public order, unless the tail cut drops it.
    pub fn preimage(&self, x: &[Trit], rng: &mut Random<'_>) -> Result<Option<Vector>> {
        let map = Map::new(&self.key.map);
        let y = map.split(&self.key.pi.scatter(x)?)?;
        let v = self.accepted_v(&y, rng)?;
        let u = self.accepted_u(&y, &v.ev, rng)?;
        let word = map.join(&u.eu, &v.ev)?;
        if !self
            .set
            .laws
            .cut
            .keeps(weight(&v.ev), double_zeros(&word))
            .declassify("a word in the tail is thrown away")
        {
            return Ok(None);
        }
        let word = self.key.pi.gather(&word)?;
        self.check(&word, &y, &u, &v)?;
        Ok(Some(word))
    }

    fn accepted_v(&self, y: &Halves, rng: &mut Random<'_>) -> Result<VSolution> {
        let Some(rejection) = &self.set.laws.rejection else { return decode_v::decode(self, &y.v, rng) };
        retry(|| {
            let v = decode_v::decode(self, &y.v, rng)?;
            let accepted = rejection.accept_v(weight(&v.ev)).holds(rng.coin()?);
            Ok(accepted.declassify("a rejected eV is thrown away").then_some(v))
        })
    }

    fn accepted_u(&self, y: &Halves, ev: &[Trit], rng: &mut Random<'_>) -> Result<USolution> {
        let (shape, laws) = (&self.set.params.shape, self.set.laws);
        let Some(rejection) = &laws.rejection else { return decode_u::decode(self, &y.u, ev, rng) };
        retry(|| {
            // On a stream of its own, the pass leaves no trace of its secret length in this one.
            let u = decode_u::decode(self, &y.u, ev, &mut rng.fork()?)?;
            let j = double_zeros(&Map::new(&self.key.map).join(&u.eu, ev)?);
            let accepted = rejection.accept_u(shape, &laws.success, weight(ev), j)?.holds(rng.coin()?);
            Ok(accepted
                .declassify("a rejected eU is thrown away, and the chance is the same for every t")
                .then_some(u))
        })
    }

    /// Works back from the finished word, so that a fault in computing it cannot leak the key.
    pub(super) fn check(&self, word: &[Trit], y: &Halves, u: &USolution, v: &VSolution) -> Result<()> {
        let e = Map::new(&self.key.map).split(&self.key.pi.scatter(word)?)?;
        let sound = Mask::equal(weight(word), self.set.params.shape.w) & u.holds(&e.u, &y.u)? & v.holds(&e.v);
        Error::Internal.unless(sound.declassify("it holds unless the machine is at fault"))
    }
}
