//! The 1.0 invitation routes.

use jiff::Timestamp;
use jiff::tz::TimeZone;
use serde_json::{Value, json};

use super::exchange::{Answer, Outcome, Received};
use super::world::{self, PERMISSIONS, Pending, Workspace, World};

const AMSTERDAM: &str = "CET-1CEST,M3.5.0,M10.5.0/3";
const SWITCHED_OFF: &str = "You do not have access to this workspace.";

pub fn to_repository(
    world: &mut World,
    workspace: &str,
    slug: &str,
    request: &Received,
) -> Outcome {
    count_against_limit(world, request.at)?;
    if world.workspaces.get(workspace).is_some_and(|it| it.is_managed) {
        return Err(Answer::error(404, SWITCHED_OFF));
    }
    let repository = world.repository(workspace, slug)?;
    let form = request.form();
    let field = |name| form.get(name).map_or("", String::as_str);
    let (email, permission) = (field("email"), field("permission"));
    let refusal = match () {
        () if repository.is_foreign && repository.is_public => (403, "Forbidden"),
        () if repository.is_foreign => (401, "Unauthorized"),
        () if !world::is_address(email) => (400, "Enter a valid email address."),
        () if !PERMISSIONS.contains(&permission) => (400, "Invalid permission."),
        () if repository.is_public && permission == "read" => {
            (400, "Cannot grant read access to a public repository.")
        }
        () if repository.invitations.contains_key(&email.to_lowercase()) => {
            (409, "An invitation to this address already exists.")
        }
        () => {
            repository.invitations.insert(email.to_lowercase(), permission.to_owned());
            return Ok(Answer::json(&invitation(
                workspace,
                slug,
                !repository.is_public,
                email,
                permission,
            )));
        }
    };
    Err(Answer::text(refusal.0, refusal.1))
}

fn invitation(
    workspace: &str,
    slug: &str,
    is_private: bool,
    email: &str,
    permission: &str,
) -> Value {
    let amsterdam = TimeZone::posix(AMSTERDAM).unwrap_or(TimeZone::UTC);
    let mut inviter = world::roger();
    inviter["is_team"] = false.into();
    inviter["resource_uri"] = "/api/1.0/users/roger".into();
    // No avatar, so that the demo loads nothing from outside.
    inviter["avatar"] = Value::Null;
    json!({
        "sent_on": amsterdam.to_datetime(Timestamp::now()).strftime("%F %T").to_string(),
        "permission": permission,
        "invited_by": inviter,
        "repository": {
            "website": "", "read_only": false, "has_wiki": true, "last_updated": "2026-06-02 14:10:05",
            "name": slug, "language": "rust", "deleted": false, "is_mq": false, "mq_of": null,
            "created_on": "2024-01-15 09:26:20", "fork_of": null, "email_writers": true, "size": 4096,
            "owner": workspace, "has_issues": true, "no_public_forks": false, "email_mailinglist": "",
            "is_fork": false, "slug": slug, "is_private": is_private, "description": "",
        },
        "email": email,
    })
}

pub fn pending(world: &mut World, slug: &str) -> Outcome {
    let item = |(email, pending): (&String, &Pending)| {
        let groups: Vec<_> = pending.groups.iter().map(|group| format!("{slug}/{group}")).collect();
        json!({"email": email, "groups": groups, "invited_by": world::roger(), "utc_sent_on": pending.utc_sent_on})
    };
    Ok(Answer::json(&classic(world, slug)?.pending.iter().map(item).collect()))
}

pub fn to_group(world: &mut World, slug: &str, request: &Received) -> Outcome {
    count_against_limit(world, request.at)?;
    let (workspace, body) = (classic(world, slug)?, request.json()?);
    let email = body["email"].as_str().filter(|it| world::is_address(it));
    let email = email.ok_or(Answer::text(400, "Enter a valid email address."))?;
    let group = body["group_slug"].as_str().filter(|it| workspace.groups.contains_key(*it));
    let group = group.ok_or(Answer::text(404, "No such group."))?.to_owned();
    let pending =
        workspace.pending.entry(email.to_lowercase()).or_insert_with(|| Pending::since(0, &[]));
    if pending.groups.contains(&group) {
        return Err(Answer::text(409, "An invitation to this address already exists."));
    }
    pending.groups.push(group);
    Ok(Answer::text(200, "OK"))
}

pub fn revoke(world: &mut World, slug: &str, request: &Received) -> Outcome {
    let (workspace, body) = (classic(world, slug)?, request.json()?);
    let email = body["email"].as_str().unwrap_or_default().to_lowercase();
    let pending =
        workspace.pending.get_mut(&email).ok_or(Answer::text(404, "No such invitation."))?;
    pending.groups.retain(|group| body["group_slug"].as_str().is_some_and(|only| only != group));
    if pending.groups.is_empty() {
        workspace.pending.remove(&email);
    }
    Ok(Answer::text(204, ""))
}

/// A workspace that the user administers and that still has the 1.0 routes.
fn classic<'a>(world: &'a mut World, slug: &str) -> Result<&'a mut Workspace, Answer> {
    Some(world.administered(slug)?)
        .filter(|it| !it.is_managed)
        .ok_or(Answer::error(400, SWITCHED_OFF))
}

/// A rolling minute. As reported of Bitbucket, the 429 is plain text and has no `Retry-After`.
fn count_against_limit(world: &mut World, now: i64) -> Result<(), Answer> {
    world.recent.retain(|at| now - at < 60_000);
    if world.recent.len() >= world.invitations_per_minute {
        return Err(Answer::text(429, "Rate limit for this resource has been exceeded"));
    }
    world.recent.push_back(now);
    Ok(())
}
