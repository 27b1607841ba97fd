//! The part of the bench's driver that reads whatever passes the heads.

use startbit_chips::{state_enum, state_fields};

use crate::machines::ql::tape::{Use, checksum};

const LONGEST_PART_BYTES: usize = 514;
const SHOWN_BYTES: usize = 40;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Part {
    /// It is waiting for the next gap.
    #[default]
    Nothing,
    /// A sector's header or a block's, as its first byte will tell.
    Header,
    Data,
}

state_enum!(Part { Nothing, Header, Data });

pub(super) struct Reader {
    part: Part,
    bytes: [u8; LONGEST_PART_BYTES],
    length: usize,
    /// The file and block that are being read.
    block: [u8; 2],
    /// The same of the last block that belonged to a file, and how it starts.
    pub(super) shown_block: [u8; 2],
    pub(super) start: [u8; SHOWN_BYTES],
    pub(super) good_blocks: u32,
    pub(super) bad_parts: u32,
}

state_fields!(Reader {
    part, bytes, length <= LONGEST_PART_BYTES - 1, block, shown_block, start, good_blocks, bad_parts
});

impl Reader {
    pub(super) fn new() -> Self {
        Self {
            part: Part::Nothing,
            bytes: [0; LONGEST_PART_BYTES],
            length: 0,
            block: [0; 2],
            shown_block: [0; 2],
            start: [0; SHOWN_BYTES],
            good_blocks: 0,
            bad_parts: 0,
        }
    }

    pub(super) fn end_gap(&mut self) {
        (self.part, self.length) = (Part::Header, 0);
    }

    /// The track that has the next byte, from 0, unless no byte is wanted.
    #[inline]
    pub(super) fn next_track(&self) -> Option<u8> {
        (self.part != Part::Nothing).then_some(self.length as u8 & 1)
    }

    /// Takes a byte. Returns whether a preamble follows, for which the receiver must be re-armed.
    #[inline]
    pub(super) fn take(&mut self, byte: u8) -> bool {
        self.bytes[self.length] = byte;
        self.length += 1;
        let (part, is_sector_header) = (self.part, self.bytes[0] == 0xFF);
        let due = match part {
            Part::Data => LONGEST_PART_BYTES,
            _ if is_sector_header => 16,
            _ => 4,
        };
        if self.length < due {
            return false;
        }
        (self.part, self.length) = (Part::Nothing, 0);
        if checksum(&self.bytes[..due - 2]) != self.bytes[due - 2..due] {
            self.bad_parts = self.bad_parts.wrapping_add(1);
        } else if part == Part::Data {
            self.good_blocks = self.good_blocks.wrapping_add(1);
            if Use::of_file(self.block[0]) == Use::File {
                self.shown_block = self.block;
                self.start.copy_from_slice(&self.bytes[..SHOWN_BYTES]);
            }
        } else if !is_sector_header {
            (self.part, self.block) = (Part::Data, [self.bytes[0], self.bytes[1]]);
        }
        self.part == Part::Data
    }
}
