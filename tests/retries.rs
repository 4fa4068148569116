//! Every retry of key generation and signing, forced on toy sets by a scripted generator.

use chacha20::cipher::{KeyIvInit, StreamCipher};
use wave_analysis::laws::{self, Recipe};
use wave_analysis::sampling::{Keys, seeded};
use wave_analysis::toy::{self, SHAPE};
use wave_drbg::Drbg;
use wave_sign::internals::encoding::public_key;
use wave_sign::internals::error::{Error, Result};
use wave_sign::internals::f3::{Permutation, Trit};
use wave_sign::internals::hash::Message;
use wave_sign::internals::params::{Family, Params, Shape};
use wave_sign::internals::random::{Generator, Random};
use wave_sign::internals::scheme::leveller::{self, Leveller};
use wave_sign::internals::scheme::{Set, decode_u, decode_v, keygen, sign::sign_from, trapdoor::Trapdoor};

const ROUND_1: Params = Params { family: Family::Round1, ..toy::PARAMS };
/// The sizes of the calls for a master key, a salt, and each kind of sort key.
const MK: usize = 32;
const SALT: usize = ROUND_1.salt;
const SIGMA: usize = 4 * SHAPE.n;
const RHO: usize = 4 * SHAPE.h();

/// A seeded generator that logs its calls, and may answer the first one of a given size from a script.
struct Scripted {
    drbg: Drbg,
    script: Vec<Vec<u8>>,
    calls: Vec<Vec<u8>>,
}

impl Scripted {
    fn new(seed: usize, script: Vec<Vec<u8>>) -> Self {
        Self { drbg: seeded(seed), script, calls: vec![] }
    }

    fn count(&self, size: usize) -> usize {
        self.calls.iter().filter(|call| call.len() == size).count()
    }

    fn last(&self, size: usize) -> &[u8] {
        self.calls.iter().rfind(|call| call.len() == size).unwrap()
    }
}

impl Generator for Scripted {
    fn fill(&mut self, out: &mut [u8]) -> Result<()> {
        match self.script.iter().position(|answer| answer.len() == out.len()) {
            Some(i) => out.copy_from_slice(&self.script.remove(i)),
            None => self.drbg.generate(out),
        }
        self.calls.push(out.to_vec());
        Ok(())
    }
}

fn sort_keys(len: usize, key: impl Fn(usize) -> usize) -> Vec<u8> {
    (0..len).flat_map(|i| (key(i) as u32).to_le_bytes()).collect()
}

/// Increasing keys that tie across one index.
fn tie_across(index: usize) -> Vec<u8> {
    sort_keys(SHAPE.h(), |i| i - usize::from(i == index))
}

fn round_1(params: Params, recipe: Recipe) -> &'static Set {
    toy::set(Params { shape: recipe.shape, ..params }, laws::derive(&recipe))
}

/// Generates a key pair, and requires that it works and follows from its secret key.
fn generate(set: &'static Set, rng: &mut Scripted) -> Keys {
    let pair = keygen::generate(&set.params, Some(rng)).unwrap();
    let keys = Keys { trapdoor: Trapdoor::new(set, &pair.secret).unwrap(), public: pair.public };
    keys.signed_word(0).unwrap();
    let again = keygen::public_matrix(&set.params, &keys.trapdoor.key).unwrap();
    let [a, b] =
        [&keys.public, &again].map(|rows| public_key::encode_vartime(&set.params, rows).unwrap().to_vec());
    assert!(a == b);
    keys
}

/// Signs with 60 seeds. Returns each generator's log, and the signature with its word.
fn signatures(keys: &Keys) -> Vec<(Scripted, Vec<u8>, Vec<Trit>)> {
    let sign = |seed| {
        let mut rng = Scripted::new(seed, vec![]);
        let signature = keys.sign(b"m", &mut rng).unwrap().to_vec();
        assert!(signature.ends_with(rng.last(SALT)));
        let word = keys.expand(&signature, b"m").unwrap();
        (rng, signature, word)
    };
    (0..60).map(sign).collect()
}

