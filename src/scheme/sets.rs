//! The parameter sets.

use crate::law::{Laws, tables};
use crate::params::{Family, Params, Shape};
use core::ffi::CStr;

#[derive(Clone, Copy)]
pub struct Set {
    pub params: Params,
    pub laws: &'static Laws,
}

/// New sets go at the end: the C interface numbers them.
pub const SETS: [&Set; 7] = [
    &WAVE_822,
    &WAVE_1249,
    &WAVE_1644,
    &WAVE_822.fdh(c"wave822fdh", c"WAVE-822-FDH"),
    &WAVE_1249.fdh(c"wave1249fdh", c"WAVE-1249-FDH"),
    &WAVE_1644.fdh(c"wave1644fdh", c"WAVE-1644-FDH"),
    &WAVE_PAPER,
];

const WAVE_822: Set = Set {
    params: Params {
        name: c"wave822",
        algorithm: c"WAVE-822",
        level: 1,
        family: Family::Round1,
        shape: Shape::LEVEL_1,
        salt: 32,
        cap: 790,
        type_one_slack: None,
    },
    laws: &tables::LEVEL_1,
};

const WAVE_1249: Set = Set {
    params: Params {
        name: c"wave1249",
        algorithm: c"WAVE-1217",
        level: 3,
        shape: Shape::LEVEL_3,
        salt: 48,
        cap: 1170,
        ..WAVE_822.params
    },
    laws: &tables::LEVEL_3,
};

const WAVE_1644: Set = Set {
    params: Params {
        name: c"wave1644",
        algorithm: c"WAVE-1612",
        level: 5,
        shape: Shape::LEVEL_5,
        salt: 64,
        cap: 1580,
        ..WAVE_822.params
    },
    laws: &tables::LEVEL_5,
};

const WAVE_PAPER: Set = Set {
    params: Params {
        name: c"wavepaper",
        algorithm: c"WAVE-PAPER",
        level: 0,
        family: Family::Fdh,
        shape: Shape::PAPER,
        salt: 32,
        cap: 1008,
        type_one_slack: Some(192),
    },
    laws: &tables::PAPER,
};

impl Set {
    const fn fdh(self, name: &'static CStr, algorithm: &'static CStr) -> Self {
        Self { params: Params { name, algorithm, family: Family::Fdh, ..self.params }, ..self }
    }

    /// The index in [`SETS`] of the set with this name or algorithm name, ignoring case, `-` and `_`.
    pub const fn index_of(name: &[u8]) -> Option<usize> {
        let mut i = 0;
        while i < SETS.len() {
            let params = &SETS[i].params;
            if same_name(name, params.name.to_bytes()) || same_name(name, params.algorithm.to_bytes()) {
                return Some(i);
            }
            i += 1;
        }
        None
    }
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
