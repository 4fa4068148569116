//! Secret conditions as masks, and the one way to make a secret public.
#![allow(unsafe_code)]

use core::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Not};

/// A secret truth value: all ones or all zeros.
#[derive(Clone, Copy, Default)]
pub struct Mask(u64);

impl Mask {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(!0);

    /// True if the lowest bit is set.
    #[inline(always)]
    pub fn from_bit(bit: u64) -> Self {
        // Both steps are hidden, so the optimizer learns of neither value that it has only two cases.
        let bit = barrier(bit & 1);
        Self(barrier(bit.wrapping_neg()))
    }

    #[inline(always)]
    pub fn nonzero(x: u64) -> Self {
        // Unless x is zero, x or −x has its top bit set.
        Self::from_bit((x | x.wrapping_neg()) >> 63)
    }

    #[inline(always)]
    pub fn negative(x: i64) -> Self {
        Self::from_bit(x as u64 >> 63)
    }

    #[inline(always)]
    pub fn equal(a: usize, b: usize) -> Self {
        !Self::nonzero((a ^ b) as u64)
    }

    /// `a < b`, for counts and indices: both must be below 2^63.
    #[inline(always)]
    pub fn less(a: usize, b: usize) -> Self {
        // On a 32-bit machine the optimizer would see a comparison in this, and for a Cortex-M0 branch on it.
        Self::from_bit(barrier((a as u64).wrapping_sub(b as u64)) >> 63)
    }

    /// `a < b`, over the whole range.
    #[inline(always)]
    pub fn less_wide(a: u128, b: u128) -> Self {
        if usize::BITS < 64 {
            return Self::less_by_limbs(a, b);
        }
        // a − b borrows if only b has its top bit set, or if the top bits agree and the difference has it.
        let borrow = (!a & b) | (!(a ^ b) & a.wrapping_sub(b));
        Self::from_bit((borrow >> 127) as u64)
    }

    /// Subtracts 32 bits at a time. RV32 has no carry flag, and branches to subtract 128 at once.
    #[inline(always)]
    fn less_by_limbs(a: u128, b: u128) -> Self {
        let borrow = |a: u32, b: u32, before: u64| {
            barrier(u64::from(a).wrapping_sub(b.into()).wrapping_sub(before)) >> 63
        };
        let first = borrow(a as u32, b as u32, 0);
        let second = borrow((a >> 32) as u32, (b >> 32) as u32, first);
        let third = borrow((a >> 64) as u32, (b >> 64) as u32, second);
        Self::from_bit(borrow((a >> 96) as u32, (b >> 96) as u32, third))
    }

    pub fn equal_bytes(a: &[u8], b: &[u8]) -> Self {
        let difference = a.iter().zip(b).fold(0, |sum, (a, b)| sum | (a ^ b));
        Self::equal(a.len(), b.len()) & !Self::nonzero(difference.into())
    }

    #[inline(always)]
    pub fn byte(self) -> u8 {
        self.0 as u8
    }

    /// 1 if true, else 0.
    #[inline(always)]
    pub fn count(self) -> usize {
        (self.0 & 1) as usize
    }

    #[inline(always)]
    pub fn select<T: Selectable>(self, if_true: T, if_false: T) -> T {
        let a = if_true.widen();
        let b = if_false.widen();
        T::narrow(b ^ (self.0 & (a ^ b)))
    }

    /// Makes the condition public. `_why` says why that is harmless; docs/security.md lists them all.
    #[inline(always)]
    pub fn declassify(self, _why: &'static str) -> bool {
        let mut value = [self.0];
        declassify(&mut value, _why);
        value[0] != 0
    }
}

/// An integer that a [`Mask`] can select.
pub trait Selectable: Copy + Default {
    fn widen(self) -> u64;
    fn narrow(wide: u64) -> Self;
}

macro_rules! selectable {
    ($($integer:ty),*) => {$(
        impl Selectable for $integer {
            #[inline(always)]
            fn widen(self) -> u64 {
                self as u64
            }
            #[inline(always)]
            fn narrow(wide: u64) -> Self {
                wide as Self
            }
        }
    )*};
}
selectable!(u8, u16, u64, i64, usize);

impl Not for Mask {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0)
    }
}

