//! Steps through a kernel on all the secrets side by side, up to the first difference.
//!
//! A stop costs as much as thousands of instructions, so it stops once for each [`stretch`] of them.

use crate::instruction::{Decoded, stretch};
use crate::secret;
use crate::tracee::{Kernel, Tracee, own_code};
use libc::user_regs_struct;
use std::collections::BTreeMap;
use std::fmt;

/// Of one trace.
#[derive(Default)]
pub struct Counts {
    pub steps: usize,
    /// Instructions on 512-bit registers. The C library's do not count, since it has them on any back end.
    pub wide: usize,
    /// Loads and stores under a mask register.
    pub masked: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leak {
    Branch,
    Address,
    Mask,
    Refused,
}

pub struct Finding {
    pub leak: Leak,
    /// The instruction at fault.
    address: u64,
    step: usize,
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = match self.leak {
            Leak::Branch => "the secret steers a branch",
            Leak::Address => "the secret steers an address",
            Leak::Mask => "the secret steers the mask of a load or store",
            Leak::Refused => "a gather, a scatter, or an access masked by a vector",
        };
        write!(out, "{what}, at step {}, ", self.step)?;
        if own_code().contains(&self.address) {
            write!(out, "offset {:#x}", self.address - own_code().start)
        } else {
            write!(out, "in a shared library")
        }
    }
}

pub fn compare(kernel: Kernel) -> Result<Counts, Finding> {
    let tracees = secret::ALL.map(|secret| Tracee::start(kernel, secret));
    let mut stretches = BTreeMap::new();
    let mut counts = Counts::default();
    let mut previous = 0;
    loop {
        let registers = tracees.each_ref().map(Tracee::registers);
        if differ(registers.each_ref().map(|registers| registers.rip)) {
            return Err(Finding { leak: Leak::Branch, address: previous, step: counts.steps });
        }
        let start = registers[0].rip;
        let stretch = stretches.entry(start).or_insert_with(|| stretch(start, |at| tracees[0].code_at(at)));
        if stretch[0].ends_trace {
            tracees.into_iter().for_each(Tracee::finish);
            return Ok(counts);
        }

        for next in stretch.iter() {
            if let Some(leak) = leak_of(next, &tracees, &registers) {
                return Err(Finding { leak, address: next.address(), step: counts.steps });
            }
            counts.steps += 1;
            counts.wide += usize::from(next.is_512_bits && own_code().contains(&start));
            counts.masked += usize::from(next.memory_mask.is_some());
        }

        let last = &stretch[stretch.len() - 1];
        if stretch.len() == 1 && !last.repeats {
            tracees.iter().for_each(Tracee::step);
        } else {
            tracees.iter().for_each(|tracee| tracee.run_to(last.next_address()));
        }
        previous = last.address();
    }
}

fn leak_of<const N: usize>(
    next: &Decoded,
    tracees: &[Tracee; N],
    registers: &[user_regs_struct; N],
) -> Option<Leak> {
    let masks_differ = |number| differ(tracees.each_ref().map(|tracee| tracee.mask_register(number)));
    if next.is_refused {
        Some(Leak::Refused)
    } else if differ(registers.each_ref().map(|registers| next.addresses(registers))) {
        Some(Leak::Address)
    } else if next.memory_mask.is_some_and(masks_differ) {
        Some(Leak::Mask)
    } else {
        None
    }
}

fn differ<T: PartialEq, const N: usize>(values: [T; N]) -> bool {
    values.iter().any(|value| *value != values[0])
}
