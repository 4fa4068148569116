//! The parameter sets and their sizes. The symbols are those of docs/formats.md.
//!
//! docs/development.md lists what must change to add a set.

use crate::error::{Error, Result};

/// Bytes in the master key, in a seed, and in a secret key's check.
pub const SEED_BYTES: usize = 32;
/// Bytes in μ, a message's digest.
pub const DIGEST_BYTES: usize = 64;
/// The most that any set has of each of these. They size the buffers that are not on the heap.
pub const MAX_SALT_BYTES: usize = 64;
pub const MAX_SIGNATURE_BYTES: usize = 1644;
pub const MAX_VECTOR_TRITS: usize = 8256;
pub const MAX_COMPACT_COLUMNS: usize = 162;

/// The shape of the code, and the weight of a signature's word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// The trits in a word.
    pub n: usize,
    /// How many of them are not zero, in a signature's word.
    pub w: usize,
    /// The dimensions of the codes U and V.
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

    /// The trits in half a word.
    pub const fn h(&self) -> usize {
        self.n / 2
    }

    /// The dimension of the code, and the trits in a signature.
    pub const fn k(&self) -> usize {
        self.ku + self.kv
    }

    /// The trits in a syndrome.
    pub const fn r(&self) -> usize {
        self.n - self.k()
    }

    /// L: the positions where the U decoder does not force both eL and eR to be non-zero.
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
    /// Full-domain hash: the `fdh` sets and `wavepaper`. They have a uniform hash, digests, context
    /// strings, hedged randomness, and a check on the secret key.
    Fdh,
}

#[derive(Clone, Copy, Debug)]
pub struct Params {
    pub name: &'static str,
    /// `CRYPTO_ALGNAME`.
    pub algorithm: &'static str,
    /// The NIST level, or 0 for a set that is for study only.
    pub level: u8,
    pub family: Family,
    pub shape: Shape,
    /// The bytes in a salt.
    pub salt: usize,
    /// The most bytes that a signature's compressed trits may take.
    pub cap: usize,
    /// How far a key's n_I may be from its mean n/3, where the set checks it.
    pub type_one_slack: Option<usize>,
    /// c, the columns of a compact key. A wrong hint passes with probability 3^-c.
    pub compact_columns: usize,
}

/// New sets go at the end: the C interface and the key files number them.
pub const SETS: [Params; 7] = [
    WAVE_822,
    WAVE_1249,
    WAVE_1644,
    WAVE_822.fdh("wave822fdh", "WAVE-822-FDH"),
    WAVE_1249.fdh("wave1249fdh", "WAVE-1249-FDH"),
    WAVE_1644.fdh("wave1644fdh", "WAVE-1644-FDH"),
    WAVE_PAPER,
];

const WAVE_822: Params = Params {
    name: "wave822",
    algorithm: "WAVE-822",
    level: 1,
    family: Family::Round1,
    shape: Shape::LEVEL_1,
    salt: 32,
    cap: 790,
    type_one_slack: None,
    compact_columns: 81,
};

const WAVE_1249: Params = Params {
    name: "wave1249",
    algorithm: "WAVE-1217",
    level: 3,
    shape: Shape::LEVEL_3,
    salt: 48,
    cap: 1170,
    compact_columns: 122,
    ..WAVE_822
};

const WAVE_1644: Params = Params {
    name: "wave1644",
    algorithm: "WAVE-1612",
    level: 5,
    shape: Shape::LEVEL_5,
    salt: 64,
    cap: 1580,
    compact_columns: 162,
    ..WAVE_822
};

const WAVE_PAPER: Params = Params {
    name: "wavepaper",
    algorithm: "WAVE-PAPER",
    level: 0,
    family: Family::Fdh,
    shape: Shape::PAPER,
    salt: 32,
    cap: 1008,
    type_one_slack: Some(192),
    compact_columns: 81,
};

const _: () = {
    let mut i = 0;
    while i < SETS.len() {
        assert!(SETS[i].salt <= MAX_SALT_BYTES && SETS[i].signature_bytes() <= MAX_SIGNATURE_BYTES);
        assert!(SETS[i].shape.k() <= MAX_VECTOR_TRITS && SETS[i].shape.r() <= MAX_VECTOR_TRITS);
        assert!(SETS[i].compact_columns <= MAX_COMPACT_COLUMNS && SETS[i].name.len() < 16);
        assert!(SETS[i].shape.n < 1 << 15, "sort keys hold a position in 15 bits");
        i += 1;
    }
};

impl Params {
    const fn fdh(self, name: &'static str, algorithm: &'static str) -> Self {
        Self { name, algorithm, family: Family::Fdh, ..self }
    }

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

    /// Round 1 hashes the salt before the message, so a message has no digest of its own there.
    pub const fn has_digests(&self) -> bool {
        matches!(self.family, Family::Fdh)
    }

    pub fn require_digests(&self) -> Result<()> {
        Error::Unsupported.unless(self.has_digests())
    }
}

/// The index in [`SETS`] of the set with this name or algorithm name, ignoring case, `-` and `_`.
pub const fn index_of(name: &[u8]) -> Option<usize> {
    let sets: &[Params] = &SETS;
    let mut i = 0;
    while i < sets.len() {
        if same_name(name, sets[i].name.as_bytes()) || same_name(name, sets[i].algorithm.as_bytes()) {
            return Some(i);
        }
        i += 1;
    }
    None
}

const fn same_name(mut a: &[u8], mut b: &[u8]) -> bool {
    loop {
        (a, b) = match (a, b) {
            ([b'-' | b'_', a @ ..], b) | (a, [b'-' | b'_', b @ ..]) => (a, b),
            ([x, a @ ..], [y, b @ ..]) if x.eq_ignore_ascii_case(y) => (a, b),
            (a, b) => return a.is_empty() && b.is_empty(),
        }
    }
}
