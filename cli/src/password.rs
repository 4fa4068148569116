//! Getting a password, from a file or from the terminal.

use crate::format::password_file;
use crate::input::Input;
use crate::report::{Failure, Name, Result, explain};
use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::Path;

/// Whether a person is there to ask. A job with all its streams redirected must not hang at a prompt.
pub fn can_prompt() -> bool {
    let attended = io::stdin().is_terminal() || io::stderr().is_terminal();
    attended && (cfg!(windows) || File::open("/dev/tty").is_ok())
}

/// The password that opens `key`.
pub fn existing(key: &Path, file: Option<&Path>) -> Result<Vec<u8>> {
    match file {
        Some(file) => read(file),
        None if can_prompt() => prompt(format!("Password for {}: ", Name(key))),
        None => Err(Failure::of(
            key,
            "has a password, and there is no terminal to ask on. Give --password-file FILE.",
        )),
    }
}

/// A password for the new `key`.
pub fn new(key: &Path, file: Option<&Path>) -> Result<Vec<u8>> {
    const EMPTY: &str = "the password is empty. Choose one, or give --no-password.";
    if let Some(file) = file {
        return Some(read(file)?)
            .filter(|password| !password.is_empty())
            .ok_or_else(|| Failure::of(file, EMPTY));
    }
    if !can_prompt() {
        return Err(Failure(
            "there is no terminal to ask for a password on. Give --password-file FILE, or --no-password."
                .into(),
        ));
    }
    let password = prompt(format!("New password for {}: ", Name(key)))?;
    if password.is_empty() {
        return Err(Failure(EMPTY.into()));
    }
    if prompt("The same password again: ".into())? != password {
        return Err(Failure("the two passwords differ, so no key was made. Try again.".into()));
    }
    Ok(password)
}

fn read(file: &Path) -> Result<Vec<u8>> {
    let start = Input::open(file)?.read_up_to(password_file::BYTES_TO_READ)?;
    password_file::first_line(&start).map_err(|problem| Failure::of(file, problem))
}

fn prompt(question: String) -> Result<Vec<u8>> {
    rpassword::prompt_password(question).map(String::into_bytes).map_err(|error| match error.kind() {
        io::ErrorKind::UnexpectedEof => Failure("no password was typed. Try again.".into()),
        _ => Failure(format!("the terminal cannot be read: {}", explain(&error))),
    })
}
