//! How the IPC turns the key matrix into keystrokes.

use startbit_chips::{NEVER, state_fields};

use super::{cycles, status};
use crate::queue::Queue;

/// The modifiers, as the IPC reports them.
pub(crate) const SHIFT: u8 = 4;
pub(crate) const CTRL: u8 = 2;
pub(crate) const ALT: u8 = 1;
/// In the last keystroke's modifiers: later ones did not fit.
const LOST: u8 = 8;
/// In the count of keystrokes: the last is still down.
const STILL_HELD: u8 = 8;

/// A key counts once it has been alone for five or six scans, which are slower with a key down.
const DEBOUNCE_TICKS: u64 = cycles(1980);
/// Shift, Ctrl and Alt have the codes 0, 1 and 2.
const MODIFIER_KEYS: u64 = 0b111;
const ALARM: [u8; 2] = [CTRL | ALT, 0x3F];

/// What a scan found.
pub(super) enum Scan {
    Nothing,
    Key,
    /// Ctrl-Alt-7.
    Alarm,
}

/// The scanner. It reports a key only while no other is down, and not if the modifiers have
/// changed since the last time that none was.
#[derive(Default)]
pub(crate) struct Keys {
    /// A bit for each key that is down, by its code.
    matrix: u64,
    debounce_end: Option<u64>,
    modifiers_changed: bool,
    held: bool,
    /// Modifiers and code.
    strokes: Queue<[u8; 2], 7>,
    lost: bool,
}

state_fields!(Keys { matrix, debounce_end, modifiers_changed, held, strokes, lost });

impl Keys {
    pub(crate) fn matrix(&self) -> u64 {
        self.matrix
    }

    pub(crate) fn set_matrix(&mut self, now: u64, matrix: u64) {
        let changed = std::mem::replace(&mut self.matrix, matrix) ^ matrix;
        if changed != 0 {
            let count = (matrix & !MODIFIER_KEYS).count_ones();
            self.modifiers_changed =
                count > 0 && (self.modifiers_changed || changed & MODIFIER_KEYS != 0);
            self.held = false;
            self.debounce_end =
                (count == 1 && !self.modifiers_changed).then_some(now + DEBOUNCE_TICKS);
        }
    }

    /// Whether keystrokes are waiting to be read.
    pub(crate) fn has_strokes(&self) -> bool {
        !self.strokes.is_empty()
    }

    #[inline]
    pub(super) fn deadline(&self) -> u64 {
        self.debounce_end.unwrap_or(NEVER)
    }

    pub(super) fn run(&mut self, now: u64) -> Scan {
        if self.debounce_end.take_if(|end| *end <= now).is_none() {
            return Scan::Nothing;
        }
        let modifiers: u8 = (self.matrix as u8).reverse_bits() >> 5;
        let stroke = [modifiers, (self.matrix & !MODIFIER_KEYS).trailing_zeros() as u8];
        if stroke == ALARM {
            return Scan::Alarm;
        }
        self.lost |= !self.strokes.push(stroke);
        self.held = true;
        Scan::Key
    }

    /// The keys that are down in one row, as KEYROW numbers them.
    pub(super) fn row(&self, row: u8) -> u8 {
        self.matrix.to_be_bytes()[usize::from(row & 7)]
    }

    /// Its bits of the status.
    pub(super) fn status(&self) -> u8 {
        (status::KEY * u8::from(self.has_strokes() || self.held))
            | (status::MODIFIERS_CHANGED * u8::from(self.modifiers_changed))
            | (status::HELD * u8::from(self.held))
    }

    /// Empties the buffer into the nibbles of a reply.
    pub(super) fn report(&mut self, mut reply: impl FnMut(u8)) {
        reply(self.strokes.len() as u8 | (STILL_HELD * u8::from(self.held)));
        while let Some([modifiers, code]) = self.strokes.pop() {
            let lost = self.strokes.is_empty() && std::mem::take(&mut self.lost);
            reply(modifiers | (LOST * u8::from(lost)));
            reply(code >> 4);
            reply(code & 0x0F);
        }
    }
}
