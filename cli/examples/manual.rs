//! Writes the man pages and shell completions into a folder. They are committed, since a build for another
//! machine cannot run this.

#[allow(dead_code)]
#[path = "../src/arguments.rs"]
mod arguments;

use clap::CommandFactory;
use clap_complete::Shell;

fn main() -> std::io::Result<()> {
    let folder = std::env::args_os().nth(1).expect("usage: manual FOLDER");
    for shell in [Shell::Bash, Shell::Fish, Shell::Zsh] {
        clap_complete::generate_to(shell, &mut arguments::Command::command(), "wave-sign", &folder)?;
    }
    clap_mangen::generate_to(arguments::Command::command(), folder)
}
