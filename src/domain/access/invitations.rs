//! Searches and exports a workspace's open invitations.

use std::sync::Arc;

use crate::domain::Millis;
use crate::domain::access::group::OpenInvitation;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::record::Record;
use crate::domain::history::store::History;
use crate::domain::values::address::Address;
use crate::domain::values::csv;
use crate::domain::values::repository::Workspace;
use crate::domain::values::sort::sort_by;
use crate::domain::values::target::Target;

/// One row for each group, so that the file reads back in as a list.
pub fn invitations_csv(
    listed: &[OpenInvitation],
    unlisted: &[Arc<Record>],
    timestamp: fn(Millis) -> String,
) -> String {
    let mut rows = Vec::new();
    for OpenInvitation { address, groups, inviter, sent_at } in listed {
        let mut targets: Vec<_> =
            groups.iter().map(|group| Target::Group(group.clone()).to_string()).collect();
        if targets.is_empty() {
            targets.push(String::new());
        }
        for target in targets {
            rows.push([
                address.to_string(),
                target,
                inviter.clone(),
                sent_at.map(timestamp).unwrap_or_default(),
            ]);
        }
    }
    rows.extend(unlisted.iter().map(|record| {
        [
            record.address.to_string(),
            record.step.target().to_string(),
            record.sender.name.clone(),
            timestamp(record.updated_at),
        ]
    }));
    csv::file(["email", "repository", "invited_by", "time"], rows.into_iter())
}

/// The invitations that fit `search`, newest first. A repository finds those whose groups reach it.
pub fn find_invitations(
    workspace: &Workspace,
    known: &Snapshot,
    search: &str,
) -> Vec<OpenInvitation> {
    let targets = |open: &OpenInvitation| {
        let given = known.group_access.get(workspace).into_iter().flatten();
        let reached = given.filter(|given| open.groups.contains(&given.group));
        reached.fold(open.invited_to(), |text, given| format!("{text} {}", given.repository))
    };
    let invitations = known.invitations.get(workspace).into_iter().flatten();
    let mut found: Vec<_> =
        invitations.filter(|open| fits(search, &open.address, &targets(open))).cloned().collect();
    sort_by(&mut found, |one, other| other.sent_at.cmp(&one.sent_at));
    found
}

/// This browser's invitations to `workspace` that Bitbucket does not list, and that are not known to
/// be accepted. The newest come first.
pub fn find_unlisted(history: &History, workspace: &Workspace, search: &str) -> Vec<Arc<Record>> {
    let open = history
        .in_workspace(workspace)
        .filter(|record| record.may_be_open() && !record.has_joined());
    let mut found: Vec<_> = open
        .filter(|record| fits(search, &record.address, &record.step.target().label()))
        .cloned()
        .collect();
    found.reverse();
    found
}

/// A whole address is matched whole, so that `ann@example.com` does not find `joann@example.com`.
fn fits(search: &str, address: &Address, target: &str) -> bool {
    search.to_lowercase().split_whitespace().all(|word| {
        if word.parse::<Address>().is_ok() {
            address.folded() == word
        } else {
            address.folded().contains(word) || target.contains(word)
        }
    })
}
