//! What the keyboard tells the author of a 6301 program: hazards, and a trace.

use startbit_asm::Instruction;
use startbit_chips::Hazard;
use startbit_chips::cpu6301::{Microcontroller, Note, Registers};
use startbit_chips::hd6301::INFO;

use crate::clock::Ratio;
use crate::diagnostics::{Access, Journal, Moment, TimeUnit};
use crate::queue::Queue;

/// Turns the processor's notes into a journal. The processor runs its own on-chip registers, so it
/// needs no [`ClockedChip`](crate::clock::ClockedChip).
#[derive(Clone, Debug)]
pub(super) struct Notes {
    pub(super) journal: Journal,
    /// The 6301's clock against the machine's, which the trace counts.
    pub(super) ratio: Ratio,
    /// The first few that nobody has taken, each with its instruction's address.
    hazards: Queue<Option<(Hazard, u16)>, 4>,
    /// While tracing: the instruction in progress, and where its line starts.
    instruction: Option<(u16, usize)>,
}

impl Default for Notes {
    fn default() -> Self {
        let journal = Journal::new("HD6301", Ratio::SAME, TimeUnit::Cycles);
        Self { journal, ratio: Ratio::SAME, hazards: Queue::default(), instruction: None }
    }
}

impl Notes {
    pub(super) fn add(&mut self, time: u64, note: Note) {
        let time = self.ratio.machine_time(time);
        match note {
            Note::Read(address, value) => self.access(time, Access::Read, address, value),
            Note::Write(address, value) => self.access(time, Access::Write, address, value),
            Note::Interrupt(vector) => {
                // The instruction that was announced does not run yet.
                if let (Some(trace), Some((_, start))) =
                    (&mut self.journal.trace, self.instruction.take())
                {
                    trace.truncate(start);
                }
                self.journal
                    .trace_line(time.into(), format_args!("interrupt through ${vector:04X}"));
            }
            Note::Hazard(hazard, address) => {
                let entry = Some((hazard, address));
                if !self.hazards.iter().any(|known| known == entry) {
                    self.hazards.push(entry);
                }
                self.journal.report(Moment::new(time, address), hazard);
            }
            _ => {}
        }
    }

    fn access(&mut self, time: u64, kind: Access, address: u8, value: u8) {
        let at = Moment { time, pc: self.instruction.map(|(pc, _)| pc.into()) };
        let register = INFO.registers.iter().find(|register| register.offset == address);
        self.journal.trace_access(at, kind, register.map(|it| it.name), address, value);
    }

    /// Traces the instruction that comes next, with the registers that it starts from.
    pub(super) fn announce(&mut self, chip: &Microcontroller) {
        let Registers { pc, sp, x, a, b, ccr } = chip.cpu().registers;
        let instruction =
            Instruction::decode(pc, [0, 1, 2].map(|offset| chip.peek(pc.wrapping_add(offset))));
        self.instruction = self.journal.trace.as_ref().map(|trace| (pc, trace.len()));
        self.journal.trace_line(
            Moment::new(self.ratio.machine_time(chip.cpu().now()), pc),
            format_args!(
                "{instruction:<22} A={a:02X} B={b:02X} X={x:04X} SP={sp:04X} CCR={ccr:02X}"
            ),
        );
    }

    /// Ends what [`announce`](Self::announce) began.
    pub(super) fn end_step(&mut self) {
        self.instruction = None;
    }

    pub(super) fn take_hazard(&mut self) -> Option<(Hazard, u16)> {
        self.hazards.pop().flatten()
    }
}
