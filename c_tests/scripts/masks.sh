#!/usr/bin/env bash
# Requires that the masks of src/ct.rs compile to no conditional branch on a 32-bit Arm or RISC-V target.
#
#     OBJDUMP=arm-none-eabi-objdump masks.sh thumbv6m-none-eabi
. c_tests/scripts/lib.sh
target=${1:?name a target}

# branches LEVEL <FUNCTIONS: prints each branch in them, after the name of its function.
branches() {
    { echo "#![no_std] #![allow(dead_code)] #[path = \"$root/src/ct.rs\"] mod ct; #[allow(unused)] use ct::Mask;" &&
        sed 's/^fn /#[unsafe(no_mangle)] pub fn /'; } >masks.rs
    (cd "$root" && "${RUSTC:-rustc}" --edition 2024 --crate-type lib --target "$target" -C "opt-level=$1" \
        --emit "obj=$OLDPWD/masks.o" "$OLDPWD/masks.rs") || return
    $OBJDUMP --disassemble --no-show-raw-insn masks.o | awk '/^[0-9a-f]+ <[^.].*>:$/ { name = $2 }
        $2 ~ /^(cbn?z|(bl?x?|pop)(eq|ne|cs|cc|mi|pl|vs|vc|hi|ls|ge|lt|gt|le)[uz]?)(\.[nw])?$/ { print name, $2 }'
}

a_branch_is_caught() {
    branches s >found <<<'fn control(a: u32, f: fn()) { if a < 7 { f(); f() } }'
    grep -q control found
}

no_mask_branches() {
    branches "$1" >found <<'RUST'
fn from_bit(a: u64) -> u8 { Mask::from_bit(a).byte() }
fn nonzero(a: u64) -> u8 { Mask::nonzero(a).byte() }
fn nonzero_byte(a: u8) -> u8 { Mask::nonzero(a.into()).byte() }
fn negative(a: i64) -> u8 { Mask::negative(a).byte() }
fn negative_difference(a: i64, b: i64) -> u8 { Mask::negative(a.wrapping_sub(b)).byte() }
fn equal(a: usize, b: usize) -> usize { Mask::equal(a, b).count() }
fn less(a: usize, b: usize) -> usize { Mask::less(a, b).select(a, b) }
fn less_narrow(a: u16, b: u16) -> u8 { Mask::less(a.into(), b.into()).byte() }
fn less_constant(a: usize) -> u8 { Mask::less(a, 13).byte() }
fn less_wide(a: u128, b: u128) -> u8 { Mask::less_wide(a, b).byte() }
RUST
    prints_nothing cat found
}

run a_branch_is_caught
for level in 3 s z; do run no_mask_branches $level; done
report
