//! What one x86-64 instruction shows to someone who watches the caches.

use iced_x86::{
    Decoder, DecoderOptions, FlowControl, Instruction, InstructionInfoFactory, Mnemonic, OpAccess, OpKind,
    Register,
};
use libc::user_regs_struct;

pub struct Decoded {
    instruction: Instruction,
    /// Those that are read, written or prefetched.
    memory_operands: Vec<u32>,
    /// The mask register, if the instruction has one and also touches memory.
    pub memory_mask: Option<usize>,
    pub is_512_bits: bool,
    /// A string copy or fill. Its registers say all that it will touch, so it need not be stepped through.
    pub repeats: bool,
    /// Its addresses or its mask are in a vector register.
    pub is_refused: bool,
    pub ends_trace: bool,
}

/// The instructions from `address` on that can run without a stop: one branch, or else a straight line in which
/// none writes a register that a later one's address or mask is made of. So the registers at its start give them all.
pub fn stretch(mut address: u64, code_at: impl Fn(u64) -> [u8; 16]) -> Vec<Decoded> {
    let mut stretch = Vec::new();
    let mut written = Vec::new();
    let mut factory = InstructionInfoFactory::new();
    loop {
        let next = Decoded::new(&code_at(address), address);
        if !stretch.is_empty() && !next.can_follow(&written) {
            return stretch;
        }
        for used in factory.info(&next.instruction).used_registers() {
            if !matches!(used.access(), OpAccess::Read | OpAccess::CondRead) {
                written.push(used.register().full_register());
            }
        }
        let ends_stretch = next.branches() || next.instruction.is_save_restore_instruction();
        address = next.next_address();
        stretch.push(next);
        if ends_stretch {
            return stretch;
        }
    }
}

impl Decoded {
    fn new(code: &[u8], address: u64) -> Self {
        use Mnemonic::*;
        let instruction = Decoder::with_ip(64, code, address, DecoderOptions::NONE).decode();
        assert!(!instruction.is_invalid(), "cannot decode {code:02x?}");
        let mnemonic = instruction.mnemonic();
        let operands = 0..instruction.op_count();

        let touches_memory = |&operand: &u32| {
            !matches!(mnemonic, Lea | Nop)
                && (OpKind::MemorySegSI..=OpKind::Memory).contains(&instruction.op_kind(operand))
        };
        let memory_operands: Vec<u32> = operands.clone().filter(touches_memory).collect();
        let is_masked = instruction.op_mask() != Register::None && !memory_operands.is_empty();
        let is_zmm = |operand| instruction.op_register(operand).is_zmm();
        let gathers_or_scatters = instruction.is_vsib();
        let has_vector_mask = matches!(
            mnemonic,
            Maskmovq | Maskmovdqu | Vmaskmovdqu | Vmaskmovps | Vmaskmovpd | Vpmaskmovd | Vpmaskmovq
        );
        let copies_or_fills =
            matches!(mnemonic, Movsb | Movsw | Movsd | Movsq | Stosb | Stosw | Stosd | Stosq)
                && instruction.op0_kind() == OpKind::MemoryESRDI;

        Self {
            instruction,
            memory_operands,
            memory_mask: is_masked.then(|| instruction.op_mask().number()),
            is_512_bits: operands.clone().any(is_zmm),
            repeats: copies_or_fills && instruction.has_rep_prefix(),
            is_refused: gathers_or_scatters || has_vector_mask,
            ends_trace: mnemonic == Int3,
        }
    }

    fn branches(&self) -> bool {
        self.instruction.flow_control() != FlowControl::Next
    }

    /// `bt` and its kin reach beyond their operand, by a number of bits that is in a register.
    fn indexes_bits(&self) -> bool {
        use Mnemonic::{Bt, Btc, Btr, Bts};
        matches!(self.instruction.mnemonic(), Bt | Btc | Btr | Bts)
            && self.instruction.op0_kind() == OpKind::Memory
            && self.instruction.op1_kind() == OpKind::Register
    }

    /// Whether all that it shows is known without a stop, after these registers have changed.
    fn can_follow(&self, written: &[Register]) -> bool {
        let instruction = &self.instruction;
        let has_other_inputs =
            instruction.is_stack_instruction() || instruction.is_string_instruction() || self.indexes_bits();
        let inputs = [instruction.memory_base(), instruction.memory_index(), instruction.op_mask()];
        let is_stale = !self.memory_operands.is_empty()
            && inputs.iter().any(|input| written.contains(&input.full_register()));
        !(self.branches() || has_other_inputs || is_stale)
    }

    pub fn address(&self) -> u64 {
        self.instruction.ip()
    }

    pub fn next_address(&self) -> u64 {
        self.instruction.next_ip()
    }

    /// All that decides which memory it touches, but for a mask. Places that it does not need are 0.
    pub fn addresses(&self, registers: &user_regs_struct) -> [u64; 4] {
        let instruction = &self.instruction;
        let mut operands = [0; 2];
        for (address, &operand) in operands.iter_mut().zip(&self.memory_operands) {
            *address = instruction
                .virtual_address(operand, 0, |register, _, _| value(registers, register))
                .expect("an address is made of general registers");
        }

        let reach = if self.repeats {
            registers.rcx
        } else if self.indexes_bits() {
            value(registers, instruction.op1_register()).expect("a bit's index is in a general register")
        } else {
            0
        };
        // The stack pointer stands for the operands of push, pop, call and ret.
        [operands[0], operands[1], reach, registers.rsp]
    }
}

/// A general register, or the base of a segment.
fn value(r: &user_regs_struct, register: Register) -> Option<u64> {
    let general = [
        r.rax, r.rcx, r.rdx, r.rbx, r.rsp, r.rbp, r.rsi, r.rdi, r.r8, r.r9, r.r10, r.r11, r.r12, r.r13,
        r.r14, r.r15,
    ];
    match register {
        Register::ES | Register::CS | Register::SS | Register::DS => Some(0),
        Register::FS => Some(r.fs_base),
        Register::GS => Some(r.gs_base),
        _ if register.is_gpr() => {
            Some(general[register.full_register().number()] & u64::MAX >> (64 - 8 * register.size()))
        }
        _ => None,
    }
}
