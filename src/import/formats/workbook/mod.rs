//! Reads the sheets of an xlsx file as Excel shows them. In the browser this runs in a worker with
//! its own wasm file.
//!
//! calamine gives the cells, their styles, merges and links. What is hidden, and text that is
//! struck out only in part, come from the XML itself.

mod archive;
mod looks;
mod sheet;

use std::io::Cursor;

use calamine::{Reader, SheetType, SheetVisible, Xlsx};

use self::archive::{Archive, broken};
use self::looks::{Looks, struck_strings};
use self::sheet::{Budget, read_rows};
use crate::import::refusal::{Refusal, check_size};
use crate::import::sheet::Sheet;

/// By content, because files are often misnamed.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// The worker's one job: what [`read`] gives, as JSON.
#[cfg(feature = "workbook")]
pub fn read_as_json(bytes: &[u8]) -> String {
    serde_json::to_string(&read(bytes)).unwrap_or_default()
}

pub fn read(bytes: &[u8]) -> Result<Vec<Sheet>, Refusal> {
    check_size(bytes.len())?;
    let archive = Archive::unpack(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(broken)?;
    let struck_strings = struck_strings(archive.shared_strings())?;
    let listed = workbook.sheets_metadata().to_vec();
    let (mut budget, mut sheets) = (Budget::default(), Vec::new());
    for sheet in listed.into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let xml = archive.sheet(&sheet.name)?;
        budget.spend_on_xml(xml.len())?;
        let looks = Looks::of(xml, &struck_strings)?;
        sheets.push(Sheet {
            rows: read_rows(&mut workbook, &sheet.name, &looks, &mut budget)?,
            name: sheet.name,
            is_hidden: sheet.visible != SheetVisible::Visible,
            hidden_columns: looks.hidden_columns,
        });
    }
    Ok(sheets)
}
