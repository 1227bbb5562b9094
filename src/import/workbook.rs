//! Reads the sheets of an xlsx file. In the browser this runs in a worker with its own wasm file.

use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::sheet::{Row, Sheet};
use super::{ENTRY_LIMIT, Refusal, check_size};

const UNPACKED_LIMIT: u64 = 50 * 1024 * 1024;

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
    check_unpacked_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(broken)?;
    let listed = workbook.sheets_metadata().to_vec();
    // One shared string can fill a million cells, so the text is bounded as well as the archive.
    let (mut text_left, mut rows_left) = (UNPACKED_LIMIT as usize, ENTRY_LIMIT);
    let mut sheets = Vec::new();
    for sheet in listed.into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        // Cell by cell: calamine's ranges are dense, and one far corner would exhaust memory.
        let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(broken)?;
        let mut rows = Vec::<Row>::new();
        while let Some(cell) = cells.next_cell().map_err(broken)? {
            let Some(text) = text_of(cell.get_value()) else { continue };
            text_left = text_left.checked_sub(text.len()).ok_or(Refusal::UnpacksTooLarge)?;
            let (row, column) = cell.get_position();
            let line = row.saturating_add(1);
            if rows.last().is_none_or(|row| row.line != line) {
                rows_left = rows_left.checked_sub(1).ok_or(Refusal::TooManyEntries)?;
                rows.push(Row { line, cells: Vec::new() });
            }
            if let Some(row) = rows.last_mut() {
                row.push(column as usize, &text);
            }
        }
        rows.retain(Row::says_something);
        sheets.push(Sheet {
            name: sheet.name,
            hidden: sheet.visible != SheetVisible::Visible,
            rows,
        });
    }
    Ok(sheets)
}

fn text_of(value: &DataRef) -> Option<String> {
    match value {
        DataRef::Empty => None,
        value => Some(calamine::Data::from(value.clone()).to_string()),
    }
}

/// Unpacks everything once, into nothing: the sizes that an archive declares can be false.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), Refusal> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(broken)?;
    if archive
        .index_for_name("content.xml")
        .or(archive.index_for_name("word/document.xml"))
        .is_some()
    {
        return Err(Refusal::NotAList);
    }
    let mut left = UNPACKED_LIMIT;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(broken)?.take(left + 1);
        let size = std::io::copy(&mut part, &mut std::io::sink()).map_err(broken)?;
        left = left.checked_sub(size).ok_or(Refusal::UnpacksTooLarge)?;
    }
    Ok(())
}

fn broken(error: impl std::fmt::Display) -> Refusal {
    Refusal::BrokenWorkbook(error.to_string())
}
