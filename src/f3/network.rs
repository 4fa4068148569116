//! A bitonic sorting network on bands of 32 positions.
//!
//! Each stage pairs position i with `i ^ distance`, and leaves the smaller item in front. So any
//! length works: the missing positions act as items that are larger than all others.

use crate::backend::{LANES, Lanes, Register, Simd, dispatch};
use crate::buffer::Buffer;
use crate::error::Result;

/// The most phases, which sort 2^15 positions.
const PHASES: usize = 15;

/// Flipping this bit makes the signed comparison of lanes an unsigned one.
const SIGN_BIT: u8 = 0x80;

/// Phase p has p stages: the distance `2^p − 1`, and then `2^(p−2)` down to 1.
static DISTANCES: [usize; PHASES * (PHASES + 1) / 2] = {
    let mut distances = [0; PHASES * (PHASES + 1) / 2];
    let mut stage = 0;
    let mut phase = 1;
    while phase <= PHASES {
        distances[stage] = (1 << phase) - 1;
        let mut step = 1;
        while step < phase {
            distances[stage + step] = 1 << (phase - 1 - step);
            step += 1;
        }
        stage += phase;
        phase += 1;
    }
    distances
};

/// The distance of each stage, for `len` positions.
pub fn distances(len: usize) -> &'static [usize] {
    let phases = len.next_power_of_two().ilog2() as usize;
    &DISTANCES[..phases * (phases + 1) / 2]
}

/// Decides which lanes of a band trade places with their partners.
pub trait Swaps<S: Simd, const N: usize> {
    fn decide(&mut self, simd: S, band: usize, own: &[S::V; N], partners: &[S::V; N]) -> S::V;
}

/// Replays recorded swaps: one bit for each lane of a pair's lower band, filed under the higher.
impl<S: Simd, const N: usize> Swaps<S, N> for &[u32] {
    #[inline(always)]
    fn decide(&mut self, simd: S, band: usize, _: &[S::V; N], _: &[S::V; N]) -> S::V {
        simd.mask(self[band])
    }
}

/// Runs one stage on items of N bytes, which a band holds as N planes.
#[inline(always)]
pub fn stage<S: Simd, const N: usize>(
    simd: S,
    bands: &mut [[Lanes; N]],
    distance: usize,
    swaps: impl Swaps<S, N>,
) {
    // Constants make each case lean. A distance beyond a band keeps the lanes or reverses them.
    match (distance / LANES, distance % LANES) {
        (0, turn @ 0..16) => stage_at(simd, bands, 0, turn, swaps),
        (0, turn) => stage_at(simd, bands, 0, turn | 16, swaps),
        (across, 0) => stage_at(simd, bands, across, 0, swaps),
        (across, _) => stage_at(simd, bands, across, LANES - 1, swaps),
    }
}

/// The stage that pairs lane i of band b with lane `i ^ turn` of band `b ^ across`.
#[inline(always)]
fn stage_at<S: Simd, const N: usize>(
    simd: S,
    bands: &mut [[Lanes; N]],
    across: usize,
    turn: usize,
    mut swaps: impl Swaps<S, N>,
) {
    if across == 0 {
        for (i, band) in bands.iter_mut().enumerate() {
            let own = load(simd, band, 0);
            let partners = load(simd, band, turn);
            store(band, 0, swaps.decide(simd, i, &own, &partners), &partners, &own);
        }
        return;
    }
    // The higher band of a pair is the one with the top bit of `across`. This visits just those.
    let top = 1 << across.ilog2();
    let mut high = top;
    while high < bands.len() {
        let low = high ^ across;
        let own = load(simd, &bands[low], 0);
        let partners = load(simd, &bands[high], turn);
        let swaps = swaps.decide(simd, high, &own, &partners);
        store(&mut bands[low], 0, swaps, &partners, &own);
        store(&mut bands[high], turn, swaps, &own, &partners);
        high = (high + 1) | top;
    }
}

#[inline(always)]
fn load<S: Simd, const N: usize>(simd: S, band: &[Lanes; N], turn: usize) -> [S::V; N] {
    let mut planes = [simd.splat(0); N];
    for (plane, lanes) in planes.iter_mut().zip(band) {
        *plane = simd.load(&lanes.0).exchange(turn);
    }
    planes
}

#[inline(always)]
fn store<V: Register, const N: usize>(
    band: &mut [Lanes; N],
    turn: usize,
    mask: V,
    if_set: &[V; N],
    if_clear: &[V; N],
) {
    for plane in 0..N {
        band[plane].0 = mask.select(if_set[plane], if_clear[plane]).exchange(turn).bytes();
    }
}

/// Swaps items that are out of order, and records it.
struct Compare<'a> {
    /// The lanes that are the later of their pair.
    later: u32,
    record: &'a mut [u32],
}

impl<S: Simd, const N: usize> Swaps<S, N> for Compare<'_> {
    #[inline(always)]
    fn decide(&mut self, simd: S, band: usize, own: &[S::V; N], partners: &[S::V; N]) -> S::V {
        // From the lowest byte up, each byte overrules those before unless it ties.
        let mut less = partners[0].less(own[0]);
        for plane in 1..N {
            let ties = partners[plane].equal(own[plane]);
            less = partners[plane].less(own[plane]) | (ties & less);
        }
        // The earlier lane swaps if its partner is less, and the later one if not.
        let swaps = less ^ simd.mask(self.later);
        self.record[band] = swaps.bits();
        swaps
    }
}

/// Sorts numbers of N bytes. Returns the swaps of each stage and band.
pub fn sort<const N: usize>(values: &mut [u64]) -> Result<Buffer<u32>> {
    let count = values.len().div_ceil(LANES);
    let mut record = Buffer::zeros(distances(values.len()).len() * count)?;
    // Lanes past the end hold the largest number.
    let mut planes = Buffer::from_fn(count * N, |_| Lanes([u8::MAX ^ SIGN_BIT; LANES]))?;
    let bands = planes.as_chunks_mut::<N>().0;
    dispatch!(simd => {
        for (band, values) in values.chunks(LANES).enumerate() {
            for (plane, lanes) in bands[band].iter_mut().enumerate() {
                for (byte, value) in lanes.0.iter_mut().zip(values) {
                    *byte = (value >> (8 * plane)) as u8 ^ SIGN_BIT;
                }
            }
        }
        for (i, &distance) in distances(values.len()).iter().enumerate() {
            let later = later_lanes(distance);
            stage(simd, bands, distance, Compare { later, record: &mut record[i * count..][..count] });
        }
        for (band, values) in values.chunks_mut(LANES).enumerate() {
            for (lane, value) in values.iter_mut().enumerate() {
                let bytes = bands[band].iter().rev().map(|lanes| lanes.0[lane] ^ SIGN_BIT);
                *value = bytes.fold(0, |value, byte| (value << 8) | u64::from(byte));
            }
        }
    });
    Ok(record)
}

/// A bit for each lane whose partner is an earlier lane of the same band.
#[inline(always)]
fn later_lanes(distance: usize) -> u32 {
    let mut later = 0;
    for lane in 0..LANES {
        let partner = lane ^ distance;
        later |= u32::from(partner < lane) << lane;
    }
    later
}
