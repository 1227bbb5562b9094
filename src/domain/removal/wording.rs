//! The words for a removal's confirmation and for what remains.

use super::preview::{Choice, Preview};
use super::remaining::Remainder;
use super::rows::{Loss, Reason, Reservation, Untouched};
use crate::domain::check::CannotTellReason;
use crate::domain::wording::count;

impl Preview {
    pub fn summary(&self) -> &'static str {
        if !self.losses.is_empty() {
            "These explicit grants will be removed, as Bitbucket lists them just now. People stay \
             members of the workspace, and keep what their groups give them."
        } else if self.reserved.is_empty() && self.candidates.is_empty() {
            "There is no explicit grant that can be removed."
        } else {
            "No grant will be removed unless you choose it below."
        }
    }

    /// The label of the button that confirms; `None` if it would do nothing.
    pub fn action(&self, choice: &Choice) -> Option<String> {
        match (self.chosen(choice).len(), self.waiting.len()) {
            (0, 0) => None,
            (0, waiting) => Some(format!("Cancel {}", count(waiting, "waiting grant"))),
            (grants, _) => Some(format!("Remove {}", count(grants, "grant"))),
        }
    }

    /// What else the admin must know before confirming.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.problems.clone();
        if self.unsent_rows > 0 {
            let rows = count(self.unsent_rows, "row");
            warnings.push(format!(
                "Still to be sent, and not stopped by this: {rows}. Cancel the batch first."
            ));
        }
        if self.group_rows > 0 {
            let rows = count(self.group_rows, "group invitation");
            warnings.push(format!(
                "This does not undo {rows}. Revoke under Pending, or change the group on Bitbucket."
            ));
        }
        warnings
    }
}

impl Loss {
    /// With the account's id, since names repeat.
    pub fn holder_label(&self) -> String {
        let key = self.account.keys().next().map_or("", String::as_str);
        format!("{}, {} access ({key})", self.account.name, self.permission)
    }

    pub fn note(&self) -> &'static str {
        match self.reservation {
            None => "",
            Some(Reservation::HadAccess) => {
                "They had a grant here before, and would be left with none."
            }
            Some(Reservation::InvitedBefore) => "They had been invited before this batch.",
            Some(Reservation::OtherBatch) => "Another batch also gave them access here.",
            Some(Reservation::PriorUnknown) => "History does not show what they had before.",
        }
    }
}

impl Untouched {
    pub fn explanation(&self) -> String {
        match self.reason {
            Reason::OwnAccess => "This is your own access. Another admin has to remove it.".into(),
            Reason::OwnAccountUnknown => "This could be your own access.".into(),
            Reason::NotAccepted => "Has not accepted, and still can.".into(),
            Reason::WaitingGrant => "The grant is still waiting, and will be cancelled.".into(),
            Reason::GroupAccess(access) => Remainder::GroupAccess(access).explanation(),
            Reason::NoGrant => "Has no explicit grant.".into(),
            Reason::CannotTell(CannotTellReason::OtherAddress) => {
                Remainder::OtherAddress.explanation()
            }
            Reason::CannotTell(reason) => {
                format!("Their grant could not be read. {}", reason.explanation())
            }
        }
    }
}

impl Remainder {
    pub fn explanation(self) -> String {
        match self {
            Self::Grant(access) => format!("Has an explicit grant of {access} access."),
            Self::GroupAccess(access) => {
                format!("Still has {access} access through a group, the project or the workspace.")
            }
            Self::Access(access) => format!("Still has {access} access."),
            Self::Invitation => {
                "Has not accepted, and still can. Withdraw the invitation on Bitbucket.".into()
            }
            Self::OtherAddress => {
                "Has not accepted with this address. They still can, or did so under another one."
                    .into()
            }
            Self::CannotTell => "Whether they still have access could not be read.".into(),
        }
    }
}
