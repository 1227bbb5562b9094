//! What the reply to a write means for the changes that it was made for.

use super::json::items;
use super::reply::Reply;
use crate::bitbucket::auth::credentials::{CredentialKind, Credentials};
use crate::domain::batch::{CallResult, CredentialStatus, Settlement};
use crate::domain::history::outcome::{ErrorCause, Outcome, Status};

/// Judges the reply to a repository or group invitation.
pub fn invitation(reply: &Reply) -> CallResult {
    let cause = match (reply.status, common_call_result(reply)) {
        (_, Some(call_result)) => return call_result,
        (200..300, _) => return success(Status::Sent, reply),
        (409, _) => return reply.outcome(Status::AlreadyInvited, None).into(),
        _ if suggests_managed_workspace(reply) => ErrorCause::ManagedWorkspace,
        (405, _) => ErrorCause::ManagedWorkspace,
        _ if denies_workspace(reply) && !reply.caller_is_member => ErrorCause::NoWorkspaceAccess,
        // No scope is documented that lets an API token invite.
        (401 | 403, _)
            if reply.signed_with == Some(CredentialKind::ApiToken)
                && says(reply, "scope")
                && required_scopes(reply).is_empty() =>
        {
            ErrorCause::WrongCredentialKind
        }
        (400, _) if says(reply, "public") => ErrorCause::PublicRepository,
        (400, _) if says(reply, "email") && !says(reply, "permission") => ErrorCause::BadAddress,
        (400, _) if says(reply, "permission") && !says(reply, "email") => ErrorCause::BadPermission,
        _ => return refused(reply),
    };
    reply.outcome(Status::Failed, Some(cause)).into()
}

/// Judges the reply to another 1.0 write, which is refused in the same ways as a group invitation.
pub fn group_change(reply: &Reply, done: Status) -> CallResult {
    match (reply.status, common_call_result(reply)) {
        (_, Some(call_result)) => call_result,
        (200..300, _) => Outcome::from(done).into(),
        (409, _) => refused(reply),
        _ => invitation(reply),
    }
}

pub fn grant(reply: &Reply, newcomer: bool) -> CallResult {
    common_call_result(reply).unwrap_or_else(|| match reply.status {
        200..300 => success(Status::Granted, reply),
        400 if reply.body.contains("linked to this workspace") => {
            reply.outcome(Status::Failed, Some(ErrorCause::WorkspaceOwner)).into()
        }
        400 | 404 if newcomer => reply.outcome(Status::Waiting, None).into(),
        _ => refused(reply),
    })
}

/// Judges a failed look-up that had to come before a write. A failed read has changed nothing.
pub fn before_grant(reply: &Reply) -> CallResult {
    match common_call_result(reply).unwrap_or_else(|| refused(reply)) {
        CallResult::Unavailable { wait, .. } => CallResult::Throttled { wait: Some(wait) },
        CallResult::Settled(mut one) => match one.remove(0).outcome {
            outcome
                if matches!(
                    outcome.cause,
                    Some(ErrorCause::MissingScope | ErrorCause::RouteRetired)
                ) =>
            {
                outcome.into()
            }
            _ => reply.outcome(Status::Failed, Some(ErrorCause::PermissionUnreadable)).into(),
        },
        call_result => call_result,
    }
}

/// Why a request outside a batch did not succeed.
pub fn failure(reply: &Reply) -> Outcome {
    match common_call_result(reply).unwrap_or_else(|| refused(reply)) {
        CallResult::Throttled { .. } => reply.outcome(Status::Failed, Some(ErrorCause::RateLimit)),
        CallResult::Settled(_) if suggests_managed_workspace(reply) => {
            reply.outcome(Status::Failed, Some(ErrorCause::ManagedWorkspace))
        }
        CallResult::Settled(mut one) => one.remove(0).outcome,
        CallResult::Unreached(outcome)
        | CallResult::Unavailable { outcome, .. }
        | CallResult::Denied(outcome, _)
        | CallResult::KeyRefused(outcome) => outcome,
    }
}

