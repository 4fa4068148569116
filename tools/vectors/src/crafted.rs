//! The cases that no signer makes, under keys that are made to fit them.

use crate::case::{Case, Flag, Group};
use crate::code::{self, LEFT_OVER_BITS, set_bit};
use crate::forge::{Forge, RESERVED_TRITS, Word};
use crate::matrix::Matrix;
use wave_sign::Error;
use wave_sign::internals::f3::Trit;
use wave_sign::internals::params::{Family, Params, SETS};

type Cases = Result<Vec<Case>, Error>;

/// The key is `matrix`, with one row changed for each word.
pub fn boundaries(params: &'static Params, matrix: Matrix) -> Result<Group, Error> {
    let mut forge = Forge::new(params, "boundaries", matrix);
    let mut cases = Vec::new();
    for kind in [weights, lengths, extreme_words, filling, left_over_trits, ends, other_hash] {
        cases.extend(kind(&mut forge)?);
    }
    Ok(Group { key: forge.into_key(), cases })
}

/// A key of twos, and words that add nearly every second row with one factor. A verifier that reduces its
/// sums too late gets them wrong.
pub fn largest_sums(params: &'static Params) -> Result<Group, Error> {
    let mut forge = Forge::new(params, "sums", Matrix::filled(params, Trit(2)));
    let mut cases = Vec::new();
    for trit in [1, 2] {
        let mut word = forge.word();
        word.s[RESERVED_TRITS..].fill(Trit(trit));
        let comment = format!("key of nearly all 2s, and s of nearly all {trit}s");
        cases.push(forge.fit(Flag::ValidSignature, &comment, &word)?);
    }
    Ok(Group { key: forge.into_key(), cases })
}

fn weights(forge: &mut Forge) -> Cases {
    let shape = forge.params.shape;
    let mut cases = Vec::new();
    // A count in one byte cannot tell w from w − 256.
    for (name, weight) in
        [("w", shape.w), ("w - 1", shape.w - 1), ("w + 1", shape.w + 1), ("w - 256", shape.w - 256)]
    {
        let word = Word { weight, ..forge.word() };
        cases.push(forge.fit(Flag::WeightBoundary, &format!("weight {name}"), &word)?);
    }

    let mut word = Word { weight: shape.n, ..forge.word() };
    word.s[RESERVED_TRITS..].fill_with(|| forge.random.sign());
    cases.push(forge.fit(Flag::WeightBoundary, "weight n", &word)?);
    Ok(cases)
}

fn lengths(forge: &mut Forge) -> Cases {
    let cap = 8 * forge.params.cap;
    let mut cases = Vec::new();
    for (comment, bits) in [
        ("code that fills the cap, with one bit in its last byte", cap - 7),
        ("code that fills the cap to the last bit", cap),
        ("code that is a byte over the cap, with one bit in that byte", cap + 1),
        ("code that is a whole byte over the cap", cap + 8),
    ] {
        let mut word = forge.word();
        forge.resize_code(&mut word, bits);
        cases.push(forge.fit(Flag::LengthBoundary, comment, &word)?);
    }
    Ok(cases)
}

fn extreme_words(forge: &mut Forge) -> Cases {
    let zeros = forge.params.shape.zeros();
    let every_triple: Vec<Trit> = (0..27).flat_map(code::triple).collect();
    let mut cases = Vec::new();
    // Twos have the shortest codeword, and zeros the longest.
    for (comment, start) in [
        ("short code, with every zero of the word in u", Vec::new()),
        ("run of the longest codewords, with every zero of the word in s", vec![Trit::ZERO; zeros]),
        ("every codeword", every_triple),
    ] {
        let mut word = forge.word();
        word.s[RESERVED_TRITS..].fill(Trit(2));
        word.s[RESERVED_TRITS..][..start.len()].copy_from_slice(&start);
        cases.push(forge.fit(Flag::ValidSignature, comment, &word)?);
    }
    Ok(cases)
}

