//! Keccak-f\[1600\] of FIPS 202, with the same limb of N states in one register.

use super::{LIMBS, Sponge, States};
use crate::backend::unroll;
use core::ops::BitXor;
use zeroize::Zeroize;

/// A back end with a register of N limbs.
pub trait Slicing<const N: usize>: Copy {
    type Limbs: Copy + BitXor<Output = Self::Limbs>;

    fn load_limbs(self, limbs: &[u64; N]) -> Self::Limbs;
    fn store_limbs(self, limbs: Self::Limbs) -> [u64; N];
    /// Rotates each limb to the left, by a constant below 64.
    fn rotate(self, limbs: Self::Limbs, bits: u32) -> Self::Limbs;
    /// `a ^ b ^ c`. Calls that have the same b and c share that step, unless one instruction does both.
    #[inline(always)]
    fn sum(self, a: Self::Limbs, b: Self::Limbs, c: Self::Limbs) -> Self::Limbs {
        a ^ (b ^ c)
    }
    /// `a ^ (!b & c)`.
    fn chi(self, a: Self::Limbs, b: Self::Limbs, c: Self::Limbs) -> Self::Limbs;
    /// [`permute`], compiled for the back end.
    fn permute(self, limbs: &mut [[u64; N]; LIMBS]);
}

pub fn run<S: Slicing<N>, const N: usize>(simd: S, sponge: impl Sponge) {
    let mut states = SlicedStates { simd, limbs: [[0; N]; LIMBS] };
    sponge.run(&mut states);
    states.limbs.zeroize();
}

#[repr(C, align(64))]
struct SlicedStates<S, const N: usize> {
    limbs: [[u64; N]; LIMBS],
    simd: S,
}

impl<S: Slicing<N>, const N: usize> States for SlicedStates<S, N> {
    #[inline(always)]
    fn count(&self) -> usize {
        N
    }

    #[inline(always)]
    fn limb(&mut self, state: usize, index: usize) -> &mut u64 {
        &mut self.limbs[index][state]
    }

    #[inline(always)]
    fn read(&mut self, index: usize, out: &mut [u64]) {
        out[..N].copy_from_slice(&self.limbs[index]);
    }

    fn permute(&mut self) {
        self.simd.permute(&mut self.limbs);
    }
}

/// ρ's rotation of the limb `x + 5y`. From (1, 0), step t rotates by `(t + 1)(t + 2) / 2`, and goes to `(y, 2x + 3y)`.
const ROTATIONS: [u32; LIMBS] = {
    let mut rotations = [0; LIMBS];
    let (mut x, mut y) = (1, 0);
    let mut t = 0;
    while t < 24 {
        rotations[x + 5 * y] = (t + 1) * (t + 2) / 2 % 64;
        (x, y) = (y, (2 * x + 3 * y) % 5);
        t += 1;
    }
    rotations
};

/// ι's constants. Bit `2^j − 1` of round i's is `x^(7i + j) mod (x^8 + x^6 + x^5 + x^4 + 1)`, at x = 0.
const ROUND_CONSTANTS: [u64; 24] = {
    let mut constants = [0; 24];
    let mut power = 1u64;
    let mut t = 0;
    while t < 24 * 7 {
        constants[t / 7] |= (power & 1) << ((1 << (t % 7)) - 1);
        power = (power << 1) ^ ((power >> 7) * 0b1_0111_0001);
        t += 1;
    }
    constants
};

#[inline(always)]
pub fn permute<S: Slicing<N>, const N: usize>(simd: S, limbs: &mut [[u64; N]; LIMBS]) {
    let mut a = [simd.load_limbs(&[0; N]); LIMBS];
    unroll!(for y in 0..5 {
        unroll!(for x in 0..5 {
            a[x + 5 * y] = simd.load_limbs(&limbs[x + 5 * y]);
        });
    });
    for &constant in &ROUND_CONSTANTS {
        a = round(simd, &a);
        a[0] = a[0] ^ simd.load_limbs(&[constant; N]);
    }
    unroll!(for y in 0..5 {
        unroll!(for x in 0..5 {
            limbs[x + 5 * y] = simd.store_limbs(a[x + 5 * y]);
        });
    });
}

/// θ, ρ, π and χ.
#[inline(always)]
fn round<S: Slicing<N>, const N: usize>(simd: S, a: &[S::Limbs; LIMBS]) -> [S::Limbs; LIMBS] {
    // θ adds C[x − 1] ^ rot(C[x + 1], 1) to the column x, where C has each column's sum.
    let mut c = [a[0]; 5];
    let mut rotated = c;
    unroll!(for x in 0..5 {
        c[x] = simd.sum(simd.sum(a[x], a[x + 5], a[x + 10]), a[x + 15], a[x + 20]);
        rotated[x] = simd.rotate(c[x], 1);
    });

    let mut next = *a;
    unroll!(for y in 0..5 {
        // π fills (x, y) from (x + 3y, x).
        let mut row = c;
        unroll!(for x in 0..5 {
            let column = (x + 3 * y) % 5;
            let limb = simd.sum(a[column + 5 * x], c[(column + 4) % 5], rotated[(column + 1) % 5]);
            row[x] = simd.rotate(limb, ROTATIONS[column + 5 * x]);
        });
        unroll!(for x in 0..5 {
            next[x + 5 * y] = simd.chi(row[x], row[(x + 1) % 5], row[(x + 2) % 5]);
        });
    });
    next
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::backend::native::Native;
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    struct MatchesTheCrate;

    impl Sponge for MatchesTheCrate {
        fn run(self, states: &mut impl States) {
            let mut rng = StdRng::seed_from_u64(0);
            let before: Vec<[u64; LIMBS]> = (0..states.count()).map(|_| rng.random()).collect();
            for (state, limbs) in before.iter().enumerate() {
                (0..LIMBS).for_each(|i| *states.limb(state, i) = limbs[i]);
            }
            states.permute();
            for (state, mut limbs) in before.into_iter().enumerate() {
                keccak::Keccak::new().with_f1600(|f| f(&mut limbs));
                assert_eq!(core::array::from_fn(|i| *states.limb(state, i)), limbs);
            }
        }
    }

    #[test]
    fn each_kind_of_states_is_permuted_as_one_state_is() {
        crate::backend::on_each_backend(|| super::super::with_states(MatchesTheCrate));
        if let Some(avx2) = Native::detect() {
            run(avx2, MatchesTheCrate);
        }
    }
}
