//! Verification with the whole public key. All of it is public, so it is free to branch.
//!
//! A signature holds s, the last k trits of a word. The first r are `u = x + ŝ·M`, where x is the hash. It
//! is valid if `|u| + |s| = w`.

use crate::backend::dispatch;
use crate::encoding::signature::{self, Decoded};
use crate::error::{Error, Result};
use crate::f3::public::packed_product;
use crate::f3::{Rows, Trit, Vector, weight};
use crate::hash::Message;
use crate::params::Params;

#[derive(Clone, Copy)]
pub enum PublicKey<'a> {
    Packed(&'a [u8]),
    Prepared(&'a Rows),
}

impl PublicKey<'_> {
    /// Returns u, if the signature is valid.
    pub fn verify(self, params: &Params, signature: &[u8], message: &Message<'_>) -> Result<Vector> {
        self.accept(params, &signature::decode_vartime(params, signature)?, message)
    }

    /// Verifies `signature ‖ message`, and returns the message.
    pub fn open<'m>(self, params: &Params, signed: &'m [u8]) -> Result<&'m [u8]> {
        let (signature, message) = signature::decode_prefix_vartime(params, signed)?;
        self.accept(params, &signature, &Message::new(params, &[message], &[])?)?;
        Ok(message)
    }

    fn accept(self, params: &Params, signature: &Decoded<'_>, message: &Message<'_>) -> Result<Vector> {
        let mut u = message.salted(signature.salt).syndrome_vartime(params.shape.r())?;
        self.complete(&mut u, &signature.s)?;
        Error::Signature.unless(weight(&u) + weight(&signature.s) == params.shape.w)?;
        Ok(u)
    }

    /// Adds `ŝ·M` to a syndrome, which makes it the first r trits of the word that ends in `s`.
    pub fn complete(self, x: &mut [Trit], s: &[Trit]) -> Result<()> {
        match self {
            Self::Packed(bytes) => packed_product::add_product_vartime(x, &s_hat(s)?, bytes),
            Self::Prepared(minus_r) => minus_r.add_product_vartime(x, s),
        }
    }
}

fn s_hat(s: &[Trit]) -> Result<Vector> {
    let mut s_hat = Vector::copy_of(s)?;
    // With vectors, the compiler does sixteen pairs at once.
    dispatch!(_simd => for pair in s_hat.as_chunks_mut().0 {
        *pair = sum_and_difference(*pair);
    });
    Ok(s_hat)
}

/// Two trits of ŝ, from the same two of s.
#[inline(always)]
pub fn sum_and_difference([a, b]: [Trit; 2]) -> [Trit; 2] {
    [a + b, a - b]
}
