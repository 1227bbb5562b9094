//! Searches, sorts and exports a workspace's open invitations.

use super::csv;
use crate::domain::Millis;
use crate::domain::access::group::OpenInvitation;
use crate::domain::values::target::Target;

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

pub fn arrange(
    mut pending: Vec<OpenInvitation>,
    search: &str,
    order: SortOrder,
) -> Vec<OpenInvitation> {
    let search = search.trim().to_lowercase();
    pending.retain(|invitation| {
        let text =
            format!("{} {} {}", invitation.address, group_names(invitation), invitation.inviter);
        text.to_lowercase().contains(&search)
    });
    pending.sort_by(|a, b| match order {
        SortOrder::Newest => b.sent_at.cmp(&a.sent_at),
        SortOrder::Oldest => a.sent_at.cmp(&b.sent_at),
        SortOrder::Inviter => a.inviter.cmp(&b.inviter),
        SortOrder::Address => a.address.folded().cmp(b.address.folded()),
    });
    pending
}

/// One row for each group, so that the file reads back in as a list.
pub fn invitations_csv(pending: &[OpenInvitation], timestamp: fn(Millis) -> String) -> String {
    let mut rows = Vec::new();
    for OpenInvitation { address, groups, inviter, sent_at } in pending {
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
    csv::file(["email", "repository", "invited_by", "time"], rows.into_iter())
}

pub fn group_names(invitation: &OpenInvitation) -> String {
    invitation.groups.iter().map(|group| group.slug.as_str()).collect::<Vec<_>>().join(", ")
}
