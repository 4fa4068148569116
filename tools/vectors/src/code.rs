//! `compress(s)`, bit by bit and with no cap, so that it can be spoiled.

use std::sync::LazyLock;
use wave_sign::internals::encoding::signature::encode_vartime;
use wave_sign::internals::f3::Trit;

/// The bits of a trit that is left over after the last triple.
pub const LEFT_OVER_BITS: usize = 2;

/// The triple of the number `s0 + 3·s1 + 9·s2`.
pub fn triple(number: u8) -> [Trit; 3] {
    [1, 3, 9].map(|unit| Trit(number / unit % 3))
}

/// The library's codewords. Eight copies of one take as many bytes as it has bits.
static CODEWORDS: LazyLock<[Vec<bool>; 27]> = LazyLock::new(|| {
    std::array::from_fn(|number| {
        let bytes = encode_vartime(&triple(number as u8).repeat(8), &[]);
        low_bits(bytes[0], bytes.len())
    })
});

fn low_bits(byte: u8, count: usize) -> Vec<bool> {
    (0..count).map(|i| byte >> i & 1 == 1).collect()
}

/// The code of s, without filling.
pub fn bits(s: &[Trit]) -> Vec<bool> {
    let (triples, left_over) = s.as_chunks();
    let mut bits = Vec::new();
    for [s0, s1, s2] in triples {
        bits.extend(&CODEWORDS[usize::from(s0.0 + 3 * s1.0 + 9 * s2.0)]);
    }
    for trit in left_over {
        bits.extend(low_bits(trit.0, LEFT_OVER_BITS));
    }
    bits
}

pub fn compress(s: &[Trit]) -> Vec<u8> {
    let byte = |bits: &[bool]| bits.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
    bits(s).chunks(8).map(byte).collect()
}

pub fn set_bit(bytes: &mut [u8], bit: usize) {
    bytes[bit / 8] |= 1 << (bit % 8);
}
