//! Products of a public [`Sliced`] vector and a secret matrix, which is read where it lies.
//!
//! The matrix is bytes at any alignment, in the planes of a [`Sliced`]. Nothing here allocates, and only the
//! sizes steer a branch or an address.

use crate::backend::{LANES, Narrow, Simd, Trits, Trits64, Wide, dispatch_wide, registers, unroll};
use crate::f3::public::sliced::{Sliced, plane_bytes};
use crate::f3::trit::Trit;

/// Adds `x·A` to `out`, for an x of `len` trits. A is stored by columns, each as its two planes.
pub fn add_product(out: &mut [Trit], x: &Sliced<'_>, len: usize, columns: &[u8]) {
    let plane = plane_bytes(len);
    let columns = Columns { m: columns, s: &columns[plane..], distance: 2 * plane, plane };
    dispatch_wide!(wide => add_dots::<_, _, 1>(wide, out, x, columns));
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
    let (m, s) = tau.split_at(tau.len() / 2);
    dispatch_wide!(wide => for e in 0..out.len().min(HANKEL_SHIFTS + 1) {
        if e > 0 {
            x.shift_up();
        }
        let columns = Columns { m, s, distance: 1, plane: plane_bytes(len + HANKEL_SHIFTS) };
        add_dots::<_, _, 8>(wide, &mut out[e..], x, columns);
    });
}

/// Secret columns, whose planes start at the multiples of `distance` in `m` and in `s`.
#[derive(Clone, Copy)]
struct Columns<'a> {
    m: &'a [u8],
    s: &'a [u8],
    distance: usize,
    /// The bytes in a plane.
    plane: usize,
}

impl<'a> Columns<'a> {
    #[inline(always)]
    fn get(self, j: usize) -> Trits<&'a [u8]> {
        Trits { m: &self.m[j * self.distance..][..self.plane], s: &self.s[j * self.distance..][..self.plane] }
    }
}

/// Columns that share each load of x. Their sums fill the registers.
const GROUP: usize = 5;

/// `out[STEP·j] += Σ x[i]·column_j[i]`, for as many j as `out` has.
#[inline(always)]
fn add_dots<W: Wide<N>, const N: usize, const STEP: usize>(
    wide: W,
    out: &mut [Trit],
    x: &Sliced<'_>,
    columns: Columns<'_>,
) {
    let count = out.len().div_ceil(STEP);
    let mut j = 0;
    // The portable back end has no registers to spare.
    while W::Simd::SHUFFLES && j + GROUP <= count {
        let dots = dots_in_registers::<W, N, GROUP>(wide, x, columns, j);
        unroll!(for i in 0..GROUP {
            out[STEP * (j + i)] = out[STEP * (j + i)] + dots[i];
        });
        j += GROUP;
    }
    for j in j..count {
        let Trits { m, s } = columns.get(j);
        let [dot] =
            if usize::BITS < 64 { [dot_in_words(x, m, s)] } else { dots_in_registers(wide, x, columns, j) };
        out[STEP * j] = out[STEP * j] + dot;
    }
}

/// The dot products of x and the columns from `first` on.
#[inline(always)]
fn dots_in_registers<W: Wide<N>, const N: usize, const COUNT: usize>(
    wide: W,
    x: &Sliced<'_>,
    columns: Columns<'_>,
    first: usize,
) -> [Trit; COUNT] {
    let x = Trits { m: &x.m[..columns.plane], s: &x.s[..columns.plane] };
    let mut ys = [x; COUNT];
    unroll!(for j in 0..COUNT {
        ys[j] = columns.get(first + j);
    });

    let whole = registers::<N>(x.m).len();
    let wide_sums = add_products(wide, [wide.zeros(); COUNT], x, &ys, 0..whole);
    let mut sums = [wide.simd().zeros(); COUNT];
    unroll!(for j in 0..COUNT {
        sums[j] = wide.fold(wide_sums[j]);
    });
    // A plane may end within a wide register.
    sums = add_products(Narrow(wide.simd()), sums, x, &ys, N * whole..columns.plane / LANES);

    let mut dots = [Trit::ZERO; COUNT];
    unroll!(for j in 0..COUNT {
        // Fold the 256 partial sums to 128.
        let sums = (sums[j] + sums[j].exchange(16)).tile();
        dots[j] = modulo_3(tally(sums.limb(0)).wrapping_add(tally(sums.limb(1))));
    });
    dots
}

/// Adds the products of x and each y, trit by trit, over these registers of their planes.
#[inline(always)]
fn add_products<W: Wide<N>, const N: usize, const COUNT: usize>(
    wide: W,
    mut sums: [Trits<W::V>; COUNT],
    x: Trits<&[u8]>,
    ys: &[Trits<&[u8]>; COUNT],
    range: core::ops::Range<usize>,
) -> [Trits<W::V>; COUNT] {
    for i in range {
        let x = Trits { m: wide.load(&registers(x.m)[i]), s: wide.load(&registers(x.s)[i]) };
        unroll!(for j in 0..COUNT {
            let y = Trits { m: wide.load(&registers(ys[j].m)[i]), s: wide.load(&registers(ys[j].s)[i]) };
            sums[j] = wide.add(sums[j], x * y);
        });
    }
    sums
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
    modulo_3(tally(Trits64 { m: sums.m.into(), s: sums.s.into() }))
}

/// The sum of 64 trits, as an integer: each 1 counts once, and each 2 twice.
#[inline(always)]
fn tally(Trits64 { m, s }: Trits64) -> u32 {
    m.count_ones().wrapping_add((m & s).count_ones())
}

#[inline(always)]
fn modulo_3(count: u32) -> Trit {
    // For a count below 512, multiplying by 171 / 512 gives a third of it, rounded down.
    Trit(count.wrapping_sub((count.wrapping_mul(171) >> 9).wrapping_mul(3)) as u8)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    #[test]
    fn every_form_gives_the_sum_of_products() {
        let mut rng = StdRng::seed_from_u64(1);
        // Whole groups, and columns left over. All ones, for which every partial sum is 2, give the largest tally.
        const COUNT: usize = 2 * GROUP + 2;
        for (parts, fill) in (1..20).map(|parts| (parts, None)).chain([(1, Some(0xff)), (2, Some(0xff))]) {
            let len = 8 * LANES * parts;
            let plane = plane_bytes(len);
            let mut bytes = |count| (0..count).map(|_| fill.unwrap_or(rng.random())).collect::<Vec<u8>>();
            let mut x = bytes(Sliced::room(len));
            let x = Sliced::new(&mut x);
            let columns = bytes(COUNT * 2 * plane);
            let mut expected = vec![];
            for mut column in columns.chunks(2 * plane).map(<[u8]>::to_vec) {
                let y = Sliced::new(&mut column);
                let dot = (0..len).fold(Trit::ZERO, |sum, i| sum + x.get(i) * y.get(i));
                assert_eq!(dot_in_words(&x, y.m, y.s), dot);
                expected.push(Trit::ONE + dot);
            }
            crate::backend::on_each_backend(|| {
                let mut out = vec![Trit::ONE; COUNT];
                add_product(&mut out, &x, len, &columns);
                assert_eq!(out, expected);
            });
        }
    }
}
