//! The whole scheme on both back ends, and its check against faults.

use super::code::Map;
use super::sign::Signer;
use super::verify::PublicKey;
use super::{SETS, decode_u, decode_v, keygen};
use crate::backend::on_each_backend;
use crate::encoding::public_key;
use crate::error::Error;
use crate::f3::{Trit, Vector};
use crate::random::{Drbg, Random};
use rand::{RngExt, SeedableRng, rngs::StdRng};

#[test]
fn both_back_ends_and_both_kinds_of_key_give_the_same_bytes() {
    for set in [SETS[0], SETS[3], SETS[6]] {
        let [portable, best] = on_each_backend(|| {
            let (params, mut drbg) = (&set.params, Drbg::new(&[1; 48]));
            let pair = keygen::generate(params, Some(&mut drbg)).unwrap();
            let packed = public_key::encode_vartime(params, &pair.public).unwrap();
            let signers =
                [Signer::new(set, &pair.secret).unwrap(), Signer::prepared(set, &pair.secret).unwrap()];
            let [one_shot, prepared] =
                signers.map(|signer| signer.sign(b"m", &[], Some(&mut drbg.clone())).unwrap().to_vec());
            assert_eq!(one_shot, prepared);
            for key in [PublicKey::Packed(&packed), PublicKey::Prepared(&pair.public)] {
                assert_eq!(key.verify(params, &one_shot, b"m", &[]), Ok(()));
                assert_eq!(key.verify(params, &one_shot, b"n", &[]), Err(Error::Signature));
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
fn each_kind_of_fault_stops_a_signature() {
    let (set, mut drbg) = (SETS[0], Drbg::new(&[2; 48]));
    let signer = Signer::new(set, &keygen::generate(&set.params, Some(&mut drbg)).unwrap().secret).unwrap();
    let (map, rng) = (Map::new(&signer.key.map), &mut Random::Direct(&mut drbg));
    let y = map.split(&Vector::from_fn(set.params.shape.n, |i| Trit((i % 7 % 3) as u8)).unwrap()).unwrap();
    let v = decode_v::decode(&signer, &y.v, rng).unwrap();
    let u = decode_u::decode(&signer, &y.u, &v.ev, rng).unwrap();
    let check = |signer: &Signer, eu: &[Trit], ev: &[Trit]| {
        signer.check(&signer.key.pi.gather(&map.join(eu, ev).unwrap()).unwrap(), &y, &u, &v)
    };
    assert_eq!(check(&signer, &u.eu, &v.ev), Ok(()));

    // Each of these faults keeps the weight, and the other decoder's equation.
    let negated = |half: &[Trit], at: usize| {
        Vector::from_fn(half.len(), |i| if i == at { -half[i] } else { half[i] }).unwrap()
    };
    let only_u = (0..).find(|&i| u.eu[i] != Trit::ZERO && v.ev[i] == Trit::ZERO).unwrap();
    let only_v = (0..).find(|&i| u.eu[i] == Trit::ZERO && v.ev[i] != Trit::ZERO).unwrap();
    assert_eq!(check(&signer, &negated(&u.eu, only_u), &v.ev), Err(Error::Internal));
    assert_eq!(check(&signer, &u.eu, &negated(&v.ev, only_v)), Err(Error::Internal));

    // yU solves U's equation, with the wrong weight.
    assert_eq!(check(&signer, &y.u, &v.ev), Err(Error::Internal));
}
