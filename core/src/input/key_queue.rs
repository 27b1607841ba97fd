//! Paces the host's keys for a machine that scans its keyboard.

use startbit_chips::NEVER;
use startbit_chips::state::{LATEST_TIME, Limited, State, Visitor};

use super::{KeyEvent, KeySet};
use crate::queue::Queue;

/// A press or a release, in whatever form suits a machine.
pub(crate) trait KeyChange: Copy + Default {
    fn is_press(self) -> bool;
}

impl KeyChange for KeyEvent {
    fn is_press(self) -> bool {
        self.down
    }
}

/// Up to `N` changes that wait until the machine's scan has had time to see the ones before.
///
/// A full queue drops presses and never releases, so no key stays down.
#[derive(Clone, Debug, Default)]
pub(crate) struct KeyQueue<T: KeyChange, const N: usize> {
    waiting: Queue<T, N>,
    /// The host's keys whose presses were taken, and whose releases have yet to come.
    down: KeySet,
    /// The earliest time for the next press, and for the next release.
    press_time: u64,
    release_time: u64,
}

impl<T: KeyChange, const N: usize> KeyQueue<T, N> {
    /// Takes a frame's `events`, each as `convert` gives it. A key that is no longer `held` is
    /// released even if no event says so.
    pub(crate) fn feed(
        &mut self,
        events: impl Iterator<Item = KeyEvent>,
        held: &KeySet,
        convert: impl Fn(KeyEvent) -> Option<T>,
    ) {
        events.for_each(|event| self.add(event, &convert));
        if self.down.union(*held) != *held {
            for key in self.down.iter().filter(|&key| !held.contains(key)) {
                self.add(KeyEvent { key, down: false, character: None }, &convert);
            }
        }
    }

    fn add(&mut self, event: KeyEvent, convert: impl Fn(KeyEvent) -> Option<T>) {
        // Each key that is down has a place kept for its release.
        let is_taken = match event.down {
            true => self.waiting.room() >= self.down.iter().count() + 2,
            false => self.down.contains(event.key),
        };
        if is_taken {
            self.down.set(event.key, event.down);
            convert(event).into_iter().for_each(|change| _ = self.waiting.push(change));
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// When the oldest change may be made, or [`NEVER`].
    #[inline]
    pub(crate) fn deadline(&self) -> u64 {
        match self.waiting.front() {
            None => NEVER,
            Some(change) if change.is_press() => self.press_time,
            Some(_) => self.release_time,
        }
    }

    /// The oldest change, if it may be made `now`. It stays until [`pop`](Self::pop).
    pub(crate) fn due(&self, now: u64) -> Option<T> {
        self.waiting.front().filter(|_| self.deadline() <= now)
    }

    pub(crate) fn pop(&mut self) {
        self.waiting.pop();
    }

    /// Lets no press through before `time`.
    pub(crate) fn hold_presses(&mut self, time: u64) {
        self.press_time = time.min(LATEST_TIME);
    }

    /// Lets no change through before `time`.
    pub(crate) fn hold(&mut self, time: u64) {
        self.hold_presses(time);
        self.release_time = self.press_time;
    }
}

impl<T: KeyChange + State, const N: usize> State for KeyQueue<T, N> {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        visitor.enter(name, 0);
        self.waiting.visit("waiting", visitor);
        self.down.visit("down", visitor);
        self.press_time.visit_up_to(LATEST_TIME, "press_time", visitor);
        self.release_time.visit_up_to(LATEST_TIME, "release_time", visitor);
        visitor.leave();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::Key;

    #[test]
    fn a_flood_leaves_no_key_down() {
        let mut queue = KeyQueue::<KeyEvent, 8>::default();
        let events =
            |down| Key::ALL.iter().map(move |&key| KeyEvent { key, down, character: None });
        queue.feed(events(true).chain(events(false)), &KeySet::default(), Some);
        let mut matrix = KeySet::default();
        let mut presses = 0;
        while let Some(event) = queue.due(0) {
            matrix.set(event.key, event.down);
            presses += usize::from(event.down);
            queue.pop();
        }
        assert_eq!((matrix, presses), (KeySet::default(), 4));
    }
}
