//! The drives on their select chain.

use startbit_chips::zx8302::Zx8302;
use startbit_chips::{NEVER, state_fields};
use startbit_files::ql::cartridge::Cartridge;
use startbit_files::ql::disk;

use super::recording::{LOOP_CELLS, TAPE_BYTES, Tape, set_cell};
use crate::media::medium::Medium;
use crate::state::Fields;

/// The drives that are fitted, of the eight that the chain allows.
pub(crate) const DRIVES: usize = 2;
/// A byte passes the heads every 40 microseconds.
const CELL_TICKS: u64 = 300;
/// Where the heads are in a new cartridge: half a second before an image's map.
const START_POSITION: usize = LOOP_CELLS - 12_500;

pub(crate) struct Drive {
    /// A tape, or the changes to a disk on the card, which never have a tape's length.
    pub(crate) medium: Medium,
    /// The cell that is coming under the heads.
    pub(crate) position: usize,
    /// A cartridge without its tab cuts the current to the heads. The computer cannot tell.
    pub(crate) is_protected: bool,
    /// It changes whenever the tape may have, so that a picture of it can be kept.
    pub(crate) revision: u64,
}

state_fields!(Drive { medium, position <= LOOP_CELLS - 1 });

impl Drive {
    pub(crate) fn tape(&self) -> Option<Tape<'_>> {
        Tape::new(self.medium.bytes())
    }

    pub(crate) fn holds_disk(&self) -> bool {
        self.medium.is_present() && self.tape().is_none()
    }

    pub(crate) fn note_change(&mut self) {
        self.revision += 1;
    }

    /// The cartridge as a QLAY image, or the changes to the disk as a zip.
    pub(crate) fn image(&self) -> Vec<u8> {
        if self.holds_disk() {
            // Only a forged state can hold changes that make no zip.
            return disk::changes_to_zip(self.medium.bytes()).unwrap_or_default();
        }
        let found = self.tape().into_iter().flat_map(Tape::sectors);
        Cartridge(found.map(|found| found.to_sector()).collect()).to_qlay()
    }

    /// Moves the tape on by a cell, and returns what the heads read there.
    fn turn(&mut self, chip: &Zx8302) -> Option<u8> {
        let (position, found) = (self.position, self.tape()?.cell(self.position));
        self.position = (position + 1) % LOOP_CELLS;
        if !chip.mdv_write() && !chip.mdv_erase() {
            return found;
        }
        if !self.is_protected {
            let content = chip.mdv_write().then(|| chip.tape_out() as u8);
            set_cell(self.medium.bytes_mut(), position, content);
            self.note_change();
        }
        None
    }
}

pub(crate) struct Drives {
    pub(crate) drives: [Drive; DRIVES],
    /// One flip-flop in each drive, the first lowest. A 1 runs the motor and connects the heads.
    chain: u8,
    select_clock: bool,
    deadline: u64,
}

state_fields!(Drives { drives, chain <= (1 << DRIVES) - 1, select_clock, deadline });

impl Drives {
    /// Empty drives, each with this much room in a state.
    pub(crate) fn new(capacities_bytes: [usize; DRIVES]) -> Self {
        let drive = |capacity_bytes| Drive {
            medium: Medium::new(capacity_bytes),
            position: 0,
            is_protected: false,
            revision: 1,
        };
        Self { drives: capacities_bytes.map(drive), chain: 0, select_clock: false, deadline: NEVER }
    }

    /// Makes a tape from a state without the disk card fit a drive that has room for a disk.
    pub(crate) fn migrate(&self, fields: &mut Fields) {
        for drive in fields.parents_of("medium.length") {
            let path = format!("{drive}.medium.bytes");
            let room =
                self.drives[usize::from(drive.contains("drives[1]"))].medium.capacity_bytes();
            if let Some(tape) = fields.block(&path).filter(|it| it.len() == TAPE_BYTES) {
                fields.set_block(&path, [tape, &vec![0; room - TAPE_BYTES]].concat());
            }
        }
    }

    pub(crate) fn is_selected(&self, drive: usize) -> bool {
        self.chain >> drive & 1 == 1
    }

    /// Whether a tape is moving.
    pub(crate) fn is_turning(&self) -> bool {
        (0..DRIVES).any(|drive| self.is_selected(drive) && self.drives[drive].tape().is_some())
    }

    /// Notices cartridges that were put in or taken out.
    pub(crate) fn check_cartridges(&mut self, now: u64, chip: &mut Zx8302) {
        for drive in &mut self.drives {
            if drive.medium.take_changed() {
                drive.position = START_POSITION;
                drive.note_change();
            }
        }
        self.select(now, chip, self.chain);
    }

    /// Follows the ZX8302's select lines.
    #[inline]
    pub(crate) fn watch(&mut self, now: u64, chip: &mut Zx8302) {
        if std::mem::replace(&mut self.select_clock, chip.mdv_clock()) && !self.select_clock {
            self.select(now, chip, self.chain << 1 | u8::from(chip.mdv_select()));
        }
    }

    fn select(&mut self, now: u64, chip: &mut Zx8302, chain: u8) {
        self.chain = chain & ((1 << DRIVES) - 1);
        for (index, drive) in self.drives.iter_mut().enumerate() {
            if self.chain >> index & 1 == 0 && !drive.holds_disk() {
                drive.medium.settle();
            }
        }
        chip.set_mdv_running(self.chain != 0);
        if !self.is_turning() {
            self.deadline = NEVER;
            chip.set_tape_signal(false);
        } else if self.deadline == NEVER {
            self.deadline = now + CELL_TICKS;
        }
    }

    #[inline]
    pub(crate) fn deadline(&self) -> u64 {
        self.deadline
    }

    /// Lets a cell pass in each drive that runs. They share the lines to the ZX8302.
    pub(crate) fn run(&mut self, now: u64, chip: &mut Zx8302) {
        self.deadline = now + CELL_TICKS;
        let mut read: Option<u8> = None;
        for (index, drive) in self.drives.iter_mut().enumerate() {
            if self.chain >> index & 1 == 1
                && let Some(byte) = drive.turn(chip)
            {
                read = Some(byte | read.unwrap_or(0));
            }
        }
        chip.set_tape_signal(read.is_some());
        if let Some(byte) = read {
            chip.set_tape_in(byte.into());
            chip.set_tape_in_clock(!chip.tape_in_clock());
        }
    }
}
