//! What the reply to a write means for the rows that it was made for.

use serde_json::Value;

use super::credentials::Credentials;
use super::json::{items, text_at};
use super::reply::Reply;
use crate::domain::address::Address;
use crate::domain::batch::{CredentialStatus, Settlement, Verdict};
use crate::domain::outcome::{Cause, Outcome, Status};

/// For an invitation to a repository or a group.
pub fn invitation(reply: &Reply) -> Verdict {
    let cause = match (reply.status, common_verdict(reply)) {
        (_, Some(verdict)) => return verdict,
        (200..300, _) => return success(Status::Sent, reply),
        (409, _) => return reply.outcome(Status::AlreadyInvited, None).into(),
        (400 | 404, _) if suggests_managed_workspace(reply) => Cause::ManagedWorkspace,
        (400, _) if says(reply, "public") => Cause::PublicRepository,
        (400, _) if says(reply, "email") && !says(reply, "permission") => Cause::BadAddress,
        (400, _) if says(reply, "permission") && !says(reply, "email") => Cause::BadPermission,
        _ => return refused(reply),
    };
    reply.outcome(Status::Failed, Some(cause)).into()
}

pub fn grant(reply: &Reply, newcomer: bool) -> Verdict {
    common_verdict(reply).unwrap_or_else(|| match reply.status {
        200..300 => success(Status::Granted, reply),
        400 | 404 if newcomer => reply.outcome(Status::Waiting, None).into(),
        _ => refused(reply),
    })
}

/// For a look-up that a grant cannot do without. Being a read, its failure changed nothing.
pub fn before_grant(reply: &Reply) -> Verdict {
    match common_verdict(reply).unwrap_or_else(|| refused(reply)) {
        Verdict::Settled(_) => {
            reply.outcome(Status::Failed, Some(Cause::PermissionUnreadable)).into()
        }
        verdict => verdict,
    }
}

pub fn organisation_invitation(reply: &Reply, addresses: &[&Address]) -> Verdict {
    let for_all = |outcome: Outcome| Verdict::Settled(vec![outcome.into(); addresses.len()]);
    match (reply.status, common_verdict(reply)) {
        (_, Some(Verdict::Settled(mut one))) => for_all(one.remove(0).outcome),
        (_, Some(verdict)) => verdict,
        (401, _) => {
            Verdict::KeyRefused(reply.outcome(Status::Failed, Some(Cause::OrganisationKey)))
        }
        (200..300, _) => match reply.json()["data"].as_array() {
            Some(people) => {
                let is_alone = people.len() == 1 && addresses.len() == 1;
                let about = |address: &&Address| {
                    let is_named = |email: String| Address::from(email) == **address;
                    people
                        .iter()
                        .find(|person| text_at(person, "/email").map_or(is_alone, is_named))
                };
                Verdict::Settled(addresses.iter().map(about).map(person_settlement).collect())
            }
            None => for_all(Status::Sent.into()),
        },
        _ => for_all(reply.outcome(Status::Failed, Some(Cause::OrganisationRefusal))),
    }
}

/// A 2xx says only that the call was read. Each person has results of their own.
fn person_settlement(person: Option<&Value>) -> Settlement {
    let Some(person) = person else { return Outcome::unknown(Cause::NotMentioned).into() };
    let assignments = items(&person["results"]).iter().flat_map(|result| {
        items(&result["roleAssignmentResult"]).iter().chain(items(&result["groupAssignmentResult"]))
    });
    let status = |assignment: &Value| text_at(assignment, "/status").map(|it| it.to_uppercase());
    let unusual: Vec<_> =
        assignments.filter(|it| status(it).is_some_and(|it| it != "INVITED")).collect();
    let error = unusual.iter().find(|it| status(it).as_deref() == Some("ERROR"));
    let outcome = match (error, unusual.first()) {
        (Some(_), _) => Outcome::failed(Cause::OrganisationRefusal),
        (None, Some(_)) => Outcome::unknown(Cause::NotMentioned),
        (None, None) => Status::Sent.into(),
    };
    let words =
        error.or(unusual.first()).and_then(|it| text_at(it, "/statusReason").or(status(it)));
    Settlement {
        outcome: Outcome { words: words.unwrap_or_default(), ..outcome },
        account_id: text_at(person, "/id"),
        reply: Some(person.to_string()),
    }
}

/// Why a request outside a batch did not succeed.
pub fn failure(reply: &Reply) -> Outcome {
    let is_managed = matches!(reply.status, 400 | 404) && suggests_managed_workspace(reply);
    match common_verdict(reply).unwrap_or_else(|| refused(reply)) {
        Verdict::Throttled { .. } => reply.outcome(Status::Failed, Some(Cause::RateLimit)),
        Verdict::Settled(_) if is_managed => {
            reply.outcome(Status::Failed, Some(Cause::ManagedWorkspace))
        }
        Verdict::Settled(mut one) => one.remove(0).outcome,
        Verdict::Unreached(outcome)
        | Verdict::Unavailable { outcome, .. }
        | Verdict::Denied(outcome, _)
        | Verdict::KeyRefused(outcome) => outcome,
    }
}

/// Tells expired credentials from missing rights after a 401, by how `/2.0/user` answers now.
pub fn denial(
    outcome: Outcome,
    user_status: Option<u16>,
    user_worked_before: bool,
    credentials: &Credentials,
) -> Verdict {
    let says_expired = outcome.words.to_lowercase().contains("token expired");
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

/// The replies that mean the same on every route.
fn common_verdict(reply: &Reply) -> Option<Verdict> {
    let failed = |cause| reply.outcome(Status::Failed, Some(cause));
    let unknown = |cause| reply.outcome(Status::Unknown, Some(cause)).into();
    Some(match (reply.proxy_error.as_deref(), reply.status) {
        (Some(_), _) if reply.json()["error"]["forwarded"] != false => {
            unknown(Cause::ProxyReplyLost)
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
        (None, 200..300 | 400..500) => return None,
        // A gateway's error may come after Bitbucket has acted.
        (None, _) => unknown(Cause::ServerError),
    })
}

fn refused(reply: &Reply) -> Verdict {
    let failed = |cause| reply.outcome(Status::Failed, Some(cause));
    let lacks_scope =
        reply.json()["error"]["detail"]["required"].is_array() || says(reply, "scope");
    let cause = match reply.status {
        401 | 403 if lacks_scope => Cause::MissingScope,
        401 => return Verdict::Denied(failed(Cause::Unauthorised), CredentialStatus::Unclear),
        400 => Cause::BadRequest,
        402 => Cause::PlanLimit,
        403 => Cause::Forbidden,
        404 => Cause::NotFound,
        _ => Cause::OtherRefusal,
    };
    failed(cause).into()
}

/// The wording is undocumented. Bitbucket's ordinary 404 also speaks of access and of a workspace
/// ("…access to this repository or it no longer exists in this workspace"), and must not match.
fn suggests_managed_workspace(reply: &Reply) -> bool {
    says(reply, "admin.atlassian.com")
        || says(reply, "access") && says(reply, "workspace") && !says(reply, "repositor")
}

/// Looks only at whole words of prose, so that `public@example.com` says nothing about "public".
fn says(reply: &Reply, stem: &str) -> bool {
    let words = reply.outcome(Status::Failed, None).words.to_lowercase().replace("e-mail", "email");
    words.split(' ').any(|word| word.contains(stem) && !word.contains('@'))
}
