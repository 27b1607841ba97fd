//! The two drives on their shared cable. Times are the controller's ticks.

use startbit_chips::state_fields;

use super::disk::{self, CYLINDERS, DISK_BYTES, MOST_SECTORS, SECTOR_BYTES};
use super::track::{TURN_BYTES, Track};
use crate::media::medium::Medium;

const BYTE_TICKS: u64 = 256;
const TURN_TICKS: u64 = TURN_BYTES as u64 * BYTE_TICKS;
/// 3.71 ms.
const INDEX_TICKS: u64 = 29_680;
/// TOS notices a change of disk only by the write-protect sensor, which it looks at in every
/// sixteenth frame. A disk that slides in covers the sensor for this long.
const SLIDE_FRAMES: u8 = 20;

struct Drive {
    medium: Medium,
    cylinder: u8,
    slide_frames: u8,
}

state_fields!(Drive { medium, cylinder <= CYLINDERS - 1, slide_frames });

/// Which track a head is over.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Head {
    drive: usize,
    cylinder: u8,
    side: u8,
}

state_fields!(Head { drive <= 1, cylinder <= CYLINDERS - 1, side <= 1 });

pub(super) struct Drives {
    drives: [Drive; 2],
    /// Bit 0 is low for side 1, bit 1 for drive A and bit 2 for drive B.
    select_lines: u8,
    track: Track,
    /// Where `track` comes from.
    loaded: Option<Head>,
    /// Whether `track` has bytes that its disk has not.
    written: bool,
    pub(super) write_protected: bool,
}

state_fields!(Drives { drives, select_lines, track, loaded, written });

impl Default for Drives {
    fn default() -> Self {
        let drive = |_| Drive { medium: Medium::new(DISK_BYTES), cylinder: 0, slide_frames: 0 };
        Self {
            drives: std::array::from_fn(drive),
            select_lines: u8::MAX,
            track: Track::default(),
            loaded: None,
            written: false,
            write_protected: false,
        }
    }
}

impl Drives {
    pub(super) fn medium(&mut self, index: usize) -> Option<&mut Medium> {
        self.drives.get_mut(index).map(|drive| &mut drive.medium)
    }

    /// Notices the disks that were changed since the last frame, unless the power was off.
    pub(super) fn begin_frame(&mut self, is_first: bool) {
        for (index, drive) in self.drives.iter_mut().enumerate() {
            drive.slide_frames = drive.slide_frames.saturating_sub(1);
            if drive.medium.take_changed() {
                drive.slide_frames = if is_first { 0 } else { SLIDE_FRAMES };
                if self.loaded.is_some_and(|head| head.drive == index) {
                    (self.loaded, self.written) = (None, false);
                }
            }
        }
    }

    /// Lets the disks that stand still be saved.
    pub(super) fn end_frame(&mut self, motor: bool) {
        let turning = self.selected().filter(|_| motor);
        for (index, drive) in self.drives.iter_mut().enumerate() {
            if turning != Some(index) {
                drive.medium.settle();
            }
        }
    }

    pub(super) fn select(&mut self, lines: u8) {
        self.select_lines = lines;
    }

    fn selected(&self) -> Option<usize> {
        (0..2).find(|index| self.select_lines & 2 << index == 0)
    }

    fn selected_drive(&self) -> Option<&Drive> {
        self.selected().map(|index| &self.drives[index])
    }

    #[inline]
    pub(super) fn has_disk(&self) -> bool {
        self.selected_drive().is_some_and(|drive| drive.medium.is_present())
    }

    pub(super) fn is_on_track_0(&self) -> bool {
        self.selected_drive().is_some_and(|drive| drive.cylinder == 0)
    }

    /// An empty drive looks like a protected disk.
    pub(super) fn is_protected(&self) -> bool {
        self.selected_drive().is_some_and(|drive| {
            self.write_protected || drive.slide_frames > 0 || !drive.medium.is_present()
        })
    }

    pub(super) fn step(&mut self, inward: bool) {
        if let Some(index) = self.selected() {
            let cylinder = &mut self.drives[index].cylinder;
            *cylinder = cylinder.saturating_add_signed(if inward { 1 } else { -1 });
            *cylinder = (*cylinder).min(CYLINDERS as u8 - 1);
        }
    }

    /// Whether the index hole of a turning disk is at its sensor.
    pub(super) fn is_at_index(time: u64) -> bool {
        time % TURN_TICKS < INDEX_TICKS
    }

    /// When that next changes.
    #[inline]
    pub(super) fn next_index_edge(time: u64) -> u64 {
        time - time % TURN_TICKS + if Self::is_at_index(time) { INDEX_TICKS } else { TURN_TICKS }
    }

    /// The byte under the selected head.
    pub(super) fn read(&mut self, time: u64) -> u32 {
        if self.load() { self.track.get(place(time)) } else { 0 }
    }

    pub(super) fn write(&mut self, time: u64, byte: u32) {
        if self.load() && !self.is_protected() {
            self.track.set(place(time), byte);
            self.written = true;
        }
    }

    /// Puts what was written on its disk.
    pub(super) fn flush(&mut self) {
        if let (true, Some(head)) = (std::mem::take(&mut self.written), self.loaded) {
            let mut room: [[u8; SECTOR_BYTES]; MOST_SECTORS] = [[0; SECTOR_BYTES]; MOST_SECTORS];
            let disk = self.drives[head.drive].medium.bytes_mut();
            disk::set_track(
                disk,
                head.cylinder.into(),
                head.side.into(),
                self.track.sectors(&mut room),
            );
        }
    }

    /// Makes `track` the one under the selected head, and returns whether there is one.
    fn load(&mut self) -> bool {
        let Some(drive) = self.selected().filter(|_| self.has_disk()) else { return false };
        let (cylinder, side) = (self.drives[drive].cylinder, !self.select_lines & 1);
        let head = Some(Head { drive, cylinder, side });
        if head != self.loaded {
            self.flush();
            let disk = self.drives[drive].medium.bytes();
            self.track.lay_out(cylinder, side, disk::track(disk, cylinder.into(), side.into()));
            self.loaded = head;
        }
        true
    }
}

fn place(time: u64) -> usize {
    (time % TURN_TICKS / BYTE_TICKS) as usize
}
