//! What the ZX8301 does with the memory: it fetches the picture, and keeps the processor waiting.

use startbit_chips::Chip;
use startbit_chips::zx8301::Zx8301;
use startbit_host68k::WaitTable;

use crate::output::Shape;

pub(crate) const SCREEN: Shape = Shape { width: 512, height: 256, aspect: 4.0 / 3.0 };
pub(super) const RAM_START: u32 = 0x2_0000;
/// The end of the 128 KB that the processor shares with the display.
pub(super) const SHARED_RAM_END: u32 = 0x4_0000;

const ROW_BYTES: usize = SCREEN.width / 4;

/// By green, red and blue, from the top bit down.
const COLOURS: [u32; 8] =
    [0x000000, 0x0000FF, 0xFF0000, 0xFF00FF, 0x00FF00, 0x00FFFF, 0xFFFF00, 0xFFFFFF];

/// Four pixels of the four-colour mode, by a nibble of green and a nibble of red.
static FOUR_PIXELS: [[u32; 4]; 256] = {
    let mut table: [[u32; 4]; 256] = [[0; 4]; 256];
    let mut index: usize = 0;
    while index < 4 * 256 {
        let bits = (index / 4) >> (3 - index % 4);
        let (green, red): (usize, usize) = (bits >> 4 & 1, bits & 1);
        table[index / 4][index % 4] = COLOURS[green << 2 | red << 1 | green & red];
        index += 1;
    }
    table
};

/// The waits of the shared RAM at each tick of a frame, found by running a copy of `chip` through
/// one. It has reached the machine's time `now`.
pub(super) fn wait_table(chip: &Zx8301, now: u64) -> WaitTable {
    let mut chip = chip.clone();
    let mut waits: Vec<[u8; 2]> = Vec::new();
    for _ in 0..chip.frame_ticks().max(1) {
        waits.push([chip.read_wait(), chip.write_wait()].map(|ticks| ticks.min(0xFF) as u8));
        chip.advance(1);
    }
    let phase = now % waits.len() as u64;
    waits.rotate_right(phase as usize);
    WaitTable::new(waits.into())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Style {
    Blank,
    FourColours,
    EightColours { hides_flashing: bool },
}

struct Row {
    bytes: [u8; ROW_BYTES],
    style: Style,
    is_drawn: bool,
}

/// The rows as the beam last met them. Each frame fetches them all, so they are no part of a state.
pub(super) struct Raster {
    rows: Box<[Row]>,
}

impl Raster {
    pub(super) fn new() -> Self {
        let row = |_| Row { bytes: [0; ROW_BYTES], style: Style::Blank, is_drawn: false };
        Self { rows: (0..SCREEN.height).map(row).collect() }
    }

    /// Takes the row that `chip` is fetching.
    pub(super) fn fetch(&mut self, chip: &Zx8301, ram: &[u8]) {
        let style = match (chip.blank(), chip.eight_colours()) {
            (true, _) => Style::Blank,
            (_, false) => Style::FourColours,
            (_, true) => Style::EightColours { hides_flashing: chip.flash() },
        };
        let start = chip.row_address().wrapping_sub(RAM_START) as usize;
        let bytes = ram.get(start..).and_then(<[u8]>::first_chunk).unwrap_or(&[0; ROW_BYTES]);
        let Some(row) = self.rows.get_mut(chip.row() as usize) else { return };
        if row.style != style || row.bytes != *bytes {
            row.bytes = *bytes;
            (row.style, row.is_drawn) = (style, false);
        }
    }

    /// Makes the next [`draw`](Self::draw) draw every row.
    pub(super) fn forget_picture(&mut self) {
        self.rows.iter_mut().for_each(|row| row.is_drawn = false);
    }

    /// Gives `show` the number and the pixels of each row that has changed.
    pub(super) fn draw(&mut self, mut show: impl FnMut(usize, &[u32])) {
        let mut pixels: [[u32; 8]; SCREEN.width / 8] = [[0; 8]; SCREEN.width / 8];
        for (number, row) in self.rows.iter_mut().enumerate().filter(|(_, row)| !row.is_drawn) {
            let words = row.bytes.as_chunks().0;
            match row.style {
                Style::Blank => pixels.fill([0; 8]),
                Style::FourColours => four_colours(words, &mut pixels),
                Style::EightColours { hides_flashing } => {
                    eight_colours(words, hides_flashing, &mut pixels);
                }
            }
            show(number, pixels.as_flattened());
            row.is_drawn = true;
        }
    }
}

fn four_colours(words: &[[u8; 2]], pixels: &mut [[u32; 8]]) {
    for (&[green, red], eight) in words.iter().zip(pixels) {
        eight[..4].copy_from_slice(&FOUR_PIXELS[usize::from(green & 0xF0 | red >> 4)]);
        eight[4..].copy_from_slice(&FOUR_PIXELS[usize::from(green << 4 | red & 0x0F)]);
    }
}

/// A flash bit starts or ends a stretch that flashes to the colour of the pixel that started it.
fn eight_colours(words: &[[u8; 2]], hides_flashing: bool, pixels: &mut [[u32; 8]]) {
    let mut background: Option<u32> = None;
    for (&[green_flash, red_blue], eight) in words.iter().zip(pixels) {
        for (index, pair) in eight.as_chunks_mut::<2>().0.iter_mut().enumerate() {
            let shift = 6 - 2 * index;
            let (high, low) = (green_flash >> shift, red_blue >> shift);
            let colour = COLOURS[usize::from((high & 2) << 1 | low & 3)];
            *pair = [background.unwrap_or(colour); 2];
            if hides_flashing && high & 1 == 1 {
                background = background.xor(Some(colour));
            }
        }
    }
}
