//! The words for each outcome, shared by the pages and the exports.

mod causes;

use super::Millis;
use super::outcome::{Cause, Outcome, Status};
use super::permission::Permission;
use super::record::Record;
use super::step::Step;
use super::target::Target;

/// What every outcome must tell the admin.
pub struct Explanation {
    pub happened: &'static str,
    pub was_sent: &'static str,
    pub next: &'static str,
}

impl Status {
    pub fn label(self) -> &'static str {
        match self {
            Self::Sent => "Sent",
            Self::Granted => "Granted",
            Self::Removed => "Removed",
            Self::AlreadyInvited => "Already invited",
            Self::AlreadyHasAccess => "Already has access",
            Self::NothingToRemove => "Nothing to remove",
            Self::Waiting => "Waiting",
            Self::Unknown => "Unknown",
            Self::Failed => "Failed",
            Self::Cancelled => "Cancelled",
            Self::Revoked => "Revoked",
            Self::Sending => "Sending",
            Self::Queued => "Queued",
        }
    }

    fn happened_and_next(self) -> (&'static str, &'static str) {
        match self {
            Self::Sent => ("It was accepted for mailing. Delivery itself is not reported.", ""),
            Self::Granted => ("Access was given directly, without a mail.", ""),
            Self::AlreadyInvited => (
                "This address already has an invitation here, perhaps with other access.",
                "Ask them to look for the earlier mail, in their spam folder too.",
            ),
            Self::AlreadyHasAccess => ("They already have this much access or more.", ""),
            Self::Waiting => (
                "They have not joined the workspace yet, so access could not be given.",
                "Once they accept, use “Finish waiting grants” in History.",
            ),
            Self::Removed => {
                ("Their explicit grant was removed. Access through a group stays.", "")
            }
            Self::NothingToRemove => {
                ("They had no explicit grant here. Access through a group stays.", "")
            }
            Self::Cancelled => ("It was cancelled before its turn.", ""),
            Self::Revoked => ("The invitation was revoked.", ""),
            Self::Sending => ("The request is under way.", ""),
            Self::Queued => ("It is waiting for its turn.", ""),
            Self::Unknown | Self::Failed => Cause::OtherRefusal.happened_and_next(),
        }
    }
}

impl Outcome {
    /// What its label leaves unsaid. Mostly nothing, unless it has a cause.
    pub fn remark(&self) -> &'static str {
        let says_more = self.cause.is_some() || self.status == Status::AlreadyInvited;
        if says_more { self.explain().happened } else { "" }
    }

    pub fn explain(&self) -> Explanation {
        let (happened, next) =
            self.cause.map_or(self.status.happened_and_next(), Cause::happened_and_next);
        let was_sent = match self.status {
            Status::Failed | Status::Cancelled => "Nothing was sent.",
            Status::AlreadyInvited => "No second mail was sent.",
            Status::AlreadyHasAccess | Status::NothingToRemove => "Nothing was changed.",
            Status::Unknown => "It may or may not have been sent.",
            _ => "",
        };
        Explanation { happened, was_sent, next }
    }

    /// What happened, and the other side's words, on one line.
    pub fn summary(&self) -> String {
        let happened = self.explain().happened;
        self.quote().map_or(happened.into(), |quote| format!("{happened} {quote}"))
    }

    /// The other side's own words, with who said them.
    pub fn quote(&self) -> Option<String> {
        if self.cause == Some(Cause::EarlierAttemptUnknown) {
            return Some(format!("The attempt after it did nothing: {}", self.words));
        }
        let speaker = self.cause.map_or("Bitbucket", Cause::speaker);
        match (self.http_status, self.words.as_str()) {
            (None, "") => None,
            (None, words) => Some(format!("{speaker} said: {words}")),
            (Some(status), "") => Some(format!("{speaker} answered HTTP {status}.")),
            (Some(status), words) => Some(format!("{speaker} said (HTTP {status}): {words}")),
        }
    }
}

impl Record {
    /// As [`Outcome::explain`], in words that fit the step.
    pub fn explain(&self) -> Explanation {
        let explanation = self.outcome.explain();
        let was_sent = match self.status() {
            Status::Failed | Status::Cancelled if self.step.is_removal() => "Nothing was removed.",
            Status::Unknown if self.step.is_removal() => "It may or may not have been removed.",
            _ => explanation.was_sent,
        };
        Explanation { was_sent, ..explanation }
    }
}

impl Permission {
    pub fn label(self) -> &'static str {
        match self {
            Self::Read => "Read",
            Self::Write => "Write",
            Self::Admin => "Admin",
        }
    }

    pub fn allows(self) -> &'static str {
        match self {
            Self::Read => "View, clone and fork the code.",
            Self::Write => "Also push, and merge pull requests.",
            Self::Admin => "Also change settings and access, and delete it.",
        }
    }
}

impl Step {
    pub fn label(&self) -> &'static str {
        match self {
            Self::RepositoryInvitation { .. } => "Repository invitation",
            Self::GroupInvitation(_) => "Group invitation",
            Self::DirectGrant { .. } => "Direct grant",
            Self::OrganisationInvitation(_) => "Organisation invitation",
            Self::AccessRemoval { .. } => "Access removal",
        }
    }
}

impl Target {
    pub fn label(&self) -> String {
        match self {
            Self::Repository(repository) => repository.to_string(),
            Self::Group(group) => format!("group {}/{}", group.workspace, group.slug),
            Self::Organisation(workspace) => format!("the organisation of {workspace}"),
        }
    }
}

/// `12345` as "12,345".
pub fn number(n: usize) -> String {
    match n / 1000 {
        0 => n.to_string(),
        thousands => format!("{},{:03}", number(thousands), n % 1000),
    }
}

/// "1 invitation", "2 people", "1,200 repositories".
pub fn count(n: usize, noun: &str) -> String {
    let noun = match noun {
        _ if n == 1 => noun.to_owned(),
        "person" => "people".to_owned(),
        "address" | "batch" => format!("{noun}es"),
        _ => noun.strip_suffix("ry").map_or(format!("{noun}s"), |stem| format!("{stem}ries")),
    };
    format!("{} {noun}", number(n))
}

/// "a, b, c, d and 26 more".
pub fn some_of(labels: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 4;
    let more = labels.len().saturating_sub(SHOWN);
    let shown = labels.take(SHOWN).collect::<Vec<_>>().join(", ");
    if more == 0 { shown } else { format!("{shown} and {} more", number(more)) }
}

/// A length of time in its largest sensible unit.
pub fn duration(time: Millis) -> String {
    let (size, unit) = match time / 1000 {
        0..90 => (1, "second"),
        90..7_200 => (60, "minute"),
        7_200..172_800 => (3_600, "hour"),
        _ => (86_400, "day"),
    };
    count(((time / 1000 + size / 2) / size).max(1) as usize, unit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_and_durations_read_naturally() {
        assert_eq!(count(1, "person"), "1 person");
        assert_eq!(count(10_005, "repository"), "10,005 repositories");
        assert_eq!(
            [200, 45_000, 125_000, 259_200_000].map(duration),
            ["1 second", "45 seconds", "2 minutes", "3 days"]
        );
    }
}
