//! The IPC's square wave, with its sweeps and noise.

use startbit_chips::{NEVER, state_fields};

use super::cycles;
use super::model::Random;

/// The 8049's timer counts once in this many machine cycles. Pitches and times are in its counts.
const CYCLES_PER_COUNT: u64 = 32;
/// The timer stands still while its interrupt is served, which adds this to each half wave.
const SERVICE_CYCLES: u64 = 134;
/// More is added to check a duration, to take a step, to find that the step ends a sweep, and to
/// make a random number.
const DURATION_CYCLES: u64 = 55;
const STEP_CYCLES: u64 = 99;
const END_OF_SWEEP_CYCLES: u64 = 17;
const RANDOM_CYCLES: u64 = 212;
/// What the firmware allows for that in its own sums: always, and more if there is a duration.
const SERVICE_COUNTS: u16 = 4;
const DURATION_COUNTS: u16 = 2;
const WRAP_FOR_EVER: u8 = 15;

/// The parameters of command A.
#[derive(Clone, Copy, Default)]
pub(super) struct Beep {
    /// The half waves at the two ends of a sweep, the shorter first.
    pub(super) pitches: [u8; 2],
    /// The time between steps.
    interval_counts: u16,
    /// 0 is for ever.
    pub(super) duration_counts: u16,
    pub(super) step: i8,
    /// How often a sweep starts again before it turns round.
    wraps: u8,
    /// From 8 up, the number of random bits added at each step and to each half wave, plus 7.
    random: u8,
    fuzz: u8,
}

state_fields!(Beep { pitches, interval_counts, duration_counts, step, wraps, random, fuzz });

impl Beep {
    pub(super) fn new(parameters: u64) -> Self {
        let bytes = parameters.to_be_bytes();
        Self {
            pitches: [bytes[0], bytes[1]],
            interval_counts: u16::from_le_bytes([bytes[2], bytes[3]]),
            duration_counts: u16::from_le_bytes([bytes[4], bytes[5]]),
            step: bytes[6].cast_signed() >> 4,
            wraps: bytes[6] & 0x0F,
            random: bytes[7] >> 4,
            fuzz: bytes[7] & 0x0F,
        }
    }

    fn first_pitch(&self) -> u8 {
        self.pitches[usize::from(self.step < 0)]
    }
}

/// The speaker's pin, and the sound in progress.
#[derive(Default)]
pub(crate) struct Beeper {
    beep: Beep,
    level: bool,
    next_edge: Option<u64>,
    swept_pitch: u8,
    /// The swept pitch with its random part.
    pitch: u8,
    /// The half wave that is ending, as the firmware reckons it.
    half_wave_counts: u16,
    counts_since_step: u16,
    counts_since_start: u16,
    wraps_done: u8,
}

state_fields!(Beeper {
    beep, level, next_edge, swept_pitch, pitch, half_wave_counts, counts_since_step,
    counts_since_start, wraps_done <= WRAP_FOR_EVER
});

impl Beeper {
    pub(super) fn start(&mut self, now: u64, parameters: u64) {
        let beep = Beep::new(parameters);
        let pitch = beep.first_pitch();
        // A sound that replaces another lets the half wave in progress end.
        let next_edge = self.next_edge.or(Some(now + cycles(SERVICE_CYCLES)));
        let level = self.level;
        *self = Self { beep, level, next_edge, swept_pitch: pitch, pitch, ..Self::default() };
    }

    pub(super) fn stop(&mut self) {
        (self.next_edge, self.level) = (None, false);
    }

    pub(crate) fn is_sounding(&self) -> bool {
        self.next_edge.is_some()
    }

    pub(crate) fn level(&self) -> bool {
        self.level
    }

    #[inline]
    pub(super) fn deadline(&self) -> u64 {
        self.next_edge.unwrap_or(NEVER)
    }

    pub(super) fn run(&mut self, now: u64, random: &mut Random) {
        if self.deadline() > now {
            return;
        }
        let has_duration = self.beep.duration_counts != 0;
        self.counts_since_start = self.counts_since_start.saturating_add(self.half_wave_counts);
        self.counts_since_step = self.counts_since_step.saturating_add(self.half_wave_counts);
        if has_duration && self.counts_since_start >= self.beep.duration_counts {
            return self.stop();
        }
        let mut busy_cycles = SERVICE_CYCLES + DURATION_CYCLES * u64::from(has_duration);
        let mut noise = |amount: u8, busy_cycles: &mut u64| -> u8 {
            if amount & 8 == 0 {
                return 0;
            }
            *busy_cycles += RANDOM_CYCLES;
            (random.next() & ((2 << (amount & 7)) - 1)) as u8
        };
        if self.half_wave_counts != 0 && self.counts_since_step >= self.beep.interval_counts {
            self.counts_since_step = 0;
            busy_cycles += STEP_CYCLES + END_OF_SWEEP_CYCLES * u64::from(self.sweep());
            self.pitch = self.swept_pitch.wrapping_add(noise(self.beep.random, &mut busy_cycles));
        }
        let pitch = self.pitch.wrapping_add(noise(self.beep.fuzz, &mut busy_cycles));
        // The timer takes 0 for 256.
        let counts = u16::from(pitch.wrapping_sub(1)) + 1;
        self.half_wave_counts = counts + SERVICE_COUNTS + DURATION_COUNTS * u16::from(has_duration);
        self.level = !self.level;
        self.next_edge = Some(now + cycles(u64::from(counts) * CYCLES_PER_COUNT + busy_cycles));
    }

    /// Takes a step. Returns whether it reached an end of the sweep.
    fn sweep(&mut self) -> bool {
        let [shortest, longest] = self.beep.pitches;
        self.swept_pitch = self.swept_pitch.wrapping_add_signed(self.beep.step);
        if shortest < self.swept_pitch && self.swept_pitch < longest {
            return false;
        }
        if self.beep.wraps == WRAP_FOR_EVER || self.wraps_done < self.beep.wraps {
            self.wraps_done = (self.wraps_done + 1).min(WRAP_FOR_EVER);
            self.swept_pitch = self.beep.first_pitch();
        } else {
            self.wraps_done = 0;
            // The step has four bits, so -8 stays -8.
            self.beep.step = self.beep.step.wrapping_neg() << 4 >> 4;
        }
        true
    }
}
