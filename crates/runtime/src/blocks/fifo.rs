//! A first-in, first-out queue.

use crate::state::{Limited, State, Visitor};

/// The oldest entry is always the first, so that equal queues are stored equally.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fifo<Entries> {
    entries: Entries,
    len: usize,
}

impl<const DEPTH: usize> Default for Fifo<[u32; DEPTH]> {
    fn default() -> Self {
        Self::new([0; DEPTH])
    }
}

impl<Entries: AsRef<[u32]> + AsMut<[u32]>> Fifo<Entries> {
    /// An empty queue. `entries` holds at least one 0.
    pub fn new(entries: Entries) -> Self {
        Self { entries, len: 0 }
    }

    /// A full queue drops the entry.
    #[inline]
    pub fn push(&mut self, entry: u32) {
        if let Some(free) = self.entries.as_mut().get_mut(self.len) {
            *free = entry;
            self.len += 1;
        }
    }

    #[inline]
    pub fn pop(&mut self) {
        if self.len > 0 {
            let entries = self.entries.as_mut();
            entries.copy_within(1..self.len, 0);
            self.len -= 1;
            entries[self.len] = 0;
        }
    }

    pub fn clear(&mut self) {
        self.entries.as_mut().fill(0);
        self.len = 0;
    }

    /// The oldest entry, or 0.
    #[inline]
    pub fn front(&self) -> u32 {
        self.entries.as_ref()[0]
    }

    #[inline]
    pub fn count(&self) -> u32 {
        self.len as u32
    }

    #[inline]
    pub fn empty(&self) -> bool {
        self.len == 0
    }

    #[inline]
    pub fn full(&self) -> bool {
        self.len == self.entries.as_ref().len()
    }

    /// Saves or loads it. Bits outside `mask` are dropped, since rules rely on the entries' range.
    pub fn visit_masked(&mut self, mask: u32, name: &'static str, visitor: &mut dyn Visitor) {
        let entries = self.entries.as_mut();
        visitor.enter(name, 0);
        self.len.visit_up_to(entries.len() as u64, "len", visitor);
        entries.visit("entries", visitor);
        visitor.leave();
        for (index, entry) in entries.iter_mut().enumerate() {
            *entry &= if index < self.len { mask } else { 0 };
        }
    }
}
