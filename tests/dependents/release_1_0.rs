//! A program for release 1.0, which had no default features. It names all of that release's interface.
//! c_tests/scripts/dependents.sh builds it with `default-features = false`.

use std::convert::Infallible;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use wave_sign::rand_core::{TryCryptoRng, TryRng};
use wave_sign::signature::{self, RandomizedSigner, SignatureEncoding, Signer, Verifier};
use wave_sign::{Error, ParameterSet, Signature, SigningKey, VerifyingKey};

const SET: ParameterSet = ParameterSet::WAVE_822_FDH;
const SIZES: [usize; 4] =
    [SET.public_key_bytes(), SET.secret_key_bytes(), SET.signature_bytes(), SET.context_bytes()];

/// No randomness at all, which a hedged set survives.
struct Counter(u8);

impl TryRng for Counter {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        unreachable!("Wave asks only for bytes")
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        unreachable!("Wave asks only for bytes")
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        for byte in out {
            self.0 = self.0.wrapping_add(1);
            *byte = self.0;
        }
        Ok(())
    }
}

impl TryCryptoRng for Counter {}

fn is_plain<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
fn is_value<T: Clone + Eq + Hash>() {}
fn is_printable<T: Copy + Display>() {}

fn the_types_have_their_traits() {
    is_plain::<(Error, ParameterSet, Signature, SigningKey, VerifyingKey)>();
    is_value::<(Error, ParameterSet, Signature)>();
    is_printable::<Error>();
    is_printable::<ParameterSet>();
}

fn the_sets_have_their_names() {
    let sets = [
        ParameterSet::WAVE_822,
        ParameterSet::WAVE_1249,
        ParameterSet::WAVE_1644,
        ParameterSet::WAVE_822_FDH,
        ParameterSet::WAVE_1249_FDH,
        ParameterSet::WAVE_1644_FDH,
        ParameterSet::WAVE_PAPER,
    ];
    assert!(ParameterSet::all().take(sets.len()).eq(sets));
    assert!(matches!(SET.name().parse(), Ok(ParameterSet::WAVE_822_FDH)));
    assert_eq!(SET.nist_level(), Some(1));
    assert_eq!(SIZES, [3_677_389, 18_932, 822, 255]);
}

fn the_errors_convert() {
    use Error::{Context, Internal, Key, Length, Memory, NotTrits, Rng, UnknownSet};
    let errors = [Error::Signature, Key, Length, Context, Rng, Memory, Internal, UnknownSet, NotTrits];
    assert!(errors.iter().map(|&error| error as usize).eq(0..errors.len()));

    let boxed: Box<dyn std::error::Error + Send + Sync> = Memory.into();
    assert_eq!(std::io::Error::other(boxed).to_string(), "out of memory");
    assert!(std::error::Error::source(&signature::Error::from(Rng)).is_some());
}

fn keys_sign_and_verify() -> Result<(), Box<dyn std::error::Error>> {
    let (first, public) = SigningKey::generate(SET)?;
    let secret = SigningKey::from_bytes(first.parameter_set(), first.as_bytes())?;
    let public = VerifyingKey::from_bytes(public.parameter_set(), &public.to_bytes()?)?.clone();

    let signature = secret.try_sign(b"hello")?;
    assert_ne!(signature, secret.sign_with_context(b"hello", b"")?);
    public.verify(b"hello", &signature)?;
    public.verify(b"hello", &secret.try_sign_with_rng(&mut Counter(0), b"hello")?)?;

    let bytes: Vec<u8> = signature.to_bytes();
    assert_eq!(Signature::from_bytes(signature.as_bytes())?, Signature::try_from(signature.as_ref())?);
    assert_eq!(Vec::from(signature), bytes);

    let (secret, _) = SigningKey::generate_with_rng(SET, &mut Counter(0))?;
    let signature = secret.sign_with_context_and_rng(b"hello", b"here", &mut Counter(0))?;
    Ok(secret.to_verifying_key()?.verify_with_context(b"hello", b"here", &signature)?)
}

#[cfg(feature = "hazmat")]
fn the_trapdoor_inverts() -> Result<(), Error> {
    use wave_sign::hazmat;
    let (secret, public) = SigningKey::generate(SET)?;
    let target = vec![1; hazmat::syndrome_len(SET)];
    let word: Vec<u8> = hazmat::sample_preimage(&secret, &target, &mut Counter(0))?;
    assert_eq!(word.len(), hazmat::word_len(SET));
    assert_eq!(word.iter().filter(|&&trit| trit != 0).count(), hazmat::weight(SET));
    assert_eq!(hazmat::syndrome(&public, &word)?, target);
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    the_types_have_their_traits();
    the_sets_have_their_names();
    the_errors_convert();
    #[cfg(feature = "hazmat")]
    the_trapdoor_inverts()?;
    keys_sign_and_verify()
}
