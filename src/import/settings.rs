//! What the admin has said about how to read a list. Whatever they have not said is guessed.

use std::sync::Arc;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::domain::Millis;
use crate::domain::list::cells::Cells;
use crate::domain::list::entry::Limit;
use crate::domain::list::question::Topic;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Workspace;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub sheet: Option<usize>,
    pub header: Option<Header>,
    /// The roles that the admin chose, by column index.
    pub roles: Vec<(usize, Role)>,
    /// The values whose rows are kept, by column index. A filter replaces our reading of a status.
    pub filters: Vec<(usize, Vec<String>)>,
    /// The workspace of repositories that are named by their slug alone.
    pub workspace: Option<Workspace>,
    pub answers: Vec<Answer>,
    /// The table that the sheet, the header and the columns refer to. Version 1 has none.
    pub made_for: Option<Shape>,
    /// Whom filters and answers have left out or given a permission. It holds whatever the list becomes.
    pub limits: Vec<(String, Limit)>,
    /// The choices that could not be carried over to a changed list.
    pub lost: Vec<String>,
}

/// What the admin said about one group of rows. `None` leaves it to the list.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Answer {
    pub topic: Topic,
    pub words: Arc<str>,
    pub is_included: Option<bool>,
    pub permission: Option<Permission>,
}

/// What a table can be recognised by after it has been edited.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shape {
    pub sheet: String,
    /// Empty without a header.
    pub headings: Cells,
    pub width: usize,
    /// The first few addresses.
    pub addresses: Vec<String>,
}

/// What the reader knows beside the list.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ReadContext {
    pub now: Millis,
    /// The admin's own workspaces, in which `a/b` is surely a repository.
    pub workspaces: Vec<Workspace>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Header {
    #[default]
    None,
    Line(u32),
}

/// What a column is used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Address,
    /// The column holds other people's addresses, where lists stand side by side.
    MoreAddresses,
    Name,
    Repository,
    Permission,
    /// The column's heading is a repository, and its cells say who gets it.
    Grid,
    /// The column's values decide who is invited.
    Decides,
    NotUsed,
}

impl Role {
    pub fn is_address(self) -> bool {
        matches!(self, Self::Address | Self::MoreAddresses)
    }
}

impl Settings {
    /// Another sheet has other columns, so the header, roles and filters are reset.
    pub fn with_sheet(self, sheet: usize) -> Self {
        Self { sheet: Some(sheet), header: None, roles: Vec::new(), filters: Vec::new(), ..self }
    }

    pub fn with_header(self, header: Header) -> Self {
        Self { header: Some(header), ..self }
    }

    pub fn with_role(mut self, column: usize, role: Role) -> Self {
        self.roles.retain(|(other, _)| *other != column);
        self.roles.push((column, role));
        self
    }

    pub fn with_filter(mut self, column: usize, kept: Vec<String>) -> Self {
        self.filters.retain(|(other, _)| *other != column);
        self.filters.push((column, kept));
        self
    }

    /// Ticks or unticks `words` in a question or in a filter.
    pub fn with_ticks(self, topic: &Topic, words: &[Arc<str>], is_on: bool) -> Self {
        let Topic::Filter(column, _) = *topic else { return self.with_answer(topic, words, is_on) };
        let mut kept = self.filter(column).unwrap_or_default().to_vec();
        kept.retain(|value| !words.iter().any(|own| **own == **value));
        kept.extend(words.iter().filter(|_| is_on).map(|own| own.to_string()));
        self.with_filter(column, kept)
    }

    /// Whether a document is scanned alike with both, so that they differ only in filters and answers.
    pub fn scans_like(&self, other: &Self) -> bool {
        (self.sheet, self.header, &self.roles, &self.workspace)
            == (other.sheet, other.header, &other.roles, &other.workspace)
    }

    pub fn with_workspace(self, workspace: Option<Workspace>) -> Self {
        Self { workspace, ..self }
    }

    /// Includes or leaves out each of the groups with these `words`.
    pub fn with_answer(mut self, topic: &Topic, words: &[Arc<str>], is_included: bool) -> Self {
        let earlier: IndexMap<_, _> = self
            .answers
            .iter()
            .enumerate()
            .filter(|(_, answer)| answer.topic == *topic)
            .map(|(at, answer)| (answer.words.clone(), at))
            .collect();
        for words in words {
            match earlier.get(words) {
                Some(&at) => self.answers[at].is_included = Some(is_included),
                None => self.answers.push(Answer {
                    topic: topic.clone(),
                    words: words.clone(),
                    is_included: Some(is_included),
                    permission: None,
                }),
            }
        }
        self
    }

    pub fn with_permission(
        mut self,
        topic: &Topic,
        words: Arc<str>,
        permission: Option<Permission>,
    ) -> Self {
        match self.answers.iter_mut().find(|answer| answer.topic == *topic && answer.words == words)
        {
            Some(answer) => answer.permission = permission,
            None => self.answers.push(Answer {
                topic: topic.clone(),
                words,
                is_included: None,
                permission,
            }),
        }
        self
    }

    pub fn chooses_columns(&self) -> bool {
        self.sheet.is_some() || self.header.is_some() || !self.roles.is_empty()
    }

    pub fn role(&self, column: usize) -> Option<Role> {
        self.roles.iter().find(|(other, _)| *other == column).map(|(_, role)| *role)
    }

    pub fn filter(&self, column: usize) -> Option<&[String]> {
        self.filters.iter().find(|(other, _)| *other == column).map(|(_, kept)| &kept[..])
    }
}
