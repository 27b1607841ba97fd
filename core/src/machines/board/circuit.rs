//! Everything but the processor, and the passing of time and levels between the devices.
//!
//! The circuit's clock is a whole multiple of the processor's, so that a serial line keeps its
//! timing beside a processor of a few hertz.

use std::any::Any;

use startbit_boards::{Board, Tap, Window};
use startbit_chips::NEVER;
use startbit_chips::state::{State, Visitor};

use super::jumpers::Jumper;
use super::memory::{Answer, Memory};
use super::nets::{Devices, Nets, members};
use super::parts::{self, Clocks, Hardware};
use crate::clock::Ratio;
use crate::diagnostics::{Journal, Moment};

const SLOWEST_CIRCUIT_HZ: u32 = 8_000_000;
/// Wires that still change after this many rounds form a loop that oscillates.
const MOST_ROUNDS: usize = 32;
/// The index of the device that has the processor's pins.
pub(super) const CPU: usize = 0;

pub(super) struct Device {
    pub(super) name: &'static str,
    pub(super) title: &'static str,
    pub(super) window: Option<Window>,
    pub(super) hardware: Box<dyn Hardware>,
    due: u64,
}

impl Device {
    pub(super) fn part<T: Hardware>(&self) -> Option<&T> {
        (&*self.hardware as &dyn Any).downcast_ref()
    }

    pub(super) fn part_mut<T: Hardware>(&mut self) -> Option<&mut T> {
        (&mut *self.hardware as &mut dyn Any).downcast_mut()
    }
}

pub(super) struct Circuit {
    pub(super) memory: Memory,
    pub(super) devices: Vec<Device>,
    pub(super) nets: Nets,
    pub(super) jumpers: Vec<Jumper>,
    pub(super) clocks: Clocks,
    /// The hazards of the bus and the wires.
    pub(super) journal: Journal,
    /// How far the circuit has run, and the instruction that it has reached.
    pub(super) now: Moment,
    /// When a device next acts by itself.
    pub(super) due: u64,
    /// The devices that a jumper is listening to.
    watched: Devices,
    /// The devices that only listen, and so need no look after their inputs change.
    passive: Devices,
}

impl Circuit {
    pub(super) fn new(board: Board) -> Self {
        let ticks_per_cycle = SLOWEST_CIRCUIT_HZ.div_ceil(board.clock_hz);
        let clocks = Clocks { cpu_hz: board.clock_hz, ticks_per_cycle };
        let (memory, nets) = (Memory::new(&board), Nets::new(&board));
        let jumpers = board.jumpers.into_iter().enumerate();
        let jumpers = jumpers.map(|(index, plan)| Jumper::new(plan, index, &nets)).collect();
        let journal = Journal::new(board.devices[CPU].title, Ratio::SAME, clocks.time_unit());
        let devices = board.devices.into_iter().map(|plan| {
            let (name, title, window) = (plan.name, plan.title, plan.window.clone());
            Device { name, title, window, hardware: parts::build(plan, clocks), due: NEVER }
        });
        let (devices, now): (Vec<Device>, _) = (devices.collect(), Moment::default());
        let passive = devices
            .iter()
            .rev()
            .fold(0, |all, it| all << 1 | Devices::from(it.hardware.is_passive()));
        Self {
            memory,
            devices,
            nets,
            jumpers,
            clocks,
            journal,
            now,
            due: NEVER,
            watched: 0,
            passive,
        }
    }

    fn all(&self) -> Devices {
        (1 << self.devices.len()) - 1
    }

    pub(super) fn parts<T: Hardware>(&self) -> impl Iterator<Item = &T> {
        self.devices.iter().filter_map(Device::part)
    }

    pub(super) fn parts_mut<T: Hardware>(&mut self) -> impl Iterator<Item = &mut T> {
        self.devices.iter_mut().filter_map(Device::part_mut)
    }

    /// Does all that is due up to the processor's `cycle`. Other devices catch up when needed.
    #[inline]
    pub(super) fn run_to(&mut self, cycle: u64, pc: u16) {
        let time = self.clocks.time_of(cycle).max(self.now.time);
        self.now.pc = Some(pc.into());
        if self.due <= time {
            self.run_events(time);
        }
        self.now.time = time;
    }

    fn run_events(&mut self, time: u64) {
        while self.due <= time {
            self.now.time = self.due;
            let mut acted = 0;
            for (index, device) in self.devices.iter_mut().enumerate() {
                if device.due <= self.now.time {
                    device.hardware.catch_up(self.now);
                    acted |= 1 << index;
                }
            }
            self.settle(acted);
        }
    }

    /// The first cycle of the processor in which something is due.
    #[inline]
    pub(super) fn due_cycle(&self) -> u64 {
        self.due.div_ceil(self.clocks.ticks_per_cycle.into())
    }

    /// Brings every device up to date, lets `change` act on it, and passes on the results.
    pub(super) fn update_all(&mut self, mut change: impl FnMut(&mut dyn Hardware)) {
        for device in &mut self.devices {
            device.hardware.catch_up(self.now);
            change(&mut *device.hardware);
        }
        self.settle(self.all());
    }

