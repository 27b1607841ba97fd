//! Jumpers, and the detection of the setting that a program is written for.

use startbit_boards::Tap;
use startbit_chips::state::{Limited, State, Visitor};

use super::nets::{Devices, Feed, Nets};

/// What one setting would give the strobe or the steady inputs.
struct Watch {
    feed: Feed,
    /// The setting's bit, which for a steady input is in the upper half.
    bit: u64,
    level: u32,
}

pub(super) struct Jumper {
    pub(super) plan: startbit_boards::Jumper,
    index: usize,
    /// The user's setting.
    chosen: usize,
    /// The setting that has taken over from the first, or 0.
    detected: usize,
    watches: Vec<Watch>,
    drivers: Devices,
}

impl Jumper {
    pub(super) fn new(plan: startbit_boards::Jumper, index: usize, nets: &Nets) -> Self {
        let mut watches = Vec::new();
        for (setting, detection) in (1..plan.settings.len()).zip(plan.detection.iter().cycle()) {
            for (inputs, half) in [(&[detection.strobe][..], 0), (&detection.steady, 32)] {
                let feeds = nets.feeds(inputs, (index, setting)).into_iter();
                watches.extend(feeds.map(|feed| Watch {
                    feed,
                    bit: 1 << (half + setting),
                    level: 0,
                }));
            }
        }
        let drivers = watches.iter().fold(0, |all, watch| all | 1 << nets.device_of(watch.feed));
        Self { plan, index, chosen: 0, detected: 0, watches, drivers }
    }

    #[inline]
    pub(super) fn setting(&self) -> usize {
        if self.chosen == 0 { self.detected } else { self.chosen }
    }

    pub(super) fn choose(&mut self, name: &str) {
        self.chosen = self.plan.settings.iter().position(|it| *it == name).unwrap_or(0);
    }

    /// The devices whose outputs [`detect`](Self::detect) must be shown.
    #[inline]
    pub(super) fn watched(&self) -> Devices {
        if self.setting() == 0 { self.drivers } else { 0 }
    }

    /// Notes the levels that each setting would give, and returns the first whose strobe alone has
    /// changed.
    #[inline]
    pub(super) fn observe(&mut self, nets: &Nets) -> Option<usize> {
        let mut changed = 0;
        for watch in &mut self.watches {
            let level = nets.level_of(watch.feed);
            changed |= watch.bit * u64::from(std::mem::replace(&mut watch.level, level) != level);
        }
        let found = (changed & !(changed >> 32)) as u32;
        (found != 0).then(|| found.trailing_zeros() as usize)
    }

    /// Moves to the setting whose strobe has just changed, if one has, and returns that strobe.
    #[inline]
    pub(super) fn detect(&mut self, nets: &mut Nets) -> Option<Tap> {
        self.detected = self.observe(nets)?;
        nets.set_jumper(self.index, self.detected);
        self.plan.detection.as_ref().map(|detection| detection.strobe)
    }
}

impl State for Jumper {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        let last = self.plan.detection.as_ref().map_or(0, |_| self.plan.settings.len() - 1);
        self.detected.visit_up_to(last as u64, name, visitor);
    }
}
