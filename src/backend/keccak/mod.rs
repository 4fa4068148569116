//! Keccak's permutation, on as many states at once as the CPU allows.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(super) mod sliced;

use keccak::{Backend, BackendClosure, Keccak, ParState1600};
use zeroize::Zeroize;

/// The 64-bit limbs in a state.
pub const LIMBS: usize = 25;

/// Several states of Keccak.
pub trait States {
    /// How many there are. It divides 32.
    fn count(&self) -> usize;
    fn limb(&mut self, state: usize, index: usize) -> &mut u64;
    /// Copies this limb of each state to the start of `out`.
    #[inline(always)]
    fn read(&mut self, index: usize, out: &mut [u64]) {
        for (state, out) in out[..self.count()].iter_mut().enumerate() {
            *out = *self.limb(state, index);
        }
    }
    fn permute(&mut self);
}

/// Work for any kind of [`States`].
pub trait Sponge {
    fn run(self, states: &mut impl States);
}

/// Runs `sponge` on the fastest kind of states, and wipes them.
pub fn with_states(sponge: impl Sponge) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if let Some(avx512) = super::Backend::wider() {
        return sliced::run(avx512, sponge);
    }
    // The crate's permutation of four states relies on the optimizer to unroll it. Set for size, that makes it
    // six times slower.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if cfg!(optimized_for_size)
        && let super::Backend::Native(avx2) = super::Backend::current()
    {
        return sliced::run(avx2, sponge);
    }
    Keccak::new().with_backend(InCrate(sponge));
}

struct InCrate<S>(S);

impl<S: Sponge> BackendClosure for InCrate<S> {
    fn call_once<B: Backend>(self) {
        let mut states = CrateStates::<B>(Default::default());
        self.0.run(&mut states);
        states.0.iter_mut().for_each(Zeroize::zeroize);
    }
}

/// The `keccak` crate's states, one after another.
struct CrateStates<B: Backend>(ParState1600<B>);

impl<B: Backend> States for CrateStates<B> {
    #[inline(always)]
    fn count(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn limb(&mut self, state: usize, index: usize) -> &mut u64 {
        &mut self.0[state][index]
    }

    fn permute(&mut self) {
        B::get_par_f1600()(&mut self.0);
    }
}
