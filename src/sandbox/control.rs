//! The routes under `/_sandbox/`, which the proxy does not carry.
//!
//! | Request | Effect |
//! |---|---|
//! | `GET requests` | everything received, with the status that it got |
//! | `GET world` | workspaces, invitations and grants as they stand |
//! | `POST faults` | replaces the list of [`Fault`](super::faults::Fault)s |
//! | `POST release` | lets held answers go |
//! | `POST change` | makes one [`Change`] |

use serde::Deserialize;
use serde_json::{Value, json};

use super::exchange::{Answer, Outcome, Received};
use super::router::Sandbox;
use super::world::{self, Repository, World};

#[derive(Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
enum Change {
    ExpireToken(String),
    InvitationsPerMinute(usize),
    /// Everyone invited to this workspace's organisation joins it.
    AcceptInvitations(String),
    /// Adds `repo-0000` and so on, and the workspace if it is new.
    AddRepositories {
        workspace: String,
        count: usize,
    },
    /// Makes each address a member with this access.
    Grant {
        workspace: String,
        repository: String,
        emails: Vec<String>,
        permission: String,
    },
}

pub fn obey(sandbox: &mut Sandbox, command: &str, request: &Received) -> Outcome {
    let malformed = |error: serde_json::Error| Answer::text(400, &error.to_string());
    match (&*request.method, command) {
        ("GET", "requests") => return Ok(Answer::json(&json!(sandbox.received))),
        ("GET", "world") => return Ok(Answer::json(&json!(sandbox.world))),
        ("POST", "faults") => {
            sandbox.faults = serde_json::from_str(&request.body).map_err(malformed)?
        }
        ("POST", "release") => sandbox.release.send_replace(()),
        ("POST", "change") => {
            apply(&mut sandbox.world, serde_json::from_str(&request.body).map_err(malformed)?)?
        }
        _ => return Err(Answer::text(404, "No such command.")),
    }
    Ok(Answer::json(&Value::Null))
}

fn apply(world: &mut World, change: Change) -> Result<(), Answer> {
    match change {
        Change::ExpireToken(token) => world.expired_tokens.push(token),
        Change::InvitationsPerMinute(limit) => world.invitations_per_minute = limit,
        Change::AcceptInvitations(workspace) => {
            let workspace = world.workspace(&workspace)?;
            workspace.members.append(&mut workspace.invited_to_organisation);
        }
        Change::AddRepositories { workspace, count } => {
            let number = world.workspaces.len() + 1;
            let workspace =
                world.workspaces.entry(workspace).or_insert_with(|| world::workspace(number, &[]));
            workspace
                .repositories
                .extend((0..count).map(|n| (format!("repo-{n:04}"), Repository::default())));
        }
        Change::Grant { workspace, repository, emails, permission } => {
            let grants = emails.iter().map(|email| (email.clone(), permission.clone()));
            world.repository(&workspace, &repository)?.grants.extend(grants);
            let members = &mut world.workspace(&workspace)?.members;
            members.retain(|member| !emails.contains(member));
            members.extend(emails);
        }
    }
    Ok(())
}
