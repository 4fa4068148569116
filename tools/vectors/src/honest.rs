//! The cases that start from a real key pair and real signatures.

use crate::case::{Case, Flag, Group, Input};
use crate::matrix::{Matrix, s_hat};
use crate::random::Random;
use wave_sign::internals::encoding::signature::decode_vartime;
use wave_sign::internals::f3::{Trit, weight};
use wave_sign::internals::params::{Family, Params};
use wave_sign::{EncodedKeyPair, Error, ParameterSet, SigningKey};

pub struct Owner {
    params: &'static Params,
    signing_key: SigningKey,
    public_key: Vec<u8>,
    pub matrix: Matrix,
}

impl Owner {
    /// The key pair of the seed 0, 1, ..., 31.
    pub fn new(set: ParameterSet, params: &'static Params) -> Result<Self, Error> {
        let pair = EncodedKeyPair::from_seed(set, &std::array::from_fn(|i| i as u8))?;
        Ok(Self {
            params,
            signing_key: SigningKey::from_bytes(set, pair.secret_key())?,
            public_key: pair.public_key().into(),
            matrix: Matrix::from_key(params, pair.public_key()),
        })
    }

    fn sign(&self, comment: &str, input: Input, random: &mut Random) -> Result<Case, Error> {
        let Input { message, context } = &input;
        let signature = self.signing_key.sign_with_context_and_rng(message, context, &mut random.0)?.into();
        let flag = Flag::ValidSignature;
        self.judge(Case { flag, comment: comment.into(), input, signature, u: Vec::new(), is_valid: true })
    }

    /// Computes the u of a well-formed case, and requires that it gives the case's verdict.
    fn judge(&self, case: Case) -> Result<Case, Error> {
        let decoded = decode_vartime(self.params, &case.signature)?;
        let u = self.matrix.complete(&case.input.syndrome(self.params, decoded.salt)?, &decoded.s);
        assert_eq!(weight(&u) + weight(&decoded.s) == self.params.shape.w, case.is_valid, "{}", case.comment);
        Ok(Case { u, ..case })
    }

    /// For each row of M, whether the signature's product needs it.
    fn used_rows(&self, case: &Case) -> Result<Vec<bool>, Error> {
        let s = decode_vartime(self.params, &case.signature)?.s;
        Ok(s_hat(&s).iter().map(|&trit| trit != Trit::ZERO).collect())
    }
}

pub fn signatures(owner: &Owner) -> Result<Group, Error> {
    let random = &mut Random::new(owner.params, "signatures");
    let mut cases = Vec::new();
    for (comment, input) in edge_inputs(owner.params, random) {
        cases.push(owner.sign(&comment, input, random)?);
    }
    cases.extend(changed_messages_and_salts(owner, random)?);
    if owner.params.family == Family::Fdh {
        cases.extend(changed_contexts(owner, random)?);
    }
    Ok(Group { key: owner.public_key.clone(), cases })
}

fn edge_inputs(params: &Params, random: &mut Random) -> Vec<(String, Input)> {
    // The bytes in a Keccak block, and those that are hashed before the context and the message.
    let (block, before) = match params.family {
        Family::Round1 => (72, params.salt),
        Family::Fdh => (136, params.name.len() + 2),
    };
    let edges = [("a byte short of", block - 1), ("at", block), ("a byte past", block + 1)];

    let mut inputs = vec![("empty message".into(), Input::default())];
    for (nth, skipped) in [("first", 0), ("second", block)] {
        for (place, end) in edges {
            let comment = format!("message that ends {place} the end of the {nth} Keccak block");
            inputs.push((comment, Input::new(&random.bytes(skipped + end - before), &[])));
        }
    }
    if params.family == Family::Fdh {
        for (place, end) in edges {
            let comment = format!("context that ends {place} the end of the first Keccak block");
            inputs.push((comment, Input::new(b"m", &random.letters(end - before))));
        }
        inputs.push(("context, and an empty message".into(), Input::new(b"", b"c")));
        inputs.push(("context that is not text".into(), Input::new(b"m", b"\0\xff\n\0")));
        inputs.push(("longest context".into(), Input::new(b"m", &random.letters(params.context_bytes()))));
    }
    inputs
}

type Change<'a> = (&'a str, &'a dyn Fn(&mut Case));

