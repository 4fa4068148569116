//! Five trits to a byte, in constant time.

use super::trit::Trit;
use crate::ct::Mask;

/// The largest byte that five trits make.
pub const MAX_BYTE: u8 = 242;

/// Fills `bytes`, which must be `ceil(len / 5)` long.
pub fn pack(bytes: &mut [u8], trits: &[Trit]) {
    for (byte, trits) in bytes.iter_mut().zip(trits.chunks(5)) {
        *byte = trits.iter().rev().fold(0, |byte: u8, trit| byte.wrapping_mul(3).wrapping_add(trit.0));
    }
}

/// Fills `trits`, and says whether `bytes` is their one encoding.
pub fn unpack(trits: &mut [Trit], bytes: &[u8]) -> Mask {
    let mut excess = 0;
    for (trits, &byte) in trits.chunks_mut(5).zip(bytes) {
        let mut rest = byte;
        for trit in trits {
            (rest, *trit) = split(rest);
        }
        // A byte with more digits than it has trits leaves a quotient.
        excess |= rest;
    }
    !Mask::nonzero(excess.into())
}

/// The quotient and remainder by 3, with no division.
pub(super) const fn split(byte: u8) -> (u8, Trit) {
    // 171 / 512 = 1/3 + 1/1536. For a byte the excess is below 1/3, too little to reach the next integer.
    let third = ((byte as u16 * 171) >> 9) as u8;
    (third, Trit(byte - 3 * third))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exactly_the_packed_bytes_unpack() {
        for len in 1..=5 {
            for byte in 0..=255 {
                let mut trits = vec![Trit::ZERO; len];
                let mut again = [0];
                let valid = unpack(&mut trits, &[byte]).declassify("test");
                assert_eq!(valid, u32::from(byte) < 3u32.pow(len as u32));
                assert_eq!(trits[0], Trit(byte % 3));
                pack(&mut again, &trits);
                assert_eq!(again == [byte], valid);
            }
        }
    }
}
