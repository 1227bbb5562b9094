//! The routes that list workspaces, their members and their groups.

use serde_json::{Value, json};

use super::accounts;
use super::exchange::{Answer, Outcome, Received};
use super::filter::Filter;
use super::switches::MemberFilterRefusal;
use super::workspace::Group;
use super::world::World;

const ADDRESSES_PER_CALL: usize = 90;

pub fn list(world: &World, caller: &str, request: &Received) -> Outcome {
    let own = world.workspaces.iter().filter(|(_, workspace)| workspace.members.contains(caller));
    request.page(own.map(|(slug, workspace)| {
        json!({
            "administrator": workspace.admins.contains(caller),
            "workspace": {"slug": slug, "uuid": format!("{{{}}}", workspace.uuid)},
        })
    }))
}

/// Any member may list the others. Only an admin may ask by address, and only then see addresses.
pub fn members(world: &mut World, caller: &str, slug: &str, request: &Received) -> Outcome {
    let filter = Filter::parse(request.parameter("q"), &["user.email"])?;
    let is_by_address = filter.value_count() > 0;
    let refusal = world.switches.member_filter_refusal;
    let workspace = world.joined(slug, caller)?;
    if is_by_address && !workspace.admins.contains(caller) {
        return match refusal {
            MemberFilterRefusal::Forbidden => {
                Err(Answer::error(403, "Only administrators may do this."))
            }
            MemberFilterRefusal::BadRequest => Err(Answer::error(400, "Invalid filter.")),
            MemberFilterRefusal::Empty => request.page(std::iter::empty()),
        };
    }
    if filter.value_count() > ADDRESSES_PER_CALL {
        return Err(Answer::error(400, "Give at most 90 addresses."));
    }
    let mut fields = request.parameter("fields").split(',');
    let shows_email = is_by_address && fields.any(|field| field == "+values.user.email");
    let is_wanted = |email: &&String| filter.matches(&json!({"user": {"email": email}}));
    request.page(workspace.members.iter().filter(is_wanted).map(|email| {
        let mut user = accounts::user(email);
        if shows_email {
            user["email"] = email.as_str().into();
        }
        json!({"user": user})
    }))
}

/// The members with their roles. Bitbucket calls every admin of a workspace its owner.
pub fn roles(world: &mut World, caller: &str, slug: &str, request: &Received) -> Outcome {
    let filter = Filter::parse(request.parameter("q"), &["permission"])?;
    let workspace = world.joined(slug, caller)?;
    let item = |email: &String| {
        let role = if workspace.admins.contains(email) { "owner" } else { "member" };
        json!({"permission": role, "user": accounts::user(email)})
    };
    request.page(workspace.members.iter().map(item).filter(|item| filter.matches(item)))
}

pub fn groups(world: &mut World, caller: &str, workspace: &str) -> Outcome {
    let groups = world.administered(workspace, caller)?.groups.iter();
    Ok(Answer::json(&groups.map(|(slug, group)| describe(workspace, slug, group)).collect()))
}

pub fn group_privileges(world: &mut World, caller: &str, workspace: &str) -> Outcome {
    let mut privileges = Vec::new();
    for (slug, group) in &world.administered(workspace, caller)?.groups {
        for (repository, privilege) in &group.access {
            privileges.push(json!({
                "repo": format!("{workspace}/{repository}"),
                "privilege": privilege,
                "group": describe(workspace, slug, group),
                "repository": {"slug": repository},
            }));
        }
    }
    Ok(Answer::json(&privileges.into()))
}

fn describe(workspace: &str, slug: &str, group: &Group) -> Value {
    json!({
        "name": accounts::capitalised(slug),
        "slug": slug,
        "permission": (slug == "administrators").then_some("admin"),
        "members": Value::from_iter(group.members.iter().map(|email| accounts::user(email))),
        "owner": {"username": workspace},
    })
}
