//! A file or a paste, decoded and split, and ready to be read with any settings.

use super::collector::Collector;
use super::decode::{self, Decoder, GuessedCodePage};
use super::formats::{delimited, json, records, signature};
use super::language::remarks::shortened;
use super::letters::addresses_in;
use super::preview::Preview;
use super::refusal::{Refusal, check_size};
use super::settings::{Settings, Shape, Surroundings};
use super::sheet::Sheet;
use super::table::sections::Table;
use super::table::sheets;
use super::text::prose;
use crate::domain::list::cells::Cells;
use crate::domain::list::entry::List;

const SHAPE_ROWS: usize = 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Document {
    body: Body,
    /// The code page, if the file named none and it had to be guessed.
    guess: Option<GuessedCodePage>,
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

    pub fn read(&self, settings: &Settings, around: &Surroundings) -> Result<List, Refusal> {
        let mut collector = Collector::new(self.guess, settings);
        let headings = match &self.body {
            Body::Prose(text) => {
                prose::read(text, &around.workspaces, &mut collector).map(|()| Cells::default())?
            }
            Body::Sheets(sheets) => sheets::read(sheets, settings, around, &mut collector)?,
        };
        Ok(collector.finish(headings))
    }

    pub fn is_table(&self) -> bool {
        matches!(self.body, Body::Sheets(_))
    }

    /// Returns `None` for running text, which has no table to show.
    pub fn preview(&self, settings: &Settings, around: &Surroundings) -> Option<Preview> {
        match &self.body {
            Body::Prose(_) => None,
            Body::Sheets(sheets) => Preview::of(sheets, settings, around, self.guess),
        }
    }

    /// Running text has none.
    pub(super) fn sheets(&self) -> &[Sheet] {
        match &self.body {
            Body::Prose(_) => &[],
            Body::Sheets(sheets) => sheets,
        }
    }

    pub(super) fn shape(&self, settings: &Settings) -> Shape {
        let Some(sheet) = self.sheets().get(sheets::chosen(self.sheets(), settings)) else {
            return Shape::default();
        };
        let table = Table::of(&sheet.rows, settings.header);
        let top = || table.people().take(SHAPE_ROWS);
        Shape {
            sheet: sheet.name.clone(),
            headings: table.header.map(|row| row.cells.clone()).unwrap_or_default(),
            width: top().map(|row| row.cells.width()).max().unwrap_or(0),
            addresses: top()
                .filter_map(|row| row.cells.texts().flat_map(addresses_in).next())
                .map(shortened)
                .collect(),
        }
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
