//! Turns steps of level into sound without aliases.

use std::f64::consts::PI;
use std::sync::LazyLock;

use startbit_chips::state_fields;

use super::Sound;

/// The samples over which one step is spread.
const TAPS: usize = 24;
/// The positions between two samples that have a kernel of their own.
const PHASES: usize = 128;
/// The samples past a frame's end that a step may reach.
const TAIL: usize = TAPS + 8;
/// Each kernel sums to 1 in this many fractional bits.
const KERNEL_BITS: u32 = 13;
/// The cutoff, as a part of the sample rate.
const CUTOFF: f64 = 0.40;
/// The output loses 1 / 2^this of itself each sample: a coupling capacitor, at about 15 Hz.
const LEAK_BITS: u32 = 9;

/// A Blackman-windowed sinc, `offset` samples from its peak.
fn impulse(offset: f64) -> f64 {
    let turn = (2.0 * PI * offset / TAPS as f64).clamp(-PI, PI);
    let window: f64 = 0.42 + 0.5 * turn.cos() + 0.08 * (2.0 * turn).cos();
    window * (2.0 * PI * CUTOFF * offset).sin() / offset
}

/// How far a band-limited step rises in each sample. That is the impulse's area over the sample:
/// its value at the sample would lift the treble.
static KERNELS: LazyLock<[[i16; TAPS]; PHASES]> = LazyLock::new(|| {
    std::array::from_fn(|phase| {
        let rises: [f64; TAPS] = std::array::from_fn(|tap| {
            let middle: f64 =
                (tap + 1) as f64 - (TAPS / 2) as f64 - (phase as f64 + 0.5) / PHASES as f64;
            [-0.375, -0.125, 0.125, 0.375].map(|part| impulse(middle + part)).iter().sum()
        });
        let scale = f64::from(1 << KERNEL_BITS) / rises.iter().sum::<f64>();
        let mut kernel = rises.map(|value| (value * scale).round() as i16);
        kernel[TAPS / 2] += (1 << KERNEL_BITS) - kernel.iter().sum::<i16>();
        kernel
    })
});

/// One band-limited sound source, heard on both sides. A steady level fades to silence.
///
/// In each frame call [`begin_frame`](Self::begin_frame), give the steps, and call
/// [`end_frame`](Self::end_frame). Levels are in units of a sample, so stay within about 16,000.
#[derive(Clone, Debug)]
pub struct Synth {
    /// The change at each sample of this frame. Between frames it is all 0.
    changes: Box<[i32]>,
    /// The changes that spill into the next frame.
    tail: [i32; TAIL],
    sum: i32,
    level: i16,
    has_steps: bool,
    start_time: u64,
    frame_ticks: u64,
    span: [u64; 2],
}

state_fields!(Synth { tail, sum, level });

impl Default for Synth {
    fn default() -> Self {
        Self {
            changes: vec![0; Sound::MOST_SAMPLES + TAIL].into(),
            tail: [0; TAIL],
            sum: 0,
            level: 0,
            has_steps: false,
            start_time: 0,
            frame_ticks: 1,
            span: [0; 2],
        }
    }
}

impl Synth {
    /// Spreads the `frame_ticks` from `start_time` on, of any clock, over this frame's sound.
    pub fn begin_frame(&mut self, sound: &Sound, start_time: u64, frame_ticks: u64) {
        self.start_time = start_time;
        self.frame_ticks = frame_ticks.clamp(1, u64::from(u32::MAX));
        self.span = sound.span;
    }

    /// Moves to `level` at `time`.
    #[inline]
    pub fn set_level(&mut self, time: u64, level: i16) {
        if level != self.level {
            self.add_step(time, i32::from(level) - i32::from(self.level));
            self.level = level;
        }
    }

    /// Adds a step, for a source with several voices. Steps may come in any order, and a few
    /// samples past the frame's end.
    #[inline]
    pub fn add_step(&mut self, time: u64, height: i32) {
        let [start, end] = self.span;
        let ticks = time.saturating_sub(self.start_time).min(2 * self.frame_ticks);
        let latest: u64 = end + ((TAIL - TAPS - 1) << 16) as u64;
        let position = (start + ticks * (end - start) / self.frame_ticks).min(latest);
        let kernel = KERNELS[(position as usize & 0xFFFF) * PHASES / 0x1_0000];
        let changes = &mut self.changes[(position >> 16) as usize..][..TAPS];
        // Every processor can multiply vectors of 16 bits, and nearly every step fits in those.
        match i16::try_from(height) {
            Ok(height) => spread(changes, kernel, |tap| i32::from(height) * tap),
            Err(_) => spread(changes, kernel, |tap| height.wrapping_mul(tap)),
        }
        self.has_steps = true;
    }

    /// Adds the frame's samples to `sound`.
    pub fn end_frame(&mut self, sound: &mut Sound) {
        let is_faded = self.sum.unsigned_abs() < 1 << KERNEL_BITS;
        if !std::mem::take(&mut self.has_steps) && is_faded && self.tail == [0; TAIL] {
            return;
        }
        for (change, spilt) in self.changes.iter_mut().zip(self.tail) {
            *change = change.wrapping_add(spilt);
        }
        let count = sound.samples().len();
        for (sample, &change) in sound.samples_mut().iter_mut().zip(&self.changes) {
            self.sum = (self.sum - (self.sum >> LEAK_BITS)).wrapping_add(change);
            let value = (self.sum / (1 << KERNEL_BITS)).clamp(-0x8000, 0x7FFF) as i16;
            *sample = sample.map(|side| side.saturating_add(value));
        }
        self.tail.copy_from_slice(&self.changes[count..][..TAIL]);
        self.changes[..count + TAIL].fill(0);
    }
}

#[inline(always)]
fn spread(changes: &mut [i32], kernel: [i16; TAPS], scale: impl Fn(i32) -> i32) {
    for (tap, change) in changes.iter_mut().enumerate() {
        *change = change.wrapping_add(scale(kernel[tap].into()));
    }
}
