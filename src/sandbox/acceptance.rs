//! What invited people do with their mail.

use std::collections::{BTreeSet, HashMap};

use super::workspace::Workspace;
use super::world::World;

/// Everyone with an invitation of any kind.
pub fn invited(workspace: &Workspace) -> Vec<String> {
    let mut emails = BTreeSet::from_iter(&workspace.invited_to_organisation);
    emails.extend(workspace.pending.keys());
    for repository in workspace.repositories.values() {
        emails.extend(repository.invitations.keys());
    }
    emails.into_iter().cloned().collect()
}

/// Uses up every invitation to `email`, for the person whose account has the address `account`.
/// Returns false if there was no invitation.
pub fn accept(workspace: &mut Workspace, email: &str, account: &str) -> bool {
    let (email, account) = (email.to_lowercase(), account.to_lowercase());
    let mut was_invited_to_repository = false;
    for repository in workspace.repositories.values_mut() {
        if let Some(permission) = repository.invitations.remove(&email) {
            repository.grants.insert(account.clone(), permission);
            was_invited_to_repository = true;
        }
    }
    let groups = workspace.pending.remove(&email).map_or(Vec::new(), |pending| pending.groups);
    for (slug, group) in &mut workspace.groups {
        if groups.contains(slug) || group.is_default && was_invited_to_repository {
            group.members.insert(account.clone());
        }
    }
    let was_invited_to_organisation = workspace.invited_to_organisation.remove(&email);

    let was_invited =
        was_invited_to_repository || !groups.is_empty() || was_invited_to_organisation;
    if was_invited {
        workspace.members.insert(account);
    }
    was_invited
}

/// The demo's invitees, who accept by themselves. Every fifth that a workspace mails never does.
#[derive(Default)]
pub struct Invitees {
    /// The order in which people were first mailed, by workspace and address.
    positions: HashMap<String, HashMap<String, i64>>,
    mail_seen: usize,
    planned: Vec<PlannedAcceptance>,
}

struct PlannedAcceptance {
    at: i64,
    workspace: String,
    email: String,
}

impl Invitees {
    /// This runs before each request and needs no timer, since only a request can see the result.
    pub fn accept_when_due(&mut self, world: &mut World) {
        for mail in &world.mail[self.mail_seen..] {
            let positions = self.positions.entry(mail.workspace.clone()).or_default();
            let next = positions.len() as i64;
            let position = *positions.entry(mail.to.clone()).or_insert(next);
            if position % 5 != 4 {
                let at = mail.at + 1000 * (5 + position % 16);
                let (workspace, email) = (mail.workspace.clone(), mail.to.clone());
                self.planned.push(PlannedAcceptance { at, workspace, email });
            }
        }
        self.mail_seen = world.mail.len();

        let now = world.now();
        for due in self.planned.extract_if(.., |planned| planned.at <= now) {
            if let Some(workspace) = world.workspaces.get_mut(&due.workspace) {
                accept(workspace, &due.email, &due.email);
            }
        }
    }
}
