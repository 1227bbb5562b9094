//! A file or a paste, decoded and split, and ready to be read with any settings.

use super::collector::Collector;
use super::decode::{self, Decoder, Guess};
use super::formats::{delimited, json, records, signature};
use super::preview::Preview;
use super::refusal::{Refusal, check_size};
use super::settings::Settings;
use super::sheet::{Row, Sheet};
use super::table::{header, sheets};
use super::text::prose;
use crate::domain::list::cells::Cells;
use crate::domain::list::entry::List;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Document {
    body: Body,
    /// The code page, if the file named none and it had to be guessed.
    guess: Option<Guess>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Body {
    Prose(String),
    Sheets(Vec<Sheet>),
}

impl Document {
    /// Reads any file but a workbook, which needs `workbook::read` and [`Self::from_sheets`].
    pub fn from_bytes(bytes: &[u8], decoder: Decoder) -> Result<Self, Refusal> {
        check_size(bytes.len())?;
        signature::check_bytes(bytes)?;
        let (text, guess) = decode::text(bytes, decoder)?;
        Ok(Self { guess, ..Self::from_decoded(&text)? })
    }

    pub fn from_text(text: &str) -> Result<Self, Refusal> {
        check_size(text.len())?;
        Self::from_decoded(text)
    }

    pub fn from_sheets(sheets: Vec<Sheet>) -> Self {
        let sheets = sheets.into_iter().map(delimited::split_single_column).collect();
        Self { body: Body::Sheets(sheets), guess: None }
    }

    fn from_decoded(text: &str) -> Result<Self, Refusal> {
        let text = with_plain_line_ends(text);
        signature::check_text(&text)?;
        let sheet = match json::table(&text).or_else(|| records::table(&text)) {
            Some(sheet) => Some(sheet),
            None => delimited::table(&text),
        };
        let body = match sheet {
            Some(sheet) if sheet.is_too_long() => return Err(Refusal::TooManyEntries),
            Some(sheet) => Body::Sheets(vec![sheet]),
            None => Body::Prose(text),
        };
        Ok(Self { body, guess: None })
    }

    pub fn read(&self, settings: &Settings) -> Result<List, Refusal> {
        let mut collector = Collector::new(self.guess);
        let headings = match &self.body {
            Body::Prose(text) => prose::read(text, &mut collector).map(|()| Cells::default())?,
            Body::Sheets(sheets) => sheets::read(sheets, settings, &mut collector)?,
        };
        Ok(collector.finish(headings))
    }

    pub fn is_table(&self) -> bool {
        matches!(self.body, Body::Sheets(_))
    }

    /// Returns `None` for running text, which has no table to show.
    pub fn preview(&self, settings: &Settings) -> Option<Preview> {
        match &self.body {
            Body::Prose(_) => None,
            Body::Sheets(sheets) => Preview::of(sheets, settings, self.guess),
        }
    }

    /// Whether what was said about the columns of `other` still applies to this one.
    pub fn has_same_columns(&self, other: &Self) -> bool {
        self.top_rows() == other.top_rows()
    }

    /// The header of each sheet, or else its first row.
    fn top_rows(&self) -> Vec<Option<&Row>> {
        let Body::Sheets(sheets) = &self.body else { return Vec::new() };
        sheets.iter().map(|sheet| sheet.rows.get(header::find(&sheet.rows).unwrap_or(0))).collect()
    }
}

fn with_plain_line_ends(text: &str) -> String {
    let is_plain = |byte| !matches!(byte, 0 | b'\r' | 0x85 | 0xa8 | 0xa9);
    if text.bytes().all(is_plain) {
        return text.to_owned();
    }
    text.replace('\0', "")
        .replace("\r\n", "\n")
        .replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n")
}