/// A valid case, and then each change of it.
fn changed(owner: &Owner, original: Case, changes: &[Change<'_>]) -> Result<Vec<Case>, Error> {
    let mut cases = vec![original];
    for (comment, change) in changes {
        cases.push(owner.judge(cases[0].spoiled(Flag::ModifiedInput, comment, change))?);
    }
    Ok(cases)
}

fn flip_last_bit(bytes: &mut [u8]) {
    bytes[bytes.len() - 1] ^= 0x80;
}

fn changed_messages_and_salts(owner: &Owner, random: &mut Random) -> Result<Vec<Case>, Error> {
    let input = Input::new(&random.letters(300), &[]);
    let original = owner.sign("the original of the changed messages and salts", input, random)?;
    let salt = original.signature.len() - owner.params.salt;
    let changes: [Change<'_>; 6] = [
        ("first bit of the message changed", &|case| case.input.message[0] ^= 1),
        ("last bit of the message changed", &|case| flip_last_bit(&mut case.input.message)),
        ("zero byte after the message", &|case| case.input.message.push(0)),
        ("message cut by a byte", &|case| _ = case.input.message.pop()),
        ("first bit of the salt changed", &|case| case.signature[salt] ^= 1),
        ("last bit of the salt changed", &|case| flip_last_bit(&mut case.signature)),
    ];
    let mut cases = changed(owner, original.clone(), &changes)?;

    if owner.params.family == Family::Fdh {
        let add_context = |case: &mut Case| case.input.context.push(b'c');
        cases.push(owner.judge(original.spoiled(Flag::ModifiedInput, "context added", add_context))?);
        // A length of 256 that wraps to 0 gives the original's digest, and so its u.
        cases.push(original.spoiled(
            Flag::ModifiedInput,
            "256 bytes of the message moved to the context",
            |case| {
                case.input.context = case.input.message.drain(..256).collect();
            },
        ));
    }
    Ok(cases)
}

fn changed_contexts(owner: &Owner, random: &mut Random) -> Result<Vec<Case>, Error> {
    let input = Input::new(b"message", b"context");
    let original = owner.sign("the original of the changed contexts", input, random)?;
    let changes: [Change<'_>; 3] = [
        ("last byte of the context changed", &|case| case.input.context = b"contexT".into()),
        ("context left out", &|case| case.input.context.clear()),
        ("last byte of the context moved to the message", &|case| {
            case.input = Input::new(b"tmessage", b"contex");
        }),
    ];
    changed(owner, original, &changes)
}

/// Each key still gives the owner's matrix to a lax reader, in every row that its signatures use.
pub fn malformed_keys(owner: &Owner) -> Result<Vec<Group>, Error> {
    let random = &mut Random::new(owner.params, "keys");
    let k = owner.params.shape.k();
    let r = owner.params.shape.r();

    // A verifier may skip the rows where ŝ is zero. So each fault lies in a row that one signature uses, and
    // another does not.
    let mut signature_that = |uses_last_row: bool| loop {
        let case = owner.sign("", Input::new(b"m", &[]), random)?;
        let rows = owner.used_rows(&case)?;
        if rows[k - 1] == uses_last_row {
            return Ok::<_, Error>((case, rows));
        }
    };
    let (user, rows_of_user) = signature_that(true)?;
    let (skipper, rows_of_skipper) = signature_that(false)?;
    let invalid = |case: &Case, comment: &str| case.spoiled(Flag::InvalidPublicKey, comment, |_| ());
    let with_byte = |at: usize, byte: u8, fault: &str| {
        let mut key = owner.public_key.clone();
        key[at] = byte;
        let cases = vec![
            invalid(&user, &format!("{fault}, in a row that is used")),
            invalid(&skipper, &format!("{fault}, in a row that is not used")),
        ];
        Group { key, cases }
    };

    let mut groups = Vec::new();
    for byte in [243, 255] {
        // It takes the place of a byte with the same five low digits.
        let suits = |&at: &usize| {
            let rows = [5 * at / r, (5 * at + 4) / r];
            owner.public_key[at] == byte - 243
                && rows.iter().all(|&row| rows_of_user[row] && !rows_of_skipper[row])
        };
        let at = (0..owner.public_key.len()).find(suits).expect("one of thousands");
        groups.push(with_byte(at, byte, &format!("key with a byte of {byte}")));
    }

    let (&last, cut) = owner.public_key.split_last().expect("a key is not empty");
    let trits_in_last = (k * r - 5 * cut.len()) as u32;
    groups.push(with_byte(cut.len(), last + 3u8.pow(trits_in_last), "key whose last byte is too large"));
    groups.push(Group { key: cut.into(), cases: vec![invalid(&skipper, "key cut by a byte")] });
    let key = [&owner.public_key[..], &[0]].concat();
    groups.push(Group { key, cases: vec![invalid(&user, "zero byte after the key")] });
    Ok(groups)
}
