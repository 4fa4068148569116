//! Repeats the U decoder's tries so that their number says nothing of ℓ. docs/laws.md has the argument.
//!
//! The first success is the result. The tries after it are dummies, until [`Pace`] says to stop. They
//! must look like real ones, and yet change no output:
//!
//! ```text
//! the stream:   … | try | try | success | dummy | dummy |
//!                                       ↑ resume_at     ↑ the stream's position afterwards
//! ```
//!
//! So dummies borrow the stream's next bytes, and show nothing of them. If anything draws from the stream
//! again, it is first wound back to `resume_at`. That reveals the real number of tries, so it may happen
//! only when their word has been thrown away.
//!
//! A caller's generator cannot be wound back. Dummies then draw from a stream of their own.

use crate::ct::{Mask, declassify};
use crate::error::{Error, Result};
use crate::law::Pace;
use crate::random::Random;

/// Every set's `p_min` is above 1/100, so an honest run needs more with probability below 2^-64.
pub const MAX_TRIES: usize = 4500;

/// Something that is tried until it succeeds. Neither step may show whether it did.
pub trait Tries {
    /// One try. Says whether it succeeded.
    fn attempt(&mut self, rng: &mut Random<'_>) -> Result<Mask>;
    /// Makes the last try the result, if `keep` holds.
    fn keep(&mut self, keep: Mask);
}

/// An operation's randomness, part of which may be on loan to dummy tries.
pub struct Leveller<'a, 'g> {
    rng: &'a mut Random<'g>,
    /// Where the stream stood after the first success, while bytes are on loan. It is secret.
    resume_at: Option<u64>,
}

impl<'a, 'g> Leveller<'a, 'g> {
    pub fn new(rng: &'a mut Random<'g>) -> Self {
        Self { rng, resume_at: None }
    }

    /// The randomness, as if no dummy had drawn from it. After [`Leveller::repeat`], call this only if
    /// the result was thrown away.
    pub fn rng(&mut self) -> &mut Random<'g> {
        if let Some(position) = self.resume_at.take() {
            let mut position = [position];
            declassify(&mut position, "it counts the tries behind a word that is thrown away");
            self.rng.seek(position[0]);
        }
        self.rng
    }

    /// Tries until the first success, and then on until `pace` stops. `spare` is a secret stream that
    /// affects no output.
    pub fn repeat(&mut self, tries: &mut impl Tries, pace: &Pace, spare: &mut Random<'_>) -> Result<()> {
        let rng = self.rng();
        let mut found = Mask::FALSE;
        let mut resume_at = 0;
        for _ in 0..MAX_TRIES {
            let must_spare_caller =
                rng.is_direct() && found.declassify("a caller's RNG sees its own calls end");
            let succeeded = if must_spare_caller { tries.attempt(spare)? } else { tries.attempt(rng)? };

            let is_first_success = succeeded & !found;
            tries.keep(is_first_success);
            resume_at = is_first_success.select(rng.position(), resume_at);

            let stops = pace.stops(is_first_success, found, spare.coin()?);
            if stops.declassify("the number of tries is levelled") {
                self.resume_at = (!rng.is_direct()).then_some(resume_at);
                return Ok(());
            }
            found |= is_first_success;
        }
        Err(Error::Rng)
    }
}
