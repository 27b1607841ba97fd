//! The wires: which level each input has, given the outputs.

use std::ops::Range;

use startbit_boards::{Board, Driver, Tap, Wire};

/// A bit for each device, by its index.
pub(super) type Devices = u64;

/// The indexes in a set of devices, lowest first.
#[inline]
pub(super) fn members(mut devices: Devices) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let index = (devices != 0).then(|| devices.trailing_zeros() as usize)?;
        devices &= devices - 1;
        Some(index)
    })
}

/// An output pin that has a wire.
pub(super) struct Output {
    device: usize,
    pub(super) pin: usize,
    /// Its level when its device was last looked at.
    pub(super) level: u32,
    /// The devices that its connected wires reach.
    pub(super) listeners: Devices,
}

/// An input pin that has a wire.
struct Input {
    device: usize,
    pin: usize,
    idle_level: u32,
    /// The level that its device was last given.
    level: u32,
    /// Those that are connected come first.
    links: Vec<Link>,
    connected: usize,
}

impl Input {
    /// A low level wins, and a bit that nothing drives keeps its idle level.
    #[inline(always)]
    fn wired_level(&self, outputs: &[Output]) -> u32 {
        let (mut driven, mut low) = (0, 0);
        for link in &self.links[..self.connected] {
            let bits = |output: usize| outputs[output].level.rotate_left(link.rotation);
            let mask = link.enable.map_or(u32::MAX, bits) & link.mask;
            driven |= mask;
            low |= !(link.output.map_or(0, bits) ^ link.inversion) & mask;
        }
        (self.idle_level | driven) & !low
    }
}

/// A wire, in the form that is quick to follow.
struct Link {
    /// The index of its output. Without one, `inversion` is its level.
    output: Option<usize>,
    /// The index of the output that says which bits are driven.
    enable: Option<usize>,
    /// What brings the output's bits to their place in the input.
    rotation: u32,
    inversion: u32,
    /// The bits of the input that it reaches.
    mask: u32,
    setting: Option<(usize, usize)>,
}

/// Some bits of an output, as the inputs that they would be wired to would see them.
#[derive(Clone, Copy)]
pub(super) struct Feed {
    output: usize,
    enable: Option<usize>,
    mask: u32,
    /// The levels that stand for bits that are not driven.
    idle_level: u32,
}

pub(super) struct Nets {
    pub(super) outputs: Vec<Output>,
    inputs: Vec<Input>,
    /// For each device, its part of `outputs` and its part of `inputs`.
    pub(super) spans: Vec<[Range<usize>; 2]>,
    /// The setting that each jumper has.
    settings: Vec<usize>,
}

fn span<T>(sorted: &[T], key: usize, key_of: impl Fn(&T) -> usize) -> Range<usize> {
    sorted.partition_point(|it| key_of(it) < key)..sorted.partition_point(|it| key_of(it) <= key)
}

fn is_connected(settings: &[usize], setting: Option<(usize, usize)>) -> bool {
    setting.is_none_or(|(jumper, setting)| settings[jumper] == setting)
}

impl Nets {
    pub(super) fn new(board: &Board) -> Self {
        let mut wires = board.wires.clone();
        let place = |wire: &Wire| (wire.input.device, wire.input.pin);
        wires.sort_by_key(place);
        let mut pins = Vec::new();
        for wire in &wires {
            if let Driver::Output { tap, enable_pin, .. } = wire.driver {
                pins.extend([tap.pin].into_iter().chain(enable_pin).map(|pin| (tap.device, pin)));
            }
        }
        pins.sort_unstable();
        pins.dedup();
        let index = |device: usize, pin: usize| pins.binary_search(&(device, pin)).ok();
        let link = |wire: &Wire| {
            let (output, enable, low_bit, inversion) = match wire.driver {
                Driver::Level(level) => (None, None, 0, level << wire.input.low_bit),
                Driver::Output { tap, enable_pin, is_inverted } => (
                    index(tap.device, tap.pin),
                    enable_pin.and_then(|pin| index(tap.device, pin)),
                    tap.low_bit,
                    if is_inverted { u32::MAX } else { 0 },
                ),
            };
            let (rotation, mask) = (wire.input.low_bit.wrapping_sub(low_bit), wire.input.mask());
            Link { output, enable, rotation, inversion, mask, setting: wire.setting }
        };
        let inputs = wires.chunk_by(|one, other| place(one) == place(other)).map(|wires| {
            let ((device, pin), links) = (place(&wires[0]), wires.iter().map(link).collect());
            let level = board.devices[device].pins[pin].idle_level.unwrap_or(0);
            Input { device, pin, idle_level: level, level, links, connected: 0 }
        });
        let inputs: Vec<Input> = inputs.collect();
        let output =
            |&(device, pin): &(usize, usize)| Output { device, pin, level: 0, listeners: 0 };
        let outputs: Vec<Output> = pins.iter().map(output).collect();
        let spans = (0..board.devices.len()).map(|device| {
            [span(&outputs, device, |it| it.device), span(&inputs, device, |it| it.device)]
        });
        let (spans, settings) = (spans.collect(), vec![0; board.jumpers.len()]);
        let mut nets = Self { outputs, inputs, spans, settings };
        nets.connect();
        nets
    }

