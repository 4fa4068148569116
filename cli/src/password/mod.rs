//! Getting a password, from a file or from the terminal.

#[cfg_attr(unix, path = "terminal_unix.rs")]
#[cfg_attr(windows, path = "terminal_windows.rs")]
mod terminal;

use crate::format::{old_prompt, password_file};
use crate::input::Input;
use crate::paths::is_missing;
use crate::report::{Failure, Name, Result, explain};
use std::io::{self, IsTerminal};
use std::path::Path;

/// Where a password comes from.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    File(&'a Path),
    Terminal,
}

impl<'a> Source<'a> {
    pub fn new(file: Option<&'a Path>) -> Self {
        file.map_or(Self::Terminal, Self::File)
    }

    /// A job with all its streams redirected has nobody to ask, and must not hang at a prompt.
    pub fn is_available(self) -> bool {
        match self {
            Self::File(_) => true,
            Self::Terminal => (io::stdin().is_terminal() || io::stderr().is_terminal()) && terminal::exists(),
        }
    }

    /// The password that opens `key`.
    pub fn existing(self, key: &Path) -> Result<Vec<u8>> {
        if !self.is_available() {
            return Err(Failure::of(
                key,
                "has a password, and there is no terminal to ask on. Give --password-file FILE.",
            ));
        }
        self.read(&format!("Password for {}: ", Name(key)))
    }

    /// A password for the new `key`.
    pub fn choose(self, key: &Path) -> Result<Vec<u8>> {
        if !self.is_available() {
            return Err(Failure(
                "there is no terminal to ask for a password on. Give --password-file FILE, or --no-password."
                    .into(),
            ));
        }
        let password = self.read(&format!("New password for {}: ", Name(key)))?;
        password_file::check_new(&password).map_err(|problem| self.blame(problem))?;
        if let Self::Terminal = self {
            if !password_file::can_hold(&password) {
                return Err(
                    self.blame("the password has bytes that no password file can hold. Choose another.")
                );
            }
            if self.read("The same password again: ")? != password {
                return Err(self.blame("the two passwords differ, so no key was made. Try again."));
            }
        }
        Ok(password)
    }

    /// What release 1.1 would have taken for this password, if that is something else.
    pub fn old_reading(self, password: &[u8]) -> Option<Vec<u8>> {
        match self {
            Self::File(_) => None,
            Self::Terminal => Some(old_prompt::reading(password)).filter(|old| old != password),
        }
    }

    /// What may have happened on its way to a password that turned out wrong.
    pub fn oddity(self, password: &[u8]) -> Option<String> {
        match self {
            Self::File(file) => {
                password_file::oddity(password).map(|oddity| format!("{} {oddity}", Name(file)))
            }
            Self::Terminal => (password.len() > password_file::MAX_NEW_BYTES)
                .then(|| "The terminal may have cut so long a line. Give --password-file FILE.".into()),
        }
    }

    fn read(self, question: &str) -> Result<Vec<u8>> {
        match self {
            // The name is left out, since it may be the password itself.
            Self::File(file) if is_missing(file) => Err(Failure(
                "--password-file: there is no such file. Give the path of a file that holds the password."
                    .into(),
            )),
            Self::File(file) => {
                let start = Input::open(file)?.read_until(password_file::is_enough)?;
                password_file::first_line(&start).map_err(|problem| self.blame(problem))
            }
            Self::Terminal => terminal::ask(question).map_err(|error| match error.kind() {
                io::ErrorKind::UnexpectedEof => Failure("no password was typed. Try again.".into()),
                _ => Failure(format!("the terminal cannot be read: {}", explain(&error))),
            }),
        }
    }

    fn blame(self, problem: &str) -> Failure {
        match self {
            Self::File(file) => Failure::of(file, problem),
            Self::Terminal => Failure(problem.into()),
        }
    }
}
