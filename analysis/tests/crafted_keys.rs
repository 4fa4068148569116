//! What a signature does not promise: it is not bound to one key, nor to one message under a crafted key.
//! Both changes are made from the public key and the signature alone.

use wave_analysis::claims::set;
use wave_analysis::sampling::{Keys, seeded};
use wave_sign::internals::encoding::{public_key, signature};
use wave_sign::internals::f3::{Trit, weight};
use wave_sign::internals::hash::Message;
use wave_sign::internals::params::Params;
use wave_sign::internals::scheme::verify::PublicKey;

const FAMILIES: [&str; 3] = ["wave822", "wave822fdh", "wavepaper"];
const SIGNED: &[u8] = b"what the owner signed";

/// A signature of `SIGNED`, and a key that starts as the honest one.
struct Case {
    params: &'static Params,
    key: Vec<u8>,
    signature: Vec<u8>,
}

impl Case {
    fn new(name: &str) -> Self {
        let params = &set(name).params;
        let keys = Keys::new(set(name)).unwrap();
        let key = public_key::encode_vartime(params, &keys.public).unwrap().to_vec();
        let signature = keys.sign(SIGNED, &mut seeded(0)).unwrap().to_vec();
        Self { params, key, signature }
    }

    fn verifies(&self, message: &[u8]) -> bool {
        let parts = [message];
        let message = Message::new(self.params, &parts, &[]).unwrap();
        PublicKey::Packed(&self.key).verify(self.params, &self.signature, &message).is_ok()
    }

    fn s(&self) -> Vec<Trit> {
        signature::decode_vartime(self.params, &self.signature).unwrap().s.to_vec()
    }

    /// `x + ŝ·M`. The signature is valid if this has weight `w − |s|`.
    fn head(&self, message: &[u8]) -> Vec<Trit> {
        let salt = signature::decode_vartime(self.params, &self.signature).unwrap().salt;
        let parts = [message];
        let message = Message::new(self.params, &parts, &[]).unwrap();
        let mut head = message.salted(salt).syndrome_vartime(self.params.shape.r()).unwrap().to_vec();
        PublicKey::Packed(&self.key).complete(&mut head, &self.s()).unwrap();
        head
    }

    /// A row of M at which ŝ has this value. At an even row, ŝ is the sum of two trits of s.
    fn row_where(&self, value: Trit) -> usize {
        2 * self.s().chunks(2).position(|pair| pair[0] + pair[1] == value).unwrap()
    }

    /// Adds to one entry of M, which is one base-3 digit of one byte.
    fn add(&mut self, row: usize, column: usize, change: Trit) {
        let index = row * self.params.shape.r() + column;
        let byte = &mut self.key[index / 5];
        let unit = 3u8.pow(index as u32 % 5);
        let digit = Trit(*byte / unit % 3);
        *byte = *byte - digit.0 * unit + (digit + change).0 * unit;
    }
}

#[test]
fn one_changed_byte_gives_a_second_key_for_a_signature() {
    for mut case in FAMILIES.map(Case::new) {
        let honest = case.key.clone();
        let column = case.head(SIGNED).iter().position(|&trit| trit == Trit::ZERO).unwrap();
        case.add(case.row_where(Trit::ZERO), column, Trit::ONE);
        assert_eq!(case.key.iter().zip(honest).filter(|&(&new, old)| new != old).count(), 1);
        assert!(case.verifies(SIGNED));

        // The control: the same change to a row that counts.
        case.add(case.row_where(Trit::ONE), column, Trit::ONE);
        assert!(!case.verifies(SIGNED));
    }
}

#[test]
fn one_changed_row_makes_a_signature_fit_two_chosen_messages() {
    let messages: [&[u8]; 2] = [b"I owe you 1", b"I owe you 1000"];
    for mut case in FAMILIES.map(Case::new) {
        assert!(!messages.iter().any(|message| case.verifies(message)));

        // What is added to this row is added to both heads. Where they agree, a change can make both zero.
        // Anywhere, one of the three changes leaves neither zero.
        let row = case.row_where(Trit::ONE);
        let [first, second] = messages.map(|message| case.head(message));
        let mut zeros_wanted = first.len() - (case.params.shape.w - weight(&case.s()));
        for (column, (a, b)) in first.into_iter().zip(second).enumerate() {
            let change = if a == b && zeros_wanted > 0 {
                zeros_wanted -= 1;
                -a
            } else {
                (0..3).map(Trit).find(|&change| change != -a && change != -b).unwrap()
            };
            case.add(row, column, change);
        }
        assert!(messages.iter().all(|message| case.verifies(message)));
        assert!(!case.verifies(b"a third message"));
    }
}