impl BitAnd for Mask {
    type Output = Self;
    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Mask {
    type Output = Self;
    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAndAssign for Mask {
    #[inline(always)]
    fn bitand_assign(&mut self, other: Self) {
        self.0 &= other.0;
    }
}

impl BitOrAssign for Mask {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

/// Hides a value from the optimizer, which would otherwise be free to turn a mask into a branch.
#[inline(always)]
#[allow(unreachable_code, reason = "the last line serves the targets that no other does")]
fn barrier(value: u64) -> u64 {
    #[allow(unused_macros, reason = "some targets have no inline assembly")]
    macro_rules! through_register {
        ($value:expr) => {{
            let mut value = $value;
            // SAFETY: the template is a comment, so no instruction runs.
            unsafe {
                core::arch::asm!("/* {0} */", inout(reg) value, options(pure, nomem, nostack, preserves_flags));
            }
            value
        }};
    }
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64", target_arch = "riscv64"))]
    return through_register!(value);
    #[cfg(any(target_arch = "x86", target_arch = "arm", target_arch = "riscv32"))]
    {
        let low = through_register!(value as u32);
        let high = through_register!((value >> 32) as u32);
        return (u64::from(high) << 32) | u64::from(low);
    }
    core::hint::black_box(value)
}

/// Makes `values` public. `_why` says why that is harmless; docs/security.md lists them all.
///
/// This tells Valgrind's memcheck that the bytes are defined, and does nothing on a real processor.
/// It is in every build, so the constant-time test runs on the very library that ships.
#[inline(always)]
pub fn declassify<T: Copy>(values: &mut [T], _why: &'static str) {
    #[cfg(any(target_arch = "x86_64", target_arch = "x86", target_arch = "aarch64"))]
    {
        // A client request, as valgrind.h and memcheck.h define it: a code and five arguments, whose
        // address is in a register during a run of instructions that does nothing.
        const MAKE_MEM_DEFINED: u32 = u32::from_be_bytes([b'M', b'C', 0, 2]);
        // Each is as wide as a register. That is wider than a pointer in ABIs such as x32.
        #[cfg(target_arch = "x86")]
        type Word = u32;
        #[cfg(not(target_arch = "x86"))]
        type Word = u64;
        let address = values.as_mut_ptr() as Word;
        let request = [MAKE_MEM_DEFINED as Word, address, size_of_val(values) as Word, 0, 0, 0];
        #[cfg(target_arch = "x86_64")]
        // SAFETY: the rotations add up to 128 bits and the exchange is of a register with itself, so
        // only the flags change. Valgrind reads `request`, answers in rdx, and changes no value.
        unsafe {
            core::arch::asm!(
                "rol rdi, 3", "rol rdi, 13", "rol rdi, 61", "rol rdi, 51", "xchg rbx, rbx",
                in("rax") request.as_ptr(), inout("rdx") 0u64 => _, options(nostack),
            );
        }
        #[cfg(target_arch = "x86")]
        // SAFETY: the rotations add up to 64 bits and the exchange is of a register with itself, so
        // only the flags change. Valgrind reads `request`, answers in edx, and changes no value.
        unsafe {
            core::arch::asm!(
                "rol edi, 3", "rol edi, 13", "rol edi, 29", "rol edi, 19", "xchg ebx, ebx",
                in("eax") request.as_ptr(), inout("edx") 0u32 => _, options(nostack),
            );
        }
        #[cfg(target_arch = "aarch64")]
        // SAFETY: the rotations add up to 128 bits and the `orr` is of a register with itself, so
        // nothing changes. Valgrind reads `request`, answers in x3, and changes no value.
        unsafe {
            core::arch::asm!(
                "ror x12, x12, #3", "ror x12, x12, #13", "ror x12, x12, #51", "ror x12, x12, #61",
                "orr x10, x10, x10",
                in("x4") request.as_ptr(), inout("x3") 0u64 => _, options(nostack),
            );
        }
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "x86", target_arch = "aarch64")))]
    core::hint::black_box(values);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comparisons_agree_with_the_operators() {
        let edges = [0, 1, 2, 255, 256, u64::MAX.into(), 1 << 64, 1 << 127, u128::MAX - 1, u128::MAX];
        for a in edges {
            for b in edges {
                assert_eq!(Mask::less_wide(a, b).declassify("test"), a < b);
                assert_eq!(Mask::less_by_limbs(a, b).declassify("test"), a < b);
                let a = a as u32 as usize;
                let b = b as u32 as usize;
                assert_eq!(Mask::less(a, b).select(a, b), a.min(b));
                assert_eq!(Mask::equal(a, b).count(), usize::from(a == b));
            }
        }
    }
}
