//! Watches the level on a line.

use std::hash::Hash;

use startbit_chips::state::{LATEST_TIME, Limited, State, Visitor};

/// A change of level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// When, in ticks of the probe's clock.
    pub time: u64,
    /// The level from then on.
    pub level: bool,
}

/// The latest edges of one line, for the logic analyser, and all of them for a VCD file.
#[derive(Clone, Debug)]
pub struct Probe {
    name: &'static str,
    clock_hz: u32,
    level: bool,
    /// A ring of times. They are kept as bytes so that a state copies them in one go.
    times: Box<[[u8; 8]]>,
    /// The number of edges since power-on.
    count: u64,
    /// The edges that the front end has not taken yet, if it wants them.
    pub(crate) log: Option<Vec<Edge>>,
}

impl Probe {
    /// A probe that keeps 512 edges. `name` has no spaces, and `level` is the one at power-on.
    #[must_use]
    pub fn new(name: &'static str, clock_hz: u32, level: bool) -> Self {
        Self::with_history(name, clock_hz, level, 512)
    }

    /// A probe that keeps at least this many `edges`.
    #[must_use]
    pub fn with_history(name: &'static str, clock_hz: u32, level: bool, edges: usize) -> Self {
        let times: Box<[[u8; 8]]> = vec![[0; 8]; edges.next_power_of_two()].into();
        Self { name, clock_hz, level, times, count: 0, log: None }
    }

    /// Notes the level from `time` on, which costs next to nothing if it is unchanged.
    #[inline]
    pub fn set(&mut self, time: u64, level: bool) {
        if level != self.level {
            self.add_edge(time);
        }
    }

    #[inline(never)]
    fn add_edge(&mut self, time: u64) {
        self.level = !self.level;
        self.times[self.slot(self.count)] = time.to_le_bytes();
        self.count += 1;
        if let Some(log) = &mut self.log {
            log.push(Edge { time, level: self.level });
        }
    }

    #[inline]
    fn slot(&self, number: u64) -> usize {
        number as usize & (self.times.len() - 1)
    }

    /// The line's name.
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The rate of the clock that its times count.
    #[inline]
    #[must_use]
    pub fn clock_hz(&self) -> u32 {
        self.clock_hz
    }

    /// The level now.
    #[inline]
    #[must_use]
    pub fn level(&self) -> bool {
        self.level
    }

    /// The edges that are kept, oldest first. After a forged state they may be out of order.
    #[inline]
    pub fn edges(&self) -> impl DoubleEndedIterator<Item = Edge> + ExactSizeIterator + Clone {
        self.latest_edges(usize::MAX)
    }

    /// The last `count` of [`edges`](Self::edges).
    #[inline]
    pub(crate) fn latest_edges(
        &self,
        count: usize,
    ) -> impl DoubleEndedIterator<Item = Edge> + ExactSizeIterator + Clone {
        (0..count.min(self.kept())).rev().map(|age| self.edge(age))
    }

    /// How many of the latest edges come after `time`.
    pub(crate) fn edges_after(&self, time: u64) -> usize {
        (0..self.kept()).find(|&age| self.edge(age).time <= time).unwrap_or(self.kept())
    }

    #[inline]
    fn kept(&self) -> usize {
        self.count.min(self.times.len() as u64) as usize
    }

    /// The edge that has `age` later ones.
    #[inline]
    fn edge(&self, age: usize) -> Edge {
        let time = u64::from_le_bytes(self.times[self.slot(self.count - 1 - age as u64)]);
        Edge { time: time.min(LATEST_TIME), level: self.level == age.is_multiple_of(2) }
    }

    /// A key that changes when [`edges`](Self::edges) does.
    pub(crate) fn history(&self) -> impl Hash {
        (self.count, self.level, self.times.as_flattened())
    }

    /// The level at `time`, as far as the history tells.
    #[must_use]
    pub fn level_at(&self, time: u64) -> bool {
        self.level == self.edges_after(time).is_multiple_of(2)
    }
}

impl State for Probe {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        visitor.enter(name, 0);
        self.level.visit("level", visitor);
        self.times.as_flattened_mut().visit("times", visitor);
        self.count.visit_up_to(LATEST_TIME, "count", visitor);
        visitor.leave();
    }
}
