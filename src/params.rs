//! The sizes of each parameter set. The symbols are those of docs/formats.md.

use core::ffi::CStr;

/// Bytes in the master key, in a seed, and in a secret key's check.
pub const SEED_BYTES: usize = 32;
/// The most bytes that any set's salt takes.
pub const MAX_SALT_BYTES: usize = 64;

/// The shape of the code, and the weight of a signature's word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub n: usize,
    pub w: usize,
    pub ku: usize,
    pub kv: usize,
    /// The gap: how many more columns than rows each decoder's system has.
    pub g: usize,
}

impl Shape {
    pub const LEVEL_1: Self = Self { n: 8576, w: 7668, ku: 2966, kv: 1322, g: 40 };
    pub const LEVEL_3: Self = Self { n: 12544, w: 11226, ku: 4335, kv: 1937, g: 40 };
    pub const LEVEL_5: Self = Self { n: 16512, w: 14784, ku: 5704, kv: 2552, g: 40 };
    pub const PAPER: Self = Self { n: 9078, w: 8444, ku: 3749, kv: 1998, g: 162 };

    pub const fn h(&self) -> usize {
        self.n / 2
    }

    pub const fn k(&self) -> usize {
        self.ku + self.kv
    }

    pub const fn r(&self) -> usize {
        self.n - self.k()
    }

    /// L: the positions where the U decoder does not force both halves to be non-zero.
    pub const fn l(&self) -> usize {
        self.h() - self.ku + self.g
    }

    /// The zeros in a word of weight w.
    pub const fn zeros(&self) -> usize {
        self.n - self.w
    }
}

/// How a set hashes, and how it uses randomness.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// The 2023 submission to NIST, to the byte.
    Round1,
    /// Full-domain hash: the `fdh` sets and `wavepaper`. A uniform hash, context strings, hedged randomness, and a check on the secret key.
    Fdh,
}

#[derive(Clone, Copy, Debug)]
pub struct Params {
    pub name: &'static CStr,
    /// `CRYPTO_ALGNAME`.
    pub algorithm: &'static CStr,
    /// The NIST level, or 0 for a set that is for study only.
    pub level: u8,
    pub family: Family,
    pub shape: Shape,
    pub salt: usize,
    /// The most bytes that a signature's compressed trits may take.
    pub cap: usize,
    /// How far a key's n_I may be from its mean n/3, where the set checks it.
    pub type_one_slack: Option<usize>,
}

impl Params {
    pub const fn public_key_bytes(&self) -> usize {
        (self.shape.k() * self.shape.r()).div_ceil(5)
    }

    pub const fn secret_key_bytes(&self) -> usize {
        let check = match self.family {
            Family::Round1 => 0,
            Family::Fdh => SEED_BYTES,
        };
        SEED_BYTES + 2 * self.shape.n + self.shape.n.div_ceil(5) + check
    }

    pub const fn signature_bytes(&self) -> usize {
        self.cap + self.salt
    }

    pub const fn context_bytes(&self) -> usize {
        match self.family {
            Family::Round1 => 0,
            Family::Fdh => 255,
        }
    }
}
