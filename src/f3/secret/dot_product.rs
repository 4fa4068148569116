//! Products of a public [`Sliced`] vector and a secret matrix, which is read where it lies.
//!
//! The matrix is bytes at any alignment, in the planes of a [`Sliced`]. Nothing here allocates, and only the
//! sizes steer a branch or an address.

use crate::backend::{LANES, Simd, Trits, Trits64, dispatch};
use crate::f3::public::sliced::{Sliced, plane_bytes};
use crate::f3::trit::Trit;

/// Adds `x·A` to `out`, for an x of `len` trits. A is stored by columns, each as its two planes.
pub fn add_product(out: &mut [Trit], x: &Sliced<'_>, len: usize, columns: &[u8]) {
    let plane = plane_bytes(len);
    dispatch!(simd => for (j, out) in out.iter_mut().enumerate() {
        let (m, s) = columns[2 * plane * j..][..2 * plane].split_at(plane);
        *out = *out + dot(simd, x, m, s);
    });
}

/// A vector is moved up by this many trits at most, and needs room for that.
pub const HANKEL_SHIFTS: usize = 7;

/// The bytes in each plane of τ, for a matrix `T[i][j] = τ[i + j]` of this size.
pub const fn hankel_plane_bytes(rows: usize, columns: usize) -> usize {
    plane_bytes(rows + HANKEL_SHIFTS) + columns.div_ceil(8).next_multiple_of(4)
}

/// Adds `x·T` to `out`, where `T[i][j] = τ[i + j]` and x has `len` trits. It uses x up.
///
/// Write `j = 8a + e`, and let x' be x moved up by e trits. Then
///
/// ```text
/// (x·T)[j] = Σ x[i]·τ[i + e + 8a] = Σ x'[i]·τ[i + 8a]
/// ```
///
/// and τ from the trit 8a on is just its planes from the byte a on.
pub fn add_hankel_product(out: &mut [Trit], x: &mut Sliced<'_>, len: usize, tau: &[u8]) {
    let plane = plane_bytes(len + HANKEL_SHIFTS);
    let (tau_m, tau_s) = tau.split_at(tau.len() / 2);
    dispatch!(simd => for e in 0..=HANKEL_SHIFTS {
        if e > 0 {
            x.shift_up();
        }
        for (a, eight) in out.chunks_mut(8).enumerate() {
            if let Some(out) = eight.get_mut(e) {
                *out = *out + dot(simd, x, &tau_m[a..][..plane], &tau_s[a..][..plane]);
            }
        }
    });
}

/// `Σ x[i]·y[i]`, where y has the planes `m` and `s`.
#[inline(always)]
fn dot<S: Simd>(simd: S, x: &Sliced<'_>, m: &[u8], s: &[u8]) -> Trit {
    if usize::BITS < 64 { dot_in_words(x, m, s) } else { dot_in_registers(simd, x, m, s) }
}

#[inline(always)]
fn dot_in_registers<S: Simd>(simd: S, x: &Sliced<'_>, m: &[u8], s: &[u8]) -> Trit {
    let x = x.m.as_chunks::<LANES>().0.iter().zip(x.s.as_chunks::<LANES>().0);
    let y = m.as_chunks::<LANES>().0.iter().zip(s.as_chunks::<LANES>().0);
    let mut sums = simd.zeros();
    for ((x_m, x_s), (y_m, y_s)) in x.zip(y) {
        let x = Trits { m: simd.load(x_m), s: simd.load(x_s) };
        let y = Trits { m: simd.load(y_m), s: simd.load(y_s) };
        sums = sums + x * y;
    }

    // Fold the 256 partial sums to 64.
    let sums = sums + sums.exchange(16);
    let sums = (sums + sums.exchange(8)).tile();
    total(sums.limb(0))
}

/// For a 32-bit machine, where 256 partial sums would take more registers than there are.
#[inline(never)]
fn dot_in_words(x: &Sliced<'_>, m: &[u8], s: &[u8]) -> Trit {
    let x = x.m.as_chunks().0.iter().zip(x.s.as_chunks().0);
    let y = m.as_chunks().0.iter().zip(s.as_chunks().0);
    let word = u32::from_le_bytes;
    let mut sums = Trits::default();
    for ((&x_m, &x_s), (&y_m, &y_s)) in x.zip(y) {
        sums = sums + Trits { m: word(x_m) & word(y_m), s: word(x_s) ^ word(y_s) };
    }
    total(Trits64 { m: sums.m.into(), s: sums.s.into() })
}

/// The sum of 64 trits.
#[inline(always)]
fn total(Trits64 { m, s }: Trits64) -> Trit {
    // Each 1 counts once, and each 2 twice.
    let count = m.count_ones() + (m & s).count_ones();
    // For a count up to 128, multiplying by 171 / 512 gives a third of it, rounded down.
    Trit(count.wrapping_sub((count.wrapping_mul(171) >> 9).wrapping_mul(3)) as u8)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    #[test]
    fn both_forms_give_the_sum_of_products() {
        let mut rng = StdRng::seed_from_u64(1);
        for len in (0..40).map(|registers| 8 * LANES * registers) {
            let mut random_room = || (0..Sliced::room(len)).map(|_| rng.random()).collect::<Vec<u8>>();
            let mut x = random_room();
            let mut y = random_room();
            let x = Sliced::new(&mut x);
            let y = Sliced::new(&mut y);
            let expected = (0..len).fold(Trit::ZERO, |sum, i| sum + x.get(i) * y.get(i));
            let m = &y.m[..plane_bytes(len)];
            let s = &y.s[..plane_bytes(len)];
            assert_eq!(dot_in_words(&x, m, s), expected);
            assert_eq!(dispatch!(simd => dot_in_registers(simd, &x, m, s)), expected);
        }
    }
}
