//! The generator behind NIST's KAT files: CTR_DRBG with AES-256, and no derivation function.
#![no_std]

use aes::Aes256Enc;
use aes::cipher::{BlockCipherEncrypt, KeyInit};
use core::convert::Infallible;
use rand_core::{TryCryptoRng, TryRng, utils};

/// The key and the big-endian counter. It is for tests, and wipes nothing.
#[derive(Clone, Copy)]
pub struct Drbg(pub [u8; 48]);

impl Drbg {
    pub fn new(seed: &[u8; 48]) -> Self {
        let mut drbg = Self([0; 48]);
        drbg.generate(&mut []);
        drbg.0.iter_mut().zip(seed).for_each(|(byte, seed)| *byte ^= seed);
        drbg
    }

    /// Fills `out` from whole blocks, and takes three more as the next state.
    pub fn generate(&mut self, out: &mut [u8]) {
        let cipher = Aes256Enc::new((&self.0.as_chunks::<32>().0[0]).into());
        let mut counter = u128::from_be_bytes(self.0.as_chunks().0[2]);
        for part in [out, &mut self.0] {
            for piece in part.chunks_mut(8 * 16) {
                let mut blocks = [aes::Block::default(); 8];
                let blocks = &mut blocks[..piece.len().div_ceil(16)];
                for block in blocks.iter_mut() {
                    counter = counter.wrapping_add(1);
                    *block = counter.to_be_bytes().into();
                }
                cipher.encrypt_blocks(blocks);
                piece.copy_from_slice(&aes::Block::slice_as_flattened(blocks)[..piece.len()]);
            }
        }
    }
}

impl TryRng for Drbg {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        utils::next_word_via_fill(self)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        utils::next_word_via_fill(self)
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        self.generate(out);
        Ok(())
    }
}

impl TryCryptoRng for Drbg {}