    pub(super) fn is_connected(&self, setting: Option<(usize, usize)>) -> bool {
        is_connected(&self.settings, setting)
    }

    /// Whether any connected wire reaches `device`.
    pub(super) fn reaches(&self, device: usize) -> bool {
        self.inputs[self.spans[device][1].clone()].iter().any(|input| input.connected > 0)
    }

    /// What would drive the `inputs` if a jumper had this `setting`.
    pub(super) fn feeds(&self, inputs: &[Tap], setting: (usize, usize)) -> Vec<Feed> {
        let mut feeds: Vec<Feed> = Vec::new();
        for input in &self.inputs {
            let wanted =
                inputs.iter().filter(|tap| (tap.device, tap.pin) == (input.device, input.pin));
            let wanted = wanted.fold(0, |all, tap| all | tap.mask());
            for link in &input.links {
                let moved = |bits: u32| bits.rotate_right(link.rotation);
                let (mask, enable) = (moved(wanted & link.mask), link.enable);
                let applies = mask != 0 && link.setting.is_none_or(|own| own == setting);
                let Some(output) = link.output.filter(|_| applies) else { continue };
                let idle_level = moved(input.idle_level ^ link.inversion) & mask;
                match feeds.iter_mut().find(|feed| feed.output == output) {
                    Some(feed) => {
                        (feed.mask, feed.idle_level) =
                            (feed.mask | mask, feed.idle_level | idle_level)
                    }
                    None => feeds.push(Feed { output, enable, mask, idle_level }),
                }
            }
        }
        feeds
    }

    pub(super) fn device_of(&self, feed: Feed) -> usize {
        self.outputs[feed.output].device
    }

    #[inline]
    pub(super) fn level_of(&self, feed: Feed) -> u32 {
        let driven = feed.enable.map_or(u32::MAX, |enable| self.outputs[enable].level);
        (self.outputs[feed.output].level & driven | feed.idle_level & !driven) & feed.mask
    }

    pub(super) fn set_jumper(&mut self, jumper: usize, setting: usize) {
        self.settings[jumper] = setting;
        self.connect();
    }

    fn connect(&mut self) {
        self.outputs.iter_mut().for_each(|output| output.listeners = 0);
        for input in &mut self.inputs {
            let is_open = |link: &Link| !is_connected(&self.settings, link.setting);
            input.links.sort_unstable_by_key(is_open);
            input.connected = input.links.partition_point(|link| !is_open(link));
            for link in &input.links[..input.connected] {
                for output in link.output.into_iter().chain(link.enable) {
                    self.outputs[output].listeners |= 1 << input.device;
                }
            }
        }
    }

    /// The level that some bits of an input have.
    pub(super) fn level_at(&self, tap: Tap) -> u32 {
        let input = self.inputs.iter().find(|it| (it.device, it.pin) == (tap.device, tap.pin));
        (input.map_or(0, |input| input.level) & tap.mask()) >> tap.low_bit
    }

    /// Makes every input seem to have changed, whatever level it was last given.
    pub(super) fn forget_inputs(&mut self) {
        for input in &mut self.inputs {
            input.level = !input.wired_level(&self.outputs);
        }
    }

    /// Shows `each` the pin and the new level of each input of `device` that has changed. The
    /// `flipped` bits get the opposite of their level.
    #[inline(always)]
    pub(super) fn update_inputs(
        &mut self,
        device: usize,
        flipped: Option<Tap>,
        mut each: impl FnMut(usize, u32),
    ) {
        for input in &mut self.inputs[self.spans[device][1].clone()] {
            let flipped = flipped.filter(|tap| tap.pin == input.pin).map_or(0, Tap::mask);
            let level = input.wired_level(&self.outputs) ^ flipped;
            if std::mem::replace(&mut input.level, level) != level {
                each(input.pin, level);
            }
        }
    }
}
