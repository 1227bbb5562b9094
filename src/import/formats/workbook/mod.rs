//! Reads the sheets of an xlsx or ods file as a spreadsheet shows them. In the browser this runs in
//! a worker with its own wasm file.

mod archive;
mod grid;
mod looks;
mod ods;
mod xlsx;
mod xml;

use self::archive::Archive;
use super::signature;
use crate::import::error::{ListError, check_size};
use crate::import::sheet::Sheet;

/// A workbook is recognised by its content, because files are often misnamed.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// The worker's one job: what [`read`] gives, as JSON.
#[cfg(feature = "workbook")]
pub fn read_as_json(bytes: &[u8]) -> String {
    serde_json::to_string(&read(bytes)).unwrap_or_default()
}

pub fn read(bytes: &[u8]) -> Result<Vec<Sheet>, ListError> {
    check_size(bytes.len())?;
    let archive = Archive::unpack(bytes)?;
    if ods::is_spreadsheet(&archive) {
        ods::read(&archive)
    } else if xlsx::is_workbook(&archive) {
        xlsx::read(bytes, &archive)
    } else {
        Err(signature::of_archive(&archive.paths().collect::<Vec<_>>()).into())
    }
}
