//! Asks at a Unix terminal, which reads and edits the line itself: the canonical mode of termios(3), with no echo.
//!
//! A signal must not end or stop the program while the echo is off. So it is held back until the terminal is as it
//! was, and then raised again. If the program lives on, as after Ctrl-Z and `fg`, it asks anew.

use nix::errno::Errno;
use nix::sys::select::{FdSet, select};
use nix::sys::signal::{SigSet, SigmaskHow, Signal, kill, raise};
use nix::sys::termios::{FlushArg, InputFlags, LocalFlags, SetArg, Termios};
use nix::sys::termios::{tcdrain, tcflush, tcgetattr, tcsetattr};
use nix::unistd::Pid;
use std::fs::{File, OpenOptions};
use std::hint::black_box;
use std::io::{self, IsTerminal, PipeReader, Read, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::OpenOptionsExt;
use std::thread;

const PATH: &str = "/dev/tty";

/// The longest line of Linux, whose terminals take more than those of macOS and the BSDs.
const LINE_BYTES: usize = 4096;

/// Those that end or stop a program from outside. SIGCONT tells of a SIGSTOP, after which the echo may be on.
const SIGNALS: [Signal; 17] = {
    use Signal::*;
    [
        SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGVTALRM, SIGPROF, SIGXCPU, SIGUSR1, SIGUSR2, SIGTSTP,
        SIGTTIN, SIGTTOU, SIGCONT, SIGABRT, SIGXFSZ, SIGIO,
    ]
};

pub fn exists() -> bool {
    File::open(PATH).is_ok()
}

/// The line that is typed, without its end.
pub fn ask(question: &str) -> io::Result<Vec<u8>> {
    let screen = OpenOptions::new().write(true).open(PATH)?;
    // Ctrl-C can discard a line between `select` and `read`, which must not wait then.
    let keyboard = OpenOptions::new().read(true).custom_flags(nix::libc::O_NONBLOCK).open(PATH)?;
    loop {
        wait_for_foreground(&screen)?;
        let line = holding_signals(|alarm| {
            let mut line = Vec::with_capacity(LINE_BYTES);
            let _silence = Silence::new(&screen)?;
            (&screen).write_all(question.as_bytes())?;
            let is_whole = read_line(&keyboard, alarm, &mut line);
            if !matches!(is_whole, Ok(true)) {
                // The next program must not get half a password.
                let _ = tcflush(&keyboard, FlushArg::TCIFLUSH);
            }
            let _ = (&screen).write_all(b"\n");
            Ok(is_whole?.then_some(line))
        })?;
        if let Some(line) = line {
            return Ok(line);
        }
    }
}

/// A job in the background stops here, since the terminal's settings are still another program's. One that no shell
/// can bring back fails.
fn wait_for_foreground(terminal: &File) -> io::Result<()> {
    loop {
        match tcdrain(terminal) {
            Err(Errno::EINTR) => {}
            Err(Errno::EIO) => return Err(Errno::EIO.into()),
            _ => return Ok(()),
        }
    }
}

/// Reads to the end of the line, or gives `false` at the alarm.
fn read_line(mut keyboard: &File, alarm: &PipeReader, line: &mut Vec<u8>) -> io::Result<bool> {
    // Lines that were typed ahead, while the terminal was raw, would all come in one longer read.
    let mut piece = [0];
    loop {
        // `poll` does not work on the terminals of macOS.
        let mut ready = FdSet::new();
        ready.insert(keyboard.as_fd());
        ready.insert(alarm.as_fd());
        match select(None, &mut ready, None, None, None) {
            Err(Errno::EINTR) => continue,
            outcome => outcome?,
        };
        if ready.contains(alarm.as_fd()) {
            return Ok(false);
        }
        match keyboard.read(&mut piece) {
            // Ctrl-D ends the input only on an empty line. A terminal that has hung up is a terminal no more.
            Ok(0) if line.is_empty() || !keyboard.is_terminal() => {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            Ok(length) => line.extend_from_slice(&piece[..length]),
            Err(error) if matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted) => {}
            Err(error) => return Err(error),
        }
        // Such a line still ends in a carriage return.
        if line.pop_if(|last| matches!(last, b'\n' | b'\r')).is_some() {
            return Ok(true);
        }
    }
}

/// Holds back [`SIGNALS`] until `work` is done. The first of them makes the alarm, a pipe, ready to read.
fn holding_signals<T>(work: impl FnOnce(&PipeReader) -> io::Result<T>) -> io::Result<T> {
    // A thread that starts with too little memory aborts the program. The allocator reports that lack instead.
    drop(black_box(Vec::<u8>::with_capacity(1 << 20)));
    let signals = SigSet::from_iter(SIGNALS);
    let (alarm, trigger) = io::pipe()?;
    let before = signals.thread_swap_mask(SigmaskHow::SIG_BLOCK)?;
    let watch = move || {
        let _closed_on_return = trigger;
        signals.wait()
    };
    let outcome = thread::Builder::new().stack_size(64 << 10).spawn(watch).and_then(|watcher| {
        let outcome = work(&alarm);
        // This ends the watch if nothing else has, and is harmless to a program that runs.
        kill(Pid::this(), Signal::SIGCONT)?;
        raise(watcher.join().expect("the watcher does not panic")?)?;
        outcome
    });
    before.thread_set_mask()?;
    outcome
}

/// The terminal reads lines with no echo, until this is dropped.
struct Silence<'a> {
    terminal: &'a File,
    before: Termios,
    flags: LocalFlags,
}

impl<'a> Silence<'a> {
    /// The flags that tell whether another program has taken over. The system changes some others by itself.
    const MODE: LocalFlags = LocalFlags::ECHO.union(LocalFlags::ICANON);

    fn new(terminal: &'a File) -> io::Result<Self> {
        let before = tcgetattr(terminal)?;
        let mut silent = before.clone();
        silent.local_flags.remove(LocalFlags::ECHO | LocalFlags::ECHONL);
        // The calling program may have left the terminal raw.
        silent.local_flags.insert(LocalFlags::ICANON | LocalFlags::ISIG);
        silent.input_flags.remove(InputFlags::INLCR | InputFlags::IGNCR);
        silent.input_flags.insert(InputFlags::ICRNL);
        // What was typed ahead is kept, for programs that answer before they are asked.
        tcsetattr(terminal, SetArg::TCSANOW, &silent)?;
        Ok(Self { terminal, before, flags: silent.local_flags & Self::MODE })
    }
}

impl Drop for Silence<'_> {
    fn drop(&mut self) {
        // Ctrl-Z stops a calling script at once, so the shell may have set the terminal up for itself by now.
        if tcgetattr(self.terminal).is_ok_and(|now| now.local_flags & Self::MODE == self.flags) {
            let _ = tcsetattr(self.terminal, SetArg::TCSANOW, &self.before);
        }
    }
}
