//! Writing: a file appears whole or not at all, and replaces another only with `--force`.

use crate::format::key_file::Secret;
use crate::input;
use crate::paths::{self, STDOUT, folder_of, is_dash, is_stream};
use crate::report::{Failure, Name, Result, explain};
use std::collections::HashSet;
use std::fs::{self, File, OpenOptions};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use tempfile::{Builder, NamedTempFile};

const TEMPORARY_PREFIX: &str = ".wave-sign-";

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Text,
    /// Kept off terminals.
    Binary,
    /// Written only to a file, which only its owner can read.
    Secret(Secret),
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
        if let Content::Secret(_) = content {
            return Err(Failure(format!(
                "--out {}: a secret key is never printed. Name a file.",
                Name(path)
            )));
        }
        if !is_dash(path) && is_stream(path) {
            return Ok(Output::Stream(path.into()));
        }
        if descriptor.is_some_and(|number| number != STDOUT) {
            return self.check_dispensable(path, content).map(|()| Output::Stream(path.into()));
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
            None => Ok(NewFile { path, content, force: self.force, predecessor: None }),
        }
    }

    /// Refuses an input, and a secret unless the content is a new one of its kind.
    fn check_dispensable(&self, path: &Path, content: Content) -> Result<()> {
        if self.is_input(path) {
            return Err(Failure::of(path, IS_INPUT));
        }
        let old = path.is_file().then(|| input::collect(path).ok()?.secret()).flatten();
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
    Stream(PathBuf),
    File(NewFile),
}

impl Output {
    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        match self {
            Self::Standard => print(bytes),
            Self::Stream(path) => {
                let outcome =
                    OpenOptions::new().append(true).open(path).and_then(|mut file| file.write_all(bytes));
                outcome.map_err(|error| unwritable(path, &error))
            }
            Self::File(file) => file.write(bytes),
        }
    }
}

/// Writes to standard output. `println!` would panic at a closed pipe.
pub fn print(bytes: impl AsRef<[u8]>) -> Result<()> {
    let mut stdout = io::stdout().lock();
    let outcome = stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush());
    outcome.map_err(|error| unwritable(Path::new("standard output"), &error))
}

/// A place that the [`Guard`] has allowed.
pub struct NewFile {
    pub path: PathBuf,
    content: Content,
    force: bool,
    /// The file whose owner it takes.
    predecessor: Option<fs::Metadata>,
}

impl NewFile {
    /// The one place that needs no guard: a secret key's own file, for the same key. A link stays a link.
    pub fn in_place_of_key(path: &Path) -> Result<Self> {
        if is_dash(path) || paths::descriptor(path).is_some() || !path.is_file() {
            return Err(Failure::of(
                path,
                "is not a regular file, so it cannot be replaced. Name the key's file.",
            ));
        }
        let real = if path.is_symlink() { fs::canonicalize(path) } else { Ok(path.into()) };
        let real = real.map_err(|error| unwritable(path, &error))?;
        let predecessor = Some(fs::metadata(&real).map_err(|error| unwritable(path, &error))?);
        Ok(Self { path: real, content: Content::Secret(Secret::Signing), force: true, predecessor })
    }

    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        without_signals(|| self.publish(self.draft(bytes)?))
    }

    /// The whole file under a temporary name. It is removed on drop.
    fn draft(&self, bytes: &[u8]) -> Result<NamedTempFile> {
        let create = |path: &Path| {
            let mut options = OpenOptions::new();
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, self.mode());
            options.write(true).create_new(true).open(path)
        };
        let attempt = || {
            let draft = Builder::new().prefix(TEMPORARY_PREFIX).make_in(folder_of(&self.path), create)?;
            if let Some(predecessor) = &self.predecessor {
                keep_owner(draft.as_file(), predecessor)?;
            }
            draft.as_file().write_all(bytes)?;
            // A full disk may show only now, and a crash must not leave the name on an empty file.
            draft.as_file().sync_all()?;
            Ok(draft)
        };
        attempt().map_err(|error| unwritable(&self.path, &error))
    }

    #[cfg(unix)]
    fn mode(&self) -> u32 {
        if let Content::Secret(_) = self.content { 0o600 } else { 0o666 }
    }

    fn publish(&self, draft: NamedTempFile) -> Result<()> {
        let outcome =
            if self.force { draft.persist(&self.path) } else { draft.persist_noclobber(&self.path) };
        outcome.map_err(|failure| match failure.error.kind() {
            io::ErrorKind::AlreadyExists => Failure::of(&self.path, EXISTS),
            _ => unwritable(&self.path, &failure.error),
        })?;
        if let Content::Secret(_) = self.content {
            // A key cannot be made again, so its name should outlast a crash too. Not every system can do that.
            let _ = File::open(folder_of(&self.path)).and_then(|folder| folder.sync_all());
        }
        Ok(())
    }
}

/// Writes both files or neither. The second is touched last, so it should be the one whose loss is worse.
pub fn write_both(first: (&NewFile, &[u8]), second: (&NewFile, &[u8])) -> Result<()> {
    let (first, first_bytes) = first;
    let (second, second_bytes) = second;
    without_signals(|| {
        let first_draft = first.draft(first_bytes)?;
        let second_draft = second.draft(second_bytes)?;
        let link = |path: &Path| fs::hard_link(&first.path, path);
        let old_first = Builder::new().prefix(TEMPORARY_PREFIX).make_in(folder_of(&first.path), link);

        first.publish(first_draft)?;
        second.publish(second_draft).inspect_err(|_| {
            let _ = match old_first {
                Ok(old) => old.persist(&first.path).map_err(io::Error::from),
                Err(_) => fs::remove_file(&first.path),
            };
        })
    })
}

/// A key that root has given a new password must stay readable for its owner.
#[cfg(unix)]
fn keep_owner(file: &File, predecessor: &fs::Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    if file.metadata()?.uid() == predecessor.uid() {
        return Ok(());
    }
    fchown(file, Some(predecessor.uid()), Some(predecessor.gid()))
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &fs::Metadata) -> io::Result<()> {
    Ok(())
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure::of(path, format!("cannot be written: {}", explain(error)))
}

/// Makes signals wait until `work` is done, so that none leaves a draft or half a key pair. The program has
/// one thread by now, whose mask is therefore the process's.
#[cfg(unix)]
fn without_signals<T>(work: impl FnOnce() -> T) -> T {
    use nix::sys::signal::{SigSet, SigmaskHow, Signal};
    let before = SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK);
    let outcome = work();
    if let Ok(mut mask) = before {
        // A limit on the size of files is to be reported like a full disk, so its signal stays blocked.
        mask.add(Signal::SIGXFSZ);
        let _ = mask.thread_set_mask();
    }
    outcome
}

#[cfg(not(unix))]
fn without_signals<T>(work: impl FnOnce() -> T) -> T {
    work()
}
