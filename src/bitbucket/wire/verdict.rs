//! What the reply to a write means for the changes that it was made for.

use super::json::items;
use super::reply::Reply;
use crate::bitbucket::auth::credentials::{CredentialKind, Credentials};
use crate::domain::batch::{CredentialStatus, Settlement, Verdict};
use crate::domain::history::outcome::{Cause, Outcome, Status};

/// Judges the reply to a repository or group invitation.
pub fn invitation(reply: &Reply) -> Verdict {
    let cause = match (reply.status, common_verdict(reply)) {
        (_, Some(verdict)) => return verdict,
        (200..300, _) => return success(Status::Sent, reply),
        (409, _) => return reply.outcome(Status::AlreadyInvited, None).into(),
        _ if suggests_managed_workspace(reply) => Cause::ManagedWorkspace,
        (405, _) => Cause::ManagedWorkspace,
        _ if denies_workspace(reply) && !reply.caller_is_member => Cause::NoWorkspaceAccess,
        // No scope is documented that lets an API token invite.
        (401 | 403, _)
            if reply.signed_with == Some(CredentialKind::ApiToken)
                && says(reply, "scope")
                && required_scopes(reply).is_empty() =>
        {
            Cause::WrongCredentialKind
        }
        (400, _) if says(reply, "public") => Cause::PublicRepository,
        (400, _) if says(reply, "email") && !says(reply, "permission") => Cause::BadAddress,
        (400, _) if says(reply, "permission") && !says(reply, "email") => Cause::BadPermission,
        _ => return refused(reply),
    };
    reply.outcome(Status::Failed, Some(cause)).into()
}

/// Judges the reply to another 1.0 write, which is refused in the same ways as a group invitation.
pub fn group_change(reply: &Reply, done: Status) -> Verdict {
    match (reply.status, common_verdict(reply)) {
        (_, Some(verdict)) => verdict,
        (200..300, _) => Outcome::from(done).into(),
        (409, _) => refused(reply),
        _ => invitation(reply),
    }
}

pub fn grant(reply: &Reply, newcomer: bool) -> Verdict {
    common_verdict(reply).unwrap_or_else(|| match reply.status {
        200..300 => success(Status::Granted, reply),
        400 if reply.body.contains("linked to this workspace") => {
            reply.outcome(Status::Failed, Some(Cause::WorkspaceOwner)).into()
        }
        400 | 404 if newcomer => reply.outcome(Status::Waiting, None).into(),
        _ => refused(reply),
    })
}

/// Judges a failed look-up that had to come before a write. A failed read has changed nothing.
pub fn before_grant(reply: &Reply) -> Verdict {
    match common_verdict(reply).unwrap_or_else(|| refused(reply)) {
        Verdict::Unavailable { wait, .. } => Verdict::Throttled { wait: Some(wait) },
        Verdict::Settled(mut one) => match one.remove(0).outcome {
            outcome if matches!(outcome.cause, Some(Cause::MissingScope | Cause::RouteRetired)) => {
                outcome.into()
            }
            _ => reply.outcome(Status::Failed, Some(Cause::PermissionUnreadable)).into(),
        },
        verdict => verdict,
    }
}

/// Why a request outside a batch did not succeed.
pub fn failure(reply: &Reply) -> Outcome {
    match common_verdict(reply).unwrap_or_else(|| refused(reply)) {
        Verdict::Throttled { .. } => reply.outcome(Status::Failed, Some(Cause::RateLimit)),
        Verdict::Settled(_) if suggests_managed_workspace(reply) => {
            reply.outcome(Status::Failed, Some(Cause::ManagedWorkspace))
        }
        Verdict::Settled(mut one) => one.remove(0).outcome,
        Verdict::Unreached(outcome)
        | Verdict::Unavailable { outcome, .. }
        | Verdict::Denied(outcome, _)
        | Verdict::KeyRefused(outcome) => outcome,
    }
}

/// Tells expired credentials from missing rights after a 401, by how `/2.0/user` then answers.
pub fn denial(
    outcome: Outcome,
    user_status: Option<u16>,
    user_worked_before: bool,
    credentials: &Credentials,
) -> Verdict {
    let says_expired = outcome.words.to_ascii_lowercase().contains("token expired");
    // Bitbucket also calls an expired token "not supported", so `/2.0/user` must have worked.
    if matches!(user_status, Some(200..300)) && outcome.words.contains("not supported") {
        return outcome.because(Cause::WrongCredentialKind).into();
    }
    let (cause, credential_status) = match user_status {
        Some(200..300) => (Cause::NotAdmin, CredentialStatus::Valid),
        Some(401) if user_worked_before => (Cause::CredentialsRefused, CredentialStatus::Expired),
        _ if credentials.looks_like_app_password() => {
            (Cause::AppPassword, CredentialStatus::Unclear)
        }
        _ if says_expired => (Cause::CredentialsRefused, CredentialStatus::Expired),
        _ => (Cause::Unauthorised, CredentialStatus::Unclear),
    };
    Verdict::Denied(outcome.because(cause), credential_status)
}

