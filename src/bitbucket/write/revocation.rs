//! Revokes pending invitations, one at a time, and says how that went.

use std::sync::Arc;

use crate::bitbucket::client::Client;
use crate::bitbucket::wire::error::ClientError;
use crate::bitbucket::wire::request;
use crate::domain::history::outcome::{Cause, Outcome, Status};
use crate::domain::history::record::Record;
use crate::domain::values::address::Address;
use crate::domain::values::phrase::count;
use crate::domain::values::repository::Workspace;
use crate::domain::view::outcome::Explain;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Revocation {
    pub total: usize,
    pub revoked: Vec<Address>,
    pub failures: Vec<(Address, Outcome)>,
}

/// What the admin is told at the end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    pub is_success: bool,
    pub title: String,
    pub lines: Vec<String>,
}

/// `on_progress` is called before each request and after the last, and says whether to go on.
pub async fn revoke_all(
    client: &Client,
    workspace: &Workspace,
    addresses: &[Address],
    on_progress: &dyn Fn(&Revocation) -> bool,
) -> Revocation {
    let mut revocation = Revocation { total: addresses.len(), ..Revocation::default() };
    for address in addresses {
        if !on_progress(&revocation) {
            break;
        }
        let Err(error) = client.json(&request::revoke(address, workspace)).await else {
            revocation.revoked.push(address.clone());
            continue;
        };
        revocation.failures.push((address.clone(), error.outcome()));
        if will_repeat(&error) {
            break;
        }
    }
    on_progress(&revocation);
    revocation
}

fn will_repeat(error: &ClientError) -> bool {
    let is_about_everyone = |cause: Cause| {
        cause == Cause::ManagedWorkspace
            || cause.is_about_credentials() && cause != Cause::Forbidden
    };
    error.is_rate_limit()
        || error.status().is_none()
        || error.outcome().cause.is_some_and(is_about_everyone)
}

impl Revocation {
    pub fn done(&self) -> usize {
        self.revoked.len() + self.failures.len()
    }

    pub fn report(&self) -> Report {
        let line = |(address, outcome): &(Address, Outcome)| {
            format!("{address}: {}", not_revoked(outcome))
        };
        let mut lines: Vec<_> = self.failures.iter().map(line).collect();
        if self.done() < self.total {
            lines.push(format!(
                "Stopped, with {} not tried.",
                count(self.total - self.done(), "invitation")
            ));
        }
        let title =
            format!("Revoked {} of {}", self.revoked.len(), count(self.total, "invitation"));
        Report { is_success: lines.is_empty(), title, lines }
    }
}

impl Report {
    /// For "Send again", which revokes first and then makes a batch with these `rows`.
    pub fn of_resending(address: &Address, revocation: &Revocation, rows: &[Arc<Record>]) -> Self {
        if revocation.revoked.is_empty() {
            let line = |(_, outcome): &(Address, Outcome)| {
                format!("The old one: {}", not_revoked(outcome))
            };
            let lines = revocation.failures.iter().map(line).collect();
            return Self {
                is_success: false,
                title: format!("No new invitation was sent to {address}"),
                lines,
            };
        }
        let line = |row: &Arc<Record>| {
            format!(
                "{}: {}. {}",
                row.step.target().label(),
                row.status().label(),
                row.outcome.summary()
            )
        };
        let lines: Vec<_> =
            rows.iter().filter(|row| row.status() != Status::Sent).map(line).collect();
        let is_success = !rows.is_empty() && lines.is_empty();
        let title = if is_success {
            format!("Sent a new invitation to {address}")
        } else {
            format!(
                "Only half done: the invitation of {address} was revoked, but the new one is not confirmed as sent"
            )
        };
        Self { is_success, title, lines }
    }
}

fn not_revoked(outcome: &Outcome) -> String {
    let result = if outcome.status == Status::Unknown {
        "may or may not have been revoked"
    } else {
        "not revoked"
    };
    format!("{result}. {} {}", outcome.summary(), outcome.explain().next).trim_end().to_owned()
}
