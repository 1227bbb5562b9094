//! The words for each outcome, shared by the pages and the exports.

use super::causes::{happened_and_next, speaker};
use crate::domain::history::outcome::{ErrorCause, Outcome, Status};
use crate::domain::values::phrase::isolated;

/// What every outcome must tell the admin.
pub struct Explanation {
    pub happened: &'static str,
    pub was_sent: &'static str,
    pub next: &'static str,
}

impl Outcome {
    /// What the status's label leaves unsaid. This is usually empty unless there is a cause.
    pub fn remark(&self) -> &'static str {
        let says_more = self.cause.is_some() || self.status == Status::AlreadyInvited;
        if says_more { self.explain().happened } else { "" }
    }

    pub fn explain(&self) -> Explanation {
        let (happened, next) = self.cause.map_or(without_cause(self.status), happened_and_next);
        let was_sent = match self.status {
            Status::Failed | Status::Cancelled => "Nothing was sent.",
            Status::AlreadyInvited => "No second mail was sent.",
            Status::AlreadyHasAccess | Status::NothingToRemove => "Nothing was changed.",
            Status::Unknown => "It may or may not have been sent.",
            _ => "",
        };
        Explanation { happened, was_sent, next }
    }

    /// What happened, followed by the quoted reply, on one line.
    pub fn summary(&self) -> String {
        let happened = self.explain().happened;
        self.quote().map_or(happened.into(), |quote| format!("{happened} {quote}"))
    }

    /// Quotes the reply of Bitbucket, Atlassian or the proxy, and says whose it is.
    pub fn quote(&self) -> Option<String> {
        if self.cause == Some(ErrorCause::EarlierAttemptUnknown) {
            let sentence = format!("The attempt after it did nothing. {}", isolated(&self.words));
            return Some(sentence.trim_end().to_owned());
        }
        let speaker = self.cause.map_or("Bitbucket", speaker);
        match (self.http_status, isolated(&self.words).as_str()) {
            (None, "") => None,
            (None, words) => Some(format!("{speaker} said: {words}")),
            (Some(status), "") => Some(format!("{speaker} answered HTTP {status}.")),
            (Some(status), words) => Some(format!("{speaker} said (HTTP {status}): {words}")),
        }
    }
}

fn without_cause(status: Status) -> (&'static str, &'static str) {
    match status {
        Status::Sent => ("Bitbucket took it for mailing. Delivery itself is not reported.", ""),
        Status::Granted => ("Access was given directly, without a mail.", ""),
        Status::AlreadyInvited => (
            "This address already has an invitation here, perhaps with other access.",
            "Ask them to look for the earlier mail, in their spam folder too.",
        ),
        Status::AlreadyHasAccess => ("They already have this much access or more.", ""),
        Status::Waiting => (
            "They have not joined the workspace yet, so access could not be given.",
            "Open this panel again once they have accepted. It checks, and offers to give it.",
        ),
        Status::Removed => ("It was removed. Access that they have in another way stays.", ""),
        Status::NothingToRemove => {
            ("It was not there any more. Access that they have in another way stays.", "")
        }
        Status::Cancelled => ("It was cancelled before its turn.", ""),
        Status::Changed => ("Their direct access was changed.", ""),
        Status::Stopped => ("What this browser had not yet sent them here will not be sent.", ""),
        Status::Revoked => ("The invitation was revoked.", ""),
        Status::Sending => ("The request is under way.", ""),
        Status::Queued => ("It is waiting for its turn.", ""),
        Status::Unknown | Status::Failed => happened_and_next(ErrorCause::OtherRefusal),
    }
}
