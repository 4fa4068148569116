//! Writing files, so that each appears whole or not at all.

use super::{Content, EXISTS, unwritable};
use crate::disk::{self, Lock, without_signals};
use crate::paths::{self, folder_of, is_dash};
use crate::report::{Failure, Result};
use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use tempfile::{Builder, NamedTempFile, TempPath};
use wave_keyfile::Secret;

const TEMPORARY_PREFIX: &str = ".wave-sign-";

/// A place that the [`Guard`](super::Guard) has allowed.
pub struct NewFile {
    pub path: PathBuf,
    content: Content,
    force: bool,
    /// The file whose owner it takes.
    predecessor: Option<fs::Metadata>,
}

impl NewFile {
    pub(super) fn new(path: PathBuf, content: Content, force: bool) -> Self {
        Self { path, content, force, predecessor: None }
    }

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
        without_signals(|| self.publish(self.draft(bytes)?, self.force))
    }

    /// Writes only if the file still holds `old`: a prompt may have waited for hours since that was read.
    pub fn write_over(&self, old: &[u8], new: &[u8]) -> Result<()> {
        without_signals(|| {
            let draft = self.draft(new)?;
            let lock = self.lock()?;
            let mut now = Vec::new();
            let outcome = lock.file().map(|file| file.take(old.len() as u64 + 1).read_to_end(&mut now));
            if !matches!(outcome, Some(Ok(_))) || now != old {
                return Err(Failure::of(
                    &self.path,
                    "has changed since it was read, so it is not replaced. Try again.",
                ));
            }
            self.publish(draft, true)
        })
    }

    /// Each command that replaces a secret key holds this while it does so.
    fn lock(&self) -> Result<Lock> {
        Lock::try_new(&self.path).ok_or_else(|| {
            Failure::of(&self.path, "is locked by another program, so it is not replaced. Try again.")
        })
    }

    fn create(&self, path: &Path) -> io::Result<File> {
        let mut options = OpenOptions::new();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(
            &mut options,
            if self.content.is_secret() { 0o600 } else { 0o666 },
        );
        options.write(true).create_new(true).open(path)
    }

    /// The whole file under a temporary name. It is removed on drop.
    fn draft(&self, bytes: &[u8]) -> Result<NamedTempFile> {
        let create = |path: &Path| self.create(path);
        let attempt = || {
            let draft = Builder::new().prefix(TEMPORARY_PREFIX).make_in(folder_of(&self.path), create)?;
            if let Some(predecessor) = &self.predecessor {
                disk::keep_owner(draft.as_file(), predecessor)?;
            }
            draft.as_file().write_all(bytes)?;
            // A full disk may show only now, and a crash must not leave the name on an empty file.
            disk::flush(draft.as_file())?;
            Ok(draft)
        };
        attempt().map_err(|error| unwritable(&self.path, &error))
    }

    /// What the file holds now, under a temporary name.
    fn backup(&self) -> Result<Option<TempPath>> {
        if paths::is_missing(&self.path) {
            return Ok(None);
        }
        let link = |path: &Path| fs::hard_link(&self.path, path);
        if let Ok(link) = Builder::new().prefix(TEMPORARY_PREFIX).make_in(folder_of(&self.path), link) {
            return Ok(Some(link.into_temp_path()));
        }
        // FAT and some network shares have no hard links.
        let bytes = fs::read(&self.path).map_err(|error| unwritable(&self.path, &error))?;
        Ok(Some(self.draft(&bytes)?.into_temp_path()))
    }

    /// Renames the draft, unless the name is taken.
    fn rename_to_new_name(&self, draft: NamedTempFile) -> io::Result<File> {
        draft.persist_noclobber(&self.path).or_else(|failure| {
            // That takes hard links, or a kind of renaming that not every disk has. An empty file claims the name too.
            self.create(&self.path)?;
            failure.file.persist(&self.path).map_err(io::Error::from).inspect_err(|_| {
                let _ = fs::remove_file(&self.path);
            })
        })
    }

    fn publish(&self, draft: NamedTempFile, may_replace: bool) -> Result<()> {
        let outcome = if may_replace {
            draft.persist(&self.path).map_err(io::Error::from)
        } else {
            self.rename_to_new_name(draft)
        };
        outcome.map_err(|error| match error.kind() {
            io::ErrorKind::AlreadyExists if self.force => {
                Failure::of(&self.path, "was just made by another program, so it is not replaced. Try again.")
            }
            io::ErrorKind::AlreadyExists => Failure::of(&self.path, EXISTS),
            _ => unwritable(&self.path, &error),
        })?;
        if self.content.is_secret() {
            // A key cannot be made again, so its name should outlast a crash too. Not every system can do that.
            let _ = File::open(folder_of(&self.path)).and_then(|folder| folder.sync_all());
        }
        Ok(())
    }
}

/// Writes both files of a key pair, or neither. The secret key's file is locked while they do not match.
pub fn write_pair(public: (&NewFile, &[u8]), secret: (&NewFile, &[u8])) -> Result<()> {
    let (public, public_bytes) = public;
    let (secret, secret_bytes) = secret;
    without_signals(|| {
        let public = (public, public.draft(public_bytes)?);
        let secret = (secret, secret.draft(secret_bytes)?);
        if secret.0.force && !paths::is_missing(&secret.0.path) {
            replace_pair(public, secret)
        } else {
            create_pair(public, secret)
        }
    })
}

/// A place, and the draft that is to go there.
type Drafted<'a> = (&'a NewFile, NamedTempFile);

/// The secret key comes first, so that of two runs at once only one takes the name.
fn create_pair((public, public_draft): Drafted, (secret, secret_draft): Drafted) -> Result<()> {
    // On Unix a lock belongs to a file, and moves with the draft. On Windows it belongs to a name.
    let _locks = (Lock::try_new(secret_draft.path()), secret.lock()?);
    secret.publish(secret_draft, false)?;
    public.publish(public_draft, public.force).inspect_err(|_| drop(fs::remove_file(&secret.path)))
}

/// The old secret key is touched last, since its loss is the worse.
fn replace_pair((public, public_draft): Drafted, (secret, secret_draft): Drafted) -> Result<()> {
    let _lock = secret.lock()?;
    let backup = public.backup()?;
    public.publish(public_draft, true)?;
    secret.publish(secret_draft, true).inspect_err(|_| match backup {
        // If even this fails, the old public key stays under its temporary name.
        Some(old) => drop(old.persist(&public.path).map_err(|failure| failure.path.keep())),
        None => drop(fs::remove_file(&public.path)),
    })
}
