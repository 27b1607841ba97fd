//! The machine `eater`: one of Ben Eater's boards, with a ROM image as its content.

use startbit_boards::Model;
use startbit_chips::Chip;
use startbit_chips::mos6551::{INFO, Mos6551, Variant};
use startbit_interpreter::DynChip;

use super::circuit::Circuit;
use super::computer::Computer;
use super::parts::BoardChip;
use crate::machines::rom_needed::RomNeeded;
use crate::machines::system::{Claim, Entry, Setup, System};
use crate::media::content::File;
use crate::media::firmware::{Firmware, KnownRom, Rom};
use crate::options::{Category, Options, Setting, variants};
use crate::serial::terminal_setup;
use crate::state::Fields;
use crate::ui;

const TITLE: &str = "Ben Eater's 6502";
const ROM_BYTES: usize = 0x8000;

pub(crate) const ENTRY: Entry = Entry {
    name: "eater",
    title: TITLE,
    shape: ui::SHAPE,
    extensions: &["bin"],
    claims,
    options: &[
        &LESSON,
        &CLOCK,
        &ACIA,
        &HANDSHAKE,
        &LCD,
        &terminal_setup::BAUD,
        &terminal_setup::FORMAT,
        &terminal_setup::HANDSHAKE,
    ],
    firmware: &[&ROM],
    ports: &["serial"],
    media: None,
    key_frames: 1,
    start,
};

const ROM: Firmware = Firmware {
    file_name: "eater.bin",
    title: "ROM of Ben Eater's 6502",
    sizes_bytes: &[ROM_BYTES / 4, ROM_BYTES / 2, ROM_BYTES],
    known: &[KnownRom { title: "Wozmon and BASIC", size_bytes: ROM_BYTES, crc32: 0x8763_2832 }],
};

const LESSON: Setting<Option<&str>> = Setting::new(
    "startbit_eater_lesson",
    "Eater: lesson",
    Category::Machine,
    "serial: the finished computer, which the other Eater options are for. leds: eight LEDs and a \
     slow clock. keyboard: a PS/2 keyboard and the LCD.",
)
.choices(
    "serial",
    &[
        ("serial", None),
        ("leds", Some(startbit_boards::EATER_LEDS)),
        ("keyboard", Some(startbit_boards::EATER_KEYBOARD)),
    ],
)
.at_restart();

const CLOCK: Setting<u32> = Setting::new(
    "startbit_eater_clock",
    "Eater: clock",
    Category::Machine,
    "The processor's clock in MHz. A delay loop that is right at one is short at the next.",
)
.choices(
    "1",
    &[
        ("1", 1_000_000),
        ("1.8432", 1_843_200),
        ("2", 2_000_000),
        ("4", 4_000_000),
        ("8", 8_000_000),
    ],
);

const ACIA: Setting<Variant> = Setting::new(
    "startbit_eater_acia",
    "Eater: 6551",
    Category::Chips,
    "The kit has WDC's W65C51N, whose transmit flag is stuck. `default` and `mos` are the original part.",
)
.choices(Variant::W65c51n.name(), variants!(mos6551, "mos" = Default));

// The choices of these two are the settings of the board file's jumpers.

const HANDSHAKE: Setting<()> = Setting::new(
    "startbit_eater_handshake",
    "Eater: handshake wiring",
    Category::Serial,
    "pa0: the VIA's PA0 is RTS, as in Ben Eater's BASIC. dsr: DSR is CTS, and the 6551's \
     own RTS goes out. dsr+pa0: DSR in and PA0 out. cts: the 6551's CTS and RTS.",
)
.choices("pa0", &[("pa0", ()), ("dsr", ()), ("dsr+pa0", ()), ("cts", ()), ("none", ())]);

const LCD: Setting<()> = Setting::new(
    "startbit_eater_lcd",
    "Eater: LCD wiring",
    Category::Machine,
    "8-bit: data on port B and control on PA5-7. 4-bit: all on port B, with a speaker on PB7. \
     'auto' has LEDs on port B until the program pulses either enable line.",
)
.choices("auto", &[("auto", ()), ("4-bit", ()), ("8-bit", ())]);

/// The reset vector of an image that ends at $FFFF, if it points into the ROM.
fn entry_point(rom: &Rom) -> Result<u16, String> {
    let at = rom.bytes.len() - 4;
    match u16::from_le_bytes([rom.bytes[at], rom.bytes[at + 1]]) {
        vector @ 0x8000..0xFFFA => Ok(vector),
        vector => Err(format!(
            "its reset vector is ${vector:04X}, which is not code in the ROM; the image must \
             cover $8000 to $FFFF, with the vector at offset $7FFC"
        )),
    }
}

