//! Verification. All of it is public, so it is free to branch.

use crate::encoding::signature::{self, Decoded};
use crate::error::{Error, Result};
use crate::f3::packed_product;
use crate::f3::{Rows, Trit, Vector, weight};
use crate::hash::Message;
use crate::params::Params;

#[derive(Clone, Copy)]
pub enum PublicKey<'a> {
    #[cfg_attr(not(feature = "internals"), allow(dead_code, reason = "only C verifies in one shot"))]
    Packed(&'a [u8]),
    Prepared(&'a Rows),
}

impl PublicKey<'_> {
    pub fn verify(self, params: &Params, signature: &[u8], message: &[u8], context: &[u8]) -> Result<()> {
        if let Self::Packed(bytes) = self {
            Error::Length.unless(bytes.len() == params.public_key_bytes())?;
        }
        let message = Message::new(params, message, context)?;
        self.accept(params, &signature::decode_vartime(params, signature)?, &message)
    }

    /// Verifies `signature ‖ message`, and returns the message.
    #[cfg(feature = "internals")]
    pub fn open<'m>(self, params: &Params, signed: &'m [u8]) -> Result<&'m [u8]> {
        let (signature, message) = signature::decode_prefix_vartime(params, signed)?;
        self.accept(params, &signature, &Message::new(params, message, &[])?).map(|()| message)
    }

    fn accept(self, params: &Params, signature: &Decoded<'_>, message: &Message<'_>) -> Result<()> {
        let mut x = message.hash_vartime(params, signature.salt)?.x;
        self.complete(&mut x, &signature.s)?;
        Error::Signature.unless(weight(&x) + weight(&signature.s) == params.shape.w)
    }

    /// Adds `ŝ·M` to a syndrome, which makes it the first r trits of the word that ends in `s`.
    pub fn complete(self, x: &mut [Trit], s: &[Trit]) -> Result<()> {
        match self {
            Self::Packed(bytes) => {
                let mut mixed = Vector::copy_of(s)?;
                for [a, b] in mixed.as_chunks_mut().0 {
                    (*a, *b) = (*a + *b, *a - *b);
                }
                packed_product::add_product_vartime(x, &mixed, bytes)
            }
            Self::Prepared(minus_r) => minus_r.add_product_vartime(x, s),
        }
    }
}
