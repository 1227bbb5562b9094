//! Workspaces, their members and their groups.

use serde_json::{Value, json};

use super::exchange::{Answer, Outcome, Received};
use super::world::{self, World};

pub fn list(world: &World, request: &Received) -> Outcome {
    request.page(world.workspaces.iter().map(|(slug, workspace)| {
        json!({"administrator": workspace.is_admin, "workspace": {"slug": slug, "uuid": format!("{{{}}}", workspace.uuid)}})
    }))
}

pub fn members(world: &mut World, slug: &str, request: &Received) -> Outcome {
    let workspace = world.administered(slug)?;
    // The list's quoting is JSON's, as far as addresses go.
    let list =
        request.parameter("q").strip_prefix("user.email IN (").and_then(|it| it.strip_suffix(')'));
    let wanted =
        list.and_then(|list| serde_json::from_str::<Vec<String>>(&format!("[{list}]")).ok());
    let wanted = wanted
        .filter(|it| it.len() <= 90)
        .ok_or(Answer::error(400, "Invalid filter, or more than 90 addresses."))?;
    let shows_email = request.parameter("fields") == "+values.user.email";
    request.page(workspace.members.iter().filter(|email| wanted.contains(email)).map(|email| {
        let mut user = json!({"account_id": world::account_id(email)});
        if shows_email {
            user["email"] = email.as_str().into();
        }
        json!({"user": user})
    }))
}

pub fn groups(world: &mut World, slug: &str) -> Outcome {
    Ok(Answer::json(&world.administered(slug)?.groups.keys().map(|it| group(slug, it)).collect()))
}

pub fn group_privileges(world: &mut World, slug: &str) -> Outcome {
    let privileges = world.administered(slug)?.groups.iter().flat_map(|(name, access)| {
        access.iter().map(move |(repository, privilege)| {
            json!({"repo": format!("{slug}/{repository}"), "privilege": privilege, "group": group(slug, name), "repository": {"slug": repository}})
        })
    });
    Ok(Answer::json(&privileges.collect()))
}

fn group(workspace: &str, slug: &str) -> Value {
    let name = slug[..1].to_uppercase() + &slug[1..];
    let permission = (slug == "administrators").then_some("admin");
    json!({"name": name, "slug": slug, "permission": permission, "members": [], "owner": {"username": workspace}})
}
