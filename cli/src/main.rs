//! `wave-sign`: makes keys, and signs and verifies files. docs/command.md is its manual.

// From the top layer down: no module uses one from a group above it.
mod commands;

mod arguments;
mod keys;

mod password;

mod input;
mod output;

mod format;
mod report;

use arguments::Command;
use clap::Parser;
use report::Name;
use std::alloc::System;
use std::env;
use std::path::Path;
use std::process::ExitCode;
use zeroizing_alloc::ZeroAlloc;

/// Wipes all memory as it is freed. That covers what the crates for scrypt and the prompt do not wipe themselves.
#[global_allocator]
static ALLOCATOR: ZeroAlloc<System> = ZeroAlloc(System);

fn main() -> ExitCode {
    let command = Command::try_parse().unwrap_or_else(|error| {
        // Clap quotes arguments as they are, so let it complain of their printable forms.
        let printable = env::args_os().map(|argument| Name(Path::new(&argument)).to_string());
        Command::try_parse_from(printable).err().unwrap_or(error).exit()
    });
    let status = commands::run(command).unwrap_or_else(report::Failure::report);
    keys::wipe_stack();
    ExitCode::from(status as u8)
}
