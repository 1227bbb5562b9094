//! Everything that can happen to a draft.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::failed_rows::FailedRows;
use super::lists::{FileRef, Reading};
use crate::domain::Millis;
use crate::domain::history::record::BatchId;
use crate::domain::invite::decisions::Decision;
use crate::domain::invite::review::Routes;
use crate::domain::values::permission::Permission;
use crate::domain::values::target::Group;

#[derive(Clone, Debug)]
pub enum Edit {
    SetText(Arc<str>),
    /// Ignored if the text has changed since.
    TextRead {
        text: Arc<str>,
        list: Reading,
    },
    PickFile(FileRef),
    /// Of the latest pick, or of the file in use with other settings. Any other is ignored.
    FileRead {
        key: String,
        list: Reading,
    },
    FileRefused {
        key: String,
        why: String,
    },
    RemoveFile,
    SetRepositories(String),
    AddGroup(ChosenGroup),
    RemoveGroup(Group),
    SetPermission(Permission),
    SetRoutes(Routes),
    MailMembers(bool),
    /// Whether to send again what history showed as sent at this time.
    RepeatUntil(Option<Millis>),
    /// Whether a correction is open in the review, and not saved yet.
    SetEditing(bool),
    Decide(Decision),
    /// Replaces the whole draft by rows that failed.
    LoadFailedRows(FailedRows),
    /// Forgets the people. The repositories and the permission stay, for the next invitation.
    MarkSent(Option<Sent>),
    Discard,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ChosenGroup {
    pub group: Group,
    pub name: String,
    /// What it gives access to, in the words that were shown.
    pub access: String,
}

/// What remains of a draft that has been sent.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sent {
    /// `None` if another tab sent it.
    pub batch: Option<BatchId>,
    /// A line for everyone who was held back or left out.
    pub left_behind: Vec<String>,
}

impl Edit {
    /// Whether it can change what is stored of a draft.
    pub fn is_stored(&self) -> bool {
        !matches!(
            self,
            Self::TextRead { .. } | Self::SetRoutes(_) | Self::RepeatUntil(_) | Self::SetEditing(_)
        )
    }

    /// Whether it makes another draft of this one: other people, or other targets.
    pub fn changes_recipients(&self) -> bool {
        matches!(
            self,
            Self::SetText(_)
                | Self::PickFile(_)
                | Self::RemoveFile
                | Self::SetRepositories(_)
                | Self::AddGroup(_)
                | Self::RemoveGroup(_)
                | Self::LoadFailedRows(_)
                | Self::MarkSent(_)
                | Self::Discard
        )
    }
}
