//! The 2.0 routes for direct access, and for the access that people have in effect.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::accounts;
use super::exchange::{Answer, Outcome, Received};
use super::filter::Filter;
use super::switches::PermissionFilter;
use super::workspace::{Group, Permission, Workspace};
use super::world::World;

const OWNER: &str =
    "This user is linked to this workspace, so their access cannot be modified or removed.";

#[derive(Clone, Copy)]
pub struct RepositoryPath<'a> {
    pub workspace: &'a str,
    pub slug: &'a str,
}

pub fn list_grants(
    world: &mut World,
    caller: &str,
    path: RepositoryPath,
    request: &Received,
) -> Outcome {
    let grants = &administered(world, caller, path)?.repository(path.slug)?.grants;
    request.page(grants.iter().map(|(email, permission)| describe(email, Some(*permission))))
}

pub fn show_grant(world: &mut World, caller: &str, path: RepositoryPath, account: &str) -> Outcome {
    let may_be_invitee = world.switches.grant_works_before_acceptance;
    let workspace = administered(world, caller, path)?;
    let email = find_member(workspace, account, may_be_invitee).ok_or_else(no_such_user)?;
    let permission = workspace.repository(path.slug)?.grants.get(&email).copied();
    Ok(Answer::json(&describe(&email, permission)))
}

/// Overwrites the current permission, as Bitbucket does, so it can lower access.
pub fn grant(
    world: &mut World,
    caller: &str,
    path: RepositoryPath,
    account: &str,
    request: &Received,
) -> Outcome {
    let may_be_invitee = world.switches.grant_works_before_acceptance;
    let (workspace, body) = (administered(world, caller, path)?, request.json()?);
    let permission = body["permission"].as_str().and_then(Permission::named);
    let permission = permission.ok_or_else(|| Answer::error(400, "Invalid permission."))?;
    let email = find_member(workspace, account, may_be_invitee)
        .ok_or_else(|| Answer::error(400, "The user is not a member of the workspace."))?;
    if email == workspace.owner {
        return Err(Answer::error(400, OWNER));
    }
    if workspace.is_at_plan_limit {
        return Err(Answer::error(402, "You have reached your plan's user limit."));
    }
    workspace.repository(path.slug)?.grants.insert(email.clone(), permission);
    Ok(Answer::json(&describe(&email, Some(permission))))
}

/// The person stays a member, and keeps what their groups give them.
pub fn remove_grant(
    world: &mut World,
    caller: &str,
    path: RepositoryPath,
    account: &str,
) -> Outcome {
    let may_be_invitee = world.switches.grant_works_before_acceptance;
    let may_be_missing = world.switches.removing_missing_grant_succeeds;
    let workspace = administered(world, caller, path)?;
    let email = find_member(workspace, account, may_be_invitee).ok_or_else(no_such_user)?;
    if email == workspace.owner {
        return Err(Answer::error(400, OWNER));
    }
    if workspace.repository(path.slug)?.grants.remove(&email).is_none() && !may_be_missing {
        return Err(Answer::error(404, "The user has no explicit permission."));
    }
    Ok(Answer::text(204, ""))
}

pub fn effective(
    world: &mut World,
    caller: &str,
    path: RepositoryPath,
    request: &Received,
) -> Outcome {
    administered(world, caller, path)?;
    effective_page(world, &[path], request)
}

pub fn effective_in_workspace(
    world: &mut World,
    caller: &str,
    workspace: &str,
    request: &Received,
) -> Outcome {
    world.administered(workspace, caller)?;
    let slugs = world.workspaces[workspace].repositories.keys();
    let paths: Vec<_> = slugs.map(|slug| RepositoryPath { workspace, slug }).collect();
    effective_page(world, &paths, request)
}

/// Each person's highest access, without saying where it comes from.
fn effective_page(world: &World, paths: &[RepositoryPath], request: &Received) -> Outcome {
    let fields = ["user.account_id", "user.uuid", "user.nickname", "repository.name", "permission"];
    let query = match (request.parameter("q"), world.switches.permission_filter) {
        ("", _) | (_, PermissionFilter::Ignored) => "",
        (query, PermissionFilter::Works) => query,
        (_, PermissionFilter::Refused) => return Err(Answer::error(400, "Invalid filter.")),
        (_, PermissionFilter::MatchesNobody) => return request.page(std::iter::empty()),
    };
    let filter = Filter::parse(query, &fields)?;
    let all = paths
        .iter()
        .flat_map(|&path| highest_access(world, path).into_iter().map(move |held| (path, held)));
    let item = |&(path, (email, permission)): &(RepositoryPath, (&str, Permission))| {
        let mut item = describe(email, Some(permission));
        item["repository"] =
            json!({"full_name": format!("{}/{}", path.workspace, path.slug), "name": path.slug});
        item
    };
    request.page_of(all.filter(|held| query.is_empty() || filter.matches(&item(held))), |held| {
        let mut item = item(&held);
        if world.switches.effective_users_have_only_uuid {
            item["user"] = json!({"uuid": item["user"]["uuid"]});
        }
        item
    })
}

fn highest_access<'a>(world: &'a World, path: RepositoryPath) -> Vec<(&'a str, Permission)> {
    let workspace = &world.workspaces[path.workspace];
    let repository = &workspace.repositories[path.slug];
    let project = workspace.projects.get(repository.project_key());
    let project = project
        .filter(|_| !world.switches.effective_permissions_omit_projects && !repository.is_foreign);
    let reaches = |(slug, group): &(&String, &Group)| {
        group.access.contains_key(path.slug)
            || project.is_some_and(|project| project.groups.contains_key(*slug))
    };
    let mut people: BTreeSet<_> = repository.grants.keys().chain(&workspace.admins).collect();
    people.extend(workspace.groups.iter().filter(reaches).flat_map(|(_, group)| &group.members));
    people.extend(project.into_iter().flat_map(|project| project.users.keys()));
    let highest = |email: &'a String| {
        let as_admin = (workspace.admins.contains(email) && !repository.is_foreign)
            .then_some(Permission::Admin);
        let through_project =
            project.and_then(|_| workspace.project_access(email, repository.project_key()));
        Some((
            email.as_str(),
            as_admin.max(through_project).max(workspace.own_access(email, path.slug))?,
        ))
    };
    people
        .into_iter()
        .filter(|email| workspace.members.contains(*email))
        .filter_map(highest)
        .collect()
}

fn administered<'a>(
    world: &'a mut World,
    caller: &str,
    path: RepositoryPath,
) -> Result<&'a mut Workspace, Answer> {
    let workspace = world.workspace_with(path.workspace, path.slug)?;
    if !workspace.is_repository_admin(caller, path.slug) {
        return Err(Answer::error(403, "Only admins may do this."));
    }
    Ok(workspace)
}

fn find_member(workspace: &Workspace, account: &str, may_be_invitee: bool) -> Option<String> {
    let invitees = workspace.invited_to_organisation.iter().filter(|_| may_be_invitee);
    workspace.members.iter().chain(invitees).find(|email| accounts::has_id(email, account)).cloned()
}

fn no_such_user() -> Answer {
    Answer::error(404, "No such user.")
}

fn describe(email: &str, permission: Option<Permission>) -> Value {
    let permission = permission.map_or(json!("none"), |permission| json!(permission));
    json!({"permission": permission, "user": accounts::user(email)})
}
