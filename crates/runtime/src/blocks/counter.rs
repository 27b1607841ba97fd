//! A counter that works out its value from the time.

use crate::NEVER;
use crate::state::{LATEST_TIME, Limited, State, Visitor};

/// Everything that a [`Counter`] is told from outside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CounterSetup {
    /// It makes `counts` counts in every `ticks` ticks. 0 for either stops it.
    pub ticks: u32,
    pub counts: u32,
    /// The value whose arrival is an event.
    pub compare: Option<u32>,
    /// The counts in a lap, for a counter that reloads itself. 0 is the whole range.
    pub period: Option<u32>,
    /// Whether it has events at all.
    pub watched: bool,
}

crate::state_fields!(CounterSetup { ticks, counts, compare, period, watched });

/// What happened at a [`Counter`]'s deadline.
pub struct CounterEvents {
    pub matched: bool,
    pub wrapped: bool,
}

/// What never changes about a [`Counter`].
pub trait CounterShape {
    /// Its greatest value, which is all ones.
    fn max(&self) -> u32;
    fn counts_down(&self) -> bool;
    /// Whether wrapping is an event.
    fn reports_wraps(&self) -> bool;
}

/// A shape that the compiler knows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FixedShape<const MAX: u32, const DOWN: bool, const WRAPS: bool>;

impl<const MAX: u32, const DOWN: bool, const WRAPS: bool> CounterShape
    for FixedShape<MAX, DOWN, WRAPS>
{
    #[inline(always)]
    fn max(&self) -> u32 {
        MAX
    }

    #[inline(always)]
    fn counts_down(&self) -> bool {
        DOWN
    }

    #[inline(always)]
    fn reports_wraps(&self) -> bool {
        WRAPS
    }
}

/// Counts up or down between 0 and its shape's greatest value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counter<S> {
    shape: S,
    setup: CounterSetup,
    /// The value at `base_time`.
    base_value: u32,
    base_time: u64,
    /// How far the prescaler had come at `base_time`, in parts of which `setup.ticks` make a count.
    prescaler: u32,
    deadline: u64,
}

impl<S: CounterShape + Default> Default for Counter<S> {
    fn default() -> Self {
        Self::new(S::default())
    }
}

impl<S: CounterShape> Counter<S> {
    pub fn new(shape: S) -> Self {
        let setup = CounterSetup::default();
        Self { shape, setup, base_value: 0, base_time: 0, prescaler: 0, deadline: NEVER }
    }

    /// Takes the settings as they are from `now` on. A new rate restarts the prescaler.
    #[inline]
    pub fn configure(&mut self, now: u64, setup: CounterSetup) {
        if setup != self.setup {
            self.rebase(now);
            if (setup.ticks, setup.counts) != (self.setup.ticks, self.setup.counts) {
                self.prescaler = 0;
            }
            self.setup = setup;
            self.reschedule();
        }
    }

    /// The whole counts since `base_time`, and the prescaler's position.
    #[inline]
    fn progress(&self, now: u64) -> (u64, u32) {
        let elapsed = now.saturating_sub(self.base_time);
        let (ticks, counts) = (u64::from(self.setup.ticks), u64::from(self.setup.counts));
        match (ticks, counts) {
            (1, 1) => (elapsed, 0),
            (0, _) | (_, 0) => (0, self.prescaler),
            _ => {
                // Whole multiples of `ticks` first, so that the remainder's product cannot overflow.
                let parts = elapsed % ticks * counts + u64::from(self.prescaler);
                let whole = (elapsed / ticks).wrapping_mul(counts).wrapping_add(parts / ticks);
                (whole, (parts % ticks) as u32)
            }
        }
    }

    /// A number of counts, in which 0 stands for the whole range.
    #[inline]
    fn span(&self, counts: u32) -> u64 {
        u64::from(counts.wrapping_sub(1) & self.shape.max()) + 1
    }

    /// The counts from `base_time` until counting next arrives at `target`.
    #[inline]
    fn counts_to(&self, target: u32) -> u64 {
        let (from, to) = if self.shape.counts_down() {
            (target, self.base_value)
        } else {
            (self.base_value, target)
        };
        self.span(to.wrapping_sub(from))
    }

    #[inline]
    fn counts_to_wrap(&self) -> u64 {
        match self.setup.period {
            None => self.counts_to(if self.shape.counts_down() { self.shape.max() } else { 0 }),
            Some(_) if self.shape.counts_down() => self.counts_to(0),
            Some(period) => self.span(period).saturating_sub(self.base_value.into()).max(1),
        }
    }

