//! Microdrives: the drives, the tape in them, image files and QDOS's filing system.

mod drives;
mod filing;
mod image;
mod listing;
mod recording;
mod sector;

pub(super) use self::drives::{DRIVES, Drive, Drives};
pub(super) use self::filing::{Use, formatted};
pub(super) use self::image::write_image;
pub(super) use self::recording::{LOOP_CELLS, record};
pub(super) use self::sector::{Sector, checksum};

use crate::content::File;

/// The sectors of an image or a BASIC listing, and a warning for the user if they have faults.
pub(super) fn load(file: &File) -> Result<(Vec<Sector>, Option<String>), String> {
    if file.has_extension(&["bas"]) {
        let (program, warning): (Vec<u8>, Option<String>) = listing::encode(file)?;
        return Ok((formatted(file.stem(), Some(("boot", &program)))?, warning));
    }
    image::read_image(&file.bytes)
}
