//! The Rényi divergence of the signer's (t, j) from the ideal, over the whole tail cut.
//!
//! It shares no arithmetic with the generator. The ideal law and the kernels are exact counts, the
//! choices' laws are counts of the sampler's coins, and products keep 320 bits after the point.

use crate::laws::{kept_j, kept_t};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, ToPrimitive, Zero};
use wave_sign::internals::law::{Chance, Laws, Weights};
use wave_sign::internals::params::Shape;

const POINT: usize = 320;

pub struct Divergence {
    /// An upper bound on `log2(R − 1)`.
    pub log2_excess: f64,
    /// The base-2 logarithm of the ideal mass that the tail cut drops.
    pub log2_dropped: f64,
    /// The same, of the least likely (t, j) that it keeps and the likeliest that it drops.
    pub log2_edge: [f64; 2],
    /// The chance that a pass through the V decoder is accepted, and one through the U decoder.
    pub acceptance: [f64; 2],
}

pub fn divergence(shape: &Shape, laws: &Laws, order: u32) -> Divergence {
    let (h, zeros, l) = (shape.h(), shape.zeros(), shape.l());
    let (choose_t, all_words) = (binomials(h, h), binomials(shape.n, zeros).remove(zeros) << shape.w);
    let u_kernel: Vec<Vec<BigUint>> =
        (0..=l).map(|ell| normalized(&arrangements(shape, ell, l - ell))).collect();
    let rest = h - shape.kv + shape.g;
    let v_kernel = normalized(
        &binomials(rest, rest).into_iter().enumerate().map(|(i, ways)| ways << i).collect::<Vec<_>>(),
    );
    let law_of_v = coins(&laws.v.at(0).expect("memory"));

    let (mut ideal, mut real, mut likeliest_dropped) = (vec![], vec![], BigUint::zero());
    let (mut accepted_v, mut accepted_u) = (BigUint::zero(), BigUint::zero());
    let one = BigUint::one() << POINT;
    let kept = kept_t(&laws.cut);
    for (t, supports) in choose_t.iter().enumerate().take(kept.end() + 2).skip(kept.start() - 1) {
        // The law of j has one peak, so the likeliest j that is dropped is next to one that is kept.
        let words = arrangements(shape, t, h - t).into_iter().take(kept_j(&laws.cut, t).end() + 2);
        let words = words.map(|ways| (ways * supports) << (h - zeros / 2));
        let mut wanted: Vec<BigUint> = words.map(|words| fraction(&words, &all_words)).collect();
        if kept.contains(&t) {
            let mut of_t: BigUint = law_of_v
                .iter()
                .filter_map(|(v, coins)| Some(v_kernel.get(t.checked_sub(*v)?)? * coins))
                .sum::<BigUint>()
                >> 64;
            let law_of_ell = coins(&laws.u.at(t).expect("memory"));
            let given_t = |j: usize| {
                law_of_ell.iter().map(|(ell, coins)| &u_kernel[*ell][j] * coins).sum::<BigUint>() >> 64
            };
            // Rejection draws again at the same t, so its chance of passing needs every j.
            let outcomes = if laws.rejection.is_some() { zeros / 2 } else { *kept_j(&laws.cut, t).end() };
            let mut of_j: Vec<BigUint> = (0..=outcomes).map(given_t).collect();
            if let Some(rejection) = &laws.rejection {
                of_t = (of_t * passing(&rejection.accept_v(t))) >> 64;
                // Outcomes below 2^-128 are taken as accepted: they can move no sum here.
                for (j, p) in of_j.iter_mut().enumerate().filter(|(_, p)| p.bits() as usize + 128 > POINT) {
                    *p = (&*p * passing(&rejection.accept_u(shape, &laws.success, t, j).expect("memory")))
                        >> 64;
                }
            }
            let accepted: BigUint = if laws.rejection.is_some() { of_j.iter().sum() } else { one.clone() };
            for j in kept_j(&laws.cut, t) {
                real.push(&of_t * &of_j[j] / &accepted);
                ideal.push(std::mem::take(&mut wanted[j]));
            }
            accepted_u += (&of_t * accepted) >> POINT;
            accepted_v += of_t;
        }
        likeliest_dropped = wanted.into_iter().fold(likeliest_dropped, Ord::max);
    }

    // R^(order − 1) = Σ real^order / ideal^(order − 1), and R − 1 is at most its excess over order − 1.
    let terms = normalized(&real).into_iter().zip(normalized(&ideal));
    let sum: BigUint =
        terms.map(|(real, ideal)| (power(fraction(&real, &ideal), order) * ideal) >> POINT).sum();
    let excess = (BigInt::from(sum) - BigInt::from(one.clone())).into_parts().1 / (order - 1);
    Divergence {
        log2_excess: log2(&excess),
        log2_dropped: log2(&(one - ideal.iter().sum::<BigUint>())),
        log2_edge: [ideal.iter().map(log2).fold(0.0, f64::min), log2(&likeliest_dropped)],
        acceptance: [log2(&accepted_v).exp2(), (log2(&accepted_u) - log2(&accepted_v)).exp2()],
    }
}

