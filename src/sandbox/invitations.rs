//! The 1.0 routes that invite, and that put someone into a group or take them out.

use jiff::tz::TimeZone;
use serde_json::{Value, json};

use super::accounts;
use super::exchange::{Answer, Outcome, Received};
use super::switches::Switches;
use super::workspace::{NO_WORKSPACE_ACCESS, Pending, Permission, Repository, Workspace};
use super::world::{self, World};

const AMSTERDAM: &str = "CET-1CEST,M3.5.0,M10.5.0/3";
const BAD_ADDRESS: &str = "Enter a valid email address.";
const ALREADY_INVITED: &str = "An invitation to this address already exists.";

pub fn to_repository(
    world: &mut World,
    caller: &str,
    workspace_slug: &str,
    slug: &str,
    request: &Received,
) -> Outcome {
    refuse_if_managed(world, workspace_slug, 404)?;
    let (now, bad_address) = (world.now(), bad_address(&world.switches));
    refuse_by_settings(world, workspace_slug, &request.field("email"))?;
    let workspace = world.workspace_with(workspace_slug, slug)?;
    let is_admin = workspace.is_repository_admin(caller, slug);
    let repository = workspace.repository(slug)?;
    match (is_admin, repository.is_public) {
        (false, true) => return Err(Answer::text(403, "Forbidden")),
        (false, false) => return Err(Answer::text(401, "Unauthorized")),
        (true, _) => {}
    }
    let email = request.field("email");
    if !accounts::is_address(&email) {
        return Err(bad_address);
    }
    let permission = Permission::named(&request.field("permission"));
    let permission = permission.ok_or_else(|| Answer::text(400, "Invalid permission."))?;
    if repository.is_public && permission == Permission::Read {
        return Err(Answer::text(400, "Cannot grant read access to a public repository."));
    }
    if repository.invitations.contains_key(&email.to_lowercase()) {
        return Err(Answer::text(409, ALREADY_INVITED));
    }
    repository.invitations.insert(email.to_lowercase(), permission);

    let amsterdam = TimeZone::posix(AMSTERDAM).unwrap_or(TimeZone::UTC);
    let invitation = json!({
        "sent_on": amsterdam.to_datetime(world::timestamp(now)).strftime("%F %T").to_string(),
        "permission": permission,
        "invited_by": inviter(caller),
        "repository": describe(workspace_slug, slug, repository),
        "email": email,
    });
    world.send_mail(&email, workspace_slug, format!("Join {workspace_slug}/{slug}."));
    Ok(Answer::json(&invitation))
}

fn bad_address(switches: &Switches) -> Answer {
    let (message, reason) = ("Bad request", json!({"email": [BAD_ADDRESS]}));
    let error = match switches.bad_request_reason.as_deref() {
        None => return Answer::text(400, BAD_ADDRESS),
        Some("fields") => json!({"message": message, "fields": reason}),
        Some(key) => json!({"message": message, "data": {key: reason}}),
    };
    Answer::json(&json!({"type": "error", "error": error})).with_status(400)
}

fn inviter(email: &str) -> Value {
    let mut inviter = accounts::user(email);
    let nickname = inviter["nickname"].as_str().unwrap_or_default();
    inviter["resource_uri"] = format!("/api/1.0/users/{nickname}").into();
    inviter["is_team"] = false.into();
    // The inviter has no avatar, so that the demo loads nothing from outside.
    inviter["avatar"] = Value::Null;
    inviter
}

fn describe(workspace: &str, slug: &str, repository: &Repository) -> Value {
    json!({
        "name": repository.name.as_deref().unwrap_or(slug), "slug": slug, "owner": workspace,
        "is_private": !repository.is_public, "description": format!("The {slug} repository of {workspace}."),
        "website": "", "language": "rust",
        "created_on": "2024-01-15 09:26:20", "last_updated": "2026-06-02 14:10:05", "size": 4096,
        "read_only": false, "deleted": false, "has_wiki": true, "has_issues": true,
        "is_mq": false, "mq_of": null, "is_fork": false, "fork_of": null, "no_public_forks": false,
        "email_writers": true, "email_mailinglist": "",
    })
}

pub fn pending(world: &mut World, caller: &str, slug: &str) -> Outcome {
    classic(world, caller, slug)?;
    let workspace = &world.workspaces[slug];
    let item = |email: &str, pending: &Pending| {
        let groups: Vec<_> = pending.groups.iter().map(|group| format!("{slug}/{group}")).collect();
        json!({
            "email": email,
            "groups": groups,
            "invited_by": accounts::user(&pending.invited_by),
            "utc_sent_on": pending.utc_sent_on,
        })
    };
    let mut items: Vec<_> =
        workspace.pending.iter().map(|(email, pending)| item(email, pending)).collect();
    if world.switches.repository_invitations_are_pending {
        for mail in world.mail.iter().rev().filter(|mail| mail.workspace == slug) {
            let is_invited =
                |repository: &Repository| repository.invitations.contains_key(&mail.to);
            let is_listed = items.iter().any(|item| item["email"] == mail.to);
            if !is_listed && workspace.repositories.values().any(is_invited) {
                items.push(item(&mail.to, &without_groups(caller, mail.at)));
            }
        }
    }
    Ok(Answer::json(&items.into()))
}

