//! What one chip did in a frame, in words. The formats of hazards and of the trace are here.

use std::fmt::{self, Display, Write};

use startbit_chips::{Chip, Hazard};

use crate::clock::Ratio;
use crate::output::Lines;
use crate::queue::Queue;

/// The width of the time that starts each line of the trace.
const TIME_COLUMNS: usize = 12;

/// When something happens, and which instruction is running.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Moment {
    /// The machine's time.
    pub(crate) time: u64,
    pub(crate) pc: Option<u32>,
}

impl Moment {
    #[inline]
    pub(crate) fn new(time: u64, pc: impl Into<u32>) -> Self {
        Self { time, pc: Some(pc.into()) }
    }
}

impl From<u64> for Moment {
    #[inline]
    fn from(time: u64) -> Self {
        Self { time, pc: None }
    }
}

/// How a hazard gives a length of time.
#[derive(Clone, Copy, Debug)]
pub(crate) enum TimeUnit {
    /// In the machine's own time, which counts its processor's cycles.
    Cycles,
    /// In cycles of the processor, on a machine whose time counts parts of one.
    Subdivided { ticks_per_cycle: u32 },
    /// In microseconds, on a bench whose time counts at this rate.
    Microseconds { machine_hz: u32 },
}

impl TimeUnit {
    /// The machine's ticks in one step of the trace's time.
    fn ticks_per_cycle(self) -> u64 {
        match self {
            Self::Subdivided { ticks_per_cycle } => ticks_per_cycle.into(),
            _ => 1,
        }
    }
}

/// The direction of a bus access.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    Read,
    Write,
}

impl Access {
    /// The register that this access to `address` would reach now.
    pub(crate) fn register_name(self, chip: &dyn Chip, address: u8) -> Option<&'static str> {
        let index = match self {
            Self::Read => chip.register_read_at(address),
            Self::Write => chip.register_written_at(address),
        };
        Some(chip.info().registers[index?].name)
    }
}

/// Something that keeps a journal.
pub(crate) trait Observed {
    /// The journal, with all that has happened so far.
    fn journal(&mut self) -> &mut Journal;

    /// The machine's time that it has reached, if it counts in that.
    fn time(&self) -> Option<u64> {
        None
    }
}

impl Observed for Journal {
    fn journal(&mut self) -> &mut Journal {
        self
    }
}

/// How often one hazard has arisen in the frame.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    /// A checksum of the chip's name and of the message without its values.
    pub(super) identity: u32,
    pub(super) count: u32,
}

/// One chip's hazards and trace since the last frame ended.
#[derive(Clone, Debug)]
pub(crate) struct Journal {
    name: &'static str,
    /// The chip's clock against the machine's.
    pub(crate) ratio: Ratio,
    unit: TimeUnit,
    tallies: Queue<Tally, 8>,
    /// The sentence of each tally's first hazard.
    sentences: Lines,
    /// It is there while the user asks for a trace.
    pub(crate) trace: Option<String>,
}

impl Journal {
    #[inline]
    pub(crate) fn new(name: &'static str, ratio: Ratio, unit: TimeUnit) -> Self {
        let (tallies, sentences) = Default::default();
        Self { name, ratio, unit, tallies, sentences, trace: None }
    }

    /// Notes a hazard. The first of its kind in a frame is put in words, and the rest are counted.
    #[cold]
    pub(crate) fn report(&mut self, at: Moment, hazard: Hazard) {
        let length = self.ratio.machine_time(hazard.duration().into());
        let (length, unit) = match self.unit {
            TimeUnit::Microseconds { machine_hz } => {
                (Ratio::new(machine_hz, 1_000_000).machine_time(length), "µs")
            }
            unit => match length.div_ceil(unit.ticks_per_cycle()) {
                1 => (1, "cycle"),
                cycles => (cycles, "cycles"),
            },
        };
        let text = fmt::from_fn(|out| hazard.write(out, format_args!("{length} {unit}")));
        self.report_text(at, hazard.message, text);
    }

    /// Like [`report`](Self::report), for a hazard that no description gives. Texts of one `kind`
    /// count as the same hazard.
    #[cold]
    pub(crate) fn report_text(&mut self, at: Moment, kind: &str, text: impl Display) {
        self.trace_line(at, format_args!("hazard: {text}"));
        let identity = crc32fast::hash(self.name.as_bytes()) ^ crc32fast::hash(kind.as_bytes());
        if let Some(tally) = self.tallies.iter_mut().find(|tally| tally.identity == identity) {
            tally.count = tally.count.saturating_add(1);
        } else if self.tallies.push(Tally { identity, count: 1 }) {
            let text = OneLine(text);
            match at.pc {
                Some(pc) => {
                    self.sentences.push(format_args!("{} at PC ${pc:04X}: {text}", self.name))
                }
                None => self.sentences.push(format_args!("{}: {text}", self.name)),
            }
        }
    }

    /// Shows `each` every kind of hazard, and forgets them.
    pub(super) fn drain_tallies(&mut self, mut each: impl FnMut(Tally, &str)) {
        self.tallies.iter().zip(self.sentences.iter()).for_each(|(tally, text)| each(tally, text));
        self.tallies.clear();
        self.sentences.clear();
    }

    /// Moves the first hazard of each kind to `lines`.
    pub(crate) fn drain_hazards(&mut self, lines: &mut Lines) {
        self.drain_tallies(|_, sentence| lines.push(sentence));
    }

    #[inline]
    pub(crate) fn is_tracing(&self) -> bool {
        self.trace.is_some()
    }

    /// Traces a bus access. An address that reaches no `register` is shown as a number.
    #[cold]
    pub(crate) fn trace_access(
        &mut self,
        at: Moment,
        kind: Access,
        register: Option<&str>,
        address: u8,
        value: u8,
    ) {
        let verb = if kind == Access::Read { "read " } else { "write" };
        match register {
            Some(name) => self.trace_line(at, format_args!("{verb} {name} ${value:02X}")),
            None => self.trace_line(at, format_args!("{verb} (${address:02X}) ${value:02X}")),
        }
    }

    /// Adds a line to the trace, if there is one: the time, the PC, the chip, and `text`.
    pub(crate) fn trace_line(&mut self, at: Moment, text: impl Display) {
        let Some(trace) = &mut self.trace else { return };
        let pc = at.pc.map_or_else(|| "-".to_owned(), |pc| format!("{pc:04X}"));
        // Writing to a string cannot fail.
        let _ = writeln!(
            trace,
            "{:TIME_COLUMNS$} {pc:>6}  {:<13}  {}",
            at.time / self.unit.ticks_per_cycle(),
            self.name,
            OneLine(text)
        );
    }
}

/// Shows a description's prose with spaces for its line breaks.
struct OneLine<T>(T);

impl<T: Display> Display for OneLine<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        struct Joined<'a, 'b>(&'a mut fmt::Formatter<'b>);
        impl Write for Joined<'_, '_> {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                text.chars().try_for_each(|it| self.0.write_char(if it == '\n' { ' ' } else { it }))
            }
        }
        write!(Joined(out), "{}", self.0)
    }
}

/// Puts the joined traces of several chips in order of time. Lines of one time keep their order.
pub(crate) fn merge_traces(trace: &mut String) {
    let mut lines: Vec<&str> = trace.split_inclusive('\n').collect();
    lines.sort_by_key(|line| line.split_whitespace().next().and_then(|it| it.parse::<u64>().ok()));
    *trace = lines.concat();
}
