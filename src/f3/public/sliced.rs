//! A public vector at two bits a trit, in memory that its user provides. Nothing here allocates.

use super::packed_bytes::{filled_registers, slice_vartime};
use crate::backend::{LANES, Lanes, Register, Simd, Tile, Trits, Trits64, dispatch, unroll};
use crate::f3::trit::{Trit, store_band};

/// Trit i is bit `i % 8` of byte `i / 8` in each plane: its magnitude in `m`, and its sign in `s`.
pub struct Sliced<'a> {
    pub(in crate::f3) m: &'a mut [u8],
    pub(in crate::f3) s: &'a mut [u8],
}

/// The bytes of whole registers that one plane of so many trits takes.
pub const fn plane_bytes(len: usize) -> usize {
    len.div_ceil(8 * LANES) * LANES
}

impl<'a> Sliced<'a> {
    /// The room for so many trits. A [`Writer`] stores eight bytes at a time, so each plane has eight more.
    pub const fn room(len: usize) -> usize {
        2 * (plane_bytes(len) + 8)
    }

    /// The vector that `room` holds.
    pub fn new(room: &'a mut [u8]) -> Self {
        let (m, s) = room.split_at_mut(room.len() / 2);
        Self { m, s }
    }

    /// Clears the vector, to write it from the start.
    pub fn writer(&mut self) -> Writer<'_> {
        self.m.fill(0);
        self.s.fill(0);
        Writer { m: self.m, s: self.s, len: 0, pending: Trits64::default() }
    }

    pub fn get(&self, i: usize) -> Trit {
        Trit::from_planes(self.m[i / 8] >> (i % 8), self.s[i / 8] >> (i % 8))
    }

    pub fn weight(&self) -> usize {
        dispatch!(_simd => self.m.as_chunks().0.iter().map(|&bits| u32::from_le_bytes(bits).count_ones()).sum::<u32>())
            as usize
    }

    /// The first trits, at one byte each.
    pub fn expand(&self, out: &mut [Trit]) {
        let bits = self.m.as_chunks().0.iter().zip(self.s.as_chunks().0);
        dispatch!(simd => for (out, (&m, &s)) in out.chunks_mut(LANES).zip(bits) {
            let non_zero = simd.mask(u32::from_le_bytes(s)).select(simd.splat(2), simd.splat(1));
            let trits = (simd.mask(u32::from_le_bytes(m)) & non_zero).bytes();
            store_band(out, trits);
        });
    }

    /// Moves trit i to `i + 1`, and makes the first zero.
    #[inline(always)]
    pub(in crate::f3) fn shift_up(&mut self) {
        for plane in [&mut *self.m, &mut *self.s] {
            let mut before = 0;
            for bytes in plane.as_chunks_mut().0 {
                let bits = u64::from_le_bytes(*bytes);
                *bytes = (bits << 1 | before >> 63).to_le_bytes();
                before = bits;
            }
        }
    }
}

/// Appends trits to a [`Sliced`].
pub struct Writer<'a> {
    m: &'a mut [u8],
    s: &'a mut [u8],
    len: usize,
    /// The trits of the byte that is not full yet. Reading them back from memory would stall.
    pending: Trits64,
}

impl Writer<'_> {
    /// How many trits it has appended.
    #[inline(always)]
    pub fn written(&self) -> usize {
        self.len
    }

    /// Appends the first `count` of these trits, up to 56.
    #[inline(always)]
    pub fn push(&mut self, trits: Trits64, count: usize) {
        let at = self.len / 8;
        let used = self.len % 8;
        let wanted = (1 << count) - 1;
        let m = self.pending.m | (trits.m & wanted) << used;
        let s = self.pending.s | (trits.s & wanted) << used;
        self.m[at..][..8].as_chunks_mut().0[0] = m.to_le_bytes();
        self.s[at..][..8].as_chunks_mut().0[0] = s.to_le_bytes();

        let in_whole_bytes = (used + count) / 8 * 8;
        self.pending = Trits64 { m: m >> in_whole_bytes, s: s >> in_whole_bytes };
        self.len += count;
    }

    /// Appends the five trits of each lane, as [`slice_vartime`] gives them. It leaves out the first `skipped`,
    /// up to 4, and stops once it has written `end` in all.
    #[inline(always)]
    pub fn push_lanes<V: Register>(&mut self, lanes: Trits<V>, mut skipped: usize, end: usize) {
        let Tile { m, s } = lanes.tile();
        let (m, s) = (close_gaps(m), close_gaps(s));
        if skipped == 0 && self.len.is_multiple_of(8) && self.len + 5 * LANES <= end {
            // Each limb fills five bytes, and the next one overwrites its other three.
            for (plane, limbs) in [(&mut *self.m, m), (&mut *self.s, s)] {
                let bytes = &mut plane[self.len / 8..][..3 * 5 + 8];
                unroll!(for i in 0..4 {
                    bytes[5 * i..][..8].copy_from_slice(&limbs[i].to_le_bytes());
                });
            }
            self.len += 5 * LANES;
            return;
        }
        for (m, s) in m.into_iter().zip(s) {
            self.push(Trits64 { m: m >> skipped, s: s >> skipped }, (5 * 8 - skipped).min(end - self.len));
            skipped = 0;
        }
    }

    /// Appends `count` packed trits, from the trit `start` on.
    pub fn push_packed_vartime(&mut self, packed: &[u8], start: usize, count: usize) {
        let end = self.len + count;
        let mut skipped = start % 5;
        let (whole, last) = filled_registers(&packed[start / 5..(start + count).div_ceil(5)]);
        dispatch!(simd => for bytes in whole.iter().chain([&last]) {
            self.push_lanes(slice_vartime(simd, bytes), skipped, end);
            skipped = 0;
        });
    }
}

/// For each limb, the low five bits of its bytes, run together.
#[inline(always)]
fn close_gaps(lanes: Lanes) -> [u64; 4] {
    let mut limbs = [0; 4];
    for (limb, bytes) in limbs.iter_mut().zip(lanes.0.as_chunks().0) {
        // Runs of 5 bits join into runs of 10, 20 and 40.
        let x = u64::from_le_bytes(*bytes);
        let x = (x & 0x001f_001f_001f_001f) | (x & 0x1f00_1f00_1f00_1f00) >> 3;
        let x = (x & 0x0000_ffff_0000_ffff) | (x & 0xffff_0000_ffff_0000) >> 6;
        *limb = (x & 0x0000_0000_ffff_ffff) | (x & 0xffff_ffff_0000_0000) >> 12;
    }
    limbs
}
