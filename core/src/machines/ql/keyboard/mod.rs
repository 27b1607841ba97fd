//! Presses the QL's keys for the host's.

mod layout;

use startbit_chips::state_fields;

pub(crate) use self::layout::{Layout, code, key_name};

use self::layout::Stroke;
use super::CLOCK_HZ;
use super::ipc::{ALT, CTRL, SHIFT};
use crate::input::{Joystick, Key, KeyEvent, KeyQueue, KeySet};

/// The matrix changes no more often than this, so that the IPC sees each state.
const STEP_TICKS: u64 = CLOCK_HZ as u64 / 250;
/// The keys that each joystick is wired across: up, down, left, right and fire.
const JOYSTICK_KEYS: [[u8; 5]; 2] = [
    [code::UP, code::DOWN, code::LEFT, code::RIGHT, code::SPACE],
    [code::F4, code::F2, code::F1, code::F3, code::F5],
];

/// A host key that is holding a QL key down.
#[derive(Clone, Copy, Default)]
struct Press {
    key: Key,
    code: u8,
    modifiers: u8,
    is_character: bool,
    /// Whether `modifiers` are not the ones that the user was holding.
    is_forced: bool,
}

state_fields!(Press { key, code <= 63, modifiers <= 7, is_character, is_forced });

/// The IPC ignores a key whose modifiers change with it, so they are set a step ahead.
#[derive(Default)]
pub(super) struct Keyboard {
    pub(super) layout: Layout,
    /// The layout that the ROM seems to expect.
    pub(super) rom_layout: Layout,
    queue: KeyQueue<KeyEvent, 32>,
    /// The host's keys, as of the last event that was acted on.
    host: KeySet,
    presses: [Option<Press>; 8],
    modifiers: u8,
    joystick_matrix: u64,
}

state_fields!(Keyboard {
    queue, host, presses, modifiers <= 7, joystick_matrix
});

impl Keyboard {
    /// Takes a frame's keys and joysticks.
    pub(super) fn take_input(
        &mut self,
        events: impl Iterator<Item = KeyEvent>,
        held: &KeySet,
        joysticks: [Joystick; 2],
    ) {
        self.queue.feed(events, held, Some);
        if self.queue.is_empty() {
            self.release_all_but(held);
        }
        self.joystick_matrix = 0;
        for (joystick, codes) in joysticks.iter().zip(JOYSTICK_KEYS) {
            let &Joystick { up, down, left, right, fire } = joystick;
            for (is_closed, code) in [up, down, left, right, fire].into_iter().zip(codes) {
                self.joystick_matrix |= u64::from(is_closed) << code;
            }
        }
    }

    /// Follows keys that changed while this keyboard was given no events.
    fn release_all_but(&mut self, held: &KeySet) {
        self.host = *held;
        self.release(|press| !held.contains(press.key));
    }

    pub(super) fn can_type(&self, character: char) -> bool {
        self.layout.stroke(character).is_some()
    }

    /// A bit for each key that is down, by its code.
    pub(super) fn matrix(&self) -> u64 {
        let others = self.joystick_matrix | u64::from(self.modifiers.reverse_bits() >> 5);
        self.presses.iter().flatten().fold(others, |matrix, press| matrix | 1 << press.code)
    }

    /// When [`step`](Self::step) must next be called.
    #[inline]
    pub(super) fn deadline(&self) -> u64 {
        self.queue.deadline()
    }

    /// Takes one step towards the oldest event.
    pub(super) fn step(&mut self, now: u64) {
        let Some(event) = self.queue.due(now) else { return };
        self.queue.hold(now + STEP_TICKS);
        self.host.set(event.key, event.down);
        if !event.down || event.key.is_modifier() {
            self.release(|press| press.key == event.key);
        } else if let Some(press) = self.press_for(event) {
            let clashes = |old: &Press| {
                old.modifiers != press.modifiers
                    && (old.is_forced || press.is_forced || old.is_character && press.is_character)
            };
            if self.presses.iter().flatten().any(clashes) {
                return self.release(clashes);
            }
            if std::mem::replace(&mut self.modifiers, press.modifiers) != press.modifiers {
                return;
            }
            if let Some(free) = self.presses.iter_mut().find(|slot| slot.is_none()) {
                *free = Some(press);
            }
        }
        self.queue.pop();
    }

    fn release(&mut self, is_released: impl Fn(&Press) -> bool) {
        for slot in &mut self.presses {
            slot.take_if(|press| is_released(press));
        }
        if !self.presses.iter().flatten().any(|press| press.is_forced) {
            self.modifiers = self.host_modifiers();
        }
    }

    fn host_modifiers(&self) -> u8 {
        (SHIFT * u8::from(self.host.shift()))
            | (CTRL * u8::from(self.host.ctrl()))
            | (ALT * u8::from(self.host.alt()))
    }

    fn press_for(&self, event: KeyEvent) -> Option<Press> {
        let held = self.host_modifiers();
        let named = Stroke::of_named_key(event.key);
        let (stroke, kept) = if let Some(stroke) = named {
            (stroke, held)
        } else {
            let usual = event.key.character(self.host.shift());
            let character = event.character.or(usual)?;
            // AltGr, which Windows reports with Ctrl, has done its work in choosing the character.
            let by_alt_gr = self.host.contains(Key::RightAlt) && Some(character) != usual;
            (self.layout.stroke(character)?, if by_alt_gr { 0 } else { held & !SHIFT })
        };
        let modifiers = stroke.modifiers | kept;
        let (is_character, is_forced) = (named.is_none(), modifiers != held);
        Some(Press { key: event.key, code: stroke.code, modifiers, is_character, is_forced })
    }
}
