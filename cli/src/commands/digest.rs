use super::shared::hasher;
use crate::arguments::Digest;
use crate::format::hex;
use crate::report::{Name, Result, Status};
use crate::{input, keys, output};
use std::path::PathBuf;

pub fn run(arguments: &Digest) -> Result<Status> {
    let set = keys::parse_set(&arguments.set.name)?;
    let hasher = hasher(set, &arguments.context)?;
    let files = arguments.files.iter().map(PathBuf::as_path);
    input::check_read_once(files.clone())?;
    files.clone().try_for_each(input::check)?;
    for file in files {
        let digest = input::digest(file, hasher.clone())?;
        output::print(format!("{}  {}\n", hex::digest_text(set, &digest), Name(file)))?;
    }
    Ok(Status::Success)
}
