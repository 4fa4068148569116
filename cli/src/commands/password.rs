use super::shared::secret_der;
use crate::arguments::Password;
use crate::format::key_file::KeyFile;
use crate::format::password_file::first_line;
use crate::format::problem::MAX_FILE_BYTES;
use crate::format::replacement::replace_secret;
use crate::input::{self, Input};
use crate::keys::NamedKey;
use crate::output::NewFile;
use crate::password::Source;
use crate::report::{Failure, Name, Result, Status, remark};
use std::path::Path;

pub fn run(arguments: &Password) -> Result<Status> {
    let path = &*arguments.key;
    let new_file = arguments.new_password_file.as_deref();
    input::check_read_once(arguments.old.file.as_deref().into_iter().chain(new_file))?;
    let old_source = Source::of(&arguments.old)?;
    let new_source = Source::new("--new-password", new_file, arguments.new_password_env.as_deref())?;
    input::check(path)?;
    let output = NewFile::in_place_of_key(path)?;

    let old_bytes = read_whole(path)?;
    let key_file = NamedKey::new(path, KeyFile::parse(&old_bytes))?;
    let key = key_file.secret_of_any_set(&old_source)?;
    let password = (!arguments.no_password).then(|| new_source.choose(path)).transpose()?;
    // A slip of one name would otherwise lock the key under a line that anyone can guess.
    let is_start_of_key =
        |line: &[u8]| first_line(&old_bytes).is_ok_and(|own| own == line) || line.starts_with(b"-----BEGIN");
    if password.as_deref().is_some_and(is_start_of_key) {
        return Err(Failure(
            "the new password is the first line of a key file. Check where it comes from.".into(),
        ));
    }
    let new_bytes = replace_secret(&old_bytes, &secret_der(&key, password)?);
    let new_bytes = new_bytes.map_err(|problem| key_file.blame(problem))?;

    // A prompt may have waited for hours.
    if read_whole(&output.path)? != old_bytes {
        return Err(Failure::of(path, "has changed since it was read, so it is not replaced. Try again."));
    }
    output.write(&new_bytes)?;
    remark(format_args!("Wrote {}. Copies of the old file still open as they did.", Name(path)));
    Ok(Status::Success)
}

/// A file over the limit comes out a byte over it, which its parser refuses.
fn read_whole(path: &Path) -> Result<Vec<u8>> {
    let mut input = Input::open(path)?;
    let length = input.length().unwrap_or(0).min(MAX_FILE_BYTES);
    input.read_up_to(length as usize + 1)
}
