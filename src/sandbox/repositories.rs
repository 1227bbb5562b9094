//! The 2.0 repository routes: search, and direct grants.

use serde_json::{Value, json};

use super::exchange::{Answer, Outcome, Received};
use super::world::{self, PERMISSIONS, Repository, World};

pub fn search(world: &mut World, workspace: &str, request: &Received) -> Outcome {
    let text: String = match request.parameter("q") {
        "" => String::new(),
        filter => filter
            .strip_prefix("name ~ ")
            .and_then(|it| serde_json::from_str(it).ok())
            .ok_or(Answer::error(400, "Invalid filter."))?,
    };
    let (text, only_admin) = (text.to_lowercase(), request.parameter("role") == "admin");
    let all = world.workspace(workspace)?.repositories.iter();
    let found = all.filter(|(slug, it)| slug.contains(&text) && !(only_admin && it.is_foreign));
    request.page(found.map(|(slug, repository)| describe(workspace, slug, repository)))
}

pub fn show(world: &mut World, workspace: &str, slug: &str) -> Outcome {
    Ok(Answer::json(&describe(workspace, slug, world.repository(workspace, slug)?)))
}

pub fn grants(world: &mut World, workspace: &str, slug: &str, request: &Received) -> Outcome {
    request.page(
        administered(world, workspace, slug)?
            .grants
            .iter()
            .map(|(email, level)| granted(email, level)),
    )
}

/// Overwrites, as Bitbucket does, so it can lower access.
pub fn grant(
    world: &mut World,
    workspace: &str,
    slug: &str,
    account: &str,
    request: &Received,
) -> Outcome {
    let member = world
        .workspace(workspace)?
        .members
        .iter()
        .find(|it| world::account_id(it) == account)
        .cloned();
    let (repository, body) = (administered(world, workspace, slug)?, request.json()?);
    let permission = body["permission"].as_str().filter(|it| PERMISSIONS.contains(it));
    let permission = permission.ok_or(Answer::error(400, "Invalid permission."))?;
    let email = member.ok_or(Answer::error(400, "The user is not a member of the workspace."))?;
    repository.grants.insert(email.clone(), permission.to_owned());
    Ok(Answer::json(&granted(&email, permission)))
}

fn administered<'a>(
    world: &'a mut World,
    workspace: &str,
    slug: &str,
) -> Result<&'a mut Repository, Answer> {
    Some(world.repository(workspace, slug)?)
        .filter(|it| !it.is_foreign)
        .ok_or(Answer::error(403, "Only admins may do this."))
}

fn describe(workspace: &str, slug: &str, repository: &Repository) -> Value {
    json!({"full_name": format!("{workspace}/{slug}"), "name": slug, "is_private": !repository.is_public})
}

fn granted(email: &str, permission: &str) -> Value {
    json!({"permission": permission, "user": {"account_id": world::account_id(email)}})
}
