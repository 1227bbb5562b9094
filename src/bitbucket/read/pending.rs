//! Reads, searches, sorts and exports a workspace's pending invitations.

use crate::bitbucket::client::Client;
use crate::bitbucket::wire::error::ClientError;
use crate::bitbucket::wire::lookup::{self, Pending};
use crate::bitbucket::wire::request;
use crate::domain::history::outcome::Cause;
use crate::domain::values::repository::Workspace;
use crate::domain::values::target::Target;
use crate::domain::view::csv;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SortOrder {
    Newest,
    Oldest,
    Address,
    Inviter,
}

impl SortOrder {
    pub const ALL: [Self; 4] = [Self::Newest, Self::Oldest, Self::Address, Self::Inviter];

    pub fn label(self) -> &'static str {
        match self {
            Self::Newest => "Newest first",
            Self::Oldest => "Oldest first",
            Self::Address => "Address",
            Self::Inviter => "Inviter",
        }
    }
}

pub async fn list(client: &Client, workspace: &Workspace) -> Result<Vec<Pending>, ClientError> {
    Ok(lookup::pending(workspace, &client.array(&request::pending(workspace)).await?))
}

/// Whether the list was refused as it is where admin.atlassian.com manages invitations.
pub fn is_managed_elsewhere(error: &ClientError) -> bool {
    error.outcome().cause == Some(Cause::ManagedWorkspace)
}

pub fn arrange(mut pending: Vec<Pending>, search: &str, order: SortOrder) -> Vec<Pending> {
    let search = search.trim().to_lowercase();
    pending.retain(|invitation| {
        let text =
            format!("{} {} {}", invitation.address, invitation.group_names(), invitation.inviter);
        text.to_lowercase().contains(&search)
    });
    pending.sort_by(|a, b| match order {
        SortOrder::Newest => b.utc_sent_on.cmp(&a.utc_sent_on),
        SortOrder::Oldest => a.utc_sent_on.cmp(&b.utc_sent_on),
        SortOrder::Inviter => a.inviter.cmp(&b.inviter),
        SortOrder::Address => a.address.folded().cmp(b.address.folded()),
    });
    pending
}

/// One row for each group, so that the file reads back in as a list.
pub fn csv(pending: &[Pending]) -> String {
    let mut rows = Vec::new();
    for Pending { address, groups, inviter, utc_sent_on } in pending {
        let mut targets: Vec<_> =
            groups.iter().map(|group| Target::Group(group.clone()).to_string()).collect();
        if targets.is_empty() {
            targets.push(String::new());
        }
        for target in targets {
            rows.push([address.to_string(), target, inviter.clone(), utc_sent_on.clone()]);
        }
    }
    csv::file(["email", "repository", "invited_by", "time"], rows.into_iter())
}
