//! Small parameter sets, on which a fuzzer finds valid keys and signatures by itself.

use wave_sign::internals::params::{Params, Shape};
use wave_sign::internals::scheme::SETS;

/// A set of either family, with k and r from the first three bytes, and the bytes after those.
pub fn small_params(data: &[u8]) -> Option<(Params, &[u8])> {
    let (&[k, r, other], rest) = data.split_first_chunk()?;
    let (k, r) = (usize::from(k) + 1, usize::from(r) + 1);
    let shape = Shape { n: k + r, w: k + 2 * r / 3, ku: k, kv: 0, g: 0 };
    let like = SETS[3 * usize::from(other % 2)].params;
    Some((Params { shape, salt: 2, cap: usize::from(other / 2), ..like }, rest))
}