#[test]
fn a_master_key_with_dependent_columns_is_drawn_again_and_refused_in_a_key() {
    let (set, mut refused) = (round_1(ROUND_1, toy::SMOOTH), 0);
    for seed in 0..20 {
        let mut rng = Scripted::new(seed, vec![]);
        assert_eq!(generate(set, &mut rng).trapdoor.key.mk(), rng.last(MK));
        if rng.count(MK) > 1 {
            let mut secret = keygen::generate(&set.params, Some(&mut seeded(seed))).unwrap().secret;
            secret[..MK].copy_from_slice(&rng.calls[0]);
            let key = Trapdoor::new(set, &secret).unwrap().key;
            assert_eq!(keygen::public_matrix(&set.params, &key).err(), Some(Error::Key));
            refused += 1;
        }
    }
    assert!(refused > 0);
}

#[test]
fn a_map_with_an_unusual_n_i_is_drawn_again() {
    let set = round_1(Params { type_one_slack: Some(8), ..ROUND_1 }, toy::SMOOTH);
    let mut repeats = 0;
    for seed in 0..20 {
        let mut rng = Scripted::new(seed, vec![]);
        let keys = generate(set, &mut rng);
        let map = keys.trapdoor.map();
        assert!(
            (0..SHAPE.h()).filter(|&i| map.b[i] * map.d(i) == Trit::ZERO).count().abs_diff(SHAPE.n / 3) <= 8
        );
        repeats += rng.count(16 * SHAPE.h().div_ceil(64)) - 1;
    }
    assert!(repeats > 0);
}

#[test]
fn keys_for_sigma_that_tie_are_drawn_again() {
    let mut rng = Scripted::new(0, vec![sort_keys(SHAPE.n, |i| if i == 500 { 3 } else { i })]);
    generate(round_1(ROUND_1, toy::SMOOTH), &mut rng);
    assert_eq!(rng.calls.iter().rev().take_while(|call| call.len() == SIGMA).count(), 2);
}

#[test]
fn an_order_of_low_rank_starts_key_generation_again_and_is_refused_in_a_key() {
    // With each pair side by side, the first r columns hold words of U.
    let paired = |i: usize| i % SHAPE.h() * 2 + i / SHAPE.h();
    let (set, mut rng) = (round_1(ROUND_1, toy::SMOOTH), Scripted::new(0, vec![sort_keys(SHAPE.n, paired)]));
    let mut key = generate(set, &mut rng).trapdoor.key;
    let first = rng.calls.iter().position(|call| call.len() == SIGMA).unwrap();
    assert_eq!((rng.calls[first + 1].len(), rng.count(SIGMA)), (MK, 2));

    let list = wave_sign::internals::buffer::Buffer::from_fn(SHAPE.n, |i| (i / 2 + i % 2 * SHAPE.h()) as u16);
    key.pi = Permutation::new(list.unwrap()).unwrap();
    assert_eq!(keygen::public_matrix(&set.params, &key).err(), Some(Error::Key));
}

#[test]
fn the_v_decoder_minds_ties_across_its_two_indices_only() {
    let set = round_1(ROUND_1, toy::SMOOTH);
    let (keys, coin) = (Keys::new(set).unwrap(), [0x55; 8]);
    let (v, fixed) = (set.laws.v.at(0).unwrap().draw(u64::from_le_bytes(coin)), SHAPE.kv - SHAPE.g);
    for index in 1..SHAPE.h() {
        let mut rng = Scripted::new(0, vec![coin.to_vec(), tie_across(index)]);
        decode_v::decode(&keys.trapdoor, &[Trit::ONE; SHAPE.h()], &mut Random::Direct(&mut rng)).unwrap();
        assert_eq!(rng.count(RHO), 1 + usize::from(index == v || index == fixed), "{index}");
    }
}

#[test]
fn the_u_decoder_minds_ties_across_its_two_indices_only() {
    let set = round_1(ROUND_1, toy::SMOOTH);
    let (keys, coin, t, h) = (Keys::new(set).unwrap(), [0x55; 8], 185, SHAPE.h());
    let (ell, ev) =
        (set.laws.u.at(t).unwrap().draw(u64::from_le_bytes(coin)), (0..h).map(|i| Trit((i >= h - t).into())));
    let ev: Vec<Trit> = ev.collect();
    for index in 1..h {
        let mut rng = Scripted::new(0, vec![coin.to_vec(), tie_across(index)]);
        decode_u::decode(
            &keys.trapdoor,
            &[Trit::ONE; SHAPE.h()],
            &ev,
            &mut Leveller::new(&mut Random::Direct(&mut rng)),
        )
        .unwrap();
        assert_eq!(rng.count(RHO), 1 + usize::from(index == SHAPE.l() - ell || index == h - ell), "{index}");
    }
}