fn filling(forge: &mut Forge) -> Cases {
    let mut word = forge.word();
    let bits = code::bits(&word.s).len() / 8 * 8 + 1;
    forge.resize_code(&mut word, bits);
    let mut cases = vec![forge.fit(Flag::ValidSignature, "seven filling bits", &word)?];
    for i in 0..7 {
        let comment = format!("filling bit {} of 7 set", i + 1);
        let set = |case: &mut Case| set_bit(&mut case.signature, bits + i);
        cases.push(cases[0].spoiled(Flag::InvalidEncoding, &comment, set));
    }
    Ok(cases)
}

/// A lax reader may take 3 for any trit, so it stands in for each. At level 5 no trit is left over.
fn left_over_trits(forge: &mut Forge) -> Cases {
    let k = forge.params.shape.k();
    let first = k / 3 * 3;
    let mut cases = Vec::new();
    for value in (0..3).filter(|_| first < k) {
        let mut word = forge.word();
        word.s[first..].fill(Trit(value));
        let valid = forge.fit(Flag::ValidSignature, &format!("trailing trits of {value}"), &word)?;
        cases.push(valid.clone());
        for i in first..k {
            let bit = code::bits(&word.s).len() - LEFT_OVER_BITS * (k - i);
            let comment = format!("trailing trit {} is 3 in place of {value}", i - first + 1);
            cases.push(valid.spoiled(Flag::InvalidEncoding, &comment, |case| {
                set_bit(&mut case.signature, bit);
                set_bit(&mut case.signature, bit + 1);
            }));
        }
    }
    Ok(cases)
}

/// Bytes that are added or missing, where the code and the salt end.
fn ends(forge: &mut Forge) -> Cases {
    let k = forge.params.shape.k();
    let salt = forge.params.salt;

    // Both end in a zero byte, which is what a lax reader finds past the end. The triple 1, 2, 2 is coded as 0000.
    let mut word = forge.word();
    word.s.truncate(k / 3 * 3 - 6);
    word.s.extend([1, 2, 2, 1, 2, 2].map(Trit));
    word.s.resize(k, Trit::ZERO);
    word.salt[salt - 1] = 0;
    let valid = forge.fit(Flag::ValidSignature, "code and salt that end in zero bytes", &word)?;
    let code = valid.signature.len() - salt;

    let spoiled = |comment, change: &dyn Fn(&mut Case)| valid.spoiled(Flag::InvalidEncoding, comment, change);
    let mut cases = vec![
        valid.clone(),
        spoiled("trailing zero byte", &|case| case.signature.push(0)),
        spoiled("zero byte between the code and the salt", &|case| case.signature.insert(code, 0)),
        spoiled("code cut by its last byte", &|case| _ = case.signature.remove(code - 1)),
        spoiled("salt cut by its last byte", &|case| _ = case.signature.pop()),
        spoiled("no salt", &|case| case.signature.truncate(code)),
        spoiled("empty signature", &|case| case.signature.clear()),
        // These two leave signature ‖ message as it was.
        spoiled("first byte of the message moved to the signature", &|case| {
            case.signature.push(case.input.message.remove(0));
        }),
        spoiled("last byte of the salt moved to the message", &|case| {
            case.input.message.splice(..0, case.signature.pop());
        }),
    ];

    for (comment, len) in [
        ("salt a byte too short, and hashed so", salt - 1),
        ("salt a byte too long, and hashed so", salt + 1),
    ] {
        let word = Word { salt: forge.random.bytes(len), ..forge.word() };
        cases.push(forge.fit(Flag::InvalidEncoding, comment, &word)?);
    }
    Ok(cases)
}

/// A signature that is valid, under the same key, in the set that differs by its hash.
fn other_hash(forge: &mut Forge) -> Cases {
    let params = forge.params;
    let twin = SETS.iter().find(|other| other.shape == params.shape && other.family != params.family);
    let (comment, hashed_as) = match twin {
        Some(twin) => (format!("signature of the twin set {}", twin.name), *twin),
        None => ("signature with round 1's hash".into(), Params { family: Family::Round1, ..*params }),
    };
    let word = Word { hashed_as, ..forge.word() };
    Ok(vec![forge.fit(Flag::ModifiedInput, &comment, &word)?])
}
