//! Barreto and Persichetti's statistic, as the paper's section "Implementation" gives it: for two
//! positions, how much more often their trits are opposite than equal. The sign depends on c, so each
//! position picks the partner with the largest score in either direction.

use crate::sampling::in_parallel;
use std::collections::BTreeMap;
use wave_sign::internals::f3::Trit;

/// Scores are counted in bins of this many standard deviations.
pub const BIN: f64 = 0.25;

pub struct Scores {
    /// Positions whose best partner is their secret one. Chance gives about 1.
    pub recovered: usize,
    /// How many secret pairs have their score in each bin.
    pub secret: BTreeMap<i64, f64>,
    /// Likewise for all other pairs.
    pub others: BTreeMap<i64, f64>,
}

/// `pi` is used only to mark the results.
pub fn scores(words: &[Vec<Trit>], pi: &[u16]) -> Scores {
    let n = pi.len();
    let mut position = vec![0; n];
    pi.iter().enumerate().for_each(|(i, &secret)| position[usize::from(secret)] = i);
    let partner = |i: usize| position[(usize::from(pi[i]) + n / 2) % n];

    // For each position, its magnitudes and its signs, as one bit a word.
    let plane = |i: usize, bit: fn(Trit) -> u8| -> Vec<u64> {
        words
            .chunks(64)
            .map(|words| words.iter().fold(0, |bits, word| bits << 1 | u64::from(bit(word[i]))))
            .collect()
    };
    let columns = in_parallel(n, |i| [plane(i, Trit::magnitude), plane(i, Trit::sign)]);
    let density = words[0].iter().filter(|trit| trit.0 != 0).count() as f64 / n as f64;
    let bin = |score: i64| (score as f64 / (density * (words.len() as f64).sqrt()) / BIN).round() as i64;

    // Each pair once, in blocks of rows that stay in the cache.
    const BLOCK: usize = 32;
    let blocks = in_parallel(n.div_ceil(BLOCK), |block| {
        let (mut best, mut bins) = (vec![(0, 0); n], [BTreeMap::new(), BTreeMap::new()]);
        for j in block * BLOCK..n {
            for i in block * BLOCK..j.min((block + 1) * BLOCK) {
                let score = score(&columns[i], &columns[j]);
                (best[i], best[j]) = (best[i].max((score.abs(), j)), best[j].max((score.abs(), i)));
                *bins[usize::from(partner(i) != j)].entry(bin(score)).or_insert(0.0) += 1.0;
            }
        }
        (best, bins)
    });

    let best = |i: usize| blocks.iter().map(|(best, _)| best[i]).max().unwrap_or_default().1;
    let [secret, others] = [0, 1].map(|kind| {
        let mut sum = BTreeMap::new();
        blocks
            .iter()
            .flat_map(|(_, bins)| &bins[kind])
            .for_each(|(&bin, count)| *sum.entry(bin).or_insert(0.0) += count);
        sum
    });
    Scores { recovered: (0..n).filter(|&i| best(i) == partner(i)).count(), secret, others }
}

fn score([am, asign]: &[Vec<u64>; 2], [bm, bsign]: &[Vec<u64>; 2]) -> i64 {
    let words = am.iter().zip(bm).zip(asign.iter().zip(bsign));
    words
        .map(|((am, bm), (a, b))| {
            2 * i64::from((am & bm & (a ^ b)).count_ones()) - i64::from((am & bm).count_ones())
        })
        .sum()
}
