//! Reads lists of people: bytes or pasted text in, entries with line numbers out.
//!
//! A [`Document`] is either running text, read by [`prose`], or sheets of cells, where [`layout`]
//! finds the columns and [`table`] reads the rows.

mod aligned;
mod decode;
mod delimited;
mod headings;
mod layout;
mod prose;
mod sheet;
pub mod summary;
mod table;
#[cfg(test)]
mod tests;
pub mod workbook;

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

pub use self::decode::Decoder;
use self::layout::Layout;
pub use self::sheet::Sheet;
use crate::domain::BATCH_LIMIT;
use crate::domain::address::Address;
use crate::domain::entry::{Entry, Hold};
use crate::domain::target::Target;

pub const FILE_LIMIT: usize = 10 * 1024 * 1024;
/// Counts duplicates and entries held back too, so that no file makes an endless review.
const ENTRY_LIMIT: usize = 250_000;

/// Why a whole list is refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
pub enum Refusal {
    #[error("it is larger than 10 MB")]
    TooLarge,
    #[error("it unpacks to more than 50 MB")]
    UnpacksTooLarge,
    #[error("it makes more than 10,000 invitations, the most that one batch takes; split it")]
    TooManyInvitations,
    #[error("it has more than 250,000 entries")]
    TooManyEntries,
    #[error("it holds no addresses")]
    NoAddresses,
    #[error("it holds no addresses except under “{0}”, which is not read unless you choose it")]
    OnlyIn(String),
    #[error("it is an old .xls or a password-protected workbook; save it as .xlsx or CSV")]
    OldWorkbook,
    #[error("it is not CSV, TSV, text or xlsx")]
    NotAList,
    #[error("it cannot be read as an xlsx workbook ({0})")]
    BrokenWorkbook(String),
}

#[derive(Debug)]
pub struct Document {
    body: Body,
    /// The code page, if the file named none and it had to be guessed.
    guess: Option<decode::Guess>,
}

#[derive(Debug)]
enum Body {
    Prose(String),
    Sheets(Vec<(Sheet, Layout)>),
}

/// A column that addresses can be taken from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    sheet: usize,
    index: usize,
    pub label: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct List {
    pub entries: Vec<Entry>,
    pub column: Option<Column>,
    /// How the list was read, where that involved a choice.
    pub notes: Vec<String>,
}

impl Document {
    /// Any file but a workbook, which goes through [`workbook::read`] and [`Self::from_sheets`].
    pub fn from_bytes(bytes: &[u8], decoder: Decoder) -> Result<Self, Refusal> {
        check_size(bytes.len())?;
        let (text, guess) = decode::text(bytes, decoder)?;
        Ok(Self { guess, ..Self::from_decoded(&text)? })
    }

    pub fn from_text(text: &str) -> Result<Self, Refusal> {
        check_size(text.len())?;
        Self::from_decoded(text)
    }

    fn from_decoded(text: &str) -> Result<Self, Refusal> {
        let text = text
            .replace('\0', "")
            .replace("\r\n", "\n")
            .replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n");
        Ok(match delimited::table(&text)? {
            Some(sheet) => Self::from_sheets(vec![sheet]),
            None => Self { body: Body::Prose(text), guess: None },
        })
    }

    pub fn from_sheets(sheets: Vec<Sheet>) -> Self {
        let laid_out = |sheet: Sheet| {
            let layout = Layout::of(&sheet.rows);
            (sheet, layout)
        };
        Self { body: Body::Sheets(sheets.into_iter().map(laid_out).collect()), guess: None }
    }

    /// Every column with an address in it.
    pub fn columns(&self) -> Vec<Column> {
        let Body::Sheets(sheets) = &self.body else { return Vec::new() };
        let mut columns = Vec::new();
        for (number, (sheet, layout)) in sheets.iter().enumerate() {
            columns.extend(layout.candidates.iter().map(|&index| {
                let label = layout.label(&sheet.rows, index);
                let label =
                    if sheets.len() > 1 { format!("{}: {label}", sheet.name) } else { label };
                Column { sheet: number, index, label }
            }));
        }
        columns
    }

    /// Reads from the `chosen` column, or else from the likeliest.
    pub fn read(&self, chosen: Option<&Column>) -> Result<List, Refusal> {
        let mut collector = Collector { guess: self.guess, ..Collector::default() };
        match &self.body {
            Body::Prose(text) => prose::read(text, &mut |entry| collector.push(entry))?,
            Body::Sheets(sheets) => {
                let column = chosen.cloned().map_or_else(|| self.likeliest(sheets), Ok)?;
                table::read_sheets(sheets, &column, &mut collector)?;
                collector.list.column = Some(column);
            }
        }
        if let Some(guess) = self.guess {
            let note = format!("The file is not UTF-8 and was read as {}.", guess.code_page);
            collector.list.notes.push(note);
        }
        Ok(collector.list)
    }

    /// The first sheet that is visible and has a heading for its addresses, if there is one.
    fn likeliest(&self, sheets: &[(Sheet, Layout)]) -> Result<Column, Refusal> {
        let columns = self.columns();
        let chosen = columns.iter().filter(|it| sheets[it.sheet].1.address == Some(it.index));
        let best = chosen.min_by_key(|column| {
            let (sheet, layout) = &sheets[column.sheet];
            (
                sheet.hidden,
                !layout.is_named,
                if layout.is_named { 0 } else { usize::MAX - sheet.rows.len() },
            )
        });
        let refusal =
            || columns.first().map_or(Refusal::NoAddresses, |it| Refusal::OnlyIn(it.label.clone()));
        best.cloned().ok_or_else(refusal)
    }
}

impl List {
    /// A file is refused if nothing in it is even meant as an address.
    pub fn check_has_addresses(&self) -> Result<(), Refusal> {
        let has_address = self.entries.iter().any(|entry| entry.written.address.contains('@'));
        if has_address { Ok(()) } else { Err(Refusal::NoAddresses) }
    }
}

pub fn check_size(bytes: usize) -> Result<(), Refusal> {
    if bytes > FILE_LIMIT { Err(Refusal::TooLarge) } else { Ok(()) }
}

/// Gathers entries, and stops the reading as soon as there are too many.
#[derive(Default)]
struct Collector {
    list: List,
    distinct: HashSet<(Address, Option<Target>)>,
    guess: Option<decode::Guess>,
}

impl Collector {
    fn push(&mut self, entry: Entry) -> Result<(), Refusal> {
        let is_guessed = self.guess.is_some_and(|it| it.casts_doubt_on(&entry.written.address));
        let entry = entry.held(is_guessed.then_some(Hold::GuessedLetters));
        if let Ok(invitee) = &entry.reading {
            self.distinct.insert((invitee.address.clone(), invitee.target.clone()));
        }
        self.list.entries.push(entry);
        if self.distinct.len() > BATCH_LIMIT {
            return Err(Refusal::TooManyInvitations);
        }
        if self.list.entries.len() > ENTRY_LIMIT {
            return Err(Refusal::TooManyEntries);
        }
        Ok(())
    }
}
