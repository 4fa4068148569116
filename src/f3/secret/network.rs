//! The shape of a bitonic sorting network on bands of 32 positions.
//!
//! Phase p merges pairs of sorted runs into runs of 2^p positions. Its stages first compare the same lanes
//! of two bands, and then two lanes of each band.
//!
//! A merge starts by comparing one run with the other backwards. So that no lanes need to be turned round
//! for that, phase p leaves the lanes descending wherever bit p of the position is set. The bands always
//! ascend. So any number of them works: those that are missing act as if they were larger than all others.

use crate::backend::LANES;
use core::ops::RangeInclusive;

/// The phases that sort each band by itself.
pub const BAND_PHASES: usize = LANES.ilog2() as usize;

/// A stage within the bands pairs lane i with lane `i ^ turn`.
pub const TURNS: [usize; BAND_PHASES] = [16, 8, 4, 2, 1];

/// The phases that sort so many bands.
pub fn phases(bands: usize) -> RangeInclusive<usize> {
    1..=BAND_PHASES + bands.next_power_of_two().ilog2() as usize
}

/// Whether a phase has the stage with this turn.
#[inline(always)]
pub fn has_turn(phase: usize, turn: usize) -> bool {
    turn >> phase == 0
}

/// How many stages of a phase go across the bands.
#[inline(always)]
pub fn stages_across(phase: usize) -> usize {
    phase.saturating_sub(BAND_PHASES)
}

/// Such a stage pairs band b with band `b ^ distance`. Of q stages, the first has the distance `2^q − 1`,
/// and the others `2^(q−2)` down to 1.
#[inline(always)]
pub fn distance(phase: usize, stage: usize) -> usize {
    let run = 1 << stages_across(phase);
    if stage == 0 { run - 1 } else { run >> (stage + 1) }
}
