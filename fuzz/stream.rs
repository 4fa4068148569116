//! A key in pieces of any sizes gets the verdict of the whole key.
#![no_main]

use wave_sign::internals::hash::{Message, fingerprint};
use wave_sign::internals::scheme::{stream, verify::PublicKey};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(mut case) = wave_fuzz::Case::new(data) else { return };
    let Some((&[place, byte, length], sizes)) = case.rest.split_first_chunk() else { return };
    let params = &case.params;
    let place = case.key.len() - 1 - usize::from(place) % case.key.len();
    case.key[place] = byte;
    match length {
        0 => case.key.truncate(place),
        1 => case.key.push(0),
        _ => {}
    }

    let message = Message::from_digest(params, &case.digest).unwrap();
    let whole = PublicKey::Packed(&case.key).verify(params, case.signature, &message).map(drop);
    let fingerprint = (length % 2 == 0).then(|| fingerprint::of(&case.key));
    let mut state = vec![0; stream::state_bytes(params)];
    stream::start(params, &mut state, case.signature, &case.digest, fingerprint.as_ref()).unwrap();
    let mut left = &case.key[..];
    for size in sizes.iter().map(|&size| usize::from(size)).chain([usize::MAX]) {
        let piece = left.split_off(..size.min(left.len())).unwrap();
        assert!(stream::update(params, &mut state, piece).is_ok() || length == 1);
    }
    let streamed = stream::finish(params, &mut state);
    if case.key.len() == params.public_key_bytes() {
        assert_eq!(streamed, whole);
    } else {
        assert_eq!(streamed, Err(wave_sign::Error::Length));
    }
});