    /// The value `counts` after `base_time`.
    #[inline]
    fn after(&self, counts: u64) -> u32 {
        let (start, counts) = match self.setup.period {
            Some(period) if counts >= self.counts_to_wrap() => (
                if self.shape.counts_down() { period } else { 0 },
                (counts - self.counts_to_wrap()) % self.span(period),
            ),
            _ => (self.base_value, counts),
        };
        self.shape.max()
            & if self.shape.counts_down() {
                start.wrapping_sub(counts as u32)
            } else {
                start.wrapping_add(counts as u32)
            }
    }

    /// Moves `base_time` to `now`, and returns the counts made in between.
    #[inline]
    fn rebase(&mut self, now: u64) -> u64 {
        let (counts, prescaler) = self.progress(now);
        self.base_value = self.after(counts);
        self.base_time = now;
        self.prescaler = prescaler;
        counts
    }

    #[inline]
    fn reschedule(&mut self) {
        let CounterSetup { ticks, counts, compare, watched, .. } = self.setup;
        let to_wrap = self.shape.reports_wraps().then(|| self.counts_to_wrap());
        let to_event = match (compare.map(|target| self.counts_to(target)), to_wrap) {
            (Some(to_match), Some(to_wrap)) => Some(to_match.min(to_wrap)),
            (to_match, to_wrap) => to_match.or(to_wrap),
        };
        self.deadline = match to_event {
            Some(to_event) if watched && ticks != 0 && counts != 0 => {
                let parts = (to_event * u64::from(ticks)).saturating_sub(self.prescaler.into());
                let wait = if counts == 1 { parts } else { parts.div_ceil(counts.into()) };
                self.base_time.saturating_add(wait.max(1))
            }
            _ => NEVER,
        };
    }

    /// Does what is due `now`.
    pub fn run(&mut self, now: u64) -> CounterEvents {
        let to_match = self.setup.compare.map(|target| self.counts_to(target));
        let to_wrap = self.counts_to_wrap();
        let counts = self.rebase(now);
        self.reschedule();
        CounterEvents {
            matched: to_match.is_some_and(|to_match| counts >= to_match),
            wrapped: counts >= to_wrap,
        }
    }

    /// Sets the value and leaves the prescaler running. Only counting causes events.
    pub fn load(&mut self, now: u64, value: u32) {
        self.rebase(now);
        self.base_value = value & self.shape.max();
        self.reschedule();
    }

    /// Sets the value and restarts the prescaler.
    pub fn restart(&mut self, now: u64, value: u32) {
        self.base_value = value & self.shape.max();
        self.base_time = now;
        self.prescaler = 0;
        self.reschedule();
    }

    #[inline]
    pub fn value(&self, now: u64) -> u32 {
        self.after(self.progress(now).0)
    }

    #[inline]
    pub fn deadline(&self) -> u64 {
        self.deadline
    }
}

impl<S: CounterShape> State for Counter<S> {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        visitor.enter(name, 0);
        self.setup.visit("setup", visitor);
        self.base_value.visit_up_to(u64::from(self.shape.max()), "base_value", visitor);
        self.base_time.visit_up_to(LATEST_TIME, "base_time", visitor);
        self.prescaler.visit("prescaler", visitor);
        self.deadline.visit("deadline", visitor);
        visitor.leave();
    }
}

#[cfg(test)]
mod tests {
    use super::{Counter, CounterSetup, FixedShape};

    /// The same counter, stepped one count at a time. Returns the next value, and whether it wrapped.
    fn step(value: u32, down: bool, period: Option<u32>) -> (u32, bool) {
        match (down, period) {
            (false, Some(period @ 1..)) if value + 1 >= period => (0, true),
            (false, _) => ((value + 1) % 8, value == 7),
            (true, Some(period)) if value == 1 => (period, true),
            (true, _) => ((value + 7) % 8, value == 0 && period.is_none()),
        }
    }

    fn follows_single_steps<const DOWN: bool>(start: u32, period: Option<u32>, watched: bool) {
        let mut counter = Counter::<FixedShape<7, DOWN, true>>::default();
        counter.configure(0, CounterSetup { ticks: 5, counts: 2, compare: None, period, watched });
        counter.load(0, start);
        let mut value = start;
        for now in 1..100 {
            let mut wrapped = false;
            if now * 2 / 5 != (now - 1) * 2 / 5 {
                (value, wrapped) = step(value, DOWN, period);
            }
            assert_eq!(counter.deadline() == now && counter.run(now).wrapped, wrapped && watched);
            assert_eq!(counter.value(now), value, "from {start}, period {period:?}, at {now}");
        }
    }

    #[test]
    fn the_value_and_the_wraps_are_those_of_counting_one_by_one() {
        for start in 0..8 {
            for period in (0..8).map(Some).chain([None]) {
                for watched in [false, true] {
                    follows_single_steps::<false>(start, period, watched);
                    follows_single_steps::<true>(start, period, watched);
                }
            }
        }
    }
}
