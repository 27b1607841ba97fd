//! A loop of tape, as a row of cells that each hold a byte or are erased.
//!
//! The working form in a drive is the cells' bytes, then one bit for each that is recorded.

use std::cmp::Reverse;
use std::ops::Range;

use startbit_files::ql::cartridge::{BLOCK_HEADER, Cartridge, DATA, HEADER, HEADER_FLAG, Sector};

/// 7.76 s. FORMAT needs at least 200 of its sectors to fit, and no more than 254.
pub(crate) const LOOP_CELLS: usize = 194_000;
/// The splice ends the loop and holds no signal. FORMAT fails unless it spoils a sector, so it is
/// longer than a gap.
const SPLICE_START: usize = LOOP_CELLS - 128;
pub(crate) const TAPE_BYTES: usize = LOOP_CELLS + LOOP_CELLS / 8;
/// 2.84 ms, as FORMAT leaves.
const GAP_CELLS: usize = 71;
/// What FORMAT writes after the data.
const TAIL_CELLS: usize = 86;
/// A recording must have its preamble within this many cells.
const PREAMBLE_CELLS: usize = 24;

/// Writes a byte in a cell, or erases it.
pub(super) fn set_cell(tape: &mut [u8], position: usize, content: Option<u8>) {
    if position < SPLICE_START {
        tape[position] = content.unwrap_or(0);
        let (flags, bit) = (&mut tape[LOOP_CELLS + position / 8], position % 8);
        *flags = *flags & !(1 << bit) | u8::from(content.is_some()) << bit;
    }
}

/// A tape with up to 255 sectors, evenly spread. They go in FORMAT's order, from the highest number
/// down, for which QDOS spaces a file's blocks.
pub(crate) fn record(Cartridge(mut sectors): Cartridge) -> Vec<u8> {
    sectors.sort_by_key(|sector| Reverse(sector.number()));
    let mut tape: Vec<u8> = vec![0; TAPE_BYTES];
    let pitch_cells = SPLICE_START / sectors.len().max(1);
    let length = (DATA.end + TAIL_CELLS).min(pitch_cells - 2 * GAP_CELLS);
    for (index, sector) in sectors.iter().enumerate() {
        for (offset, &byte) in sector.0[..length].iter().enumerate() {
            let gap = if offset < HEADER.end { 0 } else { GAP_CELLS };
            set_cell(&mut tape, index * pitch_cells + offset + gap, Some(byte));
        }
    }
    tape
}

/// A tape in its working form.
#[derive(Clone, Copy)]
pub(crate) struct Tape<'a>(&'a [u8; TAPE_BYTES]);

/// A sector as it was found on a tape.
pub(crate) struct Found<'a> {
    /// Where its header starts.
    pub(crate) position: usize,
    header: &'a [u8],
    /// From the block header on. It may be cut short.
    block: &'a [u8],
}

impl<'a> Tape<'a> {
    /// `None` for an empty drive.
    pub(super) fn new(bytes: &'a [u8]) -> Option<Self> {
        bytes.try_into().ok().map(Self)
    }

    /// The byte in a cell, unless it is erased.
    #[inline]
    pub(crate) fn cell(self, position: usize) -> Option<u8> {
        (self.0[LOOP_CELLS + position / 8] >> (position % 8) & 1 == 1).then(|| self.0[position])
    }

    /// The first cell from `position` on that is recorded or not, or the end of the loop.
    fn next_cell(self, mut position: usize, is_recorded: bool) -> usize {
        let eight_others = if is_recorded { 0 } else { 0xFF };
        while position < LOOP_CELLS && self.cell(position).is_some() != is_recorded {
            let skips = self.0[LOOP_CELLS + position / 8] == eight_others;
            position = if skips { position / 8 * 8 + 8 } else { position + 1 };
        }
        position
    }

    /// The recordings between the gaps, less their preambles.
    fn recordings(self) -> impl Iterator<Item = Range<usize>> {
        let after = move |last: &Range<usize>| {
            let start = self.next_cell(last.end, true);
            (start < LOOP_CELLS).then(|| start..self.next_cell(start, false))
        };
        std::iter::successors(after(&(0..0)), after).filter_map(move |run| {
            let mut windows = self.0[run.clone()].windows(4).take(PREAMBLE_CELLS);
            Some(run.start + 4 + windows.position(|cells| cells == [0, 0, 0xFF, 0xFF])?..run.end)
        })
    }

    /// Each header, with the block that follows it.
    pub(crate) fn sectors(self) -> impl Iterator<Item = Found<'a>> {
        let is_header = move |run: &Range<usize>| {
            (HEADER.len()..GAP_CELLS).contains(&run.len()) && self.0[run.start] == HEADER_FLAG
        };
        let mut recordings = self.recordings().peekable();
        std::iter::from_fn(move || {
            let header = recordings.find(is_header)?;
            let block = recordings.next_if(|run| !is_header(run)).unwrap_or_default();
            Some(Found { position: header.start, header: &self.0[header], block: &self.0[block] })
        })
    }
}

impl<'a> Found<'a> {
    pub(crate) fn number(&self) -> u8 {
        self.header[1]
    }

    /// The data and all that follows it.
    pub(crate) fn data(&self) -> &'a [u8] {
        self.block.get(DATA.start - BLOCK_HEADER.start..).unwrap_or_default()
    }

    pub(super) fn to_sector(&self) -> Sector {
        let tail = self.data().get(DATA.len()..).unwrap_or_default();
        Sector::new(self.header, self.block, self.data()).with_tail(tail)
    }
}
