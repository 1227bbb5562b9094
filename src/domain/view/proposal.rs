//! The words for changes of access that the admin is to confirm.

use super::person::person_label;
use crate::domain::access::proposal::{Caution, Proposal};
use crate::domain::access::request::AccessRequest;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::step::Step;
use crate::domain::values::phrase::some_of;

pub fn removal_title(request: &AccessRequest) -> String {
    if !request.is_for_everything() {
        return "Remove access?".into();
    }
    format!("Remove all access in {}?", some_of(request.people.keys().map(ToString::to_string)))
}

pub fn change_sentence(step: &Step) -> String {
    match step {
        Step::AccessRemoval { permission, .. } => {
            format!("Remove direct {} access", permission.label())
        }
        Step::PermissionChange { from, to, .. } => {
            format!("Change {} to {}", from.label(), to.label())
        }
        Step::GroupRemoval(_) => "Take out of the group".into(),
        Step::Revocation { .. } => "Revoke the open invitation".into(),
        Step::Stop(_) => "Stop what we have not sent yet".into(),
        giving => giving.label().into(),
    }
}

pub fn caution_sentence(caution: Caution) -> &'static str {
    match caution {
        Caution::MayPredateBatch => "They may have had access without this batch.",
        Caution::DiffersFromBatch => "This is not the permission that the batch gave.",
        Caution::Admin => "They are an admin here.",
        Caution::OtherGroups => "This also revokes their invitation to other groups.",
        Caution::RowInDoubt => "Your list has them, but their row is left out.",
        Caution::MayBeListed => "This may be someone whom your list has under another address.",
        Caution::NotMoved => "They will not have their new access yet.",
    }
}

/// The sentence about those whose access is never changed from here. `None` if there are none.
pub fn own_access_sentence(proposal: &Proposal, known: &Snapshot) -> Option<String> {
    if proposal.own.is_empty() {
        return None;
    }
    let people = some_of(proposal.own.iter().map(person_label));
    let mut accounts = proposal.own.iter().filter_map(|person| person.account.as_ref());
    Some(if accounts.all(|account| account.is_admin(&known.own_accounts)) {
        format!("Your own access is left as it is: {people}. Another admin has to change it.")
    } else {
        format!("Left as it is, because it could be your own: the access of {people}.")
    })
}
