//! The 2.0 routes that find and describe repositories.

use serde_json::{Value, json};

use super::exchange::{Answer, Outcome, Received};
use super::filter::Filter;
use super::workspace::Repository;
use super::world::World;

pub fn search(
    world: &mut World,
    caller: &str,
    workspace_slug: &str,
    request: &Received,
) -> Outcome {
    let filter = Filter::parse(request.parameter("q"), &["name"])?;
    let only_administered = request.parameter("role") == "admin";
    let workspace = &*world.workspace(workspace_slug)?;
    let reachable = workspace.repositories.iter().filter(|(slug, repository)| {
        workspace.can_see(caller, repository)
            && (!only_administered || workspace.is_repository_admin(caller, slug))
    });
    let items = reachable.map(|(slug, repository)| describe(workspace_slug, slug, repository));
    request.page(items.filter(|item| filter.matches(item)))
}

pub fn show(world: &mut World, caller: &str, workspace_slug: &str, slug: &str) -> Outcome {
    let workspace = world.workspace_with(workspace_slug, slug)?;
    let repository = &workspace.repositories[slug];
    if !workspace.can_see(caller, repository) {
        return Err(Answer::error(403, "Access denied. You must have read access."));
    }
    Ok(Answer::json(&describe(workspace_slug, slug, repository)))
}

fn describe(workspace: &str, slug: &str, repository: &Repository) -> Value {
    json!({
        "full_name": format!("{workspace}/{slug}"),
        "name": repository.name.as_deref().unwrap_or(slug),
        "is_private": !repository.is_public,
        "project": {"key": repository.project_key()},
    })
}
