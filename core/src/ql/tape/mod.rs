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
        let program: Vec<u8> = listing::encode(file)?;
        let warning: Option<String> = listing::is_native(&file.bytes).then(|| {
            "it is read in the QL's own characters; if that is wrong, save it as UTF-8".to_owned()
        });
        return Ok((formatted(file.stem(), Some(("boot", &program)))?, warning));
    }
    image::read_image(&file.bytes)
}
