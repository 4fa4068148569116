//! Base-2 logarithms as fixed-point integers.

use crate::ct::Mask;

/// Bits after the point.
pub const POINT: u32 = 46;
pub const ONE: i64 = 1 << POINT;
/// A logarithm so low that [`exp2`] gives 0, with room to add others to it.
pub const NEVER: i64 = -(ONE << 12);

#[inline(always)]
pub fn multiply(a: i64, b: i64) -> i64 {
    ((i128::from(a) * i128::from(b)) >> POINT) as i64
}

/// `(ln 2)^k / k!`, in units of 2^-63.
const TAYLOR: [u64; 17] = {
    const LN_2: u128 = 0xb172_17f7_d1cf_79ac;
    let (mut terms, mut k) = ([1 << 63; 17], 1);
    while k < terms.len() {
        terms[k] = ((terms[k - 1] as u128 * LN_2) >> 64) as u64 / k as u64;
        k += 1;
    }
    terms
};

/// `min(1, 2^x)` in units of 2^-63: good to one part in 2^56, then rounded down.
#[inline]
pub fn exp2(x: i64) -> u64 {
    let drop = Mask::negative(x).select(x.wrapping_neg(), 0) as u64;
    let (whole, fraction) = (drop >> POINT, u128::from(drop << (64 - POINT)));
    let power =
        TAYLOR.iter().rev().fold(0, |sum: u64, term| term - ((u128::from(sum) * fraction) >> 64) as u64);
    Mask::nonzero(whole >> 6).select(0, power >> (whole & 63))
}

/// `log2(i!)`, for every i up to the h of the largest set with rejection.
#[allow(long_running_const_eval)]
pub static LOG_FACTORIAL: [i64; 4540] = {
    // Sum in units of 2^-62. Each squaring of a number in [1, 2) gives one bit of its logarithm.
    let (mut table, mut sum, mut i) = ([0; 4540], 0u128, 2usize);
    while i < table.len() {
        let (mut log, mut x, mut bit) = (i.ilog2() as u128, (i as u128) << (63 - i.ilog2()), 0);
        while bit < 62 {
            x = (x * x) >> 63;
            (log, x) = (log << 1 | x >> 64, x >> (x >> 64));
            bit += 1;
        }
        sum += log;
        table[i] = ((sum + (1 << (61 - POINT))) >> (62 - POINT)) as i64;
        i += 1;
    }
    table
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exp2_agrees_with_floating_point() {
        for step in 0..7000 {
            let x = -step * (ONE / 101);
            let expected = (x as f64 / ONE as f64).exp2() * 2f64.powi(63);
            assert!((exp2(x) as f64 - expected).abs() <= 1.0 + expected * 1e-15, "{step}");
        }
        assert_eq!([0, ONE, -ONE, NEVER].map(exp2), [1 << 63, 1 << 63, 1 << 62, 0]);
    }

    #[test]
    fn log_factorials_step_by_logarithms() {
        for (i, pair) in (1u32..).zip(LOG_FACTORIAL.windows(2)) {
            assert!(((pair[1] - pair[0]) as f64 - f64::from(i).log2() * ONE as f64).abs() < 1.2, "{i}");
        }
    }
}
