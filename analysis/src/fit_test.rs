//! Pearson's test of observed (t, j) against the ideal law.

use crate::ideal::{self, Pmf};
use statrs::distribution::{ChiSquared, ContinuousCDF};
use wave_sign::internals::params::Shape;

/// A fit with a p-value below this has failed.
pub const THRESHOLD: f64 = 1e-4;

/// Observed counts, and the ideal law that they should follow.
pub struct Histogram {
    pub counts: Vec<f64>,
    pub ideal: Pmf,
}

impl Histogram {
    fn new(ideal: Pmf, values: impl Iterator<Item = usize>) -> Self {
        let mut counts = vec![0.0; ideal.len()];
        values.for_each(|value| counts[value] += 1.0);
        Self { counts, ideal }
    }

    /// Neighbouring cells are pooled until each expects at least 20.
    pub fn p_value(&self) -> f64 {
        let total: f64 = self.counts.iter().sum();
        let (mut cells, mut open) = (Vec::<[f64; 2]>::new(), [0.0; 2]);
        for (count, p) in self.counts.iter().zip(&self.ideal) {
            open = [open[0] + count, open[1] + total * p];
            if open[1] >= 20.0 {
                cells.push(std::mem::take(&mut open));
            }
        }
        let last = cells.last_mut().expect("40 samples or more");
        *last = [last[0] + open[0], last[1] + open[1]];
        let statistic = cells.iter().map(|[got, wanted]| (got - wanted).powi(2) / wanted).sum();
        ChiSquared::new((cells.len() - 1) as f64).expect("two cells or more").sf(statistic)
    }
}

pub struct Fit {
    pub t: Histogram,
    pub j: Histogram,
    pub joint: Histogram,
}

impl Fit {
    pub fn new(shape: &Shape, outcomes: &[(usize, usize)]) -> Self {
        let (law_of_t, width) = (ideal::law_of_t(shape), shape.zeros() / 2 + 1);
        let given: Vec<Pmf> = (0..=shape.h()).map(|t| ideal::law_of_j(shape, t)).collect();
        // By j and then by t, so that pooling joins neighbouring t, between which the law moves least.
        let joint = (0..width)
            .flat_map(|j| law_of_t.iter().zip(&given).map(move |(p, given)| p * given[j]))
            .collect();
        Self {
            joint: Histogram::new(joint, outcomes.iter().map(|&(t, j)| j * law_of_t.len() + t)),
            j: Histogram::new(
                ideal::mixture(law_of_t.iter().copied().zip(&given)),
                outcomes.iter().map(|&(_, j)| j),
            ),
            t: Histogram::new(law_of_t, outcomes.iter().map(|&(t, _)| t)),
        }
    }

    /// Of t, of j, and of both together.
    pub fn p_values(&self) -> [f64; 3] {
        [&self.t, &self.j, &self.joint].map(Histogram::p_value)
    }

    pub fn passes(&self) -> bool {
        self.p_values().iter().all(|&p| p > THRESHOLD)
    }
}
