//! The bytes that load a program into the ST keyboard's RAM and start it.

use std::ops::Range;

use startbit_chips::cpu6301::RAM_START;

use crate::assemble::assemble;
use crate::image::{Image, Segment};
use crate::source::Source;

const RAM: Range<usize> = RAM_START as usize..0x100;
/// The size of the loader's last stage and of the return address above it.
const HOLE_BYTES: usize = 13;
/// Where the loader's second stage goes when the last block is the low or the high part of RAM.
const SECOND_STAGE: (usize, usize) = (0x80, 0xE0);

const DISABLE_MOUSE: u8 = 0x12;
const DISABLE_JOYSTICKS: u8 = 0x1A;
const MEMORY_LOAD: u8 = 0x20;
const EXECUTE: u8 = 0x22;
/// Bytes that are no command: time for the firmware, and one for it to swallow after a load.
const REST: [u8; 4] = [0; 4];
/// Tells the first stage that the zeros are over.
const SYNC: u8 = 0xFF;

/// The bytes that load `image` and start it, when sent to an idle keyboard with no gaps needed.
///
/// The program starts at its entry point, or else at its lowest address, with interrupts masked.
/// Its stack is the highest unused run of RAM, and returning from it restarts the firmware.
///
/// # Errors
/// Says why the program does not fit.
pub fn upload(image: &Image) -> Result<Vec<u8>, String> {
    let entry = image.entry.or(image.lowest_address()).ok_or("the program is empty")?;
    let mut ram = [None; RAM.end];
    for (address, byte) in image.cells() {
        if !RAM.contains(&address.into()) {
            return Err(format!(
                "the program has a byte at ${address:04X}, but it must lie within RAM ($0080-$00FF) \
                 or within ROM ($F000-$FFFF)"
            ));
        }
        ram[usize::from(address)] = Some(byte);
    }
    if ram.get(usize::from(entry)).copied().flatten().is_none() {
        return Err(format!("the entry point ${entry:04X} is outside the program"));
    }
    let is_free = |start: &usize| ram[*start..][..HOLE_BYTES].iter().all(Option::is_none);
    let hole = (RAM.start..=RAM.end - HOLE_BYTES).rev().find(is_free).ok_or(format!(
        "the program must leave {HOLE_BYTES} bytes of RAM in a row unused, for the loader and the stack"
    ))?;

    // The larger side of the hole comes last, since it has room for the second stage.
    let above = hole + HOLE_BYTES;
    let (near, far, second) = if hole - RAM.start > RAM.end - above {
        (hole..RAM.end, RAM.start..hole, SECOND_STAGE.0)
    } else {
        (RAM.start..above, above..RAM.end, SECOND_STAGE.1)
    };
    let [stage1, stage2, stage3] = loader(&[
        ("entry", entry.into()),
        ("hole", hole),
        ("second", second),
        ("near", near.start),
        ("near_size", near.len()),
        ("far", far.start),
        ("far_size", far.len()),
    ])?;
    let mut ram = ram.map(Option::unwrap_or_default);
    ram[hole..above].copy_from_slice(&stage3.bytes);

    let [high, low] = stage1.address.to_be_bytes();
    let commands: [&[u8]; 8] = [
        &[DISABLE_MOUSE, DISABLE_JOYSTICKS],
        &REST,
        &[MEMORY_LOAD, high, low, stage1.bytes.len() as u8],
        &stage1.bytes,
        &REST,
        &[EXECUTE, high, low],
        &REST,
        &[SYNC],
    ];
    let blocks = [&stage2.bytes, &ram[near], &ram[far]];
    let blocks = blocks.into_iter().flat_map(|block| block.iter().rev());
    Ok(commands.into_iter().flatten().chain(blocks).copied().collect())
}

/// Assembles the three stages with these symbols.
fn loader(symbols: &[(&str, usize)]) -> Result<[Segment; 3], String> {
    let mut text = include_str!("loader.asm").to_owned();
    text.extend(symbols.iter().map(|(name, value)| format!("{name} equ {value}\n")));
    let source = Source { name: "loader.asm".to_owned(), bytes: text.into_bytes() };
    let image = assemble(source, &mut |_, _| Err("it includes nothing".to_owned()))?.image;
    image.segments.try_into().or(Err("the loader must have three stages".to_owned()))
}
