//! Picks the route, and checks the credential and the rate limits before it runs.

use super::authentication::authenticate;
use super::exchange::{Answer, Outcome, Pairs, Received};
use super::limits::Pool;
use super::permissions::{self, RepositoryPath};
use super::scopes::{self, Operation};
use super::world::World;
use super::{accounts, invitations, oauth, organisation, projects, repositories, workspaces};

const LONGEST_REQUEST_LINE: usize = 4_094;

pub fn answer(world: &mut World, request: &Received) -> Answer {
    if request.line_length > LONGEST_REQUEST_LINE {
        return Answer::text(400, "Request Line is too large");
    }
    let segments: Vec<_> = request.path.split('/').skip(1).collect();
    // The scope and rate-limit headers collected here go on refusals too.
    let mut headers = Pairs::new();
    let outcome = match (&*request.method, &*segments) {
        ("GET", ["site", "oauth2", "authorize"]) => oauth::consent::show(world, request),
        ("POST", ["site", "oauth2", "authorize"]) => oauth::consent::decide(world, request),
        ("POST", ["site", "oauth2", "access_token"]) => oauth::token::issue(world, request),
        (_, ["admin", rest @ ..]) => organisation::answer(world, rest, request, &mut headers),
        ("OPTIONS", ["2.0", ..]) => Ok(preflight()),
        ("OPTIONS", ["1.0", ..]) if world.switches.version_one_answers_preflight => Ok(preflight()),
        _ => api(world, &segments, request, &mut headers),
    };
    let mut answer = outcome.unwrap_or_else(|refusal| refusal);
    answer.headers.extend(headers);
    answer
}

fn api(world: &mut World, segments: &[&str], request: &Received, headers: &mut Pairs) -> Outcome {
    if let (Some(status), ["1.0", ..]) = (world.switches.version_one_retired_with, segments) {
        return Err(Answer::no_route(status));
    }
    let token = authenticate(world, request)?;
    let caller = &*token.email;
    if world.switches.reports_scopes {
        headers.insert("x-oauth-scopes".into(), token.scopes.join(", "));
    }
    for (pool, limit) in limits(world, &request.method, segments) {
        count(world, pool, limit, caller, headers)?;
    }
    let allow = |operation| scopes::authorize(&token, operation, &world.switches);

    match (&*request.method, segments) {
        ("POST", ["1.0", "invitations", workspace, slug]) => {
            allow(Operation::InviteToRepository)?;
            invitations::to_repository(world, caller, workspace, slug, request)
        }
        ("GET", ["1.0", "users", workspace, "invitations"]) => {
            allow(Operation::ReadWorkspace)?;
            invitations::pending(world, caller, workspace)
        }
        ("PUT", ["1.0", "users", workspace, "invitations"]) => {
            allow(Operation::InviteToGroup)?;
            invitations::to_group(world, caller, workspace, request)
        }
        ("DELETE", ["1.0", "users", workspace, "invitations"]) => {
            allow(Operation::InviteToGroup)?;
            invitations::revoke(world, caller, workspace, request)
        }
        ("GET", ["1.0", "groups", workspace, ""]) => {
            allow(Operation::ReadGroups)?;
            workspaces::groups(world, caller, workspace)
        }
        ("DELETE", ["1.0", "groups", workspace, group, "members", uuid]) => {
            allow(Operation::InviteToGroup)?;
            invitations::remove_from_group(world, caller, workspace, group, uuid)
        }
        ("PUT", ["1.0", "groups", workspace, group, "members", uuid]) => {
            allow(Operation::InviteToGroup)?;
            invitations::add_to_group(world, caller, workspace, group, uuid)
        }
        ("GET", ["1.0", "group-privileges", workspace]) => {
            allow(Operation::ReadGroups)?;
            workspaces::group_privileges(world, caller, workspace)
        }
        ("GET", ["2.0", "user"]) => {
            allow(Operation::ReadUser)?;
            Ok(Answer::json(&accounts::user(caller)))
        }
        ("GET", ["2.0", "user", "workspaces"]) => {
            allow(Operation::ListWorkspaces)?;
            workspaces::list(world, caller, request)
        }
        ("GET", ["2.0", "workspaces" | "repositories"]) => Err(Answer::no_route(410)),
        ("GET", ["2.0", "workspaces", workspace, "members"]) => {
            allow(Operation::ReadWorkspace)?;
            workspaces::members(world, caller, workspace, request)
        }
        ("GET", ["2.0", "workspaces", workspace, "permissions"]) => {
            allow(Operation::ReadWorkspace)?;
            workspaces::roles(world, caller, workspace, request)
        }
        ("GET", ["2.0", "workspaces", workspace, "permissions", "repositories"]) => {
            allow(Operation::ReadAllAccess)?;
            permissions::effective_in_workspace(world, caller, workspace, request)
        }
        ("GET", ["2.0", "workspaces", workspace, "permissions", "repositories", slug]) => {
            allow(Operation::ReadRepository)?;
            permissions::effective(world, caller, RepositoryPath { workspace, slug }, request)
        }
        ("GET", ["2.0", "workspaces", workspace, "projects"]) => {
            allow(Operation::ListProjects)?;
            projects::list(world, caller, workspace, request)
        }
        (
            method,
            ["2.0", "workspaces", workspace, "projects", key, "permissions-config", rest @ ..],
        ) => {
            allow(match method {
                "PUT" => Operation::GrantOnProject,
                "DELETE" => Operation::RemoveFromProject,
                _ => Operation::ReadProjectAccess,
            })?;
            projects::access(world.joined(workspace, caller)?, caller, key, rest, request)
        }
        ("GET", ["2.0", "repositories", workspace]) => {
            allow(Operation::ReadRepository)?;
            repositories::search(world, caller, workspace, request)
        }
        ("GET", ["2.0", "repositories", workspace, slug]) => {
            allow(Operation::ReadRepository)?;
            repositories::show(world, caller, workspace, slug)
        }
        (
            method,
            ["2.0", "repositories", workspace, slug, "permissions-config", "users", rest @ ..],
        ) => {
            let path = RepositoryPath { workspace, slug };
            match (method, rest) {
                ("GET", []) => {
                    allow(Operation::ReadDirectAccess)?;
                    permissions::list_grants(world, caller, path, request)
                }
                ("GET", [account]) => {
                    allow(Operation::ReadDirectAccess)?;
                    permissions::show_grant(world, caller, path, account)
                }
                ("PUT", [account]) => {
                    allow(Operation::Grant)?;
                    permissions::grant(world, caller, path, account, request)
                }
                ("DELETE", [account]) => {
                    allow(Operation::RemoveGrant)?;
                    permissions::remove_grant(world, caller, path, account)
                }
                _ => Err(Answer::no_route(404)),
            }
        }
        _ => Err(Answer::no_route(404)),
    }
}

