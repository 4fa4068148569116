//! Reading files and standard input.

use crate::report::{Failure, Result, explain, progress_bar};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use std::time::{Duration, Instant};
use wave_sign::Hasher;

/// What a pipe holds, and little enough to stay in the cache.
const PIECE_BYTES: usize = 64 << 10;
/// Work that ends sooner shows no progress.
const PATIENCE: Duration = Duration::from_millis(300);

/// Whether the path stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Refuses to read standard input twice, since the second reader would take it for empty.
pub fn check_one_stdin<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    let is_stdin =
        |path: &&Path| ["-", "/dev/stdin", "/dev/fd/0"].iter().any(|name| path.as_os_str() == *name);
    if paths.into_iter().filter(is_stdin).count() > 1 {
        return Err(Failure("standard input is given twice, and can be read only once. Name a file.".into()));
    }
    Ok(())
}

/// Refuses what is missing or a folder. It opens nothing, since that would disturb a named pipe.
pub fn check(path: &Path) -> Result<()> {
    if !is_dash(path) && fs::metadata(path).map_err(|error| unreadable(path, &error))?.is_dir() {
        return Err(Failure::of(path, "is a folder. Name a file in it, or an archive of it."));
    }
    Ok(())
}

fn unreadable(path: &Path, error: &io::Error) -> Failure {
    Failure::of(path, format!("cannot be read: {}", explain(error)))
}

pub struct Input<'a> {
    path: &'a Path,
    file: File,
}

impl<'a> Input<'a> {
    pub fn open(path: &'a Path) -> Result<Self> {
        check(path)?;
        let file = if is_dash(path) { unbuffered_stdin() } else { File::open(path) };
        Ok(Self { path, file: file.map_err(|error| unreadable(path, &error))? })
    }

    /// A pipe or a device has none.
    pub fn length(&self) -> Option<u64> {
        self.file.metadata().ok().filter(fs::Metadata::is_file).map(|metadata| metadata.len())
    }

    /// The next `limit` bytes, or all that are left.
    pub fn read_up_to(&mut self, limit: usize) -> Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(limit);
        let outcome = (&self.file).take(limit as u64).read_to_end(&mut bytes);
        outcome.map_err(|error| unreadable(self.path, &error))?;
        Ok(bytes)
    }

    /// Hands over all that is left, in pieces.
    pub fn for_each_piece(mut self, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let mut piece = vec![0; PIECE_BYTES];
        loop {
            match self.file.read(&mut piece) {
                Ok(0) => return Ok(()),
                Ok(length) => take(&piece[..length])?,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(unreadable(self.path, &error)),
            }
        }
    }
}

/// The digest of a file, from a hasher that has taken the set and the context.
pub fn digest(path: &Path, mut hasher: Hasher) -> Result<[u8; 64]> {
    let input = Input::open(path)?;
    let length = input.length();
    let start = Instant::now();
    let mut bar = None;
    let mut done = 0;
    input.for_each_piece(|piece| {
        hasher.update(piece);
        done += piece.len() as u64;
        if start.elapsed() > PATIENCE {
            let new_bar = || progress_bar(path, length).with_position(done).with_elapsed(start.elapsed());
            bar.get_or_insert_with(new_bar).set_position(done);
        }
        Ok(())
    })?;
    Ok(hasher.finalize())
}

/// The buffer of `io::stdin` is never freed, so it would keep a password or a key.
fn unbuffered_stdin() -> io::Result<File> {
    #[cfg(unix)]
    let copy = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned();
    #[cfg(windows)]
    let copy = std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned();
    copy.map(File::from)
}
