//! The whole scheme on both back ends, and its check against faults.

use super::check::check;
use super::leveller::Leveller;
use super::sign::sign;
use super::trapdoor::Trapdoor;
use super::verify::PublicKey;
use super::{SETS, keygen, preimage};
use crate::backend::on_each_backend;
use crate::encoding::public_key;
use crate::error::Error;
use crate::f3::{Trit, Vector};
use crate::hash::Message;
use crate::random::Random;
use rand::{RngExt, SeedableRng, rngs::StdRng};
use wave_drbg::Drbg;

#[test]
fn both_back_ends_and_both_kinds_of_key_give_the_same_bytes() {
    for set in [SETS[0], SETS[3], SETS[6]] {
        let [portable, best] = on_each_backend(|| {
            let params = &set.params;
            let mut drbg = Drbg::new(&[1; 48]);
            let [signed, other] =
                [&[b"m" as &[u8]], &[b"n" as &[u8]]].map(|parts| Message::new(params, parts, &[]).unwrap());
            let pair = keygen::generate(params, Some(&mut drbg)).unwrap();
            let packed = public_key::encode_vartime(params, &pair.public).unwrap();
            let [one_shot, prepared] = [Trapdoor::new, Trapdoor::prepared].map(|read| {
                sign(&read(set, &pair.secret).unwrap(), &signed, Some(&mut drbg.clone())).unwrap().to_vec()
            });
            assert_eq!(one_shot, prepared);
            for key in [PublicKey::Packed(&packed), PublicKey::Prepared(&pair.public)] {
                assert_eq!(key.verify(params, &one_shot, &signed).err(), None);
                assert_eq!(key.verify(params, &one_shot, &other).err(), Some(Error::Signature));
            }
            (packed.to_vec(), pair.secret.to_vec(), one_shot)
        });
        assert!(portable == best);
    }
}

#[test]
fn packed_and_prepared_keys_multiply_as_the_model_does() {
    let mut rng = StdRng::seed_from_u64(0);
    for (n, k) in
        [(2, 1), (40, 13), (64, 32), (300, 144), (301, 144), (302, 144), (303, 144), (304, 144), (2100, 1777)]
    {
        let mut params = SETS[0].params;
        (params.shape.n, params.shape.ku, params.shape.kv) = (n, k, 0);
        // The last cases have only twos, which make the largest sums.
        for (r, least) in [(n - k, 0), (n - k, 2)] {
            let matrix: Vec<Trit> = (0..k * r).map(|_| Trit(rng.random_range(least..3))).collect();
            let x: Vec<Trit> = (0..k).map(|_| Trit(rng.random_range(least..3))).collect();
            // The s whose ŝ is x.
            let mut s = x.clone();
            s.as_chunks_mut().0.iter_mut().for_each(|[a, b]| (*a, *b) = (-*a - *b, *b - *a));
            let expected: Vec<Trit> =
                (0..r).map(|j| (0..k).fold(Trit::ONE, |sum, i| sum + x[i] * matrix[i * r + j])).collect();
            let mut bytes = vec![0; params.public_key_bytes()];
            crate::f3::packing::pack(&mut bytes, &matrix);

            on_each_backend(|| {
                let packed = |bytes: &[u8]| {
                    let mut sum = vec![Trit::ONE; r];
                    crate::f3::packed_product::add_product_vartime(&mut sum, &x, bytes).map(|()| sum)
                };
                let (rows, mut sum) =
                    (public_key::decode_vartime(&params, &bytes).unwrap(), vec![Trit::ONE; r]);
                rows.add_product_vartime(&mut sum, &s).unwrap();
                assert_eq!((packed(&bytes), &sum), (Ok(expected.clone()), &expected));
                assert_eq!(*public_key::encode_vartime(&params, &rows).unwrap(), bytes);

                for at in (0..bytes.len()).rev().step_by(bytes.len() / 50 + 1) {
                    let mut bad = bytes.clone();
                    bad[at] = 243 + at as u8 % 13;
                    assert_eq!(
                        (packed(&bad), public_key::decode_vartime(&params, &bad).err()),
                        (Err(Error::Key), Some(Error::Key))
                    );
                }
            });
        }
    }
}

#[test]
fn each_part_of_the_check_stops_a_word_that_passes_the_others() {
    let set = SETS[0];
    let r = set.params.shape.r();
    let mut drbg = Drbg::new(&[2; 48]);
    let trapdoor =
        Trapdoor::new(set, &keygen::generate(&set.params, Some(&mut drbg)).unwrap().secret).unwrap();
    let x = Vector::from_fn(r, |i| Trit((i % 7 % 3) as u8)).unwrap();
    let mut rng = Random::Direct(&mut drbg);
    let mut preimage = preimage::sample(&trapdoor, &x, &mut Leveller::new(&mut rng)).unwrap().unwrap();
    let eu = preimage.u.eu.to_vec();
    let ev = preimage.v.ev.to_vec();
    let mut verdict = |eu: &[Trit], ev: &[Trit]| {
        preimage.word = trapdoor.key.pi.gather(&trapdoor.map().join(eu, ev).unwrap()).unwrap();
        check(&trapdoor, &preimage, &preimage.word[r..], &x)
    };
    assert_eq!(verdict(&eu, &ev), Ok(()));

    // Each of these faults keeps the weight, and the other decoder's equation.
    let negated = |half: &[Trit], at: usize| {
        Vector::from_fn(half.len(), |i| if i == at { -half[i] } else { half[i] }).unwrap()
    };
    let only_u = (0..).find(|&i| eu[i] != Trit::ZERO && ev[i] == Trit::ZERO).unwrap();
    let only_v = (0..).find(|&i| eu[i] == Trit::ZERO && ev[i] != Trit::ZERO).unwrap();
    assert_eq!(verdict(&negated(&eu, only_u), &ev), Err(Error::Internal));
    assert_eq!(verdict(&eu, &negated(&ev, only_v)), Err(Error::Internal));

    // yU solves U's equation, with the wrong weight.
    let y = trapdoor.map().split(&trapdoor.key.pi.scatter(&x).unwrap()).unwrap();
    assert_eq!(verdict(&y.u, &ev), Err(Error::Internal));
}
