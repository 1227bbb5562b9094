//! What happens outside the panel: people accept, tokens expire, other admins act, time passes.
//!
//! In JSON a change is `{"requests_per_hour": 50}` or, with no value, `"expire_access_tokens"`.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::exchange::Answer;
use super::tokens::{Kind, Token};
use super::workspace::{Group, MAIN_PROJECT, Permission, Repository};
use super::world::World;
use super::{acceptance, accounts, seed};

#[derive(Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Change {
    /// Moves the clock on by this many seconds, for limits, lifetimes and the demo's invitees.
    AdvanceClock(u32),
    InvitationsPerMinute(usize),
    /// Sets the hourly limit on requests under `/2.0/repositories`.
    RequestsPerHour(usize),

    /// Adds a token that belongs to `email`, or by default to Roger.
    AddToken {
        token: String,
        kind: Kind,
        email: Option<String>,
        scopes: Vec<String>,
    },
    ExpireToken(String),
    /// Expires every access token that signing in has given out so far.
    ExpireAccessTokens,
    RevokeRefreshTokens,
    /// Sets the lifetime of access tokens given out from now on.
    AccessTokenSeconds(u32),
    /// Until a callback URL is set, the OAuth client takes any callback on loopback.
    CallbackUrl(String),
    OauthClientScopes(Vec<String>),
    /// The address of whoever presses Grant on the consent page.
    SignInAs(String),

    /// Everyone invited to this workspace accepts.
    AcceptInvitations(String),
    /// These people accept all their invitations to the workspace; without `emails`, everyone.
    Accept {
        workspace: String,
        emails: Option<Vec<String>>,
    },
    /// The invitations to `email` are accepted by someone whose account has the address `account`.
    AcceptAs {
        workspace: String,
        email: String,
        account: String,
    },

    /// Adds `repo-0000` and so on, and the workspace if it is new.
    AddRepositories {
        workspace: String,
        count: usize,
    },
    AddRepository {
        workspace: String,
        slug: String,
        name: Option<String>,
        #[serde(default)]
        is_public: bool,
    },
    /// Makes each address a member with this access.
    Grant {
        workspace: String,
        repository: String,
        emails: Vec<String>,
        permission: Permission,
    },
    /// Makes each address a member, and puts it in the group.
    AddToGroup {
        workspace: String,
        group: String,
        emails: Vec<String>,
    },
    /// Adds a group with this access, by repository.
    AddGroup {
        workspace: String,
        slug: String,
        access: BTreeMap<String, Permission>,
    },
    /// Adds to the access of a project, by address and by group. Each address becomes a member.
    GrantOnProject {
        workspace: String,
        key: String,
        #[serde(default)]
        users: BTreeMap<String, String>,
        #[serde(default)]
        groups: BTreeMap<String, String>,
    },
    /// Takes these people out of the workspace, with their direct access.
    RemoveMembers {
        workspace: String,
        emails: Vec<String>,
    },
    /// Whoever accepts an invitation to a repository joins these groups too.
    DefaultGroups {
        workspace: String,
        groups: Vec<String>,
    },
    /// Whether Roger administers the workspace. He goes on administering its repositories.
    SetAdmin {
        workspace: String,
        is_admin: bool,
    },
    /// Requests to give access in this workspace get 402.
    ReachPlanLimit(String),

    /// Without a subscription, invitations to the organisation get 402.
    HasSubscription(bool),
    /// An organisation invitation that needs more seats than this gets 409.
    FreeSeats(usize),
}

