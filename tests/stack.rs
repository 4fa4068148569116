//! Whatever the profile, the wiping of the stack goes deeper than the work does.
//!
//! `make test-profiles` runs this as a dependent crate would build it, so it needs no other crate.
#![allow(unsafe_code)]

use wave_sign::SigningKey;
use wave_sign::internals::params::{Params, SETS, Shape};
use wave_sign::internals::scheme::keygen;

const PAINT: u8 = 0xa5;
const PAINTED: usize = 1 << 20;

/// Paints the stack below the caller, and returns the lowest address.
#[inline(never)]
fn paint() -> usize {
    std::hint::black_box(&mut [PAINT; PAINTED]).as_ptr().expose_provenance()
}

fn leaves_zeros_deepest(work: impl FnOnce() + Send) {
    let measure = || {
        let mut after = vec![0; PAINTED];
        let bottom = std::ptr::with_exposed_provenance::<u8>(paint());
        work();
        for (i, byte) in after.iter_mut().enumerate() {
            // SAFETY: this is mapped memory of our own stack, which no frame owns now.
            *byte = unsafe { bottom.add(i).read_volatile() };
        }
        after
    };
    let thread = std::thread::Builder::new().stack_size(4 * PAINTED);
    let after = std::thread::scope(|scope| thread.spawn_scoped(scope, measure).unwrap().join().unwrap());

    // Each wiping's own calls leave a few bytes below its zeros.
    let deepest = after.iter().position(|&byte| byte != PAINT).unwrap();
    let not_zeros = after[deepest..deepest + (16 << 10)].iter().filter(|&&byte| byte != 0).count();
    assert!(deepest > 0 && not_zeros < 512, "{} bytes deep", PAINTED - deepest);
}

#[test]
fn signing_leaves_nothing_below_what_is_wiped() {
    let fixtures: [(&str, &[u8]); 2] = [
        ("wave822", include_bytes!("../c_tests/compat/v1/wave822.sk")),
        ("wavepaper", include_bytes!("../c_tests/compat/v1/wavepaper.sk")),
    ];
    for (name, bytes) in fixtures {
        let mut key = None;
        leaves_zeros_deepest(|| key = SigningKey::from_bytes(name.parse().unwrap(), bytes).ok());
        leaves_zeros_deepest(|| assert!(key.unwrap().sign_with_context(b"m", b"").is_ok()));
    }
}

/// The depth does not depend on the size, and a whole key pair takes minutes without optimization.
#[test]
fn key_generation_leaves_nothing_below_what_is_wiped() {
    let small = Params { shape: Shape { n: 900, w: 800, ku: 260, kv: 160, g: 8 }, ..SETS[3] };
    leaves_zeros_deepest(|| assert!(keygen::generate(&small, None).is_ok()));
}
