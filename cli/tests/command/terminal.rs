//! The prompt and the progress bar, on a pseudo-terminal.

use crate::Folder;
use nix::libc;
use nix::sys::termios::{LocalFlags, tcgetattr};
use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::process::CommandExt;

/// Runs a line of shell, and types each answer after a prompt. Returns the status and the screen.
#[allow(unsafe_code)]
fn converse(folder: &Folder, line: &str, answers: &[&str]) -> (Option<i32>, String) {
    let pty = nix::pty::openpty(None, None).unwrap();
    let mut terminal = File::from(pty.master);
    let mut command = folder.shell(&format!("{line}; status=$?; echo THE END; exit $status"));
    let end = || pty.slave.try_clone().unwrap();
    command.env("TERM", "xterm").stdin(end()).stdout(end()).stderr(end());
    // SAFETY: both calls are async-signal-safe, and touch no memory.
    unsafe {
        command.pre_exec(|| {
            libc::setsid();
            libc::ioctl(0, libc::TIOCSCTTY as _, 0);
            Ok(())
        })
    };
    let mut child = command.spawn().unwrap();
    let mut screen = Vec::new();
    let mut answers = answers.iter();
    while !screen.ends_with(b"THE END") {
        let mut byte = [0];
        terminal.read_exact(&mut byte).unwrap();
        screen.extend(byte);
        if let Some(answer) = screen.ends_with(b": ").then(|| answers.next()).flatten() {
            let deadline = std::time::Instant::now() + std::time::Duration::from_secs(30);
            while tcgetattr(&pty.slave).unwrap().local_flags.contains(LocalFlags::ECHO) {
                assert!(std::time::Instant::now() < deadline, "the echo stays on");
                std::thread::sleep(std::time::Duration::from_millis(1));
            }
            writeln!(terminal, "{answer}").unwrap();
        }
    }
    (child.wait().unwrap().code(), String::from_utf8_lossy(&screen).into())
}

#[test]
fn the_prompt() {
    let f = Folder::new();
    for (answers, cause) in [(&["one", "two"][..], "differ"), (&[""], "is empty")] {
        let (status, screen) = converse(&f, "$W keygen new", answers);
        assert!(status == Some(2) && screen.contains(cause) && !f.path("new.key").exists(), "{screen}");
    }
    let (status, screen) = converse(&f, "$W keygen new && ls -l new.key", &["pässword", "pässword"]);
    assert!(
        status == Some(0) && screen.contains("fingerprint: ") && screen.contains("-rw-------"),
        "{screen}"
    );
    assert!(!screen.contains("pässword"));
    assert_eq!(converse(&f, "$W sign --key new.key a", &["pässword"]).0, Some(0));
    f.expect("$W sign --key new.key b", 2, "Give --password-file");
    f.expect("$W sign --key new.key --password-file pw b; $W verify --key new.pub a b", 0, "a: OK\nb: OK");
}

#[test]
fn progress_shows_only_on_a_terminal() {
    let f = Folder::new();
    // The first write fills the pipe, so the pause comes while the program reads.
    let line = "{ cat k.pub; sleep 0.5; cat k.pub; } | $W sign --force --key k.key --out slow.sig -";
    let (status, screen) = converse(&f, line, &[]);
    assert!(status == Some(0) && screen.contains("MiB"), "{screen}");
    f.expect(line, 0, "");
}
