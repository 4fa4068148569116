//! Code with known leaks, which the comparison must find. It is assembly, so that no compiler can mend it.
#![allow(unsafe_code)]

use crate::compare::{Leak, compare};
use crate::tracee::{Kernel, traced};
use std::arch::{asm, is_x86_feature_detected};

/// A kernel of these instructions. They find a secret byte in rcx, and 512 bytes of their own at rdi.
macro_rules! control {
    ($($line:literal),*) => {
        |secret| {
            let byte = u64::from(secret.byte());
            let mut memory = [0u8; 512];
            traced(|| {
                // SAFETY: each control stays within `memory`, and writes only registers that a call may. `check`
                // runs it only on a CPU that has its instructions.
                unsafe { asm!($($line),*, in("rcx") byte, in("rdi") memory.as_mut_ptr(), clobber_abi("C")) };
                Ok(())
            })
        }
    };
}

/// A name, a kernel, and its leak, or else its counts of 512-bit instructions and of masked accesses.
type Control = (&'static str, Kernel, Result<(usize, usize), Leak>);

const PLAIN: &[Control] = &[
    ("no leak", control!("lea rax, [rdi + rcx]", "mov [rdi], cl", "mov ecx, 99", "rep stosb"), Ok((0, 0))),
    ("branch", control!("test ecx, ecx", "jz 2f", "nop", "2:"), Err(Leak::Branch)),
    ("load address", control!("mov al, [rdi + rcx]"), Err(Leak::Address)),
    ("store address", control!("add rdi, rcx", "mov [rdi], al"), Err(Leak::Address)),
    (
        "narrow write",
        control!("xor eax, eax", "jmp 2f", "2:", "mov al, cl", "mov dl, [rdi + rax]"),
        Err(Leak::Address),
    ),
    (
        "implicit write",
        control!("mov eax, 1", "jmp 2f", "2:", "mul ecx", "mov dl, [rdi + rax]"),
        Err(Leak::Address),
    ),
    ("prefetch address", control!("prefetcht0 [rdi + rcx]"), Err(Leak::Address)),
    ("bit address", control!("bt [rdi], rcx"), Err(Leak::Address)),
    ("length of a fill", control!("rep stosb"), Err(Leak::Address)),
    (
        "leak after a fill",
        control!("mov edx, ecx", "mov ecx, 9", "rep stosb", "mov al, [rdi + rdx]"),
        Err(Leak::Address),
    ),
];

const AVX2: &[Control] = &[
    ("gather", control!("vzeroall", "vpgatherdd ymm0, [rdi + ymm1], ymm2"), Err(Leak::Refused)),
    ("vector mask", control!("vpmaskmovd ymm0, ymm1, [rdi]"), Err(Leak::Refused)),
];

const AVX512: &[Control] = &[
    (
        "harmless masks",
        control!(
            "kmovw k1, ecx",
            "vpaddd zmm0 {{k1}}, zmm1, zmm2",
            "kxnorw k2, k2, k2",
            "vmovdqu32 [rdi] {{k2}}, zmm0"
        ),
        Ok((2, 1)),
    ),
    ("load mask", control!("kmovw k1, ecx", "vmovdqu32 zmm0 {{k1}}, [rdi]"), Err(Leak::Mask)),
    ("store mask", control!("kmovw k7, ecx", "vmovdqu32 [rdi] {{k7}}, zmm0"), Err(Leak::Mask)),
    ("operand mask", control!("kmovw k3, ecx", "vpaddd zmm0 {{k3}}, zmm1, [rdi]"), Err(Leak::Mask)),
    ("512-bit address", control!("vmovdqu32 zmm0, [rdi + rcx + 64]"), Err(Leak::Address)),
    ("scatter", control!("kxorw k1, k1, k1", "vpscatterdd [rdi + zmm1] {{k1}}, zmm0"), Err(Leak::Refused)),
];

/// Runs those that this CPU can, and returns how many went wrong.
pub fn check() -> usize {
    let groups = [
        ("x86-64", true, PLAIN),
        ("avx2", is_x86_feature_detected!("avx2"), AVX2),
        ("avx512", is_x86_feature_detected!("avx512f"), AVX512),
    ];
    let mut failures = 0;
    for (group, can_run, controls) in groups {
        if !can_run {
            println!("skipped: the controls, since this CPU lacks {group}");
            continue;
        }
        let failures_before = failures;
        for &(name, kernel, expected) in controls {
            let found =
                compare(kernel).map(|counts| (counts.wide, counts.masked)).map_err(|found| found.leak);
            if found != expected {
                println!("FAILED  the control \"{name}\": expected {expected:?}, found {found:?}");
                failures += 1;
            }
        }
        if failures == failures_before {
            println!("ok      {} controls for {group}", controls.len());
        }
    }
    failures
}
