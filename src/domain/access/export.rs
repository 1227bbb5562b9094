//! A workspace's access as a file for an auditor.

use super::account::{Access, Account};
use super::person::Person;
use super::read_warning::ReadWarning;
use super::snapshot::Snapshot;
use super::source::{Source, SourceKind};
use super::workspace::WorkspaceAccess;
use crate::domain::values::address::Address;
use crate::domain::values::csv;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Repository;

/// One line for each person and repository, or for each person of the `only` repository. Every line
/// says when it was read, and whether the list is complete.
pub fn access_csv(
    all: &WorkspaceAccess,
    only: Option<&Repository>,
    known: &Snapshot,
    read_at: &str,
    read_warnings: &[ReadWarning],
) -> String {
    let coverage = read_warnings
        .first()
        .map_or("complete".into(), |read_warning| format!("partial: {}", read_warning.sentence));
    let line = |person: &Person, repository: String, permission: &str, source: String| {
        let address = person.address.as_ref().map(Address::to_string).unwrap_or_default();
        let key = person.account.as_ref().and_then(Account::key).cloned().unwrap_or_default();
        [
            person.name().into(),
            address,
            key,
            repository,
            permission.into(),
            read_at.into(),
            coverage.clone(),
            source,
        ]
    };
    let anyone = Person::of_account(Account {
        name: "Anyone (public repository)".into(),
        ..Account::default()
    });
    let mut lines = Vec::new();
    for repository in
        all.repositories.keys().filter(|repository| only.is_none_or(|only| only == *repository))
    {
        if known.is_public(repository) {
            lines.push(line(
                &anyone,
                repository.to_string(),
                Permission::Read.as_str(),
                "public".into(),
            ));
        }
        for user in all.users_of(repository) {
            let Some(access) = user.reach.get(repository) else { continue };
            let sources: Vec<_> =
                user.sources.iter().filter_map(|source| source_text(source, repository)).collect();
            lines.push(line(
                &user.person,
                repository.to_string(),
                word(*access),
                sources.join("; "),
            ));
        }
    }
    let without_access =
        all.users.iter().filter(|user| only.is_none() && user.is_member && user.reach.is_empty());
    lines.extend(without_access.map(|user| line(&user.person, String::new(), "", String::new())));
    if lines.is_empty() {
        lines.push(line(&Person::default(), String::new(), "", String::new()));
    }
    csv::file(
        ["person", "email", "account", "repository", "permission", "read_at", "coverage", "source"],
        lines.into_iter(),
    )
}

/// Such as "group Developers (write)". `None` if the source gives nothing on `repository` now.
fn source_text(source: &Source, repository: &Repository) -> Option<String> {
    let level = word(*source.reach.get(repository)?);
    Some(match &source.kind {
        SourceKind::Direct(_) => format!("direct ({level})"),
        SourceKind::Group { name, .. } => format!("group {name} ({level})"),
        SourceKind::Project { name, permission, .. } => {
            format!("project {name} ({})", permission.as_str())
        }
        SourceKind::WorkspaceAdmin(_) => "workspace admin".into(),
        SourceKind::Unknown => format!("unknown ({level})"),
        _ => return None,
    })
}

fn word(access: Access) -> &'static str {
    access.level().map_or("unknown", Permission::as_str)
}
