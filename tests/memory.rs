//! Each allocation of the Rust interface fails in turn, and each failure is reported.
#![allow(unsafe_code)]

use rand::{SeedableRng, rngs::StdRng};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use wave_sign::signature::{Signer, Verifier};
use wave_sign::{Error, ParameterSet, Signature, SigningKey, VerifyingKey};

thread_local!(static ALLOCATIONS_LEFT: Cell<usize> = const { Cell::new(usize::MAX) });

struct Limited;

#[global_allocator]
static ALLOCATOR: Limited = Limited;

// SAFETY: the system's allocator does all the work, and any allocation may fail.
unsafe impl GlobalAlloc for Limited {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some(left) = ALLOCATIONS_LEFT.get().checked_sub(1) else { return std::ptr::null_mut() };
        ALLOCATIONS_LEFT.set(left);
        // SAFETY: passed on from the caller.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        // SAFETY: passed on from the caller.
        unsafe { System.dealloc(start, layout) }
    }
}

/// The result, and how many allocations were made.
fn limited<T>(limit: usize, call: impl FnOnce() -> T) -> (T, usize) {
    ALLOCATIONS_LEFT.set(limit);
    let result = call();
    (result, limit - ALLOCATIONS_LEFT.replace(usize::MAX))
}

/// Runs out of memory at each of the call's `last` allocations. The C tests cover the engine's earlier ones.
fn reports_memory<T>(last: usize, call: impl Fn() -> Result<T, Error>) {
    let (result, count) = limited(usize::MAX, &call);
    assert!(result.is_ok() && count > 0);
    for limit in count.saturating_sub(last)..count {
        assert_eq!(limited(limit, &call).0.err(), Some(Error::Memory));
    }
}

#[test]
fn a_failed_allocation_is_an_error() {
    let set = ParameterSet::WAVE_822_FDH;
    let rng = || StdRng::seed_from_u64(1);
    let (secret, public) = SigningKey::generate_with_rng(set, &mut rng()).unwrap();
    let bytes = public.to_bytes().unwrap();
    let signature = secret.sign(b"m");

    reports_memory(2, || SigningKey::generate_with_rng(set, &mut rng()));
    reports_memory(2, || secret.to_verifying_key());
    reports_memory(99, || SigningKey::from_bytes(set, secret.as_bytes()));
    reports_memory(20, || secret.sign_with_context_and_rng(b"m", b"", &mut rng()));
    reports_memory(99, || public.to_bytes());
    reports_memory(99, || VerifyingKey::from_bytes(set, &bytes));
    reports_memory(99, || public.verify_with_context(b"m", b"", &signature));
    #[cfg(feature = "hazmat")]
    {
        use wave_sign::hazmat::{sample_preimage, syndrome, syndrome_len, word_len};
        let zeros = vec![0; word_len(set)];
        reports_memory(99, || syndrome(&public, &zeros));
        reports_memory(2, || sample_preimage(&secret, &zeros[..syndrome_len(set)], &mut rng()));
    }

    // These need no memory, or can do without.
    assert!(limited(0, || Signature::from_bytes(signature.clone().as_bytes())).0.is_ok());
    assert_eq!(limited(0, || public.clone().parameter_set()).0, set);
    assert!(limited(0, || secret.try_sign(b"m")).0.is_err());
    assert!(limited(0, || public.verify(b"m", &signature)).0.is_err());
}
