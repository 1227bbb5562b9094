//! Workspaces and repositories, read from `workspace/slug` or from a Bitbucket web or clone URL.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::address::visible;

/// The name of a workspace, repository or group as it stands in a URL.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Slug(Arc<str>);

pub type Workspace = Slug;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Repository {
    pub workspace: Workspace,
    pub slug: Slug,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NameError {
    #[error("write it as workspace/slug, or paste its Bitbucket URL")]
    Shape,
    #[error("it is not on bitbucket.org")]
    OtherHost,
    #[error("that URL is not a repository's page")]
    OtherPage,
    #[error("a name has at most 100 letters, digits, dots, dashes and underscores")]
    Slug,
}

impl Slug {
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl FromStr for Slug {
    type Err = NameError;

    fn from_str(text: &str) -> Result<Self, NameError> {
        let is_allowed = |c: char| c.is_ascii_alphanumeric() || "._-".contains(c);
        if matches!(text, "" | "." | "..") || text.len() > 100 || !text.chars().all(is_allowed) {
            return Err(NameError::Slug);
        }
        Ok(Self(text.to_ascii_lowercase().into()))
    }
}

impl Repository {
    pub fn web_url(&self) -> String {
        format!("https://bitbucket.org/{self}")
    }
}

impl FromStr for Repository {
    type Err = NameError;

    fn from_str(text: &str) -> Result<Self, NameError> {
        let text = visible(text).to_ascii_lowercase();
        let (path, from_url) = match path_of_url(&text)? {
            Some(path) => (path, true),
            None => (text.trim_end_matches('/'), false),
        };
        let (workspace, slug) = match *path.split('/').collect::<Vec<_>>() {
            ["account" | "dashboard", ..] | [_, "workspace", _, ..] if from_url => {
                return Err(NameError::OtherPage);
            }
            [workspace, slug, ref rest @ ..] if from_url || rest.is_empty() => (workspace, slug),
            _ => return Err(NameError::Shape),
        };
        if workspace.is_empty() || slug.is_empty() {
            return Err(NameError::Shape);
        }
        let slug = slug.strip_suffix(".git").unwrap_or(slug);
        Ok(Self { workspace: workspace.parse()?, slug: slug.parse()? })
    }
}

/// The path of a web, https-clone or ssh-clone URL; `None` if `text` is no URL.
fn path_of_url(text: &str) -> Result<Option<&str>, NameError> {
    let text = text.split(['?', '#']).next().unwrap_or_default();
    let (authority, path) = if let Some((_, rest)) = text.split_once("://") {
        rest.split_once('/').unwrap_or((rest, ""))
    } else if let Some(ssh) = text.split_once(':').filter(|(user, _)| user.contains('@')) {
        ssh
    } else if let Some(bare) = text.split_once('/').filter(|(host, _)| host.contains('.')) {
        bare
    } else {
        return Ok(None);
    };
    let host = authority.rsplit('@').next().and_then(|host| host.split(':').next());
    match host {
        Some("bitbucket.org" | "www.bitbucket.org" | "altssh.bitbucket.org") => Ok(Some(path)),
        _ => Err(NameError::OtherHost),
    }
}

impl fmt::Display for Slug {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Display for Repository {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.workspace, self.slug)
    }
}

impl TryFrom<String> for Slug {
    type Error = NameError;

    fn try_from(text: String) -> Result<Self, NameError> {
        text.parse()
    }
}

impl From<Slug> for String {
    fn from(slug: Slug) -> Self {
        slug.to_string()
    }
}

/// The stored form, which is always exactly `workspace/slug`.
impl TryFrom<String> for Repository {
    type Error = NameError;

    fn try_from(text: String) -> Result<Self, NameError> {
        let (workspace, slug) = text.split_once('/').ok_or(NameError::Shape)?;
        Ok(Self { workspace: workspace.parse()?, slug: slug.parse()? })
    }
}

impl From<Repository> for String {
    fn from(repository: Repository) -> Self {
        repository.to_string()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::domain::samples::{repository, seeded};

    #[test]
    fn every_way_of_naming_a_repository_gives_the_same_one() {
        for text in [
            " Acme/API/ ",
            "bitbucket.org/acme/api",
            "https://bitbucket.org/acme/api/src/main/README.md?at=x#L1",
            "https://www.bitbucket.org/acme/api?tab=1",
            "https://roger:secret@bitbucket.org/acme/api.git",
            "git@bitbucket.org:acme/api.git",
            "ssh://git@altssh.bitbucket.org:443/acme/api.git",
        ] {
            assert_eq!(repository(text).to_string(), "acme/api", "{text}");
        }
    }

    #[test]
    fn other_things_are_refused_by_name() {
        for (text, fault) in [
            ("api", NameError::Shape),
            ("acme/", NameError::Shape),
            ("acme/api/extra", NameError::Shape),
            ("https://bitbucket.org/acme", NameError::Shape),
            ("https://bitbucket.org/acme/workspace/overview", NameError::OtherPage),
            ("https://github.com/acme/api", NameError::OtherHost),
            ("github.com/acme", NameError::OtherHost),
            ("https://bitbucket.org@evil.example/acme/api", NameError::OtherHost),
            ("https://bitbucket.org.evil.example/acme/api", NameError::OtherHost),
            ("acme/..", NameError::Slug),
            ("acme/a%2Fb", NameError::Slug),
            ("acme/api?x=1", NameError::Slug),
        ] {
            assert_eq!(text.parse::<Repository>(), Err(fault), "{text}");
        }
    }

    proptest! {
        #![proptest_config(seeded(512))]

        #[test]
        fn a_repository_is_two_safe_segments(text in "(https://bitbucket.org/)?[a-c./%?# ]{0,4}/[a-c./%?# ]{0,4}") {
            if let Ok(repository) = text.parse::<Repository>() {
                let name = repository.to_string();
                prop_assert_eq!(name.split('/').filter(|part| !matches!(*part, "" | "." | "..")).count(), 2);
                prop_assert!(!name.contains(['%', '?', '#', ' ']));
                prop_assert_eq!(Repository::try_from(name), Ok(repository));
            }
        }
    }
}
