//! The chance that key generation's elimination misses a pivot in its window, and so starts again.
//!
//! A window fails if some word on the first j columns of H passes the `a` U rows and `b` V rows above
//! its end. A word with `eU ≠ 0` passes the U rows with probability `3^-a`. One with `eV ≠ 0` passes
//! the V rows with probability at most `3 · 3^-b`: it is in V, or the random basis hides it. The bound
//! adds up the words, up to sign, with both halves non-zero, with `eV = 0`, and with `eU = 0`.

use crate::ideal::{binomial, ln_choose};
use std::f64::consts::LN_2;
use wave_sign::internals::f3::Factors;
use wave_sign::internals::params::Shape;
use wave_sign::internals::scheme::parity_check::alternation;

pub fn log2_failure(shape: &Shape) -> f64 {
    let strips = [shape.h() - shape.ku, shape.h() - shape.kv].map(|rows| rows.div_ceil(8));
    let failure = |(j, end): (usize, usize)| {
        let a = 8 * alternation(strips).take(end / 8).filter(|&(part, _)| part == 0).count();
        let b = end - a;
        let passes = |dimension: usize, rows: usize| {
            (1.5 * ((dimension as f64 - rows as f64) * 3f64.ln()).exp()).min(1.0)
        };
        let by_pairs = (0..=j / 2).map(|pairs| {
            // Words with eV = 0 live on whole pairs. Those with eU = 0 also use a third of the single columns.
            let singles = j - 2 * pairs;
            let ln_ways =
                ln_choose(shape.h(), pairs) + ln_choose(shape.h() - pairs, singles) + singles as f64 * LN_2;
            let chance = (ln_ways - ln_choose(shape.n, j)).exp();
            if chance < 1e-40 {
                return chance;
            }
            let only_v =
                binomial(singles, 0.5).into_iter().enumerate().map(|(more, p)| p * passes(pairs + more, b));
            chance * (passes(pairs, a) + only_v.sum::<f64>())
        });
        passes(j, end) + by_pairs.sum::<f64>()
    };
    Factors::windows(8 * (strips[0] + strips[1])).map(failure).sum::<f64>().log2()
}
