//! Random choices that are the same on every machine.

use chacha20::ChaCha20Rng;
use wave_sign::internals::f3::Trit;
use wave_sign::internals::params::Params;
use wave_sign::rand_core::{Rng, SeedableRng};

pub struct Random(pub ChaCha20Rng);

impl Random {
    /// Its key is the set's name and the purpose, filled with zeros.
    pub fn new(params: &Params, purpose: &str) -> Self {
        let label = format!("{} {purpose}", params.name);
        let mut key = [0; 32];
        key[..label.len()].copy_from_slice(label.as_bytes());
        Self(ChaCha20Rng::from_seed(key))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    pub fn bytes(&mut self, len: usize) -> Vec<u8> {
        let mut bytes = vec![0; len];
        self.0.fill_bytes(&mut bytes);
        bytes
    }

    /// Small letters, which a command line can carry.
    pub fn letters(&mut self, len: usize) -> Vec<u8> {
        (0..len).map(|_| b'a' + self.below(26) as u8).collect()
    }

    /// 1 or 2.
    pub fn sign(&mut self) -> Trit {
        Trit(1 + self.below(2) as u8)
    }

    /// A trit that is zero as often as those of a signature are.
    pub fn trit(&mut self, params: &Params) -> Trit {
        if self.below(params.shape.n) < params.shape.zeros() { Trit::ZERO } else { self.sign() }
    }

    /// `len` trits, of which exactly `weight` are not zero.
    pub fn vector(&mut self, len: usize, weight: usize) -> Vec<Trit> {
        assert!(weight <= len);
        let mut vector = vec![Trit::ZERO; len];
        vector[..weight].fill_with(|| self.sign());
        for i in 1..len {
            vector.swap(i, self.below(i + 1));
        }
        vector
    }
}