#[test]
fn both_decoders_draw_again_when_the_rank_is_low() {
    // A gap of 1 fails about one time in six.
    let shape = Shape { ku: SHAPE.ku - 7, kv: SHAPE.kv - 7, g: 1, ..SHAPE };
    let keys = Keys::new(round_1(ROUND_1, Recipe { shape, ..toy::SMOOTH })).unwrap();
    let mut repeats = [0, 0];
    for (rng, ..) in signatures(&keys) {
        let runs = rng.calls.chunk_by(|a, b| a.len() == b.len()).filter(|run| run[0].len() == RHO);
        runs.enumerate().for_each(|(decoder, run)| repeats[decoder % 2] += run.len() - 1);
    }
    assert!(repeats[0] > 0 && repeats[1] > 0, "{repeats:?}");
}

#[test]
fn a_word_outside_the_tail_cut_starts_again() {
    let set = round_1(ROUND_1, Recipe { cut_bits: 9, ..toy::SMOOTH });
    let keys = Keys::new(set).unwrap();
    let signatures = signatures(&keys);
    for (t, j) in signatures.iter().map(|(.., word)| keys.outcome(word).unwrap()) {
        assert!(laws::kept_t(&set.laws.cut).contains(&t) && laws::kept_j(&set.laws.cut, t).contains(&j));
    }
    assert!(signatures.iter().any(|(rng, ..)| rng.calls.iter().filter(|call| call.len() == RHO).count() > 2));
}

#[test]
fn a_signature_over_the_cap_starts_again() {
    let roomy = signatures(&Keys::new(round_1(ROUND_1, toy::SMOOTH)).unwrap());
    let tight = signatures(&Keys::new(round_1(Params { cap: 52, ..ROUND_1 }, toy::SMOOTH)).unwrap());
    assert!(roomy.iter().any(|(_, signature, _)| signature.len() > 52 + SALT));
    for ((_, roomy, _), (_, tight, _)) in roomy.iter().zip(&tight) {
        assert!(tight.len() <= 52 + SALT && (roomy == tight) == (roomy.len() <= 52 + SALT));
    }
}

#[test]
fn dummy_tries_leave_no_trace_in_a_stream_when_signing_starts_again() {
    struct Keystream(chacha20::ChaCha20);
    impl Generator for Keystream {
        fn fill(&mut self, out: &mut [u8]) -> Result<()> {
            self.0.write_keystream(out);
            Ok(())
        }
    }
    let set = round_1(Params { cap: 52, ..toy::PARAMS }, toy::SMOOTH);
    let trapdoor = Keys::new(set).unwrap().trapdoor;
    let message = Message::new(&set.params, &[b"m"], &[]).unwrap();
    let mut restarts = 0;
    for seed in 0..200 {
        let cipher = || chacha20::ChaCha20::new(&[seed; 32].into(), &Default::default());
        let direct = sign_from(&trapdoor, &message, &mut Random::Direct(&mut Keystream(cipher()))).unwrap();
        let streamed = sign_from(&trapdoor, &message, &mut Random::Stream(cipher())).unwrap();
        assert_eq!(*direct, *streamed);
        let mut first_salt = [0; SALT];
        cipher().write_keystream(&mut first_salt);
        restarts += usize::from(!direct.ends_with(&first_salt));
    }
    assert!(restarts > 20, "{restarts}");
}

#[test]
fn every_loop_ends_when_the_generator_sticks() {
    let set = round_1(ROUND_1, toy::SMOOTH);
    let stuck = |size: usize, times: usize| Scripted::new(0, vec![vec![0; size]; times]);
    assert_eq!(keygen::generate(&set.params, Some(&mut stuck(SIGMA, 100))).err(), Some(Error::Rng));

    let keys = Keys::new(set).unwrap();
    assert_eq!(keys.sign(b"m", &mut stuck(RHO, 100)).err(), Some(Error::Rng));
    // Every try of the U decoder is the same.
    let mut rng = stuck(16 * SHAPE.l().div_ceil(64), 5000);
    rng.script.extend(vec![vec![0; 8 * (SHAPE.ku - SHAPE.g).div_ceil(64)]; 5000]);
    assert_eq!(keys.sign(b"m", &mut rng).err(), Some(Error::Rng));
    assert_eq!(rng.count(48), leveller::MAX_TRIES);
}
