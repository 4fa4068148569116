//! The Rust interface, as a user meets it.

use rand::{SeedableRng, rngs::StdRng};
use wave_sign::rand_core::{TryCryptoRng, TryRng};
use wave_sign::signature::{RandomizedSigner, SignatureEncoding, Signer, Verifier};
use wave_sign::{Error, ParameterSet, Signature, SigningKey, VerifyingKey};

fn keys(set: ParameterSet) -> (SigningKey, VerifyingKey) {
    SigningKey::generate_with_rng(set, &mut StdRng::seed_from_u64(1)).unwrap()
}

#[test]
fn the_constants_name_their_sets() {
    use ParameterSet as Set;
    let sets = [
        Set::WAVE_822,
        Set::WAVE_1249,
        Set::WAVE_1644,
        Set::WAVE_822_FDH,
        Set::WAVE_1249_FDH,
        Set::WAVE_1644_FDH,
        Set::WAVE_PAPER,
    ];
    let names = ["wave822", "wave1249", "wave1644", "wave822fdh", "wave1249fdh", "wave1644fdh", "wavepaper"];
    assert_eq!((sets.map(Set::name), names.map(|name| name.parse().unwrap())), (names, sets));
    assert!(Set::all().eq(sets));
    assert_eq!(sets.map(|set| set.nist_level().unwrap_or(0)), [1, 3, 5, 1, 3, 5, 0]);
    assert_eq!(
        ["Wave_1217", "wave82", ""].map(str::parse),
        [Ok(Set::WAVE_1249), Err(Error::UnknownSet), Err(Error::UnknownSet)]
    );
}

#[test]
fn keys_and_signatures_survive_their_encodings() {
    for set in [ParameterSet::WAVE_822, ParameterSet::WAVE_PAPER] {
        let (secret, public) = keys(set);
        let (again, bytes) =
            (SigningKey::from_bytes(set, secret.as_bytes()).unwrap(), public.to_bytes().unwrap());
        assert!(again.to_verifying_key().unwrap().to_bytes().unwrap() == bytes);

        let [a, b] = [&secret, &again].map(|key| key.sign_with_rng(&mut StdRng::seed_from_u64(2), b"m"));
        assert!(a == b && a != secret.sign(b"m"));
        let public = VerifyingKey::from_bytes(set, &bytes).unwrap();
        assert!(public.verify(b"m", &Signature::try_from(&a.to_bytes()[..]).unwrap()).is_ok());
        assert!(public.verify(b"n", &a).is_err());
        assert_eq!(format!("{secret:?}"), format!("SigningKey {{ set: {set}, .. }}"));
    }
}

#[test]
fn bad_input_gets_its_error() {
    struct Broken;
    impl TryRng for Broken {
        type Error = std::fmt::Error;
        fn try_next_u32(&mut self) -> Result<u32, Self::Error> {
            Err(std::fmt::Error)
        }
        fn try_next_u64(&mut self) -> Result<u64, Self::Error> {
            Err(std::fmt::Error)
        }
        fn try_fill_bytes(&mut self, _: &mut [u8]) -> Result<(), Self::Error> {
            Err(std::fmt::Error)
        }
    }
    impl TryCryptoRng for Broken {}

    let set = ParameterSet::WAVE_822;
    let (secret, _) = keys(set);
    assert_eq!(SigningKey::generate_with_rng(set, &mut Broken).err(), Some(Error::Rng));
    assert_eq!(secret.sign_with_context_and_rng(b"m", b"", &mut Broken), Err(Error::Rng));
    assert_eq!(secret.sign_with_context(b"m", b"context"), Err(Error::Context));
    assert_eq!(
        SigningKey::from_bytes(ParameterSet::WAVE_822_FDH, secret.as_bytes()).err(),
        Some(Error::Length)
    );
    assert_eq!(SigningKey::from_bytes(set, &vec![0; set.secret_key_bytes()]).err(), Some(Error::Key));
    assert_eq!(VerifyingKey::from_bytes(set, &vec![243; set.public_key_bytes()]).err(), Some(Error::Key));
    assert_eq!(
        [0, 1645].map(|len| Signature::from_bytes(&vec![0; len])),
        [const { Err(Error::Signature) }; 2]
    );
}

#[cfg(feature = "hazmat")]
#[test]
fn the_trapdoor_function_is_systematic_and_checks_its_input() {
    use wave_sign::hazmat::{sample_preimage, syndrome, syndrome_len, word_len};
    let (set, mut rng) = (ParameterSet::WAVE_822, StdRng::seed_from_u64(3));
    let ((secret, public), head) =
        (keys(set), (0..syndrome_len(set)).map(|i| (i * i % 7 % 3) as u8).collect::<Vec<_>>());
    let mut word = head.clone();
    word.resize(word_len(set), 0);
    assert_eq!(syndrome(&public, &word).as_ref(), Ok(&head));
    assert_eq!(syndrome(&public, &sample_preimage(&secret, &head, &mut rng).unwrap()), Ok(head));

    assert_eq!(syndrome(&public, &word[1..]), Err(Error::Length));
    assert_eq!(sample_preimage(&secret, &vec![3; syndrome_len(set)], &mut rng), Err(Error::NotTrits));
}