/// Tells expired credentials from missing rights after a 401, by how `/2.0/user` then answers.
pub fn denial(
    outcome: Outcome,
    user_status: Option<u16>,
    user_worked_before: bool,
    credentials: &Credentials,
) -> CallResult {
    let says_expired = outcome.words.to_ascii_lowercase().contains("token expired");
    // Bitbucket also calls an expired token "not supported", so `/2.0/user` must have worked.
    if matches!(user_status, Some(200..300)) && outcome.words.contains("not supported") {
        return outcome.because(ErrorCause::WrongCredentialKind).into();
    }
    let (cause, credential_status) = match user_status {
        Some(200..300) => (ErrorCause::NotAdmin, CredentialStatus::Valid),
        Some(401) if user_worked_before => {
            (ErrorCause::CredentialsRefused, CredentialStatus::Expired)
        }
        _ if credentials.looks_like_app_password() => {
            (ErrorCause::AppPassword, CredentialStatus::Unclear)
        }
        _ if says_expired => (ErrorCause::CredentialsRefused, CredentialStatus::Expired),
        _ => (ErrorCause::Unauthorised, CredentialStatus::Unclear),
    };
    CallResult::Denied(outcome.because(cause), credential_status)
}

fn success(status: Status, reply: &Reply) -> CallResult {
    let reply = Some(reply.body.clone()).filter(|body| !body.is_empty());
    CallResult::Settled(vec![Settlement { reply, ..Outcome::from(status).into() }])
}

/// Judges the replies that mean the same on every route, and returns `None` for the rest.
pub fn common_call_result(reply: &Reply) -> Option<CallResult> {
    let failed = |cause| reply.outcome(Status::Failed, Some(cause));
    Some(match (reply.proxy_error.as_deref(), reply.status) {
        (Some(_), _) if reply.json()["error"]["forwarded"] != false => {
            unanswered(reply, ErrorCause::ProxyReplyLost)
        }
        (Some("upstream_unreachable"), _) => {
            CallResult::Unreached(failed(ErrorCause::BitbucketUnreachable))
        }
        (Some("busy"), _) => CallResult::Unreached(failed(ErrorCause::ProxyRefusal)),
        (Some("origin_refused" | "host_refused"), _) => {
            CallResult::Unreached(failed(ErrorCause::ProxyRefusesPanel))
        }
        (Some("org_invites_off"), _) => failed(ErrorCause::OrganisationRouteOff).into(),
        (Some(_), _) => failed(ErrorCause::ProxyRefusal).into(),
        (None, 429) => CallResult::Throttled { wait: reply.wait },
        (None, _) if is_retired(reply) => failed(ErrorCause::RouteRetired).into(),
        (None, 200..300 | 400..500) => return None,
        // A gateway's error may come after Bitbucket has acted.
        (None, _) => unanswered(reply, ErrorCause::ServerError),
    })
}

/// Judges a reply that does not tell whether Bitbucket acted.
pub fn unanswered(reply: &Reply, cause: ErrorCause) -> CallResult {
    let outcome = reply.outcome(Status::Unknown, Some(cause));
    match reply.wait {
        Some(wait) => CallResult::Unavailable { outcome, wait },
        None => outcome.into(),
    }
}

fn refused(reply: &Reply) -> CallResult {
    let failed = |cause| reply.outcome(Status::Failed, Some(cause));
    let required = required_scopes(reply);
    let is_out_of_reach =
        |scope: &String| reply.signed_with.is_some_and(|kind| !kind.can_hold(scope));
    let cause = match reply.status {
        401 | 403 if names_kind_of_token(reply) => ErrorCause::WrongCredentialKind,
        401 | 403 if !required.is_empty() && required.iter().all(is_out_of_reach) => {
            ErrorCause::WrongCredentialKind
        }
        401 | 403 if !required.is_empty() || says(reply, "scope") => ErrorCause::MissingScope,
        401 => {
            return CallResult::Denied(failed(ErrorCause::Unauthorised), CredentialStatus::Unclear);
        }
        400 => ErrorCause::BadRequest,
        402 => ErrorCause::PlanLimit,
        403 => ErrorCause::Forbidden,
        404 => ErrorCause::NotFound,
        _ => ErrorCause::OtherRefusal,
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
