//! `wave-sign`: makes keys, and signs and verifies files. docs/command.md is its manual.

// From the top layer down: no module uses one from a group above it.
mod commands;

mod arguments;
mod keys;

mod password;

mod output;

mod environment;
mod input;
mod memory;

mod preparing;
mod report;

mod format;
mod paths;

use arguments::Command;
use clap::Parser;
use report::{Escaped, Failure, KEY_TEXT, NOT_THE_TEXT, Result};
use std::env;
use std::process::ExitCode;

fn main() -> ExitCode {
    // This grows the stack while there is memory for it, since a failure to do so later could not be reported.
    keys::wipe_stack();
    let status = parse_arguments().and_then(commands::run).unwrap_or_else(Failure::report);
    keys::wipe_stack();
    ExitCode::from(status as u8)
}

fn parse_arguments() -> Result<Command> {
    Command::try_parse().map_err(|error| {
        // Clap quotes arguments as they are, so let it complain of their printable forms, and never of a key.
        let printable = env::args_os().map(|argument| Escaped(&argument).to_string());
        let error = Command::try_parse_from(printable).err().unwrap_or(error);
        let arguments: Vec<_> = env::args_os().collect();
        // Where the shell has split a secret into words, the one that clap quotes may look like any other.
        if error.use_stderr() && arguments.iter().any(|argument| report::is_key_text(argument.as_ref())) {
            Failure(format!("{KEY_TEXT}: is not expected here. {NOT_THE_TEXT}"))
        } else if error.use_stderr() && password::may_be_among(&arguments) {
            Failure(
                "a password's option names no file or variable. Give a name, and not the password.".into(),
            )
        } else {
            error.exit()
        }
    })
}