/// Each choice that can occur, and how many of the 2^64 coins draw it.
fn coins(weights: &Weights) -> Vec<(usize, u64)> {
    let total = u128::from(weights.cumulative[weights.cumulative.len() - 1]);
    let (mut counts, mut first_coin) = (vec![], 0);
    for (choice, &sum) in (weights.first..).zip(weights.cumulative.iter()) {
        let end = (u128::from(sum) << 64).div_ceil(total);
        if end > first_coin {
            // The sampler is monotonic, so its answers at both ends settle the count.
            assert_eq!([first_coin, end - 1].map(|coin| weights.draw(coin as u64)), [choice; 2]);
            counts.push((choice, u64::try_from(end - first_coin).expect("two choices or more")));
        }
        first_coin = end;
    }
    counts
}

/// How many of the 2^64 coins pass an acceptance test.
fn passing(chance: &Chance) -> u128 {
    let count = chance.numerator.div_ceil(chance.denominator.max(1).into()).min(1 << 64);
    let passes = |coin: u128| chance.holds(coin as u64).declassify("these tables are public");
    assert!((count == 0 || passes(count - 1)) && (count == 1 << 64 || !passes(count)));
    count
}

/// `C(n, k)` for k up to `last`.
fn binomials(n: usize, last: usize) -> Vec<BigUint> {
    let mut row = vec![BigUint::one()];
    (0..last).for_each(|k| row.push(&row[k] * n.saturating_sub(k) / (k + 1)));
    row
}

/// `N(j; p, q)` for every j, times `2^(zeros / 2)` to make it whole.
fn arrangements(shape: &Shape, p: usize, q: usize) -> Vec<BigUint> {
    let zeros = shape.zeros();
    let (singles, doubles) = (binomials(p, zeros), binomials(q, zeros / 2));
    (0..=zeros / 2)
        .map(|j| (&singles[zeros - 2 * j] * &doubles[j]) << (zeros - 2 * j + zeros / 2 - j))
        .collect()
}

fn fraction(part: &BigUint, whole: &BigUint) -> BigUint {
    (part << POINT) / whole
}

fn normalized(counts: &[BigUint]) -> Vec<BigUint> {
    let total = counts.iter().sum::<BigUint>().max(BigUint::one());
    counts.iter().map(|count| fraction(count, &total)).collect()
}

fn power(base: BigUint, exponent: u32) -> BigUint {
    (0..exponent.ilog2()).rev().fold(base.clone(), |power, bit| {
        let square = (&power * &power) >> POINT;
        if exponent >> bit & 1 == 1 { (square * &base) >> POINT } else { square }
    })
}

fn log2(x: &BigUint) -> f64 {
    x.to_f64().map_or(f64::INFINITY, f64::log2) - POINT as f64
}
