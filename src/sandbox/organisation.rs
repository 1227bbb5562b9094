//! Atlassian's admin API: the organisation, its workspaces, and invitations to it.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::accounts;
use super::exchange::{Answer, Outcome, Pairs, Received};
use super::limits::Pool;
use super::switches::{Switches, WorkspaceResource};
use super::workspace::Workspace;
use super::world::{self, World};

const ID: &str = "sandbox-org";
const KEY: &str = "sandbox-org-key";
const SCOPED_KEY: &str = "sandbox-scoped-org-key";
/// Jira and Confluence fill the first page, so a client that does not page finds no Bitbucket.
const PAGE_LENGTH: usize = 2;

/// `segments` are those after `/admin`.
pub fn answer(
    world: &mut World,
    segments: &[&str],
    request: &Received,
    headers: &mut Pairs,
) -> Outcome {
    match request.bearer_token() {
        KEY => {}
        SCOPED_KEY if world.switches.scoped_organisation_key_works => {}
        SCOPED_KEY => return Err(refusal(403, "Forbidden")),
        _ => return Err(refusal(401, "The API key is not valid.")),
    }
    count(world, headers)?;
    match (&*request.method, segments) {
        // Atlassian's list of organisations can be empty even for a valid key.
        ("GET", ["v1", "orgs"]) => Ok(Answer::json(&json!({"data": [], "links": {"next": null}}))),
        ("GET", ["v1", "orgs", ID]) => {
            Ok(Answer::json(&json!({"data": {"id": ID, "attributes": {"name": "Orbit Ltd"}}})))
        }
        ("POST", ["v2", "orgs", ID, "workspaces"]) => list_workspaces(world, request),
        ("POST", ["v2", "orgs", ID, "users", "invite"]) => invite(world, request),
        _ => Err(refusal(404, "Organization not found.")),
    }
}

fn count(world: &mut World, headers: &mut Pairs) -> Result<(), Answer> {
    let Some(limit) = world.switches.organisation_requests_per_minute else { return Ok(()) };
    let now = world.now();
    let usage = world.limits.count(Pool::Organisation, ID, limit, now);
    if world.switches.rate_limit_headers {
        let reset = world::timestamp(usage.reset_at + 999).strftime("%FT%TZ");
        headers.extend(usage.headers(reset.to_string()));
    }
    if usage.is_allowed { Ok(()) } else { Err(refusal(429, "Rate limit exceeded.")) }
}

fn list_workspaces(world: &World, request: &Received) -> Outcome {
    let item = |id: &str, name: &str, url: &str, usage: usize| {
        let capacity = usage + world.free_seats;
        json!({"id": id, "attributes": {"name": name, "hostUrl": url, "usage": usage, "capacity": capacity}})
    };
    // The Jira and Confluence sites share the Bitbucket workspace's name, as they often do.
    let mut items = vec![
        item("ari:cloud:jira::site/5e1f", "orbit", "https://orbit.atlassian.net", 12),
        item("ari:cloud:confluence::site/5e1f", "orbit", "https://orbit.atlassian.net/wiki", 9),
    ];
    let is_listed = world.switches.workspace_resource != WorkspaceResource::Unlisted;
    for (slug, workspace) in &world.workspaces {
        if workspace.is_managed && is_listed {
            let usage = workspace.members.len() + workspace.invited_to_organisation.len();
            let url = format!("https://bitbucket.org/{slug}");
            items.push(item(&resource(workspace, &world.switches), slug, &url, usage));
        }
    }

    // Like a real one, the cursor ends in padding, which a URL has to escape.
    let cursor = |page: usize| format!("cGFnZQ{page}==");
    let pages: Vec<_> = items.chunks(PAGE_LENGTH).collect();
    let page = match &request.json()?["cursor"] {
        Value::Null => 0,
        given => (1..pages.len())
            .find(|page| *given == cursor(*page))
            .ok_or_else(|| refusal(400, "Invalid cursor."))?,
    };
    let mut next = (page + 1 < pages.len()).then(|| cursor(page + 1));
    if world.switches.cursor_is_url {
        let base = format!("https://api.atlassian.com{}", request.path);
        next = next.map(|cursor| format!("{base}?cursor={}", cursor.replace('=', "%3D")));
    }
    Ok(Answer::json(&json!({"data": pages[page], "links": {"next": next}})))
}

fn invite(world: &mut World, request: &Received) -> Outcome {
    let body = request.json()?;
    let emails = serde_json::from_value::<Vec<String>>(body["emails"].clone()).unwrap_or_default();
    if !(1..=25).contains(&emails.len()) {
        return Err(refusal(400, "Give between 1 and 25 emails."));
    }
    let rule = &body["permissionRules"][0];
    let is_named = |workspace: &Workspace| {
        workspace.is_managed && rule["resource"] == resource(workspace, &world.switches)
    };
    let found = world.workspaces.iter_mut().find(|(_, workspace)| is_named(workspace));
    let Some((slug, workspace)) = found.filter(|_| rule["role"] == "atlassian/user") else {
        return Err(refusal(400, "Unknown resource or role."));
    };
    if !world.has_subscription {
        return Err(refusal(402, "The organization has no paid subscription."));
    }

    let valid: Vec<_> = emails.iter().filter(|email| accounts::is_address(email)).collect();
    let mut newcomers: BTreeSet<_> = valid.iter().map(|email| email.to_lowercase()).collect();
    newcomers.retain(|email| {
        !workspace.members.contains(email) && !workspace.invited_to_organisation.contains(email)
    });
    let seats_left = world.free_seats.checked_sub(newcomers.len());
    world.free_seats = seats_left.ok_or_else(|| refusal(409, "The user limit is exceeded."))?;
    workspace.invited_to_organisation.extend(newcomers);

    let (slug, text) = (slug.clone(), body["notificationText"].as_str().unwrap_or_default());
    if body["sendNotification"] == true && !text.trim().is_empty() {
        valid.iter().for_each(|email| world.send_mail(email, &slug, text.to_owned()));
    }
    let data: Value = emails.iter().map(|email| person(email, rule, &world.switches)).collect();
    let status = if valid.len() == emails.len() { 200 } else { 206 };
    Ok(Answer::json(&json!({"data": data})).with_status(status))
}

fn person(email: &str, rule: &Value, switches: &Switches) -> Value {
    let mut assignment = rule.clone();
    if accounts::is_address(email) {
        assignment["status"] = "INVITED".into();
    } else {
        assignment["status"] = "ERROR".into();
        assignment["statusReason"] = "The domain is not allowed.".into();
    }
    if switches.role_is_renamed {
        assignment["role"] = "ari:cloud:bitbucket::role/product/member".into();
    }
    let result = json!({"roleAssignmentResult": [assignment]});
    let results = if switches.results_are_object { result } else { json!([result]) };
    json!({"id": accounts::account_id(&email.to_lowercase()), "email": email, "results": results})
}

fn resource(workspace: &Workspace, switches: &Switches) -> String {
    let id = match switches.workspace_resource {
        WorkspaceResource::Uuid | WorkspaceResource::Unlisted => workspace.uuid.clone(),
        WorkspaceResource::Other => workspace.uuid.replace('0', "f"),
    };
    format!("ari:cloud:bitbucket::workspace/{id}")
}

fn refusal(status: u16, title: &str) -> Answer {
    Answer::json(&json!({"errors": [{"title": title}]})).with_status(status)
}