    /// Takes a loaded state, other clocks or moved jumpers, at the processor's `cycle`.
    pub(super) fn restore(&mut self, cycle: u64) {
        self.now.time = self.clocks.time_of(cycle);
        self.memory.refresh_mirrors();
        self.devices.iter_mut().for_each(|it| it.hardware.set_clocks(self.now.time, self.clocks));
        self.scan(self.all());
        for (index, jumper) in self.jumpers.iter_mut().enumerate() {
            self.nets.set_jumper(index, jumper.setting());
            jumper.observe(&self.nets);
        }
        self.watch_jumpers();
        self.nets.forget_inputs();
        for device in members(self.all()) {
            self.deliver(device, None);
        }
        self.settle(self.all());
    }

    /// Passes on whatever the outputs of the `touched` devices have done, until all is still.
    fn settle(&mut self, mut touched: Devices) {
        for _ in 0..MOST_ROUNDS {
            let listeners = self.scan(touched);
            touched = if touched & self.watched == 0 { 0 } else { self.detect_jumpers() };
            for device in members(listeners | touched) {
                touched |= Devices::from(self.deliver(device, None)) << device;
            }
            touched &= !self.passive;
            if touched == 0 {
                break;
            }
        }
        if touched != 0 {
            self.scan(touched);
            let text = "Some wires form a loop that never settles.";
            self.journal.report_text(self.now, text, text);
        }
        self.due = self.devices.iter().fold(NEVER, |due, device| due.min(device.due));
    }

    /// Notes the outputs and deadlines of `devices`, and returns those whose inputs may change.
    #[inline(always)]
    fn scan(&mut self, devices: Devices) -> Devices {
        let mut listeners = 0;
        for index in members(devices) {
            let device = &mut self.devices[index];
            device.due = device.hardware.due().max(self.now.time + 1);
            for output in &mut self.nets.outputs[self.nets.spans[index][0].clone()] {
                let level = device.hardware.output(output.pin);
                if std::mem::replace(&mut output.level, level) != level {
                    listeners |= output.listeners;
                }
            }
        }
        listeners
    }

    /// Gives a device its inputs, with those bits `flipped`. Returns whether any has changed.
    #[inline(always)]
    fn deliver(&mut self, device: usize, flipped: Option<Tap>) -> bool {
        let hardware = &mut self.devices[device].hardware;
        let mut has_changed = false;
        self.nets.update_inputs(device, flipped, |pin, level| {
            if !std::mem::replace(&mut has_changed, true) {
                hardware.catch_up(self.now);
            }
            hardware.set_input(pin, level);
        });
        if has_changed {
            hardware.follow_inputs(self.now);
        }
        has_changed
    }

    fn watch_jumpers(&mut self) {
        self.watched = self.jumpers.iter().fold(0, |all, jumper| all | jumper.watched());
    }

    /// Returns the devices whose wires may have moved.
    #[inline(never)]
    fn detect_jumpers(&mut self) -> Devices {
        let mut moved = 0;
        for index in 0..self.jumpers.len() {
            if self.jumpers[index].watched() != 0
                && let Some(strobe) = self.jumpers[index].detect(&mut self.nets)
            {
                // The device has missed the level before the edge.
                self.deliver(strobe.device, Some(strobe));
                moved = self.all();
            }
        }
        if moved != 0 {
            self.watch_jumpers();
        }
        moved
    }

    /// The device at `address`, and its register there.
    #[inline]
    fn decode(&self, address: u16) -> Option<(usize, u8)> {
        match self.memory.answer(address) {
            Answer::Register => Some((CPU, address as u8)),
            Answer::Device => self.devices.iter().enumerate().find_map(|(index, device)| {
                let window = device.window.as_ref().filter(|it| it.range.contains(&address))?;
                Some((index, ((address - window.range.start()) >> window.stride_bits) as u8))
            }),
            _ => None,
        }
    }

    /// Reads what is neither RAM nor ROM. It gives nothing if the bus floats.
    #[inline]
    pub(super) fn read(&mut self, address: u16) -> Option<u8> {
        let Some((device, register)) = self.decode(address) else {
            if self.memory.answer(address) == Answer::Nothing {
                let text = format_args!("The program read ${address:04X}, where nothing answers.");
                self.journal.report_text(self.now, "read", text);
            }
            return None;
        };
        let hardware = &mut self.devices[device].hardware;
        let is_steady = hardware.is_steady_at(register);
        let value = hardware.read(self.now, register);
        if !is_steady {
            self.settle(1 << device);
        }
        Some(value)
    }

    /// Writes to what is not plain RAM.
    #[inline]
    pub(super) fn write(&mut self, address: u16, value: u8) {
        if let Some((device, register)) = self.decode(address) {
            self.devices[device].hardware.write(self.now, register, value);
            return self.settle(1 << device);
        }
        let place = match self.memory.answer(address) {
            Answer::MirroredRam => return self.memory.set_mirrored(address, value),
            Answer::Rom => "which is ROM",
            Answer::Nothing => "where nothing answers",
            _ => return,
        };
        let text = format_args!("The program wrote ${value:02X} to ${address:04X}, {place}.");
        self.journal.report_text(self.now, place, text);
    }
}

impl State for Circuit {
    fn visit(&mut self, name: &'static str, visitor: &mut dyn Visitor) {
        visitor.enter(name, 0);
        self.memory.visit("memory", visitor);
        visitor.enter("devices", 0);
        self.devices.iter_mut().for_each(|device| device.hardware.visit(device.name, visitor));
        visitor.leave();
        visitor.enter("jumpers", 0);
        self.jumpers.iter_mut().for_each(|jumper| jumper.visit(jumper.plan.name, visitor));
        visitor.leave();
        visitor.leave();
    }
}
