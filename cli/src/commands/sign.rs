use super::shared::{check_one_file, hasher, with_ending, without_companions};
use crate::arguments::Sign;
use crate::input;
use crate::keys::NamedKey;
use crate::output::{Content, Guard, Output};
use crate::password::Source;
use crate::paths::is_dash;
use crate::report::{Failure, Name, Result, Status, remark};
use std::collections::HashSet;
use std::path::Path;

pub fn run(arguments: &Sign) -> Result<Status> {
    let password_file = arguments.password.file.as_deref();
    let out = arguments.out.as_deref();
    let files = without_companions(&arguments.files).into_iter();
    let inputs = files.clone().chain([&*arguments.key]).chain(password_file);
    check_one_file("--out", out, &arguments.files)?;
    input::check_read_once(inputs.clone())?;

    let key_file = NamedKey::read(&arguments.key)?;
    let guard = Guard::new(inputs, arguments.replace.force);
    // Overlapping patterns name a file twice.
    let mut seen = HashSet::new();
    let jobs = files.filter(|&file| seen.insert(file)).map(|file| Ok((file, output_for(file, out, &guard)?)));
    let jobs: Result<Vec<_>> = jobs.collect();
    let jobs = jobs?;

    let key = key_file.secret(Source::new(password_file))?;
    drop(key_file);
    let hasher = hasher(key.parameter_set(), &arguments.context)?;
    let sign = |(file, output): (&Path, Output)| {
        let signature = key.sign_digest(&input::digest(file, hasher.clone())?)?;
        output.write(signature.as_bytes())?;
        if let Output::File(written) = output {
            remark(format_args!("Wrote {}", Name(&written.path)));
        }
        Ok(Status::Success)
    };
    Ok(jobs
        .into_iter()
        .map(|job| sign(job).unwrap_or_else(Failure::report))
        .fold(Status::Success, Status::max))
}

fn output_for(file: &Path, out: Option<&Path>, guard: &Guard) -> Result<Output> {
    input::check(file)?;
    match out {
        Some(out) => guard.file_or_stream(out, Content::Binary),
        None if is_dash(file) => guard.file_or_stream(file, Content::Binary),
        None => guard.file(with_ending(file, ".sig"), Content::Binary).map(Output::File),
    }
}
