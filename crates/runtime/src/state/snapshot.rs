//! A ready-made format for saved state, which needs no allocator.
//!
//! A snapshot is [`MAGIC`] and then records. A record is a key of 8 bytes, a length of 4 and that
//! many bytes, all little-endian. The first record's key stands for the name of what was saved, and
//! its bytes are the other records. Their keys are FNV-1a hashes of the values' paths, so values
//! are found by name even after a description has gained or lost some.

use core::fmt;

use super::{State, Visitor};

const MAGIC: &[u8] = b"SBS1";
const RECORD_HEAD: usize = 12;
const HEAD: usize = MAGIC.len() + RECORD_HEAD;
/// Structs nested deeper than this are told apart by their order alone.
const DEEPEST: usize = 24;

/// Shows a state to a visitor. It hides the state's type, so that the code here is compiled only once.
type Walk<'a> = &'a mut dyn FnMut(&mut dyn Visitor);

/// Why a snapshot was not saved or restored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SnapshotError {
    /// The buffer must have this many bytes.
    BufferTooSmall(usize),
    /// The bytes are not a snapshot, or not a whole one.
    Damaged,
    /// The snapshot was saved under another name.
    OfSomethingElse,
    /// The value with this name is out of its range, or a memory has another size.
    BadValue(&'static str),
}

impl fmt::Display for SnapshotError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BufferTooSmall(size) => write!(out, "the state needs a buffer of {size} bytes"),
            Self::Damaged => out.write_str("this is not a saved state, or it is cut short"),
            Self::OfSomethingElse => out.write_str("the state belongs to another kind of chip"),
            Self::BadValue(name) => write!(out, "the saved value of `{name}` does not fit"),
        }
    }
}

impl core::error::Error for SnapshotError {}

/// The number of bytes that [`save`] writes. It is the same throughout the life of a chip.
pub fn saved_size(state: &mut (impl State + ?Sized)) -> usize {
    size_of_walk(&mut |visitor| state.visit("", visitor))
}

fn size_of_walk(walk: Walk<'_>) -> usize {
    let mut saver = Saver { path: Path::default(), buffer: &mut [], length: HEAD };
    walk(&mut saver);
    saver.length
}

/// Saves `state` at the start of `buffer`, and returns the number of bytes written. `name` says
/// what it is, and [`restore`] asks for the same.
///
/// # Errors
/// Fails when the buffer is smaller than [`saved_size`].
pub fn save(
    state: &mut (impl State + ?Sized),
    name: &str,
    buffer: &mut [u8],
) -> Result<usize, SnapshotError> {
    save_walk(&mut |visitor| state.visit("", visitor), name, buffer)
}

fn save_walk(walk: Walk<'_>, name: &str, buffer: &mut [u8]) -> Result<usize, SnapshotError> {
    let mut saver = Saver { path: Path::default(), buffer, length: HEAD };
    walk(&mut saver);
    let length = core::mem::take(&mut saver.length);
    if length > saver.buffer.len() {
        return Err(SnapshotError::BufferTooSmall(length));
    }
    saver.append(MAGIC);
    saver.start_record(Path::default().key(name), length - HEAD);
    Ok(length)
}

/// Restores what [`save`] wrote, and ignores any bytes after it. Returns the number of values that
/// the snapshot lacks, which stay as they were: it is 0 unless `state` has gained some since.
///
/// # Errors
/// Says what is wrong with the snapshot, and then changes nothing.
pub fn restore(
    state: &mut (impl State + ?Sized),
    name: &str,
    bytes: &[u8],
) -> Result<usize, SnapshotError> {
    restore_walk(&mut |visitor| state.visit("", visitor), name, bytes)
}

fn restore_walk(walk: Walk<'_>, name: &str, bytes: &[u8]) -> Result<usize, SnapshotError> {
    let (key, records, _) =
        bytes.strip_prefix(MAGIC).and_then(split_record).ok_or(SnapshotError::Damaged)?;
    if key != Path::default().key(name) {
        return Err(SnapshotError::OfSomethingElse);
    }
    let mut rest = records;
    while !rest.is_empty() {
        (_, _, rest) = split_record(rest).ok_or(SnapshotError::Damaged)?;
    }
    let mut pass = |is_trial: bool| {
        let mut loader =
            Loader { path: Path::default(), records, next: records, is_trial, missing: Ok(0) };
        walk(&mut loader);
        loader.missing
    };
    pass(true)?;
    pass(false)
}

