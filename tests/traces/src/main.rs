//! Checks constant time where Valgrind cannot run, by stepping through each kernel on several secrets.
//!
//!     wave-traces [--require BACKEND] [KERNEL]...
//!
//! Every secret must give the same instructions, addresses and memory masks. It tests the back end in use, and
//! with `--require` fails if that is another. A KERNEL picks those whose names contain it.

mod compare;
mod controls;
mod instruction;
mod kernels;
mod secret;
mod tracee;

use compare::{Counts, compare};
use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match run(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(problem) => {
            eprintln!("wave-traces: {problem}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &[String]) -> Result<(), String> {
    let backend = wave_sign::backend();
    let (required, filters) = match arguments {
        [flag, required, filters @ ..] if flag == "--require" => (required.as_str(), filters),
        filters => (backend, filters),
    };
    if backend != required {
        return Err(format!("the back end is {backend}, not {required}"));
    }
    if cfg!(debug_assertions) {
        return Err("overflow checks branch on secrets: build with --release".into());
    }
    if let Some(filter) =
        filters.iter().find(|&filter| !kernels::ALL.iter().any(|(name, _)| name.contains(filter)))
    {
        return Err(format!(
            "no kernel is named {filter}\nusage: wave-traces [--require BACKEND] [KERNEL]..."
        ));
    }

    tracee::stay_on_this_cpu();
    println!("back end {backend}, {} secrets", secret::ALL.len());
    let mut failures = controls::check();
    let mut wide_in_all = 0;
    for &(name, kernel) in kernels::ALL {
        if !filters.is_empty() && !filters.iter().any(|filter| name.contains(filter)) {
            continue;
        }
        match compare(kernel) {
            Ok(Counts { steps, wide, masked }) => {
                println!("ok      {name:20} {steps:7} steps {wide:7} of 512 bits {masked:6} masked accesses");
                wide_in_all += wide;
            }
            Err(finding) => {
                println!("FAILED  {name:20} {finding}");
                failures += 1;
            }
        }
    }

    if failures > 0 {
        return Err(format!("{failures} failed; `addr2line -fipCe PROGRAM OFFSET` names a place"));
    }
    if backend == "avx512" && wide_in_all == 0 {
        return Err("the back end is avx512, but no kernel ran a 512-bit instruction".into());
    }
    Ok(())
}
