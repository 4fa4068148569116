//! A compact key accepts a valid signature with its one hint, and nothing else.
#![no_main]

use wave_sign::internals::f3::packing::pack;
use wave_sign::internals::hash::Message;
use wave_sign::internals::scheme::{compact, verify::PublicKey};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(case) = wave_fuzz::Case::new(data) else { return };
    let params = &case.params;
    // The key is random, but changes a verdict only with probability 3^-81.
    let key = compact::generate(params, &case.key, None).unwrap();
    let sample = compact::check_key(params, &key).unwrap();
    let accepts =
        |hint: &[u8]| compact::verify(params, &key, &sample, case.signature, hint, &case.digest).is_ok();

    let message = Message::from_digest(params, &case.digest).unwrap();
    let verdict = PublicKey::Packed(&case.key).verify(params, case.signature, &message);
    let mut hint = vec![0; params.shape.r().div_ceil(5)];
    if let Ok(u) = &verdict {
        pack(&mut hint, u);
    }
    let changed: Vec<u8> =
        hint.iter().zip(case.rest.iter().chain([0].iter().cycle())).map(|(a, b)| a ^ b).collect();
    for tried in [&hint, &changed, case.rest] {
        assert_eq!(accepts(tried), verdict.is_ok() && tried == hint);
    }
});
