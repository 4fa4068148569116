//! A signature that decodes has one encoding, and both kinds of public key judge it alike.
#![no_main]

use wave_sign::internals::encoding::{public_key, signature};
use wave_sign::internals::hash::Message;
use wave_sign::internals::params::Params;
use wave_sign::internals::scheme::{SETS, verify::PublicKey};

fn encodes_back(params: &Params, bytes: &[u8]) -> Option<usize> {
    let (decoded, rest) = signature::decode_prefix_vartime(params, bytes).ok()?;
    let len = bytes.len() - rest.len();
    assert_eq!(*signature::encode_vartime(&decoded.s, decoded.salt), bytes[..len]);
    assert!(signature::fits(params, &decoded.s).declassify("it is public"));
    assert_eq!(signature::decode_vartime(params, bytes).is_ok(), rest.is_empty());
    Some(len)
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    for set in [SETS[0], SETS[1], SETS[2], SETS[6]] {
        encodes_back(&set.params, data);
    }
    let Some((params, signed)) = wave_fuzz::small_params(data) else { return };
    let (signature, message) = signed.split_at(encodes_back(&params, signed).unwrap_or(signed.len()));

    let packed: Vec<u8> = (0..params.public_key_bytes()).rev().map(|i| (i * i % 243) as u8).collect();
    let rows = public_key::decode_vartime(&params, &packed).unwrap();
    let parts = [message];
    let hashed = Message::new(&params, &parts, &[]).unwrap();
    let verdict = PublicKey::Prepared(&rows).verify(&params, signature, &hashed).map(drop);
    assert_eq!(PublicKey::Packed(&packed).verify(&params, signature, &hashed).map(drop), verdict);
    assert_eq!(PublicKey::Packed(&packed).open(&params, signed), verdict.map(|()| message));
});
