//! Atlassian's admin API, for workspaces administered at admin.atlassian.com. It takes only the
//! organisation API key, and that key is sent nowhere else.

use std::sync::Arc;

use percent_encoding::percent_decode_str;
use serde_json::Value;

use crate::bitbucket::auth::credentials::Credentials;
use crate::bitbucket::proxy::Proxy;
use crate::bitbucket::wire::call_result::{self, common_call_result};
use crate::bitbucket::wire::error::ClientError;
use crate::bitbucket::wire::json::{items, one_or_many, text_at};
use crate::bitbucket::wire::lookup::OwnWorkspace;
use crate::bitbucket::wire::reply::Reply;
use crate::bitbucket::wire::request::{self, OrganisationRequest};
use crate::domain::batch::{CallResult, Settlement};
use crate::domain::history::outcome::{ErrorCause, Outcome, Status};
use crate::domain::values::address::Address;
use crate::domain::values::repository::Workspace;

const BITBUCKET_RESOURCE: &str = "ari:cloud:bitbucket:";
const PAGE_LIMIT: usize = 50;

pub struct OrganisationClient {
    pub proxy: Arc<Proxy>,
    pub key: Credentials,
}

/// The Bitbucket workspaces of an organisation.
#[derive(Debug)]
pub struct Listing(Vec<Value>);

impl OrganisationClient {
    pub async fn send(&self, request: &OrganisationRequest) -> Result<Reply, ClientError> {
        self.proxy.send(&request.0, Some(&self.key)).await
    }

    /// Checks the ID and the key by reads alone. Returns the workspaces, if they can be listed.
    pub async fn check(&self, id: &str) -> Result<Option<Listing>, Outcome> {
        let health = self.proxy.health().await.map_err(|error| error.outcome())?;
        if !health.carries_organisation_route {
            return Err(Outcome::failed(ErrorCause::OrganisationRouteOff));
        }
        // The proxy's first release forwards neither of the two reads below.
        if !health.takes_request_ids {
            return Ok(None);
        }
        let reply = self.send(&request::organisation(id)).await.map_err(|error| error.outcome())?;
        if !reply.is_success() {
            return Err(match (&reply.proxy_error, reply.status) {
                (None, 400..=409) => refusal(&reply),
                _ => call_result::failure(&reply),
            });
        }
        Ok(self.workspaces(id).await.map(Listing))
    }

    async fn workspaces(&self, id: &str) -> Option<Vec<Value>> {
        let (mut workspaces, mut cursor) = (Vec::new(), None);
        for _ in 0..PAGE_LIMIT {
            let request = request::organisation_workspaces(id, cursor.as_deref());
            let page = self.send(&request).await.ok().filter(Reply::is_success)?.json();
            // A company's Jira site tends to have the same name as its Bitbucket workspace.
            let is_bitbucket = |item: &&Value| {
                text_at(item, "/id").is_some_and(|id| id.starts_with(BITBUCKET_RESOURCE))
            };
            workspaces.extend(items(&page["data"]).iter().filter(is_bitbucket).cloned());
            let Some(next) = text_at(&page, "/links/next") else { break };
            cursor = Some(cursor_in(&next));
        }
        Some(workspaces)
    }
}

/// Takes the cursor from `next`, which is either the cursor itself or a URL that contains it.
fn cursor_in(next: &str) -> String {
    match next.split(['?', '&']).find_map(|pair| pair.strip_prefix("cursor=")) {
        Some(cursor) => percent_decode_str(cursor).decode_utf8_lossy().into_owned(),
        None => next.to_owned(),
    }
}

