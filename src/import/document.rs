//! A file or a paste, decoded and split, and ready to be read with any settings.

use super::decode::{self, Decoder, GuessedCodePage};
use super::error::{ListError, check_size};
use super::formats::{delimited, json, records, signature};
use super::language::remarks::shortened;
use super::letters::addresses_in;
use super::scan::Scan;
use super::settings::{ReadContext, Settings, Shape};
use super::sheet::Sheet;
use super::table::sheets;
use super::table::tables::Table;
use super::text::prose;
use crate::domain::values::sort::sort_by;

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
    pub fn from_bytes(bytes: &[u8], decoder: Decoder) -> Result<Self, ListError> {
        check_size(bytes.len())?;
        signature::check_bytes(bytes)?;
        let (text, guess) = decode::text(bytes, decoder)?;
        Ok(Self { guess, ..Self::from_decoded(&text)? })
    }

    pub fn from_text(text: &str) -> Result<Self, ListError> {
        check_size(text.len())?;
        Self::from_decoded(text)
    }

    pub fn from_sheets(sheets: Vec<Sheet>) -> Self {
        let sheets = sheets.into_iter().map(delimited::split_single_column).collect();
        Self { body: Body::Sheets(sheets), guess: None }
    }

    fn from_decoded(text: &str) -> Result<Self, ListError> {
        let text = with_plain_line_ends(text);
        signature::check_text(&text)?;
        let sheet = match json::table(&text)? {
            Some(sheet) => Some(sheet),
            None => records::table(&text)?.or_else(|| delimited::table(&text)),
        };
        let body = match sheet {
            Some(sheet) if sheet.is_too_long() => return Err(ListError::TooManyEntries),
            Some(sheet) => Body::Sheets(vec![sheet]),
            None => Body::Prose(text),
        };
        Ok(Self { body, guess: None })
    }

    /// Only the sheet, the header, the roles and the workspace of `settings` count here.
    pub fn scan(&self, settings: &Settings, context: &ReadContext) -> Scan {
        let mut scan = Scan::new(self.guess);
        let result = match &self.body {
            Body::Prose(text) => prose::read(text, &context.workspaces, &mut scan),
            Body::Sheets(sheets) => sheets::read(sheets, settings, context, &mut scan),
        };
        scan.error = result.err();
        sort_by(&mut scan.passed_over, |one, other| one.0.cmp(&other.0));
        scan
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
        let (table, _) = Table::all(&sheet.rows, settings.header);
        let top = || table.people().take(SHAPE_ROWS);
        Shape {
            sheet: sheet.name.clone(),
            headings: table.headings(),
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
