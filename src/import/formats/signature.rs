//! Knows the formats that we do not read by how they begin, since files are often misnamed.

use crate::import::error::Format;

pub fn check_bytes(bytes: &[u8]) -> Result<(), Format> {
    match bytes {
        [0xd0, 0xcf, 0x11, 0xe0, ..] => Err(Format::OldWorkbook),
        [b'%', b'P', b'D', b'F', ..] => Err(Format::Pdf),
        [b'{', b'\\', b'r', b't', b'f', ..] => Err(Format::Office),
        [0x1f, 0x8b, ..]
        | [b'7', b'z', 0xbc, ..]
        | [b'R', b'a', b'r', b'!', ..]
        | [b'P', b'K', 5, 6, ..] => Err(Format::Archive),
        _ => Ok(()),
    }
}

/// Names the format of a zip file that is not a workbook that we read.
pub fn of_archive(names: &[&str]) -> Format {
    let has = |wanted: &str| names.iter().any(|name| name.contains(wanted));
    if has("xl/workbook.bin") {
        Format::BinaryWorkbook
    } else if has("content.xml") {
        Format::OpenDocument
    } else if has("word/document.xml") || has("ppt/presentation.xml") {
        Format::Office
    } else if has(".iwa") || has("index.zip") {
        Format::Apple
    } else {
        Format::Archive
    }
}

pub fn check_text(text: &str) -> Result<(), Format> {
    let text = text.trim_start();
    let start = text[..text.floor_char_boundary(16)].to_ascii_lowercase();
    if ["<!doctype", "<html", "<?xml", "<table", "<meta", "<head", "<body"]
        .iter()
        .any(|tag| start.starts_with(tag) && !start.contains('@'))
    {
        return Err(Format::Markup);
    }
    // These encodings break lines in mid-word, and hide addresses altogether.
    let mut encodings = text.split("\nContent-Transfer-Encoding:").skip(1).map(str::trim_start);
    if encodings.any(|encoding| encoding.starts_with(['q', 'Q', 'b', 'B'])) {
        return Err(Format::RawMail);
    }
    Ok(())
}