impl Listing {
    /// Finds the ARI of `workspace` by its UUID or its URL. Names are only labels, so none is used.
    pub fn resource(
        &self,
        workspace: &Workspace,
        own_workspaces: &[OwnWorkspace],
    ) -> Option<String> {
        let guess = guess_resource(workspace, own_workspaces);
        let has_uuid = |item: &&Value| guess.is_some() && text_at(item, "/id") == guess;
        let has_url = |item: &&Value| {
            let url = text_at(item, "/attributes/hostUrl").unwrap_or_default().to_lowercase();
            let bare = url.trim_start_matches("https://").trim_end_matches('/');
            bare.strip_prefix("bitbucket.org/") == Some(workspace.as_str())
        };
        let by_uuid = self.0.iter().find(has_uuid);
        text_at(by_uuid.or_else(|| self.0.iter().find(has_url))?, "/id")
    }
}

/// Guesses a workspace's ARI (Atlassian resource identifier) from its UUID.
pub fn guess_resource(workspace: &Workspace, own_workspaces: &[OwnWorkspace]) -> Option<String> {
    let own_workspace =
        own_workspaces.iter().find(|own_workspace| own_workspace.workspace == *workspace)?;
    let uuid = own_workspace.uuid.as_deref()?.trim_matches(['{', '}']);
    Some(format!("{BITBUCKET_RESOURCE}:workspace/{uuid}"))
}

pub fn invitation_call_result(reply: &Reply, addresses: &[&Address]) -> CallResult {
    let for_all = |outcome: Outcome| CallResult::Settled(vec![outcome.into(); addresses.len()]);
    match (reply.status, common_call_result(reply)) {
        (_, Some(CallResult::Settled(mut one))) => for_all(one.remove(0).outcome),
        (_, Some(call_result)) => call_result,
        (401, _) => CallResult::KeyRefused(refusal(reply)),
        (200..300, _) => {
            let json = reply.json();
            let people = one_or_many(&json["data"]);
            let is_alone = people.len() == 1 && addresses.len() == 1;
            let about = |address: &&Address| {
                let is_named = |email: String| Address::from(email) == **address;
                people.iter().find(|person| text_at(person, "/email").map_or(is_alone, is_named))
            };
            CallResult::Settled(addresses.iter().map(about).map(person_settlement).collect())
        }
        _ => for_all(refusal(reply)),
    }
}

fn refusal(reply: &Reply) -> Outcome {
    let cause = match reply.status {
        401 => ErrorCause::OrganisationKey,
        402 => ErrorCause::NoSubscription,
        403 => ErrorCause::OrganisationKeyScoped,
        404 => ErrorCause::OrganisationNotFound,
        409 => ErrorCause::NoSeats,
        _ => ErrorCause::OrganisationRefusal,
    };
    reply.outcome(Status::Failed, Some(cause))
}

/// Judges one person's result. A 2xx is not enough: "Sent" needs an `INVITED` for that person.
fn person_settlement(person: Option<&Value>) -> Settlement {
    let Some(person) = person else { return Outcome::unknown(ErrorCause::NotMentioned).into() };
    let results = one_or_many(&person["results"]).iter();
    let assignments: Vec<_> =
        results.flat_map(|result| one_or_many(&result["roleAssignmentResult"])).collect();
    let all_are = |status: &str| {
        let has_status = |assignment: &&Value| {
            text_at(assignment, "/status").is_some_and(|given| given.eq_ignore_ascii_case(status))
        };
        !assignments.is_empty() && assignments.iter().all(has_status)
    };
    let mut outcome = if all_are("INVITED") {
        Status::Sent.into()
    } else if all_are("ERROR") {
        Outcome::failed(ErrorCause::OrganisationRefusal)
    } else {
        Outcome::unknown(ErrorCause::NotMentioned)
    };
    if outcome.status != Status::Sent {
        let said = |pointer| assignments.iter().find_map(|assignment| text_at(assignment, pointer));
        outcome.words = said("/statusReason").or_else(|| said("/status")).unwrap_or_default();
    }
    Settlement {
        account_id: text_at(person, "/id"),
        reply: Some(person.to_string()),
        ..outcome.into()
    }
}
