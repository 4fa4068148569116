//! A caller's generator, and the guard against one that does not write what it is asked for.

use crate::ct::Mask;
use crate::error::{Error, Result};
use rand_core::TryCryptoRng;

/// A caller's source of random bytes.
pub trait Generator {
    fn fill(&mut self, out: &mut [u8]) -> Result<()>;
}

impl<R: TryCryptoRng> Generator for R {
    fn fill(&mut self, out: &mut [u8]) -> Result<()> {
        self.try_fill_bytes(out).map_err(|_| Error::Rng)
    }
}

/// A caller's generator, or `None` for the operating system.
pub type Source<'a> = Option<&'a mut dyn Generator>;

/// What a buffer holds before a generator gets it. No simple test generator writes these: they are the
/// fraction of π, in base 256.
const MARKS: [u8; 32] = [
    0x24, 0x3f, 0x6a, 0x88, 0x85, 0xa3, 0x08, 0xd3, 0x13, 0x19, 0x8a, 0x2e, 0x03, 0x70, 0x73, 0x44, 0xa4,
    0x09, 0x38, 0x22, 0x29, 0x9f, 0x31, 0xd0, 0x08, 0x2e, 0xfa, 0x98, 0xec, 0x4e, 0x6c, 0x89,
];
/// Random bytes equal this many of 32 marks with probability below `C(32, 13) / 256^13`, or 2^-75.
const TOO_MANY_MARKS: u8 = 13;
/// They equal all the marks at one end, of this many bytes, with probability 2^-64.
const END: usize = 8;

/// Calls `fill`, and fails if it reports success but leaves part of `out` unwritten.
///
/// Many generators cannot report a failure: some `randombytes` return `void`. A few unwritten bytes look
/// like chance, and pass. So of a 32-byte seed, 20 bytes at least have been written.
pub fn fill_wholly(out: &mut [u8], fill: impl FnOnce(&mut [u8]) -> Result<()>) -> Result<()> {
    debug_assert!(out.len() >= END);
    for block in out.chunks_mut(MARKS.len()) {
        block.copy_from_slice(&MARKS[..block.len()]);
    }
    fill(out)?;

    let mut is_unwritten = Mask::FALSE;
    for block in out.chunks(MARKS.len()) {
        let marks = block
            .iter()
            .zip(MARKS)
            .fold(0u8, |count, (&byte, mark)| count.wrapping_add(is_zero(byte ^ mark)));
        is_unwritten |= !Mask::less(marks.into(), TOO_MANY_MARKS.into());
    }
    for start in [0, out.len() - END] {
        let changes = (start..start + END).fold(0, |any, i| any | out[i] ^ MARKS[i % MARKS.len()]);
        is_unwritten |= !Mask::nonzero(changes.into());
    }
    Error::Rng.unless(!is_unwritten.declassify("only an RNG that is broken fails this"))
}

/// 1 or 0, with no comparison.
fn is_zero(byte: u8) -> u8 {
    (!byte & byte.wrapping_sub(1)) >> 7
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Writes the bytes that `writes` picks, of `len`.
    fn outcome(len: usize, writes: impl Fn(usize) -> bool) -> Result<()> {
        fill_wholly(&mut vec![0; len], |out| {
            (0..len).filter(|&i| writes(i)).for_each(|i| out[i] = 0);
            Ok(())
        })
    }

    #[test]
    fn only_a_generator_that_writes_everything_passes() {
        for len in [8, 16, 32, 48, 64, 168, 17_152] {
            assert_eq!(outcome(len, |_| true), Ok(()));
            for missing in [END, len / 2, len].into_iter().filter(|&missing| missing >= END) {
                assert_eq!(outcome(len, |i| i >= missing), Err(Error::Rng), "{len} {missing}");
                assert_eq!(outcome(len, |i| i < len - missing), Err(Error::Rng), "{len} {missing}");
            }
        }
        assert_eq!(outcome(32, |i| i % 2 == 0), Err(Error::Rng));
        assert_eq!(outcome(4096, |i| !(1000..1026).contains(&i)), Err(Error::Rng));
    }
}
