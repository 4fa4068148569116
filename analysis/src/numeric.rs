//! Small numerical methods.

/// The root of a function that is negative at `low` and positive at `high`.
pub fn bisect(mut low: f64, mut high: f64, f: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..64 {
        let middle = (low + high) / 2.0;
        *(if f(middle) < 0.0 { &mut low } else { &mut high }) = middle;
    }
    low
}

/// The least value of a function on an interval, by finer and finer grids. NaN counts as infinite.
pub fn minimum(mut low: f64, mut high: f64, f: impl Fn(f64) -> f64) -> f64 {
    const POINTS: u32 = 60;
    let mut best = (f64::INFINITY, low);
    for _ in 0..4 {
        let step = (high - low) / f64::from(POINTS);
        for x in (0..=POINTS).map(|i| low + step * f64::from(i)) {
            let value = f(x);
            best = if value < best.0 { (value, x) } else { best };
        }
        (low, high) = (low.max(best.1 - step), high.min(best.1 + step));
    }
    best.0
}

/// `ln Σ exp(term)`.
pub fn ln_sum(terms: impl IntoIterator<Item = f64>) -> f64 {
    let terms: Vec<f64> = terms.into_iter().filter(|term| term.is_finite()).collect();
    let largest = terms.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    largest + terms.iter().map(|term| (term - largest).exp()).sum::<f64>().ln()
}
