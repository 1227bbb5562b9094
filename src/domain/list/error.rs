//! Why an entry is left out: a mistake to correct, or a warning that the admin can overrule.

use serde::{Deserialize, Serialize};

use crate::domain::values::address::AddressError;
use crate::domain::values::phrase::isolated;
use crate::domain::values::repository::NameError;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RowError {
    // Mistakes.
    #[error("no email address")]
    NoAddress,
    #[error("not a valid address: {0}")]
    Address(AddressError),
    #[error("“{}” is not a repository: {}", isolated(.0), .1)]
    Repository(String, NameError),
    #[error("“{}” names no workspace", isolated(.0))]
    NoWorkspace(String),
    #[error("“{}” is not a permission: use read, write or admin", isolated(.0))]
    Permission(String),
    #[error("no repository in its row, and none in the form")]
    NoTarget,
    #[error("its list has no column “{}”", isolated(.0))]
    NoColumn(String),
    #[error("its list has more than one column “{}”", isolated(.0))]
    RepeatedColumn(String),
    #[error("its cell under “{}” is empty", isolated(.0))]
    EmptyCell(String),

    // What the list says about the person.
    #[error("marked as a bot ({})", isolated(.0))]
    Bot(String),
    #[error("marked as not active ({})", isolated(.0))]
    Inactive(String),
    #[error("it waits for your answer about “{}”", isolated(.0))]
    Unanswered(String),
    #[error("you unticked “{}”", isolated(.0))]
    Unticked(String),
    #[error("you left it out before the list was changed")]
    LeftOutBefore,
    #[error("a remark may speak against it: {}", isolated(.0))]
    Remark(String),
    #[error("it stands under “{}”", isolated(.0))]
    UnderTitle(String),
    #[error("it is named apart from the list, under “{}”", isolated(.0))]
    Apart(String),
    #[error("it is commented out")]
    CommentedOut,
    #[error("it is struck out")]
    StruckOut,
    #[error("its row is hidden or filtered out")]
    HiddenRow,
    #[error("its column is hidden")]
    HiddenColumn,
    #[error("it is on a hidden sheet, “{}”", isolated(.0))]
    HiddenSheet(String),
    #[error("it is on another sheet, “{}”", isolated(.0))]
    OtherSheet(String),
    #[error("it is in another table, which begins on line {0}")]
    OtherTable(u32),
    #[error("it looks like a template's example")]
    Example,
    #[error("it looks like a machine's address, which nobody reads")]
    Machine,
    #[error("it is the sender of the pasted mail")]
    MailSender,
    #[error("it is in the quoted part or the header of the pasted mail")]
    Quoted,
    #[error("no repository or permission is ticked in its row")]
    NothingMarked,

    // Warnings about our own reading.
    #[error("it stands above the header row")]
    AboveHeader,
    #[error("its row does not line up with the header, so this may be someone else's address")]
    Shifted,
    #[error("“{}” beside it may be part of the address", isolated(.0))]
    Split(String),
    #[error("“{}” may not be part of the address", isolated(.0))]
    Joined(String),
    #[error("its cell links to another address, {}", isolated(.0))]
    OtherLink(String),
    #[error("the list gives “{}”, which would not be used", isolated(.0))]
    UnusedAccess(String),
    #[error("the file is not UTF-8, so these letters are a guess: check them, or save it as UTF-8")]
    GuessedLetters,

    /// Every reason is kept, so that settling one never settles another.
    #[error("{0}; {1}")]
    Both(Box<RowError>, Box<RowError>),
}

/// What a warning is about. A draft stores which of these the admin has overruled for a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RowWarningKind {
    /// Whether the address stands whole.
    Address,
    /// Whether the list means this person to be invited.
    Person,
    /// Whether the row is part of the list at all.
    Place,
    /// What the row is to get.
    Access,
    /// The admin's own choice about a group of rows.
    Choice,
}

impl RowError {
    /// Flattens [`Self::Both`] into its single errors.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Both(first, second) => [first.parts(), second.parts()].concat(),
            single => vec![single],
        }
    }

    /// Whether the entry is sound as written, so that the admin can simply include it.
    pub fn is_warning(&self) -> bool {
        self.parts().iter().all(|part| part.warning().is_some())
    }

    /// `None` for a mistake, and for [`Self::Both`].
    pub fn warning(&self) -> Option<RowWarningKind> {
        Some(match self {
            Self::NoAddress
            | Self::Address(_)
            | Self::Repository(..)
            | Self::NoWorkspace(_)
            | Self::Permission(_)
            | Self::NoTarget
            | Self::NoColumn(_)
            | Self::RepeatedColumn(_)
            | Self::EmptyCell(_)
            | Self::Both(..) => return None,
            Self::Bot(_)
            | Self::Inactive(_)
            | Self::Unanswered(_)
            | Self::Remark(_)
            | Self::UnderTitle(_)
            | Self::Apart(_)
            | Self::MailSender
            | Self::Quoted
            | Self::CommentedOut
            | Self::Example
            | Self::Machine => RowWarningKind::Person,
            Self::Unticked(_) | Self::LeftOutBefore => RowWarningKind::Choice,
            Self::StruckOut
            | Self::HiddenRow
            | Self::HiddenColumn
            | Self::HiddenSheet(_)
            | Self::OtherSheet(_)
            | Self::OtherTable(_)
            | Self::AboveHeader => RowWarningKind::Place,
            Self::NothingMarked | Self::UnusedAccess(_) => RowWarningKind::Access,
            Self::Shifted
            | Self::Split(_)
            | Self::Joined(_)
            | Self::OtherLink(_)
            | Self::GuessedLetters => RowWarningKind::Address,
        })
    }

    /// The words with which the list marks the person as gone, unless there is any other error.
    pub fn leaving_words(&self) -> Option<&str> {
        match self {
            Self::Inactive(words) => Some(words),
            Self::Both(first, second) => second.leaving_words().and(first.leaving_words()),
            _ => None,
        }
    }

    /// What the list says about the person, in its own words.
    pub fn remark(&self) -> Option<&String> {
        match self {
            Self::Bot(words)
            | Self::Inactive(words)
            | Self::Unanswered(words)
            | Self::Remark(words)
            | Self::UnderTitle(words)
            | Self::Apart(words) => Some(words),
            _ => None,
        }
    }

    /// The message without what is particular to one entry, so that entries which one decision can
    /// settle have the same text.
    pub fn reason(&self) -> String {
        let general = match self {
            Self::Address(_) => "not a valid address",
            Self::NoWorkspace(_) => "its repository names no workspace",
            Self::Remark(_) => "a remark may speak against it",
            Self::Unanswered(_) => "it waits for your answer",
            Self::Split(_) => "the text beside it may be part of the address",
            Self::Joined(_) => "other text may have run into the address",
            Self::OtherLink(_) => "its cell links to another address",
            Self::UnusedAccess(_) => {
                "the list gives a repository or permission that would not be used"
            }
            Self::Both(first, second) => return format!("{}; {}", first.reason(), second.reason()),
            _ => return self.to_string(),
        };
        general.to_owned()
    }
}
