//! What a list leaves open. The reader finds which rows belong together, and under which words. What
//! those words mean is for the admin to say, once for everyone whom they concern.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::domain::values::permission::Permission;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ListQuestion {
    pub topic: Topic,
    pub groups: Vec<RowGroup>,
}

/// What tells the groups of a question apart. Part of a stored draft.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Topic {
    /// The lines that introduce them.
    Titles,
    /// What stands beside their addresses or names.
    Remarks,
    /// Their values under this heading.
    Column(Arc<str>),
    /// The same, where the values look like repositories and nothing confirms that.
    Repositories(Arc<str>),
    /// The further column, or the cells, in which their addresses stand.
    MorePeople,
    /// The words that speak against their address in another place.
    Repeated,
    /// Their values in the column with this index and heading, by which the admin filters.
    #[serde(skip)]
    Filter(usize, Arc<str>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RowGroup {
    /// The list's own words.
    pub words: Arc<str>,
    pub people: usize,
    /// The first of their addresses.
    pub example: String,
    /// `None` while the group waits for its answer.
    pub is_included: Option<bool>,
    /// What the words or the admin give them in place of the form's permission.
    pub permission: Option<Permission>,
    /// Whether only the admin knows what the words mean.
    pub is_unclear: bool,
}

impl ListQuestion {
    /// Titles may stand for permissions, and so may the values of a column that we know nothing of.
    pub fn takes_permissions(&self) -> bool {
        let is_unclear = self.groups.iter().all(|group| group.is_unclear);
        self.topic == Topic::Titles || matches!(self.topic, Topic::Column(_)) && is_unclear
    }

    pub fn waiting(&self) -> impl Iterator<Item = &RowGroup> {
        self.groups.iter().filter(|group| group.is_included.is_none())
    }

    pub fn people_waiting(&self) -> usize {
        self.waiting().map(|group| group.people).sum()
    }
}