/// The pools that a request draws on, each with its limit.
fn limits(world: &World, method: &str, segments: &[&str]) -> Vec<(Pool, usize)> {
    let hourly = (Pool::Repositories, world.requests_per_hour);
    match (method, segments) {
        ("POST", ["1.0", "invitations", ..]) | ("PUT", ["1.0", "users", _, "invitations"]) => {
            let mut pools = vec![(Pool::Invitations, world.invitations_per_minute)];
            pools.extend(world.switches.invitations_count_hourly.then_some(hourly));
            pools
        }
        (_, ["2.0", "repositories", ..]) => vec![hourly],
        (_, ["2.0", "workspaces", _, "permissions", "repositories", ..]) => {
            let limit = world.switches.effective_permissions_per_hour;
            Vec::from_iter(limit.map(|limit| (Pool::EffectivePermissions, limit)))
        }
        _ => Vec::new(),
    }
}

/// As reported of Bitbucket, the 429 is plain text and has no `Retry-After`.
fn count(
    world: &mut World,
    pool: Pool,
    limit: usize,
    caller: &str,
    headers: &mut Pairs,
) -> Result<(), Answer> {
    let now = world.now();
    let usage = world.limits.count(pool, caller, limit, now);
    if world.switches.rate_limit_headers {
        let seconds_left = (usage.reset_at - now + 999) / 1000;
        headers.extend(usage.headers(seconds_left.to_string()));
    }
    if !usage.is_allowed {
        return Err(Answer::text(429, "Rate limit for this resource has been exceeded"));
    }
    Ok(())
}

fn preflight() -> Answer {
    Answer::text(204, "")
        .with("access-control-allow-origin", "*")
        .with("access-control-allow-methods", "GET, POST, PUT, DELETE")
        .with("access-control-allow-headers", "authorization, content-type")
}
