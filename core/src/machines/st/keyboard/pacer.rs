//! Plays the user's input to the contacts slowly enough that the firmware misses none of it.

use startbit_chips::state::LATEST_TIME;
use startbit_chips::{NEVER, state_fields};

use super::{Contacts, scancode};
use crate::input::{Input, Joystick, KeyChange, KeyEvent, KeyQueue, KeySet, Mouse};
use crate::queue::Queue;

/// The Atari ROM scans the matrix in 30 ms, and a little more while it is busy.
const SCAN_CYCLES: u64 = 33_000;
/// The Atari ROM follows a mouse step every 600 cycles when it has nothing else to do. With keys and
/// a joystick in use it loses count below 850.
const STEP_CYCLES: u64 = 900;
/// The Atari ROM takes about 10 ms to believe a button.
const BUTTON_CYCLES: u64 = 15_000;
/// Marks a release in the queue of scancodes.
const RELEASE: u8 = 0x80;

/// Input that the contacts have not seen yet.
#[derive(Clone, Debug, Default)]
pub(super) struct Pacer {
    keys: KeyQueue<u8, 512>,
    mouse: MousePacer,
    fire: [bool; 2],
}

state_fields!(Pacer { keys, mouse, fire });

impl Pacer {
    /// Takes the input of a frame that starts `now`. The first player has port 1, as in ST games.
    pub(super) fn feed(&mut self, input: &Input, now: u64, cycles: u64, contacts: &mut Contacts) {
        self.keys.feed(input.keys.iter().copied(), &input.held, |it| key_change(it, &input.held));
        self.mouse.feed(input.mouse, now, cycles);
        let [first, second] = input.joysticks;
        self.fire = [second.fire, first.fire];
        contacts.sticks = [directions(second), directions(first)];
        if second != Joystick::default() {
            contacts.stick_in_port_0 = true;
        } else if input.mouse != Mouse::default() {
            contacts.stick_in_port_0 = false;
        }
        self.run(now, contacts);
    }

    /// Does what is due `now`. Afterwards the deadline is in the future.
    #[inline]
    pub(super) fn run(&mut self, now: u64, contacts: &mut Contacts) {
        self.run_keys(now, contacts);
        self.mouse.run(now, contacts);
        contacts.left_button = self.mouse.stroke.left || self.fire[0];
        contacts.right_button = self.mouse.stroke.right || self.fire[1];
    }

    /// The firmware finds keys in the order of its scan. To keep them in the user's order, a press
    /// comes a whole scan after the change before it, and a release a whole scan after the last press.
    fn run_keys(&mut self, now: u64, contacts: &mut Contacts) {
        while let Some(change) = self.keys.due(now) {
            self.keys.pop();
            contacts.set_key(change & !RELEASE, change.is_press());
            match change.is_press() {
                true => self.keys.hold(now + SCAN_CYCLES),
                false => self.keys.hold_presses(now + SCAN_CYCLES),
            }
        }
    }

    #[inline]
    pub(super) fn deadline(&self) -> u64 {
        self.keys.deadline().min(self.mouse.deadline())
    }

    pub(super) fn keys_are_waiting(&self) -> bool {
        !self.keys.is_empty()
    }
}

fn directions(stick: Joystick) -> u8 {
    let Joystick { up, down, left, right, .. } = stick;
    u8::from(up) | u8::from(down) << 1 | u8::from(left) << 2 | u8::from(right) << 3
}

/// A scancode, with [`RELEASE`] for a release.
impl KeyChange for u8 {
    fn is_press(self) -> bool {
        self < RELEASE
    }
}

fn key_change(event: KeyEvent, held: &KeySet) -> Option<u8> {
    let code = scancode(event.key)?;
    // Both of the host's Ctrl keys press the ST's one, for instance.
    let is_still_held = || held.iter().any(|key| key != event.key && scancode(key) == Some(code));
    if event.down { Some(code) } else { (!is_still_held()).then_some(code | RELEASE) }
}

/// A click comes after the motion before it, so that it lands where the user meant. The input is
/// kept as strokes: a state of the buttons, and the motion while they are so.
#[derive(Clone, Debug, Default)]
struct MousePacer {
    /// The stroke being played, with the steps that remain of it.
    stroke: Mouse,
    /// The finished strokes after it.
    waiting: Queue<Mouse, 8>,
    /// The stroke after those, which new motion is added to. Without it, that goes to `stroke`.
    latest: Option<Mouse>,
    next_time: u64,
    /// The time between steps that spreads a frame's motion over the frame.
    step_cycles: u32,
}

state_fields!(MousePacer { stroke, waiting, latest, next_time <= LATEST_TIME, step_cycles });

impl MousePacer {
    fn feed(&mut self, input: Mouse, now: u64, frame_cycles: u64) {
        let last = self.latest.as_mut().unwrap_or(&mut self.stroke);
        last.dx = last.dx.saturating_add(input.dx);
        last.dy = last.dy.saturating_add(input.dy);
        // With the queue full, the change is seen again in the next frame.
        if (last.left, last.right) != (input.left, input.right)
            && self.latest.is_none_or(|finished| self.waiting.push(finished))
        {
            self.latest = Some(Mouse { dx: 0, dy: 0, ..input });
        }
        let steps = self.stroke.dx.unsigned_abs().max(self.stroke.dy.unsigned_abs());
        let hurry = self.latest.is_some();
        self.step_cycles = if hurry { 0 } else { (frame_cycles / u64::from(steps.max(1))) as u32 };
        self.next_time = self.next_time.max(now);
    }

    #[inline]
    fn deadline(&self) -> u64 {
        let is_done = (self.stroke.dx, self.stroke.dy) == (0, 0) && self.latest.is_none();
        if is_done { NEVER } else { self.next_time }
    }

    #[inline]
    fn run(&mut self, now: u64, contacts: &mut Contacts) {
        if self.deadline() > now {
            return;
        }
        let Mouse { dx, dy, .. } = self.stroke;
        if (dx, dy) != (0, 0) {
            contacts.step_mouse(dx.into(), dy.into());
            (self.stroke.dx, self.stroke.dy) = (dx - dx.signum(), dy - dy.signum());
            self.next_time = now + u64::from(self.step_cycles).max(STEP_CYCLES);
        } else if let Some(next) = self.waiting.pop().or_else(|| self.latest.take()) {
            self.stroke = next;
            self.next_time = now + BUTTON_CYCLES;
        }
    }
}
