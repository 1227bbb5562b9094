//! The words for a removal's confirmation and for what remains.

use super::joining::doubt_explanation;
use crate::domain::access::removal::{
    Choice, Loss, Reason, Remainder, RemovalPreview, Reservation, Untouched,
};
use crate::domain::history::check::CannotTellReason;
use crate::domain::values::phrase::count;

pub fn removal_summary(preview: &RemovalPreview) -> &'static str {
    if !preview.losses.is_empty() {
        "These explicit grants will be removed, as Bitbucket lists them just now. People stay \
             members of the workspace, and keep what their groups give them."
    } else if preview.reserved.is_empty() && preview.candidates.is_empty() {
        "There is no explicit grant that can be removed."
    } else {
        "No grant will be removed unless you choose it below."
    }
}

/// The label of the button that confirms; `None` if it would do nothing.
pub fn removal_action(preview: &RemovalPreview, choice: &Choice) -> Option<String> {
    match (preview.chosen(choice).len(), preview.waiting.len()) {
        (0, 0) => None,
        (0, waiting) => Some(format!("Cancel {}", count(waiting, "waiting grant"))),
        (grants, _) => Some(format!("Remove {}", count(grants, "grant"))),
    }
}

/// What else the admin must know before confirming.
pub fn removal_warnings(preview: &RemovalPreview) -> Vec<String> {
    let mut warnings = preview.problems.clone();
    if preview.unsent_rows > 0 {
        let rows = count(preview.unsent_rows, "change");
        warnings.push(format!(
            "Still to be sent, and not stopped by this: {rows}. Cancel the batch first."
        ));
    }
    if preview.group_rows > 0 {
        let rows = count(preview.group_rows, "group invitation");
        warnings.push(format!(
            "This does not undo {rows}. Revoke under Pending, or change the group on Bitbucket."
        ));
    }
    warnings
}

/// With the account's id, since names repeat.
pub fn holder_label(loss: &Loss) -> String {
    let key = loss.account.key().map_or("", String::as_str);
    format!("{}, {} access ({key})", loss.account.name, loss.permission)
}

pub fn loss_note(loss: &Loss) -> &'static str {
    match loss.reservation {
        None => "",
        Some(Reservation::HadAccess) => {
            "They had a grant here before, and would be left with none."
        }
        Some(Reservation::InvitedBefore) => "They had been invited before this batch.",
        Some(Reservation::OtherBatch) => "Another batch also gave them access here.",
        Some(Reservation::PriorUnknown) => "History does not show what they had before.",
    }
}

pub fn why_untouched(untouched: &Untouched) -> String {
    match untouched.reason {
        Reason::OwnAccess => "This is your own access. Another admin has to remove it.".into(),
        Reason::OwnAccountUnknown => "This could be your own access.".into(),
        Reason::NotAccepted => "Has not accepted, and still can.".into(),
        Reason::WaitingGrant => "The grant is still waiting, and will be cancelled.".into(),
        Reason::GroupAccess(access) => what_remains(Remainder::GroupAccess(access)),
        Reason::NoGrant => "Has no explicit grant.".into(),
        Reason::CannotTell(CannotTellReason::OtherAddress) => what_remains(Remainder::OtherAddress),
        Reason::CannotTell(reason) => {
            format!("Their grant could not be read. {}", doubt_explanation(reason))
        }
    }
}

pub fn what_remains(remainder: Remainder) -> String {
    match remainder {
        Remainder::Grant(access) => format!("Has an explicit grant of {access} access."),
        Remainder::GroupAccess(access) => {
            format!("Still has {access} access through a group, the project or the workspace.")
        }
        Remainder::Access(access) => format!("Still has {access} access."),
        Remainder::Invitation => {
            "Has not accepted, and still can. Withdraw the invitation on Bitbucket.".into()
        }
        Remainder::OtherAddress => {
            "Has not accepted with this address. They still can, or did so under another one."
                .into()
        }
        Remainder::CannotTell => "Whether they still have access could not be read.".into(),
    }
}
