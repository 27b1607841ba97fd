//! The whole keyboard as a device for tables: `device ikbd [atari|built-in]`.

use std::collections::VecDeque;

use startbit_chips::cpu6301::{Microcontroller, Note, ROM_BYTES};
use startbit_chips::hd6301::Variant;
use startbit_chips::{Chip, Hazard, NEVER};
use startbit_ikbd::{BIT_CYCLES, CLOCK_HZ, Contacts, Host};

use super::{Changes, Control, Device, Devices, Edges, GeneratedChips, Pin, Run, watch_one};

const LONGEST_TEST_CYCLES: u64 = 3600 * CLOCK_HZ as u64;
/// The earliest hazards are kept, since they hold the cause.
const MOST_HAZARDS: usize = 16;

/// A program for the keyboard's 6301.
pub struct KeyboardRom {
    /// What failures call it.
    pub title: String,
    /// Its image, which is cut or padded to 4 KB.
    pub bytes: Vec<u8>,
    /// Whether `device ikbd atari` runs on it.
    pub is_atari: bool,
}

/// Every built-in device that a table can name.
pub struct ChipsAndKeyboard {
    /// Startbit's own firmware for the keyboard. The caller brings it, so that this crate can be
    /// compiled while the firmware is being assembled.
    pub built_in_rom: Vec<u8>,
    /// A ROM on which the keyboard's tests run too.
    pub user_rom: Option<KeyboardRom>,
}

impl Devices for ChipsAndKeyboard {
    fn power_on(&self, name: &str, variant: Option<&str>) -> Result<Vec<Run>, String> {
        if name != "ikbd" {
            return GeneratedChips.power_on(name, variant);
        }
        let run = |title: &str, rom: &[u8]| Run {
            label: format!("on the {title}"),
            device: Some(Box::new(KeyboardDevice::new(rom))),
        };
        let built_in = || run("built-in firmware", &self.built_in_rom);
        let users = |rom: &KeyboardRom| run(&rom.title, &rom.bytes);
        match (variant, &self.user_rom) {
            (None, Some(rom)) => Ok(vec![built_in(), users(rom)]),
            (None | Some("built-in"), _) => Ok(vec![built_in()]),
            (Some("atari"), Some(rom)) if rom.is_atari => Ok(vec![users(rom)]),
            (Some("atari"), _) => {
                Ok(vec![Run { label: "the Atari ROM is absent".to_owned(), device: None }])
            }
            (Some(other), _) => {
                Err(format!("ikbd has no variant `{other}`; it has atari, built-in"))
            }
        }
    }
}

/// The table's end of the cable.
struct Cable {
    rxd: bool,
    /// The keyboard's edges that the table has not been told of. The last may be ahead of its time.
    edges: VecDeque<(u64, bool)>,
    /// The level after all of them.
    latest_txd: bool,
}

impl Host for Cable {
    fn exchange(&mut self, time: u64, keyboard_line: bool) -> (bool, u64) {
        if keyboard_line != self.latest_txd {
            self.latest_txd = keyboard_line;
            self.edges.push_back((time, keyboard_line));
        }
        (self.rxd, NEVER)
    }
}

struct KeyboardDevice {
    microcontroller: Microcontroller,
    contacts: Contacts,
    cable: Cable,
    hazards: VecDeque<Hazard>,
}

impl KeyboardDevice {
    fn new(rom: &[u8]) -> Self {
        let image: [u8; ROM_BYTES] =
            std::array::from_fn(|index| rom.get(index).copied().unwrap_or(0xFF));
        Self {
            microcontroller: Microcontroller::new(Variant::Default, &image),
            contacts: Contacts::default(),
            cable: Cable { rxd: true, edges: VecDeque::new(), latest_txd: true },
            hazards: VecDeque::new(),
        }
    }

    fn run_to(&mut self, time: u64) {
        let Self { microcontroller, contacts, cable, hazards } = self;
        startbit_ikbd::run_to(microcontroller, contacts, time, cable, false, &mut |_, note| {
            if let Note::Hazard(hazard, _) = note
                && hazards.len() < MOST_HAZARDS
            {
                hazards.push_back(hazard);
            }
        });
    }
}

impl Device for KeyboardDevice {
    fn advance_to(&mut self, time: u64, pin: &str, edge: Edges<'_>) -> Result<(), String> {
        watch_one(self, time, pin, edge)
    }

    fn advance_watching(
        &mut self,
        time: u64,
        pins: &[String],
        change: Changes<'_>,
    ) -> Result<(), String> {
        if time > LONGEST_TEST_CYCLES {
            return Err("the test is over the limit of an hour of the keyboard's time".to_owned());
        }
        let txd = pins.iter().position(|pin| pin == "txd");
        // A second at a time, so that edges do not pile up.
        let now = self.microcontroller.chip().now();
        for end in (now..time).step_by(CLOCK_HZ as usize).skip(1).chain([time]) {
            self.run_to(end);
            let due = self.cable.edges.partition_point(|&(edge_time, _)| edge_time <= end);
            for (edge_time, level) in self.cable.edges.drain(..due) {
                if let Some(txd) = txd {
                    change(edge_time, txd, level.into());
                }
            }
        }
        Ok(())
    }

    fn pins(&self) -> Vec<Pin> {
        let pin = |name: &str| Pin { name: name.to_owned(), bits: 1, is_input: name != "txd" };
        ["rxd", "res_n", "txd"].map(pin).into()
    }

    fn pin(&self, name: &str) -> Option<u32> {
        let Cable { rxd, edges, latest_txd } = &self.cable;
        let level = match name {
            "rxd" => *rxd,
            "txd" => edges.front().map_or(*latest_txd, |&(_, next)| !next),
            "res_n" => self.microcontroller.chip().res_n(),
            _ => return None,
        };
        Some(level.into())
    }

    fn set_pin(&mut self, name: &str, level: u32) -> Result<(), String> {
        match (name, level) {
            ("rxd", 0 | 1) => self.cable.rxd = level == 1,
            ("res_n", 0 | 1) => {
                let now =
                    startbit_ikbd::set_reset(&mut self.microcontroller, &self.contacts, level == 0);
                self.run_to(now);
            }
            ("rxd" | "res_n", _) => return Err(format!("`{name}` is 0 or 1, not {level}")),
            _ => return Err(format!("there is no input `{name}`; the inputs are rxd, res_n")),
        }
        Ok(())
    }

    fn take_hazard(&mut self) -> Option<String> {
        self.hazards.pop_front().map(|hazard| hazard.to_string())
    }

    fn control(&mut self, control: Control) -> Result<(), String> {
        let contacts = &mut self.contacts;
        match control {
            Control::Key { code, is_down } => {
                if !contacts.set_key(code, is_down) {
                    return Err(format!("no key has the scancode ${code:02X}"));
                }
            }
            Control::Buttons { left, right } => {
                (contacts.left_button, contacts.right_button) = (left, right);
            }
            Control::Stick { port, directions } => {
                *contacts.sticks.get_mut(usize::from(port)).ok_or("the port is 0 or 1")? =
                    directions;
                contacts.stick_in_port_0 |= port == 0;
            }
            Control::MouseStep { x, y } => {
                contacts.stick_in_port_0 = false;
                contacts.step_mouse(x.into(), y.into());
            }
        }
        Ok(())
    }

    fn ticks_per_bit(&self) -> Option<u32> {
        Some(BIT_CYCLES)
    }
}
