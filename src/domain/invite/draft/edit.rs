//! Everything that can happen to a draft.

use std::sync::Arc;

use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

use super::failed_rows::FailedRows;
use super::lists::{FileRef, Reading};
use crate::domain::Millis;
use crate::domain::history::record::BatchId;
use crate::domain::invite::decisions::Decision;
use crate::domain::invite::review::{Consent, Line, Routes};
use crate::domain::values::permission::Permission;
use crate::domain::values::target::Group;

#[derive(Clone, Debug)]
pub enum Edit {
    SetText(Arc<str>),
    /// The typed text has been read. This is ignored if the text has changed since.
    TextRead {
        text: Arc<str>,
        list: Reading,
    },
    PickFile(FileRef),
    /// A file has been read. This is ignored unless it is the latest pick or the file in use.
    FileRead {
        key: String,
        list: Reading,
    },
    FileRefused {
        key: String,
        why: String,
    },
    ClearFile,
    SetRepositories(String),
    AddGroup(ChosenGroup),
    DropGroup(Group),
    SetPermission(Permission),
    SetRoutes(Routes),
    MailMembers(bool),
    /// Allows sending again what history showed as sent by this time.
    RepeatUntil(Option<Millis>),
    /// Whether a correction is open in the review, and not saved yet.
    SetEditing(bool),
    Decide(Decision),
    /// Turns "Match this list" on or off.
    Match(bool),
    /// Ticks or unticks these lines of the review.
    Tick(Vec<Line>, bool),
    /// Keeps only these ticks, of those that a line waits for.
    KeepConsents(IndexSet<Consent>),
    /// Replaces the whole draft with changes that failed, and a line for each cause.
    LoadFailedRows {
        rows: FailedRows,
        reasons: Vec<String>,
    },
    ClearFailedRows,
    /// Forgets the people. The repositories and their permissions stay, for the next invitation.
    MarkSent(Option<Sent>),
    Discard,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ChosenGroup {
    pub group: Group,
    pub name: String,
    /// What the group gives access to, in the words that were shown.
    pub access: String,
}

/// What remains of a draft that has been sent.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sent {
    /// The batch that the draft became, or `None` if another tab sent it.
    pub batch: Option<BatchId>,
    /// A line for each row or change that was left out and may still be wanted.
    #[serde(alias = "left_behind")]
    pub left_out: Vec<String>,
}

impl Edit {
    /// Whether the edit can affect the stored part of a draft.
    pub fn is_stored(&self) -> bool {
        !matches!(
            self,
            Self::TextRead { .. }
                | Self::SetRoutes(_)
                | Self::RepeatUntil(_)
                | Self::SetEditing(_)
                | Self::Match(_)
                | Self::KeepConsents(_)
        )
    }

    /// Whether the edit can alter who is invited, or to what.
    pub fn changes_recipients(&self) -> bool {
        matches!(
            self,
            Self::SetText(_)
                | Self::PickFile(_)
                | Self::ClearFile
                | Self::SetRepositories(_)
                | Self::AddGroup(_)
                | Self::DropGroup(_)
                | Self::LoadFailedRows { .. }
                | Self::ClearFailedRows
                | Self::MarkSent(_)
                | Self::Discard
        )
    }
}