fn claims(file: &File) -> Claim {
    let is_whole = (ROM_BYTES - 2..=ROM_BYTES).contains(&file.bytes.len());
    match ROM.fit(file).and_then(|rom| entry_point(&rom)) {
        Ok(_) if is_whole && file.has_extension(&["bin", "rom", "out"]) => Claim::Certain,
        Ok(_) if file.has_extension(&["bin"]) => Claim::Possible,
        // It is best placed to say what is wrong with an image of its size.
        Err(_) if is_whole && file.has_extension(&["bin"]) => Claim::Possible,
        _ => Claim::No,
    }
}

fn start(setup: &Setup<'_>) -> Result<Box<dyn System>, String> {
    let given = setup.content.map(|file| ROM.fit(file)).transpose()?;
    let Some(rom) = given.or_else(|| setup.rom(&ROM)) else {
        let advice = "Or load any 32 KB image for the board as content.";
        return Ok(RomNeeded::notice(setup.roms, TITLE, &[&ROM], advice));
    };
    let name = setup.content.map_or(ROM.file_name, |file| &file.name);
    entry_point(&rom).map_err(|cause| format!("{name}: {cause}"))?;
    if let Some(lesson) = setup.options.get(&LESSON) {
        return Ok(Box::new(Computer::new(super::shipped(lesson, &rom.title, &rom.bytes)?)));
    }
    let mut board = super::shipped(startbit_boards::EATER, &rom.title, &rom.bytes)?;
    for device in &mut board.devices {
        // The variants differ at power-on too.
        if let Model::Chip { chip, .. } = &mut device.model
            && chip.info().name == INFO.name
        {
            *chip = DynChip::new(Mos6551::new(setup.options.get(&ACIA)));
        }
    }
    let mut computer = Computer::new(board);
    computer.own_options = apply_options;
    Ok(Box::new(computer))
}

fn apply_options(circuit: &mut Circuit, options: &Options) {
    circuit.clocks.cpu_hz = options.get(&CLOCK);
    for acia in circuit.parts_mut::<BoardChip>().filter(|it| it.chip.info().name == INFO.name) {
        acia.chip.select_variant_named(options.get(&ACIA).name());
        acia.variant = options.name(&ACIA);
    }
    for jumper in &mut circuit.jumpers {
        jumper.choose(options.name(if jumper.plan.name == "lcd" { &LCD } else { &HANDSHAKE }));
    }
}

/// In 0.1.0 the board was written by hand.
pub(super) fn migrate(fields: &mut Fields) {
    let path = |field: &str| format!("machine.cpu.board.{field}");
    if fields.block(&path("ram")).is_none() {
        return;
    }
    let number = |field: &str| fields.number(&path(field)).unwrap_or(0);
    // `auto` went by whether PA5-7 were outputs. An LCD that has not been used can still be found.
    let is_eight_bit = number("via.registers.DDRA") >> 5 == 7;
    let is_used = number("lcd.chip.state.display_bits")
        | number("lcd.chip.state.four_bit")
        | number("lcd.control")
        != 0;
    let setting = if is_eight_bit { 2 } else { 1 };
    let output = if is_eight_bit {
        number("via.inputs.pb_in")
    } else {
        number("via.inputs.pb_in") << 4 & 0xFF | 0x0F
    };
    let [txd, is_busy] = ["cable.probes.item.level", "cable.probes[3].item.level"].map(number);
    fields.set_number(&path("jumpers.lcd"), if is_used { setting } else { 0 });
    fields.set_number(&path("lcd.output"), output);
    fields.set_number(&path("devices.terminal.socket.txd"), txd);
    fields.set_number(&path("devices.terminal.socket.is_terminal_ready"), u64::from(is_busy == 0));
    fields.remove(&path("serial.pa0_is_high"));
    let moves = [
        ("ram", "memory.ram.bytes"),
        ("via", "devices.via"),
        ("serial.acia", "devices.acia"),
        ("cable", "devices.terminal.cable"),
        ("lcd", "devices.lcd"),
        ("speaker", "devices.speaker"),
    ];
    moves.into_iter().for_each(|(old, new)| fields.rename(&path(old), &path(new)));
}
