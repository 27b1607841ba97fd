//! One sounding note: a stepped wave or noise, under an envelope.

use startbit_chips::{state_enum, state_fields};

use crate::output::Synth;

/// Voices count time in these parts of a microsecond, which keeps the highest notes in tune.
pub(crate) const PARTS_PER_MICROSECOND: u32 = 256;
const PARTS_PER_MILLISECOND: u32 = 1000 * PARTS_PER_MICROSECOND;
const PARTS_PER_SECOND: f64 = 1000.0 * PARTS_PER_MILLISECOND as f64;
const RELEASE_MILLISECONDS: u32 = 30;
const FULL_ENVELOPE: u32 = 1 << 24;
/// About 50 dB down.
const SILENT_ENVELOPE: u32 = FULL_ENVELOPE / 300;
/// Above this pitch only a wave's fundamental matters, so a square stands in with fewer steps.
const SQUARE_ABOVE_HZ: f64 = 2000.0;
/// The channel, from 0, whose notes are drums in General MIDI.
const DRUM_CHANNEL: u8 = 9;

// The length of each wave is a power of two.
const SQUARE: &[i8] = &[6, -6];
const PULSE: &[i8] = &[10, -3, -4, -3];
const SAW: &[i8] = &[8, 6, 3, 1, -1, -3, -6, -8];
const ROUND: &[i8] = &[2, 6, 9, 11, 11, 9, 6, 2, -2, -6, -9, -11, -11, -9, -6, -2];
const NOISE: &[i8] = &[];

/// A wave in sixteenths, and the time in which it falls to 37% while its key is held.
type Timbre = (&'static [i8], Option<u32>);

/// The sixteen families of General MIDI programs, from pianos to sound effects.
const FAMILIES: [Timbre; 16] = [
    (PULSE, Some(700)),
    (ROUND, Some(400)),
    (SQUARE, None),
    (SAW, Some(500)),
    (ROUND, Some(1200)),
    (SAW, None),
    (SAW, None),
    (SAW, None),
    (PULSE, None),
    (ROUND, None),
    (SQUARE, None),
    (ROUND, None),
    (ROUND, Some(1500)),
    (PULSE, Some(400)),
    (ROUND, Some(120)),
    (NOISE, Some(300)),
];

/// The timbre and pitch of a General MIDI drum.
fn drum(note: u8) -> (Timbre, f64) {
    match note {
        35 | 36 => ((ROUND, Some(60)), 60.0),
        41 | 43 | 45 | 47 | 48 | 50 => ((ROUND, Some(90)), f64::from(note - 32) * 10.0),
        37..=40 => ((NOISE, Some(50)), 3000.0),
        46 | 49 | 51..=53 | 55 | 57 | 59 => ((NOISE, Some(160)), 7000.0),
        _ => ((NOISE, Some(18)), 8000.0),
    }
}

/// What keeps a voice sounding. When all are busy, a new note takes the first in this order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Hold {
    #[default]
    Silent,
    Released,
    Pedal,
    Key,
}

state_enum!(Hold { Silent, Released, Pedal, Key });

/// One note.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Voice {
    pub(crate) hold: Hold,
    pub(crate) channel: u8,
    pub(crate) note: u8,
    velocity: u8,
    program: u8,
    envelope: u32,
    /// Counts the wave's steps, or is the shift register of the noise.
    phase: u16,
    level: i16,
    /// The time of the next step, from the start of the frame.
    next_parts: u32,
}

state_fields!(Voice {
    hold, channel <= 15, note <= 127, velocity <= 127, program <= 127, envelope <= FULL_ENVELOPE,
    phase, level, next_parts
});

impl Voice {
    pub(crate) fn start(&mut self, channel: u8, note: u8, velocity: u8, program: u8, now: u32) {
        let (hold, envelope, level) = (Hold::Key, FULL_ENVELOPE, self.level);
        *self = Self {
            hold,
            channel,
            note,
            velocity,
            program,
            envelope,
            phase: 1,
            level,
            next_parts: now,
        };
    }

    /// From 0 to 127.
    pub(crate) fn loudness(&self) -> u32 {
        self.envelope * u32::from(self.velocity) / FULL_ENVELOPE
    }

    pub(crate) fn is_drum(&self) -> bool {
        self.channel == DRUM_CHANNEL
    }

    /// Cuts it off at its next step.
    pub(crate) fn mute(&mut self) {
        self.envelope = 0;
    }

    /// Gives `synth` the steps before `end_parts`. `gain` is from 0 to 127.
    pub(crate) fn run(
        &mut self,
        synth: &mut Synth,
        end_parts: u32,
        gain: u32,
        bend_semitones: f64,
    ) {
        if self.hold == Hold::Silent || self.next_parts >= end_parts {
            return;
        }
        let ((wave, decay_milliseconds), hertz): (Timbre, f64) = match self.is_drum() {
            true => drum(self.note),
            false => {
                let octaves: f64 = (f64::from(self.note) + bend_semitones - 69.0) / 12.0;
                (FAMILIES[usize::from(self.program / 8)], 440.0 * octaves.exp2())
            }
        };
        let wave = if hertz > SQUARE_ABOVE_HZ && !wave.is_empty() { SQUARE } else { wave };
        let step_parts = (PARTS_PER_SECOND / hertz / wave.len().max(2) as f64).round() as u32;
        let fade_milliseconds = match self.hold {
            Hold::Released if !self.is_drum() => Some(RELEASE_MILLISECONDS),
            _ => decay_milliseconds,
        };
        let kept = fade_milliseconds.map_or(1.0, |time| {
            (-f64::from(step_parts) / f64::from(time * PARTS_PER_MILLISECOND)).exp()
        });
        let peak: f64 =
            f64::from(u32::from(self.velocity) * gain) / 48.0 / f64::from(FULL_ENVELOPE);
        while self.next_parts < end_parts && self.hold != Hold::Silent {
            if self.envelope < SILENT_ENVELOPE {
                (self.hold, self.envelope) = (Hold::Silent, 0);
            }
            let level = (f64::from(self.step(wave)) * f64::from(self.envelope) * peak) as i16;
            if level != self.level {
                synth.add_step(self.next_parts.into(), i32::from(level) - i32::from(self.level));
            }
            self.level = level;
            self.envelope = (f64::from(self.envelope) * kept) as u32;
            self.next_parts += step_parts;
        }
    }

    fn step(&mut self, wave: &[i8]) -> i8 {
        if wave.is_empty() {
            self.phase = self.phase >> 1 ^ ((self.phase & 1) * 0xB400);
            SQUARE[usize::from(self.phase & 1)]
        } else {
            self.phase = self.phase.wrapping_add(1);
            wave[usize::from(self.phase) & (wave.len() - 1)]
        }
    }

    /// Moves its time on to the next frame.
    pub(crate) fn end_frame(&mut self, frame_parts: u32) {
        self.next_parts = self.next_parts.saturating_sub(frame_parts);
    }
}
