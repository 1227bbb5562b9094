//! The words for each outcome, shared by the pages and the exports.

use super::Millis;
use super::outcome::{Cause, Outcome, Status};
use super::permission::Permission;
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
            Self::AlreadyInvited => "Already invited",
            Self::AlreadyHasAccess => "Already has access",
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
            Self::Cancelled => ("It was cancelled before its turn.", ""),
            Self::Revoked => ("The invitation was revoked.", ""),
            Self::Sending => ("The request is under way.", ""),
            Self::Queued => ("It is waiting for its turn.", ""),
            Self::Unknown | Self::Failed => Cause::OtherRefusal.happened_and_next(),
        }
    }
}

const CHECK_FIRST: &str =
    "Check the access settings on Bitbucket, or ask the recipient, before you send it again.";

impl Cause {
    pub fn happened_and_next(self) -> (&'static str, &'static str) {
        match self {
            Self::BadAddress => {
                ("Bitbucket does not accept this email address.", "Check its spelling.")
            }
            Self::BadPermission => {
                ("Bitbucket does not accept this permission here.", "Choose another.")
            }
            Self::PublicRepository => (
                "This repository is public, so anyone can read it already.",
                "Share its link, or choose Write or Admin.",
            ),
            Self::BadRequest => {
                ("Bitbucket rejected the request.", "Check the address and the permission.")
            }
            Self::Unauthorised => (
                "Bitbucket refused: the credentials are wrong or expired, or you are not an admin here.",
                "Reconnect, or check that you administer it.",
            ),
            Self::CredentialsRefused => (
                "Bitbucket refused your credentials; they may have expired.",
                "Reconnect with a valid token.",
            ),
            Self::AppPassword => (
                "Bitbucket refused your credentials. A user name goes with an app password, and those were withdrawn on 28 July 2026.",
                "Reconnect with your account email and an API token.",
            ),
            Self::NotAdmin => (
                "Your credentials work, but you are not an admin here, or this kind of token may not invite.",
                "Ask an admin, or reconnect with an OAuth access token.",
            ),
            Self::MissingScope => (
                "Your token lacks a scope that this needs.",
                "Reconnect with a token that has the required scope.",
            ),
            Self::Forbidden => (
                "Bitbucket does not allow this: you are not an admin here, or this kind of token may not do it.",
                "Check that you administer it, or reconnect with another token.",
            ),
            Self::NotFound => (
                "Bitbucket cannot find it: it does not exist, or your account cannot see it.",
                "Check the workspace and the name.",
            ),
            Self::PlanLimit => (
                "The workspace has reached its plan's user limit.",
                "Free a seat or change the plan.",
            ),
            Self::RateLimit => {
                ("Bitbucket's rate limit has been reached.", "Try again in a while.")
            }
            Self::ManagedWorkspace => (
                "This workspace is probably administered at admin.atlassian.com, where Bitbucket's invitation routes are switched off.",
                "Invite through the Atlassian organisation instead.",
            ),
            Self::OtherRefusal => (
                "The request was refused, for a reason that this panel does not know.",
                "Read the reply, then try again.",
            ),
            Self::UnreadableReply => {
                ("Bitbucket's reply was not in the form that this panel knows.", "Try again later.")
            }
            Self::PermissionUnreadable => (
                "Their current permission could not be read, and a grant might have lowered it.",
                "Check that your token has admin:repository:bitbucket, then retry.",
            ),
            Self::OrganisationKey => {
                ("The organisation API key is missing or was refused.", "Enter a valid key.")
            }
            Self::OrganisationRefusal => (
                "Atlassian refused to invite this person to the organisation.",
                "Check the organisation ID, the workspace ARI and the subscription.",
            ),
            Self::OrganisationRouteOff => (
                "This proxy does not carry organisation invitations.",
                "Start it with --enable-org-invites.",
            ),
            Self::NotInOrganisation => (
                "Their invitation to the organisation did not go out, so there is nobody to grant.",
                "Retry that invitation and this grant together.",
            ),
            Self::ProxyDown => (
                "The proxy does not answer.",
                "Check your network, that invites-proxy is running, and proxy_url in config.json.",
            ),
            Self::ProxyMissing => (
                "Something other than invites-proxy answers at the proxy's address.",
                "Check proxy_url in config.json, and that /healthz reaches the proxy.",
            ),
            Self::ProxyRefusesPanel => (
                "The proxy's address answers, but refuses this page.",
                "Start the proxy with --allow-origin set to this page's origin and --allow-host set to its own name.",
            ),
            Self::ProxyRefusal => (
                "The proxy turned the request away before it reached Bitbucket.",
                "Try again, or check the proxy's log.",
            ),
            Self::BitbucketUnreachable => (
                "The request never reached Bitbucket: the proxy could not connect.",
                "Check the proxy's network and --upstream. It is safe to try again.",
            ),
            Self::ReplyLost => {
                ("The request left this browser, but no reply came back.", CHECK_FIRST)
            }
            Self::ProxyReplyLost => {
                ("The proxy passed the request on, but Bitbucket's reply was lost.", CHECK_FIRST)
            }
            Self::ServerError => {
                ("Bitbucket, or a gateway in front of it, had an error of its own.", CHECK_FIRST)
            }
            Self::NotMentioned => {
                ("The reply does not say what became of this person.", CHECK_FIRST)
            }
            Self::Interrupted => {
                ("The page was closed or reloaded while the request was under way.", CHECK_FIRST)
            }
            Self::ExportedUnfinished => (
                "It was unfinished when the history was exported, and the other browser may have gone on.",
                CHECK_FIRST,
            ),
        }
    }

    /// Whether connecting with other credentials could help.
    pub fn is_about_credentials(self) -> bool {
        matches!(
            self,
            Self::Unauthorised
                | Self::CredentialsRefused
                | Self::AppPassword
                | Self::NotAdmin
                | Self::MissingScope
                | Self::Forbidden
        )
    }

    fn is_said_by_proxy(self) -> bool {
        matches!(
            self,
            Self::ProxyRefusal
                | Self::ProxyRefusesPanel
                | Self::ProxyReplyLost
                | Self::BitbucketUnreachable
                | Self::OrganisationRouteOff
        )
    }
}

impl Outcome {
    pub fn explain(&self) -> Explanation {
        let (happened, next) =
            self.cause.map_or(self.status.happened_and_next(), Cause::happened_and_next);
        let was_sent = match self.status {
            Status::Failed | Status::Cancelled => "Nothing was sent.",
            Status::AlreadyInvited => "No second mail was sent.",
            Status::AlreadyHasAccess => "Nothing was changed.",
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
        let speaker = match self.cause {
            Some(cause) if cause.is_said_by_proxy() => "The proxy",
            Some(Cause::OrganisationKey | Cause::OrganisationRefusal) => "Atlassian",
            _ => "Bitbucket",
        };
        match (self.http_status, self.words.as_str()) {
            (None, "") => None,
            (None, words) => Some(format!("{speaker} said: {words}")),
            (Some(status), "") => Some(format!("{speaker} answered HTTP {status}.")),
            (Some(status), words) => Some(format!("{speaker} said (HTTP {status}): {words}")),
        }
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
