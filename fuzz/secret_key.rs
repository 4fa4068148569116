//! A secret key decodes exactly if a plain reading finds it well formed, and then has one encoding.
#![no_main]

use wave_sign::internals::encoding::secret_key::{self, SecretKey};
use wave_sign::internals::params::{Family, Params, Shape};
use wave_sign::internals::scheme::SETS;

fn well_formed(n: usize, bytes: &[u8]) -> bool {
    let (pi, packed) = bytes[32..].split_at(2 * n);
    let mut pi: Vec<usize> =
        pi.chunks(2).map(|word| usize::from(word[0]) + 256 * usize::from(word[1])).collect();
    pi.sort_unstable();
    let digits: Vec<u8> =
        packed.iter().flat_map(|byte| [1, 3, 9, 27, 81].map(|unit| byte / unit % 3)).collect();
    let canonical = packed.iter().all(|&byte| byte < 243) && digits[n..].iter().all(|&digit| digit == 0);
    pi.into_iter().eq(0..n) && canonical && !digits[n / 2..n].contains(&0)
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // Round-1 keys of any even n, and the shipped sets.
    let n = (data.len().saturating_sub(32) * 5 / 11 / 2 * 2).max(2);
    let any_size = Params { shape: Shape { n, ..Shape::LEVEL_1 }, ..SETS[0].params };
    for params in SETS.iter().map(|set| &set.params).chain([&any_size]) {
        let key = SecretKey::decode(params, data);
        if params.family == Family::Round1 {
            assert_eq!(
                key.is_ok(),
                data.len() == params.secret_key_bytes() && well_formed(params.shape.n, data)
            );
        }
        if let Ok(key) = key {
            assert_eq!(*secret_key::encode(params, key.mk(), key.pi.list(), &key.map).unwrap(), *data);
        }
    }
});
