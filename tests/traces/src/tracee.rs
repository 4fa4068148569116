//! A child process that runs a kernel a few instructions at a time, under `ptrace`.
#![allow(unsafe_code)]

use crate::secret::Secret;
use libc::{c_uint, c_void, pid_t, user_regs_struct};
use std::hint::black_box;
use std::io::Error;
use std::ops::Range;
use wave_sign::internals::error::Result;

/// Makes its inputs from the secret, and then calls [`traced`] once.
pub type Kernel = fn(&mut Secret) -> Result<()>;

const INT3: u64 = 0xcc;
const NT_X86_XSTATE: usize = 0x202;

/// Runs `work` between the two breakpoints that bound a trace. The optimizer sees neither its inputs nor what
/// becomes of its result.
pub fn traced<T>(mut work: impl FnMut() -> Result<T>) -> Result<()> {
    let work: &mut dyn FnMut() -> Result<T> = black_box(&mut work);
    breakpoint();
    let result = black_box(work());
    breakpoint();
    result.map(drop)
}

fn breakpoint() {
    // SAFETY: it only stops the process for its tracer.
    unsafe { std::arch::asm!("int3") }
}

/// A step costs several times more if it has to wake another CPU. A failure here only loses that time.
pub fn stay_on_this_cpu() {
    // SAFETY: zeros are an empty set, which outlives the calls and has the size that is given.
    unsafe {
        let mut cpus: libc::cpu_set_t = std::mem::zeroed();
        libc::CPU_SET(libc::sched_getcpu().max(0) as usize, &mut cpus);
        libc::sched_setaffinity(0, size_of_val(&cpus), &cpus);
    }
}

/// This program's own code, without the C library's. A child has it at the same addresses.
pub fn own_code() -> Range<u64> {
    unsafe extern "C" {
        static __executable_start: u8;
        static etext: u8;
    }
    &raw const __executable_start as u64..&raw const etext as u64
}

pub struct Tracee(pid_t);

impl Tracee {
    /// Starts the kernel, and lets it run up to its trace. It allocates nothing in this process, so children
    /// that are started in a row have the same heap.
    pub fn start(kernel: Kernel, mut secret: Secret) -> Self {
        // SAFETY: this program has one thread, so the child may do anything.
        let child = Self(unsafe { libc::fork() });
        assert!(child.0 >= 0, "fork: {}", Error::last_os_error());
        if child.0 == 0 {
            child.request(libc::PTRACE_TRACEME, 0, 0);
            let outcome = std::panic::catch_unwind(move || kernel(&mut secret).expect("the kernel failed"));
            // SAFETY: it only ends the child, which must not return into its parent's loops.
            unsafe { libc::_exit(outcome.is_err().into()) }
        }
        child.wait_for_trap();
        child.request(libc::PTRACE_SETOPTIONS, 0, libc::PTRACE_O_EXITKILL as u64);
        child
    }

    pub fn step(&self) {
        self.request(libc::PTRACE_SINGLESTEP, 0, 0);
        self.wait_for_trap();
    }

    /// Runs at full speed until the instruction at this address is next.
    pub fn run_to(&self, address: u64) {
        let code = self.word_at(address);
        self.request(libc::PTRACE_POKETEXT, address, code & !0xff | INT3);
        self.request(libc::PTRACE_CONT, 0, 0);
        self.wait_for_trap();
        self.request(libc::PTRACE_POKETEXT, address, code);
        self.request(libc::PTRACE_POKEUSER, size_of::<u64>() as u64 * libc::RIP as u64, address);
    }

    /// Runs on from the breakpoint that ends the trace, which is next, and requires the kernel to succeed.
    pub fn finish(self) {
        self.request(libc::PTRACE_CONT, 0, 0);
        self.wait_for_trap();
        self.request(libc::PTRACE_CONT, 0, 0);
        let status = self.wait();
        std::mem::forget(self);
        assert_eq!(status, 0, "the kernel did not end well");
    }

    pub fn registers(&self) -> user_regs_struct {
        // SAFETY: its fields are all integers.
        let mut registers: user_regs_struct = unsafe { std::mem::zeroed() };
        self.request(libc::PTRACE_GETREGS, 0, &raw mut registers as u64);
        registers
    }

    /// One of AVX-512's k0 to k7.
    pub fn mask_register(&self, number: usize) -> u64 {
        // Linux gives the standard XSAVE layout, where the masks are part 5, and CPUID has its offset.
        #[allow(unused_unsafe, reason = "older compilers need it")]
        // SAFETY: every x86-64 has CPUID.
        let offset = unsafe { std::arch::x86_64::__cpuid_count(0xd, 5) }.ebx as usize;
        let mut state = vec![0u64; offset / size_of::<u64>() + 8];
        let mut buffer = libc::iovec { iov_base: state.as_mut_ptr().cast(), iov_len: size_of_val(&*state) };
        self.request(libc::PTRACE_GETREGSET, NT_X86_XSTATE as u64, &raw mut buffer as u64);
        assert_eq!(buffer.iov_len, size_of_val(&*state), "the system does not save mask registers");
        state[offset / size_of::<u64>() + number]
    }

    /// Enough bytes for any instruction.
    pub fn code_at(&self, address: u64) -> [u8; 16] {
        (u128::from(self.word_at(address + 8)) << 64 | u128::from(self.word_at(address))).to_le_bytes()
    }

    fn word_at(&self, address: u64) -> u64 {
        let mut word = 0;
        self.request(libc::PTRACE_PEEKTEXT, address, &raw mut word as u64);
        word
    }

    /// The bare system call, which unlike the C library's wrapper keeps a word that it reads apart from its status.
    fn request(&self, request: c_uint, address: u64, data: u64) {
        // SAFETY: where a request writes to this process, the callers above pass a buffer of the right size.
        let status = unsafe {
            libc::syscall(
                libc::SYS_ptrace,
                u64::from(request),
                i64::from(self.0),
                address,
                data as *mut c_void,
            )
        };
        assert_eq!(status, 0, "ptrace request {request}: {}", Error::last_os_error());
    }

    fn wait(&self) -> i32 {
        let mut status = 0;
        // SAFETY: it writes only the status.
        let waited = unsafe { libc::waitpid(self.0, &mut status, 0) };
        assert_eq!(waited, self.0, "waitpid: {}", Error::last_os_error());
        status
    }

    fn wait_for_trap(&self) {
        let status = self.wait();
        let has_trapped = libc::WIFSTOPPED(status) && libc::WSTOPSIG(status) == libc::SIGTRAP;
        assert!(has_trapped, "the kernel ended before its trace did, with the wait status {status:#x}");
    }
}

impl Drop for Tracee {
    fn drop(&mut self) {
        // After a panic the child may be gone, and its number another's. Any that is left dies with this process.
        if !std::thread::panicking() {
            // SAFETY: it signals only the child, which has not been reaped.
            unsafe { libc::kill(self.0, libc::SIGKILL) };
            self.wait();
        }
    }
}