fn success(status: Status, reply: &Reply) -> Verdict {
    let reply = Some(reply.body.clone()).filter(|body| !body.is_empty());
    Verdict::Settled(vec![Settlement { reply, ..Outcome::from(status).into() }])
}

/// Judges the replies that mean the same on every route, and returns `None` for the rest.
pub fn common_verdict(reply: &Reply) -> Option<Verdict> {
    let failed = |cause| reply.outcome(Status::Failed, Some(cause));
    Some(match (reply.proxy_error.as_deref(), reply.status) {
        (Some(_), _) if reply.json()["error"]["forwarded"] != false => {
            unanswered(reply, Cause::ProxyReplyLost)
        }
        (Some("upstream_unreachable"), _) => {
            Verdict::Unreached(failed(Cause::BitbucketUnreachable))
        }
        (Some("busy"), _) => Verdict::Unreached(failed(Cause::ProxyRefusal)),
        (Some("origin_refused" | "host_refused"), _) => {
            Verdict::Unreached(failed(Cause::ProxyRefusesPanel))
        }
        (Some("org_invites_off"), _) => failed(Cause::OrganisationRouteOff).into(),
        (Some(_), _) => failed(Cause::ProxyRefusal).into(),
        (None, 429) => Verdict::Throttled { wait: reply.wait },
        (None, _) if is_retired(reply) => failed(Cause::RouteRetired).into(),
        (None, 200..300 | 400..500) => return None,
        // A gateway's error may come after Bitbucket has acted.
        (None, _) => unanswered(reply, Cause::ServerError),
    })
}

/// Judges a reply that does not tell whether Bitbucket acted.
pub fn unanswered(reply: &Reply, cause: Cause) -> Verdict {
    let outcome = reply.outcome(Status::Unknown, Some(cause));
    match reply.wait {
        Some(wait) => Verdict::Unavailable { outcome, wait },
        None => outcome.into(),
    }
}

fn refused(reply: &Reply) -> Verdict {
    let failed = |cause| reply.outcome(Status::Failed, Some(cause));
    let required = required_scopes(reply);
    let is_out_of_reach =
        |scope: &String| reply.signed_with.is_some_and(|kind| !kind.can_hold(scope));
    let cause = match reply.status {
        401 | 403 if names_kind_of_token(reply) => Cause::WrongCredentialKind,
        401 | 403 if !required.is_empty() && required.iter().all(is_out_of_reach) => {
            Cause::WrongCredentialKind
        }
        401 | 403 if !required.is_empty() || says(reply, "scope") => Cause::MissingScope,
        401 => return Verdict::Denied(failed(Cause::Unauthorised), CredentialStatus::Unclear),
        400 => Cause::BadRequest,
        402 => Cause::PlanLimit,
        403 => Cause::Forbidden,
        404 => Cause::NotFound,
        _ => Cause::OtherRefusal,
    };
    failed(cause).into()
}

/// Bitbucket has refused a kind of token in three wordings.
fn names_kind_of_token(reply: &Reply) -> bool {
    says(reply, "authentication")
        && (says(reply, "types")
            || says(reply, "mechanism")
            || says(reply, "support") && says(reply, "token"))
}

fn required_scopes(reply: &Reply) -> Vec<String> {
    let json = reply.json();
    let required = items(&json["error"]["detail"]["required"]).iter();
    required.filter_map(|scope| scope.as_str().map(str::to_owned)).collect()
}

/// Only the words tell a retired route. A missing repository is a 404 too, and an account that is
/// marked as spam gets a 410.
fn is_retired(reply: &Reply) -> bool {
    let says = |phrase| reply.body.to_ascii_lowercase().contains(phrase);
    match reply.status {
        404 => says("no api hosted at this url"),
        410 => says("has been deprecated") || says("announcement_url"),
        _ => false,
    }
}

/// Whether the reply says that the caller has no access to the workspace. The ordinary 404
/// ("…access to this repository or it no longer exists in this workspace") must not match.
pub fn denies_workspace(reply: &Reply) -> bool {
    matches!(reply.status, 400 | 403 | 404)
        && says(reply, "access")
        && says(reply, "workspace")
        && !says(reply, "repositor")
}

/// A workspace administered at admin.atlassian.com refuses its own members in the words that any
/// workspace has for an outsider.
fn suggests_managed_workspace(reply: &Reply) -> bool {
    matches!(reply.status, 400 | 404)
        && !is_retired(reply)
        && (says(reply, "admin.atlassian.com") || denies_workspace(reply) && reply.caller_is_member)
}

/// Whether the reply's message contains `stem`. Addresses such as `public@example.com` are ignored.
fn says(reply: &Reply, stem: &str) -> bool {
    let words =
        reply.outcome(Status::Failed, None).words.to_ascii_lowercase().replace("e-mail", "email");
    words.split(' ').any(|word| word.contains(stem) && !word.contains('@'))
}
