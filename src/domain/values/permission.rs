//! The three levels of access to a repository, weakest first.

use std::fmt;

use serde::{Deserialize, Serialize};

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(rename_all = "snake_case")]
pub enum Permission {
    #[default]
    Read,
    Write,
    Admin,
}

impl Permission {
    pub const ALL: [Self; 3] = [Self::Read, Self::Write, Self::Admin];

    /// Only Bitbucket's three words count, since the meaning of "owner" or "developer" varies.
    pub fn named(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|level| word.trim().eq_ignore_ascii_case(level.as_str()))
    }

    /// Also plain spellings and translations of those words, such as "Read-only" and "Lesen".
    pub fn described(text: &str) -> Option<Self> {
        let letters: String = text.chars().filter(|c| !" -_/&+".contains(*c)).collect();
        match letters.to_lowercase().trim_end_matches("access") {
            "readonly" | "viewonly" | "lesen" | "lesezugriff" | "lectureseule" | "lectura"
            | "leitura" | "lettura" | "lezen" => Some(Self::Read),
            "readwrite" | "readandwrite" | "schreiben" | "schreibzugriff" | "écriture"
            | "escritura" | "scrittura" | "schrijven" => Some(Self::Write),
            word => Self::named(word),
        }
    }

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Read => "read",
            Self::Write => "write",
            Self::Admin => "admin",
        }
    }
}

/// A project has a fourth level, whose holders have Write and may also create repositories.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ProjectPermission {
    Read,
    Write,
    CreateRepo,
    Admin,
}

impl ProjectPermission {
    pub fn named(word: &str) -> Option<Self> {
        [Self::Read, Self::Write, Self::CreateRepo, Self::Admin]
            .into_iter()
            .find(|level| level.as_str() == word)
    }

    /// What it gives on each repository of the project.
    pub fn on_repositories(self) -> Permission {
        match self {
            Self::Read => Permission::Read,
            Self::Write | Self::CreateRepo => Permission::Write,
            Self::Admin => Permission::Admin,
        }
    }

    pub fn as_str(self) -> &'static str {
        if self == Self::CreateRepo { "create-repo" } else { self.on_repositories().as_str() }
    }

    pub fn label(self) -> &'static str {
        if self == Self::CreateRepo { "Create" } else { self.on_repositories().label() }
    }
}

impl fmt::Display for Permission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl Permission {
    pub fn label(self) -> &'static str {
        match self {
            Self::Read => "Read",
            Self::Write => "Write",
            Self::Admin => "Admin",
        }
    }

    /// For example, "Read and Write".
    pub fn joined(permissions: &[Self]) -> String {
        Vec::from_iter(permissions.iter().map(|permission| permission.label())).join(" and ")
    }

    pub fn allows(self) -> &'static str {
        match self {
            Self::Read => "View and clone",
            Self::Write => "Also push and merge",
            Self::Admin => "Also manage and delete",
        }
    }
}