pub fn apply(world: &mut World, change: Change) -> Result<(), Answer> {
    match change {
        Change::AdvanceClock(seconds) => world.clock_offset += i64::from(seconds) * 1000,
        Change::InvitationsPerMinute(limit) => world.invitations_per_minute = limit,
        Change::RequestsPerHour(limit) => world.requests_per_hour = limit,

        Change::AddToken { token, kind, email, scopes } => {
            let email = email.as_deref().unwrap_or(accounts::ROGER);
            world.tokens.insert(token, Token::new(kind, email, &scopes));
        }
        Change::ExpireToken(token) => drop(world.tokens.remove(&token)),
        Change::ExpireAccessTokens => {
            let now = world.now();
            for token in world.tokens.values_mut() {
                token.expires_at = token.expires_at.map(|_| now);
            }
        }
        Change::RevokeRefreshTokens => world.oauth_client.refresh_tokens.clear(),
        Change::AccessTokenSeconds(seconds) => world.oauth_client.access_token_seconds = seconds,
        Change::CallbackUrl(url) => world.oauth_client.callback_url = Some(url),
        Change::OauthClientScopes(scopes) => world.oauth_client.scopes = scopes,
        Change::SignInAs(email) => world.oauth_client.signed_in = email,

        Change::AcceptInvitations(workspace) => {
            apply(world, Change::Accept { workspace, emails: None })?;
        }
        Change::Accept { workspace, emails } => {
            let emails = emails.unwrap_or(acceptance::invited(world.workspace(&workspace)?));
            for email in emails {
                let workspace = workspace.clone();
                apply(world, Change::AcceptAs { workspace, account: email.clone(), email })?;
            }
        }
        Change::AcceptAs { workspace, email, account } => {
            if !acceptance::accept(world.workspace(&workspace)?, &email, &account) {
                return Err(Answer::text(404, &format!("{email} has no invitation to accept.")));
            }
        }

        Change::AddRepositories { workspace, count } => {
            let number = world.workspaces.len() + 1;
            let workspace =
                world.workspaces.entry(workspace).or_insert_with(|| seed::workspace(number, &[]));
            let slugs = (0..count).map(|number| format!("repo-{number:04}"));
            workspace.repositories.extend(slugs.map(|slug| (slug, Repository::default())));
        }
        Change::AddRepository { workspace, slug, name, is_public } => {
            let repository = Repository { name, is_public, ..Repository::default() };
            world.workspace(&workspace)?.repositories.insert(slug, repository);
        }
        Change::Grant { workspace, repository, emails, permission } => {
            let workspace = world.workspace(&workspace)?;
            for email in emails {
                workspace.repository(&repository)?.grants.insert(email.to_lowercase(), permission);
                workspace.members.insert(email.to_lowercase());
            }
        }
        Change::AddToGroup { workspace, group, emails } => {
            let workspace = world.workspace(&workspace)?;
            for email in emails {
                workspace.group(&group)?.members.insert(email.to_lowercase());
                workspace.members.insert(email.to_lowercase());
            }
        }
        Change::AddGroup { workspace, slug, access } => {
            world.workspace(&workspace)?.groups.insert(slug, Group { access, ..Group::default() });
        }
        Change::GrantOnProject { workspace, key, users, groups } => {
            let workspace = world.workspace(&workspace)?;
            workspace.members.extend(users.keys().cloned());
            workspace.project(&key)?.users.extend(users);
            workspace.project(&key)?.groups.extend(groups);
        }
        Change::RemoveMembers { workspace, emails } => {
            let workspace = world.workspace(&workspace)?;
            workspace.members.retain(|email| !emails.contains(email));
            for repository in workspace.repositories.values_mut() {
                repository.grants.retain(|email, _| !emails.contains(email));
            }
        }
        Change::DefaultGroups { workspace, groups } => {
            let workspace = world.workspace(&workspace)?;
            for group in groups {
                workspace.group(&group)?.is_default = true;
            }
        }
        Change::SetAdmin { workspace, is_admin } => {
            let workspace = world.workspace(&workspace)?;
            if is_admin {
                workspace.admins.insert(accounts::ROGER.into());
            } else {
                workspace.admins.remove(accounts::ROGER);
                workspace
                    .project(MAIN_PROJECT)?
                    .users
                    .insert(accounts::ROGER.into(), "admin".into());
            }
        }
        Change::ReachPlanLimit(workspace) => world.workspace(&workspace)?.is_at_plan_limit = true,

        Change::HasSubscription(has_one) => world.has_subscription = has_one,
        Change::FreeSeats(seats) => world.free_seats = seats,
    }
    Ok(())
}
