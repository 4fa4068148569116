//! A public key that decodes has one encoding, and gives the same products packed as prepared.
#![no_main]

use wave_sign::internals::encoding::public_key;
use wave_sign::internals::f3::Trit;
use wave_sign::internals::scheme::verify::PublicKey;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((params, bytes)) = wave_fuzz::small_params(data) else { return };
    let s: Vec<Trit> = data.iter().rev().cycle().take(params.shape.k()).map(|byte| Trit(byte % 3)).collect();
    let product = |key: PublicKey<'_>| {
        let mut x = vec![Trit::ZERO; params.shape.r()];
        key.complete(&mut x, &s).map(|()| x)
    };

    // The bytes as they are, and repeated to the key's length with a last byte that is valid.
    let mut stretched: Vec<u8> = bytes.iter().copied().cycle().take(params.public_key_bytes() - 1).collect();
    stretched.push(1);
    for bytes in [bytes, &stretched] {
        let prepared = public_key::decode_vartime(&params, bytes).and_then(|rows| {
            assert_eq!(*public_key::encode_vartime(&params, &rows).unwrap(), *bytes);
            product(PublicKey::Prepared(&rows))
        });
        assert_eq!(product(PublicKey::Packed(bytes)), prepared);
    }
});
