//! Repositories and permissions: which columns give them, and what one row gets.

use super::profile::Profile;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::{Repository, Slug, Workspace};
use crate::import::language::heading_words::PROJECT;
use crate::import::language::headings::Heading;
use crate::import::language::remarks::{is_certain_repository, looks_like_repository, shortened};
use crate::import::language::value_words::{ACCESS_LEVEL, NO, NOTHING, YES};
use crate::import::language::vocabulary::letters;
use crate::import::settings::Role;

/// A repository and a permission as written. Either is empty where the form's is to apply.
#[derive(Clone, Debug, Default)]
pub struct ListedAccess {
    /// The column that names the repository.
    pub column: usize,
    pub repository: String,
    pub permission: String,
}

/// For each of `profiles`, its role if it has one of these.
pub(super) fn roles(profiles: &[Profile], workspaces: &[Workspace]) -> Vec<Option<Role>> {
    let permission_columns = profiles.iter().filter(|profile| has_permissions(profile)).count();
    let names_repositories = |profile: &Profile| match profile.meaning {
        Heading::Repository => {
            !profile.mostly(&|text| text.parse::<u32>().is_ok() || is_mark(text))
        }
        Heading::Unknown | Heading::Access => {
            let is_named = |text: &str| {
                let is_announced = permission_columns > 0 || PROJECT.has(&letters(profile.heading));
                is_certain_repository(text, workspaces)
                    || is_announced
                        && text.parse::<Repository>().is_ok()
                        && text.len() > 4
                        && (looks_like_repository(text) || !text.contains('.'))
            };
            profile.mostly(&|text| repositories(text).all(is_named))
                || permission_columns == 1 && has_bare_slugs(profile, profiles)
        }
        Heading::Organisation => profile.mostly(&|text| {
            is_certain_repository(text, workspaces)
                || permission_columns > 0 && looks_like_repository(text)
        }),
        _ => false,
    };
    let mut roles: Vec<_> = profiles
        .iter()
        .map(|profile| names_repositories(profile).then_some(Role::Repository))
        .collect();
    let repository_columns = roles.iter().flatten().count();
    for (role, profile) in roles.iter_mut().zip(profiles).filter(|(role, _)| role.is_none()) {
        if profile.level.is_some() && profile.sample.iter().all(|text| is_mark(text)) {
            *role = Some(Role::Permission);
        } else if is_grid(profile, permission_columns > 1 && repository_columns == 0) {
            *role = Some(Role::Grid);
        }
    }
    // One permission for each repository column, and those with the plainest headings first.
    let mut wanted = repository_columns.max(1);
    for meaning in [Some(Heading::Permission), Some(Heading::Access), None] {
        for (role, profile) in roles.iter_mut().zip(profiles) {
            let fits = meaning.is_none_or(|meaning| meaning == profile.meaning);
            if wanted > 0
                && role.is_none()
                && fits
                && gives_permission(profile, repository_columns > 0)
            {
                *role = Some(Role::Permission);
                wanted -= 1;
            }
        }
    }
    roles
}

/// `ana@example.com,api,write`: slugs right before the permissions, with no heading to the contrary.
fn has_bare_slugs(profile: &Profile, profiles: &[Profile]) -> bool {
    let is_slug = |text: &str| text.starts_with(char::is_lowercase) && text.parse::<Slug>().is_ok();
    let next = profiles.binary_search_by_key(&(profile.column + 1), |other| other.column);
    (profile.heading.is_empty() || PROJECT.has(&letters(profile.heading)))
        && next.is_ok_and(|at| has_permissions(&profiles[at]))
        && profile.mostly(&is_slug)
}

/// A column of "admin" alone may be the people's jobs.
fn has_permissions(profile: &Profile) -> bool {
    let is_unmistakable =
        |text: &&str| Permission::described(text).is_some_and(|level| level < Permission::Admin);
    let levels = profile.sample.iter().filter(|text| is_level(text) || is_mark(text));
    profile.sample.iter().any(is_unmistakable) && levels.count() * 2 >= profile.sample.len()
}

fn gives_permission(profile: &Profile, has_repositories: bool) -> bool {
    match profile.meaning {
        Heading::Permission => true,
        Heading::Access => {
            has_repositories && !profile.mostly(&is_mark)
                || profile.sample.iter().any(|text| {
                    is_level(text) && Permission::named(text) != Some(Permission::Admin)
                })
        }
        Heading::Unknown | Heading::Organisation => {
            has_permissions(profile) || has_repositories && profile.mostly(&is_level)
        }
        _ => false,
    }
}

/// `may_be_slugs` if several columns hold permissions, so that their headings must say to what.
fn is_grid(profile: &Profile, may_be_slugs: bool) -> bool {
    let heading = profile.heading;
    let holds_marks = || {
        profile.sample.is_empty()
            || profile.mostly(&|text| is_level(text) || is_mark(text) || text.len() == 1)
    };
    let is_slug = may_be_slugs
        && heading.parse::<Slug>().is_ok()
        && !matches!(profile.meaning, Heading::Permission | Heading::Access);
    looks_like_repository(heading) && holds_marks()
        || (is_slug || heading.parse::<Repository>().is_ok())
            && profile.mostly(&|text| is_level(text) || is_mark(text))
            && profile.sample.iter().any(|text| is_level(text))
}

pub(super) fn is_level(text: &str) -> bool {
    Permission::described(text).is_some() || ACCESS_LEVEL.has(&letters(text))
}

pub(super) fn is_mark(text: &str) -> bool {
    let text = text.to_lowercase();
    YES.has(&text) || NO.has(&text) || NOTHING.has(&text)
}

/// What a cell of a grid gives: nothing, or a permission, which a mere tick leaves empty.
pub fn grid_permission(cell: &str) -> Option<&str> {
    let text = cell.to_lowercase();
    if NO.has(&text) || NOTHING.has(&text) {
        return None;
    }
    Some(if YES.has(&text) { "" } else { cell })
}

/// The names in a repository cell. A space parts them only if they are all whole.
pub fn repositories(cell: &str) -> impl Iterator<Item = &str> {
    let are_whole = cell.contains(' ') && cell.split_whitespace().all(|word| word.contains('/'));
    let names = cell.split(move |c| matches!(c, ',' | ';' | '\n') || are_whole && c == ' ');
    let mut names = names.map(str::trim).filter(|name| !name.is_empty()).peekable();
    // A cell of mere separators is a fault to show, not an empty cell.
    let whole = names.peek().is_none().then_some(cell);
    names.chain(whole)
}

pub fn in_workspace(name: &str, workspace: Option<&Workspace>) -> String {
    match workspace {
        Some(workspace) if name.parse::<Slug>().is_ok() => format!("{workspace}/{name}"),
        _ => shortened(name),
    }
}
