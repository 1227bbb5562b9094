//! Why a whole list is refused, and the limits.

use serde::{Deserialize, Serialize};

pub const FILE_LIMIT: usize = 10 * 1024 * 1024;
/// Duplicates count too, and so does each reason to leave a row out, so that no file makes an endless review.
pub const ENTRY_LIMIT: usize = 250_000;

/// Workbooks and records are read cell by cell, at up to 200 bytes for each.
pub const CELL_LIMIT: usize = 1_100_000;
/// As many as Excel has. Addresses beyond are listed as not used.
pub const COLUMN_LIMIT: usize = 16_384;
pub const TITLE_LIMIT: usize = 20_000;
/// The most groups that one column makes. Its further values share a group.
pub const GROUP_LIMIT: usize = 2_000;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
pub enum ListError {
    #[error("it is larger than 10 MB")]
    TooLarge,
    #[error("it unpacks to more than 50 MB")]
    UnpacksTooLarge,
    #[error("it makes more than 10,000 invitations, the most that one batch takes; split it")]
    TooManyInvitations,
    #[error("it has more than 250,000 entries")]
    TooManyEntries,
    #[error("it has more than 1,100,000 cells or fields")]
    TooManyCells,
    #[error("it has more than 20,000 titles and sentences")]
    TooManyTitles,
    #[error("it holds no addresses")]
    NoAddresses,
    #[error("it holds no addresses except under “{0}”, which is not read unless you choose it")]
    OnlyIn(String),
    #[error("no column is chosen as the addresses")]
    NoAddressColumn,
    #[error("{0}")]
    Format(Format),
    #[error(
        "it cannot be read as an xlsx workbook or ods file ({0}); save it again as .xlsx or CSV"
    )]
    BrokenWorkbook(String),
    #[error("it is not valid JSON ({0}); delete any comments, trailing commas and text around it")]
    BrokenJson(String),
}

/// A kind of file that we do not read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
pub enum Format {
    #[error("it is an old .xls or a password-protected workbook; save it as .xlsx or CSV")]
    OldWorkbook,
    #[error("it is a binary .xlsb workbook; save it as .xlsx or CSV")]
    BinaryWorkbook,
    #[error(
        "it is an OpenDocument file with a password or without sheets; save it as .xlsx, CSV or text"
    )]
    OpenDocument,
    #[error("it is a Numbers or Pages file; export it and save it as .xlsx or CSV")]
    Apple,
    #[error(
        "it is a Word, PowerPoint or RTF document, not CSV or xlsx; paste its list, or save it as text"
    )]
    Office,
    #[error("it is a PDF, not CSV or xlsx; paste its list, or save it as text")]
    Pdf,
    #[error("it is a web page or XML; open it in a spreadsheet and save it as .xlsx or CSV")]
    Markup,
    #[error("it is a raw mail with encoded text; open it and paste its list, or save it as text")]
    RawMail,
    #[error(
        "it is a zip or other archive, not a list; unpack it, and save the list as .xlsx or CSV"
    )]
    Archive,
    #[error("it is not CSV, TSV, text or xlsx; save it as one of those")]
    Unknown,
}

impl ListError {
    /// Whether choosing another column, or filtering the rows, could make the list usable.
    pub fn depends_on_settings(&self) -> bool {
        matches!(self, Self::OnlyIn(_) | Self::NoAddressColumn | Self::TooManyInvitations)
    }
}

impl From<Format> for ListError {
    fn from(format: Format) -> Self {
        Self::Format(format)
    }
}

pub fn check_size(bytes: usize) -> Result<(), ListError> {
    if bytes > FILE_LIMIT { Err(ListError::TooLarge) } else { Ok(()) }
}