pub fn to_group(world: &mut World, caller: &str, slug: &str, request: &Received) -> Outcome {
    let (now, bad_address) = (world.now(), bad_address(&world.switches));
    let (workspace, body) = (classic(world, caller, slug)?, request.json()?);
    let email = body["email"].as_str().filter(|email| accounts::is_address(email));
    let email = email.ok_or(bad_address)?;
    let group = body["group_slug"].as_str().unwrap_or_default();
    workspace.group(group)?;
    let pending = workspace.pending.entry(email.to_lowercase());
    let pending = pending.or_insert_with(|| without_groups(caller, now));
    if pending.groups.iter().any(|invited_to| invited_to == group) {
        return Err(Answer::text(409, ALREADY_INVITED));
    }
    pending.groups.push(group.to_owned());
    world.send_mail(email, slug, format!("Join the group {group} in {slug}."));
    Ok(Answer::text(200, "OK"))
}

pub fn revoke(world: &mut World, caller: &str, slug: &str, request: &Received) -> Outcome {
    let (workspace, body) = (classic(world, caller, slug)?, request.json()?);
    let email = body["email"].as_str().unwrap_or_default().to_lowercase();
    let pending =
        workspace.pending.get_mut(&email).ok_or(Answer::text(404, "No such invitation."))?;
    pending.groups.retain(|group| body["group_slug"].as_str().is_some_and(|only| only != group));
    if pending.groups.is_empty() {
        workspace.pending.remove(&email);
    }
    Ok(Answer::text(204, ""))
}

pub fn add_to_group(
    world: &mut World,
    caller: &str,
    slug: &str,
    group: &str,
    uuid: &str,
) -> Outcome {
    let workspace = classic(world, caller, slug)?;
    let email = workspace.member(uuid).filter(|_| uuid.starts_with('{'));
    let email = email.ok_or_else(|| Answer::text(404, "No such member."))?;
    workspace.group(group)?.members.insert(email.clone());
    Ok(Answer::json(&accounts::user(&email)))
}

/// Only a uuid with its braces names the member.
pub fn remove_from_group(
    world: &mut World,
    caller: &str,
    slug: &str,
    group: &str,
    uuid: &str,
) -> Outcome {
    let may_be_missing = world.switches.removing_missing_grant_succeeds;
    let members = &mut classic(world, caller, slug)?.group(group)?.members;
    let was_member = members.extract_if(.., |email| accounts::uuid(email) == uuid).count() > 0;
    if !was_member && !may_be_missing {
        return Err(Answer::text(404, "No such member."));
    }
    Ok(Answer::text(204, ""))
}

fn without_groups(inviter: &str, sent_at: i64) -> Pending {
    Pending {
        groups: Vec::new(),
        invited_by: inviter.into(),
        utc_sent_on: world::utc_time(sent_at),
    }
}

/// A workspace that the caller administers and that still has the 1.0 routes.
fn classic<'a>(
    world: &'a mut World,
    caller: &str,
    slug: &str,
) -> Result<&'a mut Workspace, Answer> {
    refuse_if_managed(world, slug, 400)?;
    world.administered(slug, caller)
}

fn refuse_by_settings(world: &World, slug: &str, email: &str) -> Result<(), Answer> {
    let Switches { invitation_domains: domains, seat_limit, .. } = &world.switches;
    if !domains.is_empty() && !domains.iter().any(|domain| email.ends_with(&format!("@{domain}"))) {
        return Err(Answer::text(403, "Forbidden"));
    }
    let members = world.workspaces.get(slug).map_or(0, |workspace| workspace.members.len());
    if seat_limit.is_some_and(|limit| members >= limit) {
        return Err(Answer::error(402, "The workspace has reached its user limit."));
    }
    Ok(())
}

fn refuse_if_managed(world: &World, slug: &str, status: u16) -> Result<(), Answer> {
    if !world.workspaces.get(slug).is_some_and(|workspace| workspace.is_managed) {
        return Ok(());
    }
    Err(match &world.switches.managed_refusal {
        Some(refusal) => Answer::error(refusal.status, &refusal.error),
        None => Answer::error(status, NO_WORKSPACE_ACCESS),
    })
}
