//! What the admin has said about how to read a table. Whatever they have not said is guessed.

use serde::{Deserialize, Serialize};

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
        Self { sheet: Some(sheet), workspace: self.workspace, ..Self::default() }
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

    pub fn with_workspace(self, workspace: Option<Workspace>) -> Self {
        Self { workspace, ..self }
    }

    pub fn role(&self, column: usize) -> Option<Role> {
        self.roles.iter().find(|(other, _)| *other == column).map(|(_, role)| *role)
    }

    pub fn filter(&self, column: usize) -> Option<&[String]> {
        self.filters.iter().find(|(other, _)| *other == column).map(|(_, kept)| &kept[..])
    }
}
