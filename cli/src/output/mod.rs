//! Where output may go. A file replaces another only with `--force`.

mod file;

pub use file::{NewFile, write_pair};

use crate::descriptor::{Blocking, duplicate, is_read_only};
use crate::input::Input;
use crate::paths::{self, STDOUT, folder_of, is_dash, is_stream};
use crate::report::{Failure, Name, Result, explain};
use std::collections::HashSet;
use std::fs::{self, File, OpenOptions};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use wave_keyfile::{Secret, secret_in};

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Text,
    /// Kept off terminals.
    Binary,
    /// A secret that may replace an older one of its kind.
    Secret(Secret),
    /// A secret that may replace none.
    CopyOfSecret,
}

impl Content {
    /// A secret is written only to a file, which only its owner can read.
    fn is_secret(self) -> bool {
        matches!(self, Self::Secret(_) | Self::CopyOfSecret)
    }
}

/// Decides where a command may write. It is asked before any work is done, or any password typed.
pub struct Guard {
    inputs: HashSet<PathBuf>,
    force: bool,
}

impl Guard {
    pub fn new<'a>(inputs: impl IntoIterator<Item = &'a Path>, force: bool) -> Self {
        let resolve =
            |path| fs::canonicalize(if is_dash(path) { Path::new("/dev/stdin") } else { path }).ok();
        Self { inputs: inputs.into_iter().filter_map(resolve).collect(), force }
    }

    /// For `--out`, which may also name standard output, a pipe, a device or a file descriptor.
    pub fn file_or_stream(&self, path: &Path, content: Content) -> Result<Output> {
        let descriptor = paths::descriptor(path);
        if !is_dash(path) && !is_stream(path) && descriptor.is_none() {
            return self.file(path.into(), content).map(Output::File);
        }
        if content.is_secret() {
            return Err(Failure(format!(
                "--out {}: a secret key is never printed. Name a file.",
                Name(path)
            )));
        }
        if let Some(number) = descriptor {
            if number != STDOUT && !is_stream(path) {
                self.check_dispensable(path, content)?;
            }
            if is_read_only(&duplicate(number).map_err(|error| unwritable(path, &error))?) {
                return Err(Failure::of(path, "is open only for reading. Open it with > in place of <."));
            }
            return Ok(Output::Descriptor(path.into(), number));
        }
        if !is_dash(path) {
            return Ok(Output::Stream(path.into()));
        }
        if content == Content::Binary && io::stdout().is_terminal() {
            return Err(Failure(
                "the output is binary, and would garble this terminal. Give --out FILE.".into(),
            ));
        }
        Ok(Output::Standard)
    }

    pub fn file(&self, path: PathBuf, content: Content) -> Result<NewFile> {
        let problem = match fs::symlink_metadata(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound && folder_of(&path).is_dir() => None,
            Err(error) => return Err(unwritable(&path, &error)),
            Ok(_) if self.is_input(&path) => Some(IS_INPUT),
            Ok(old) if old.is_symlink() => {
                Some("is a symbolic link. Remove it, or name the file that it points to.")
            }
            Ok(old) if old.is_dir() => Some("is a folder. Write to another name."),
            Ok(old) if !old.is_file() => Some("is not a regular file. Write to another name."),
            Ok(_)
                if self.force
                    && content != Content::Secret(Secret::Signing)
                    && File::open(&path).is_err() =>
            {
                Some(
                    "cannot be read, and may hold a secret key, so it is not replaced. Write to another name.",
                )
            }
            Ok(_) => {
                self.check_dispensable(&path, content)?;
                (!self.force).then_some(EXISTS)
            }
        };
        match problem {
            Some(problem) => Err(Failure::of(&path, problem)),
            None => Ok(NewFile::new(path, content, self.force)),
        }
    }

    /// Refuses an input, and a secret unless the content is a new one of its kind.
    fn check_dispensable(&self, path: &Path, content: Content) -> Result<()> {
        if self.is_input(path) {
            return Err(Failure::of(path, IS_INPUT));
        }
        let old = Input::peek(path).and_then(|file| secret_in(file.read_key_file().ok()?));
        if old.is_some_and(|secret| content != Content::Secret(secret)) {
            return Err(Failure::of(
                path,
                "holds a secret key, so it is not replaced. Write to another name.",
            ));
        }
        Ok(())
    }

    fn is_input(&self, path: &Path) -> bool {
        fs::canonicalize(path).is_ok_and(|real| self.inputs.contains(&real))
    }
}

const IS_INPUT: &str = "is read by this command, so it is not replaced. Write to another name.";
const EXISTS: &str = "already exists. Give --force to replace it.";

pub enum Output {
    Standard,
    Descriptor(PathBuf, u32),
    Stream(PathBuf),
    File(NewFile),
}

impl Output {
    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        match self {
            Self::Standard => print(bytes),
            Self::Descriptor(path, number) => send(path, duplicate(*number), bytes),
            Self::Stream(path) => send(path, OpenOptions::new().append(true).open(path), bytes),
            Self::File(file) => file.write(bytes),
        }
    }
}

fn send(path: &Path, stream: io::Result<File>, bytes: &[u8]) -> Result<()> {
    stream.and_then(|stream| Blocking(stream).write_all(bytes)).map_err(|error| unwritable(path, &error))
}

/// Writes to standard output. `println!` would panic at a closed pipe.
pub fn print(bytes: impl AsRef<[u8]>) -> Result<()> {
    let name = Path::new("standard output");
    if cfg!(unix) {
        // `io::stdout` reports success where the descriptor is open only for reading.
        return send(name, duplicate(STDOUT), bytes.as_ref());
    }
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush()).map_err(|error| unwritable(name, &error))
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure::of(path, format!("cannot be written: {}", explain(error)))
}
