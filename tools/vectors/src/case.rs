//! A test case, and what it is a test of.

use wave_sign::Error;
use wave_sign::internals::f3::Trit;
use wave_sign::internals::hash::Message;
use wave_sign::internals::params::Params;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flag {
    ValidSignature,
    WeightBoundary,
    LengthBoundary,
    InvalidEncoding,
    InvalidPublicKey,
    ModifiedInput,
}

pub const NOTES: [(Flag, &str); 6] = [
    (Flag::ValidSignature, "A valid signature, with an input or a word at an edge."),
    (Flag::WeightBoundary, "The word has the right syndrome. It is valid only if its weight is exactly w."),
    (
        Flag::LengthBoundary,
        "The word has the right syndrome and weight. It is valid only if its code fits the cap.",
    ),
    (Flag::InvalidEncoding, "The word has the right syndrome and weight, but this is not its one encoding."),
    (Flag::InvalidPublicKey, "The signature is valid under the matrix, but this is not its one encoding."),
    (Flag::ModifiedInput, "The signature is valid for another message, context, salt or parameter set."),
];

/// What is hashed with the salt.
#[derive(Clone, Default)]
pub struct Input {
    pub message: Vec<u8>,
    pub context: Vec<u8>,
}

impl Input {
    pub fn new(message: &[u8], context: &[u8]) -> Self {
        Self { message: message.into(), context: context.into() }
    }

    /// x, the hash.
    pub fn syndrome(&self, params: &Params, salt: &[u8]) -> Result<Vec<Trit>, Error> {
        let parts = [&self.message[..]];
        let message = Message::new(params, &parts, &self.context)?;
        Ok(message.salted(salt).syndrome_vartime(params.shape.r())?.to_vec())
    }
}

#[derive(Clone)]
pub struct Case {
    pub flag: Flag,
    pub comment: String,
    pub input: Input,
    pub signature: Vec<u8>,
    /// `x + ŝ·M`, as a verifier that overlooked the fault would find it. Packed, it is the hint.
    pub u: Vec<Trit>,
    pub is_valid: bool,
}

impl Case {
    /// An invalid case that differs from this one by `change` alone.
    pub fn spoiled(&self, flag: Flag, comment: &str, change: impl FnOnce(&mut Self)) -> Self {
        let mut case = Self { flag, comment: comment.into(), is_valid: false, ..self.clone() };
        change(&mut case);
        case
    }
}

/// The cases under one public key.
pub struct Group {
    pub key: Vec<u8>,
    pub cases: Vec<Case>,
}