/// The first record's key and bytes, and what follows it.
fn split_record(records: &[u8]) -> Option<(u64, &[u8], &[u8])> {
    let (key, rest) = records.split_first_chunk()?;
    let (length, rest) = rest.split_first_chunk()?;
    let (bytes, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
    Some((u64::from_le_bytes(*key), bytes, rest))
}

#[derive(Default)]
struct Path {
    /// The hash of the path at each depth.
    hashes: [u64; DEEPEST + 1],
    depth: usize,
}

fn fnv(bytes: impl IntoIterator<Item = u8>) -> u64 {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    bytes.into_iter().fold(0xCBF2_9CE4_8422_2325, step)
}

impl Path {
    fn key(&self, name: &str) -> u64 {
        fnv(self.hashes[self.depth.min(DEEPEST)].to_le_bytes().into_iter().chain(name.bytes()))
    }

    fn enter(&mut self, name: &str, index: usize) {
        let hash = fnv([self.key(name), index as u64].into_iter().flat_map(u64::to_le_bytes));
        self.depth += 1;
        if let Some(place) = self.hashes.get_mut(self.depth) {
            *place = hash;
        }
    }
}

/// Counts the bytes even when they do not fit.
struct Saver<'a> {
    path: Path,
    buffer: &'a mut [u8],
    length: usize,
}

impl Saver<'_> {
    fn append(&mut self, bytes: &[u8]) {
        if let Some(place) = self.buffer.get_mut(self.length..self.length + bytes.len()) {
            place.copy_from_slice(bytes);
        }
        self.length += bytes.len();
    }

    fn start_record(&mut self, key: u64, length: usize) {
        self.append(&key.to_le_bytes());
        self.append(&(length as u32).to_le_bytes());
    }
}

impl Visitor for Saver<'_> {
    fn number(&mut self, name: &'static str, value: &mut u64, _: u64) {
        self.bytes(name, &mut value.to_le_bytes());
    }

    fn bytes(&mut self, name: &'static str, value: &mut [u8]) {
        self.start_record(self.path.key(name), value.len());
        self.append(value);
    }

    fn enter(&mut self, name: &'static str, index: usize) {
        self.path.enter(name, index);
    }

    fn leave(&mut self) {
        self.path.depth -= 1;
    }
}

struct Loader<'a> {
    path: Path,
    records: &'a [u8],
    /// The records after the one last found, where the next one usually is.
    next: &'a [u8],
    /// A trial checks every value and changes none.
    is_trial: bool,
    missing: Result<usize, SnapshotError>,
}

impl<'a> Loader<'a> {
    fn find(&mut self, name: &str) -> Option<&'a [u8]> {
        let wanted = self.path.key(name);
        for mut records in [self.next, self.records] {
            while let Some((key, bytes, rest)) = split_record(records) {
                records = rest;
                if key == wanted {
                    self.next = rest;
                    return Some(bytes);
                }
            }
        }
        self.missing = self.missing.map(|count| count + 1);
        None
    }
}

impl Visitor for Loader<'_> {
    fn number(&mut self, name: &'static str, value: &mut u64, max: u64) {
        let Some(bytes) = self.find(name) else { return };
        match bytes.try_into().map(u64::from_le_bytes) {
            Ok(saved) if saved <= max && self.is_trial => {}
            Ok(saved) if saved <= max => *value = saved,
            _ => self.missing = Err(SnapshotError::BadValue(name)),
        }
    }

    fn bytes(&mut self, name: &'static str, value: &mut [u8]) {
        let Some(saved) = self.find(name) else { return };
        if saved.len() != value.len() {
            self.missing = Err(SnapshotError::BadValue(name));
        } else if !self.is_trial {
            value.copy_from_slice(saved);
        }
    }

    fn enter(&mut self, name: &'static str, index: usize) {
        self.path.enter(name, index);
    }

    fn leave(&mut self) {
        self.path.depth -= 1;
    }
}
