//! The 2.0 routes for projects and their access.

use serde_json::json;

use super::accounts;
use super::exchange::{Answer, Outcome, Received};
use super::workspace::{Permission, Workspace};
use super::world::World;

const LEVELS: [&str; 4] = ["read", "write", "create-repo", "admin"];

pub fn list(world: &mut World, caller: &str, slug: &str, request: &Received) -> Outcome {
    let projects = world.joined(slug, caller)?.projects.iter();
    request.page(projects.map(|(key, project)| json!({"key": key, "name": project.name})))
}

/// Answers for everything under a project's `permissions-config`, which only its admins may use.
pub fn access(
    workspace: &mut Workspace,
    caller: &str,
    key: &str,
    rest: &[&str],
    request: &Received,
) -> Outcome {
    if !workspace.admins.contains(caller)
        && workspace.project_access(caller, key) != Some(Permission::Admin)
    {
        return Err(Answer::error(403, "Only admins may do this."));
    }
    let member = rest.get(1).and_then(|id| workspace.member(id));
    let project = workspace.project(key)?;
    let user = |(email, level): (&String, &String)| json!({"permission": level, "user": accounts::user(email)});
    match (&*request.method, rest, member) {
        ("GET", ["users"], _) => request.page(project.users.iter().map(user)),
        ("GET", ["groups"], _) => request.page(
            project
                .groups
                .iter()
                .map(|(slug, level)| json!({"permission": level, "group": {"slug": slug}})),
        ),
        ("PUT", ["users", _], Some(email)) => {
            let body = request.json()?;
            let level = LEVELS.into_iter().find(|level| body["permission"] == *level);
            let level = level.ok_or_else(|| Answer::error(400, "Invalid permission."))?.to_owned();
            project.users.insert(email.clone(), level.clone());
            Ok(Answer::json(&user((&email, &level))))
        }
        ("DELETE", ["users", _], Some(email)) if project.users.remove(&email).is_some() => {
            Ok(Answer::text(204, ""))
        }
        _ => Err(Answer::error(404, "No such user.")),
    }
}
