//! The analysis program's command line.

use std::error::Error;
use std::path::Path;
use std::process::ExitCode;
use wave_analysis::{claims, laws, leakage};

const USAGE: &str = "\
Usage:
  wave-analysis laws FOLDER             derive the signing laws, and write them as Rust source
  wave-analysis claims                  compute the figures of docs/security.md
  wave-analysis leakage FOLDER [COUNT]  look for the key in COUNT signatures (25000), and draw it";

fn main() -> ExitCode {
    let args: Vec<String> = std::env::args().skip(1).collect();
    match run(&args.iter().map(String::as_str).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn run(args: &[&str]) -> Result<(), Box<dyn Error>> {
    match args {
        ["laws" | "leakage", folder, ..] if !Path::new(folder).is_dir() => {
            Err(format!("{folder} is not a folder").into())
        }
        ["laws", folder] => laws::SHIPPED.iter().try_for_each(|(name, recipe)| {
            let path = Path::new(folder).join(name).with_extension("rs");
            std::fs::write(&path, laws::source::file(&laws::derive(recipe)))?;
            println!("wrote {}", path.display());
            Ok(())
        }),
        ["claims"] => claims::print(),
        ["leakage", folder] => leakage::run(Path::new(folder), 25_000),
        ["leakage", folder, count] => match count.parse() {
            Ok(count @ 500..) => leakage::run(Path::new(folder), count),
            _ => Err("COUNT must be a number from 500 up".into()),
        },
        _ => Err(USAGE.into()),
    }
}
