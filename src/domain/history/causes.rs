//! For each cause, what happened and what to do next.
//!
//! A cause does not say which credential met it, and each kind has scopes of its own. So a scope is
//! named only together with the kind of credential that can hold it.

use crate::domain::history::outcome::Cause;
use crate::domain::history::step::StepKind;

const CHECK_FIRST: &str =
    "Check the access settings on Bitbucket, or ask the recipient, before you send it again.";

pub const CHECK_RIGHTS: &str = "Check that you are an admin there, and that the workspace's “Invite permissions” let you invite this address.";

pub fn happened_and_next(cause: Cause) -> (&'static str, &'static str) {
    match cause {
        Cause::BadAddress => {
            ("Bitbucket does not accept this email address.", "Check its spelling.")
        }
        Cause::BadPermission => {
            ("Bitbucket does not accept this permission here.", "Choose another.")
        }
        Cause::PublicRepository => (
            "This repository is public, so anyone can read it already.",
            "Share its link, or choose Write or Admin.",
        ),
        Cause::BadRequest => {
            ("Bitbucket rejected the request.", "Check the address and the permission.")
        }
        Cause::Unauthorised => (
            "Bitbucket refused: the credentials are wrong or expired, or you are not an admin here.",
            CHECK_RIGHTS,
        ),
        Cause::CredentialsRefused => {
            ("Bitbucket refused your credentials; they may have expired.", "Connect again.")
        }
        Cause::AppPassword => (
            "Bitbucket refused your credentials. A user name goes with an app password, and \
                 those were withdrawn on 28 July 2026.",
            "Reconnect with your account email and an API token.",
        ),
        Cause::NotAdmin => (
            "Your credentials work, but you are not an admin here, or this kind of token may not invite.",
            CHECK_RIGHTS,
        ),
        Cause::MissingScope => {
            ("Your credentials lack a scope that this needs.", "Add a credential that has it.")
        }
        Cause::Forbidden => (
            "Bitbucket does not allow this: you are not an admin here, or this kind of token may not do it.",
            CHECK_RIGHTS,
        ),
        Cause::NotFound => (
            "Bitbucket cannot find it: it does not exist, or your account cannot see it.",
            "Check the workspace and the name.",
        ),
        Cause::PlanLimit => {
            ("The workspace has reached its plan's user limit.", "Free a seat or change the plan.")
        }
        Cause::RateLimit => ("Bitbucket's rate limit has been reached.", "Try again in a while."),
        Cause::ManagedWorkspace => (
            "This workspace is probably administered at admin.atlassian.com, where \
             Bitbucket itself cannot invite.",
            "Invite through the Atlassian organisation instead.",
        ),
        Cause::RouteRetired => (
            "Bitbucket has retired the route that this request uses.",
            "Do this on Bitbucket itself, and look for a newer release of the panel.",
        ),
        Cause::NoWorkspaceAccess => (
            "Bitbucket says that your account has no access to this workspace.",
            "Check the workspace's name, and that you are a member of it.",
        ),
        Cause::WorkspaceOwner => (
            "This account owns the workspace, so Bitbucket does not let its access be changed.",
            "Transfer the workspace on Bitbucket first.",
        ),
        Cause::ListChanged => ("The list kept changing while it was being read.", "Read it again."),
        Cause::OtherRefusal => (
            "The request was refused, for a reason that this panel does not know.",
            "Read the reply, then try again.",
        ),
        Cause::UnreadableReply => {
            ("Bitbucket's reply was not in the form that this panel knows.", "Try again later.")
        }
        Cause::PermissionUnreadable => (
            "What they have now could not be read, so it was not safe to change it.",
            "Check that you are an admin there, then try again.",
        ),
        Cause::OrganisationKey => {
            ("The organisation API key is missing or was refused.", "Enter a valid key.")
        }
        Cause::OrganisationRefusal => (
            "Atlassian refused to invite this person to the organisation.",
            "Check the address, and the organisation's settings at admin.atlassian.com.",
        ),
        Cause::OrganisationRouteOff => (
            "This proxy is not set up to invite through an organisation.",
            "Start it with --enable-org-invites.",
        ),
        Cause::NotInOrganisation => (
            "Their invitation to the organisation did not go out, so access cannot be given.",
            "Retry that invitation and this change together.",
        ),
        Cause::ProxyDown => (
            "The proxy does not answer.",
            "Check your network, that invites-proxy is running, and proxy_url in config.json.",
        ),
        Cause::ProxyMissing => (
            "Something other than invites-proxy answers at the proxy's address.",
            "Check proxy_url in config.json, and that /healthz reaches the proxy.",
        ),
        Cause::ProxyDownOrRefusing => (
            "The proxy is probably down behind its gateway, or else it refuses this page.",
            "Check that invites-proxy is running. If it is, start it with --allow-origin set to this page's origin and --allow-host set to its own name.",
        ),
        Cause::ProxyRefusesPanel => (
            "The proxy's address answers, but refuses this page.",
            "Start the proxy with --allow-origin set to this page's origin and --allow-host set to its own name.",
        ),
        Cause::ProxyRefusal => (
            "The proxy turned the request away before it reached Bitbucket.",
            "Try again, or check the proxy's log.",
        ),
        Cause::BitbucketUnreachable => (
            "The request never reached Bitbucket: the proxy could not connect.",
            "Check the proxy's network and --upstream. It is safe to try again.",
        ),
        Cause::ReplyLost => ("The request left this browser, but no reply came back.", CHECK_FIRST),
        Cause::ProxyReplyLost => {
            ("The proxy passed the request on, but Bitbucket's reply was lost.", CHECK_FIRST)
        }
        Cause::ServerError => {
            ("Bitbucket, or a gateway in front of it, had an error of its own.", CHECK_FIRST)
        }
        Cause::NotMentioned => ("The reply does not say what became of this person.", CHECK_FIRST),
        Cause::Interrupted => {
            ("The page was closed or reloaded while the request was under way.", CHECK_FIRST)
        }
        Cause::ExportedUnfinished => (
            "It was unfinished when the history was exported, and the other browser may have gone on.",
            CHECK_FIRST,
        ),
        Cause::WrongCredentialKind => (
            "Bitbucket does not let this kind of credential do this.",
            "Inviting needs a Bitbucket sign-in. Giving or removing access needs an API token.",
        ),
        Cause::NoApiToken => (
            "Only an API token can give or remove access, and none is connected.",
            "Add an API token. You stay signed in.",
        ),
        Cause::SignInEnded => (
            "Your Bitbucket sign-in has ended and could not be renewed: it was revoked, \
                 unused for months, or renewed in a copy of this tab.",
            "Sign in again.",
        ),
        Cause::Disconnected => {
            ("The panel was disconnected before this request was made.", "Connect again.")
        }
        Cause::NoSubscription => (
            "Atlassian takes these invitations only from an organisation with a paid subscription.",
            "Check the subscription, or invite these people by hand at admin.atlassian.com.",
        ),
        Cause::NoSeats => (
            "Atlassian reports a conflict, most likely that there are not enough free seats.",
            "Free or add seats at admin.atlassian.com.",
        ),
        Cause::OrganisationKeyScoped => (
            "Atlassian does not let this organisation API key invite, probably because it was made with scopes.",
            "Make a key without scopes at admin.atlassian.com, and enter that.",
        ),
        Cause::OrganisationNotFound => (
            "Atlassian knows no organisation with this ID, or the key belongs to another one.",
            "Correct the organisation ID.",
        ),
        Cause::NotFromProxy => (
            "Something other than the proxy answered, such as a gateway's sign-in page.",
            "Sign in to the gateway again if there is one. Then check the access settings on \
                 Bitbucket before you send it again.",
        ),
        Cause::OwnAccess => (
            "This is, or may be, the connected admin's own access, so it was left as it is.",
            "Have another admin remove it. If it is not yours, connect with credentials that \
                 can read your own account.",
        ),
        Cause::GrantChanged => (
            "Their access has changed since it was shown to you, so it was left as it is.",
            "See under Access what they have now.",
        ),
        Cause::Overtaken => (
            "Another batch has made this change, may have made it, or has taken its place.",
            "Search History for the address to see what became of it.",
        ),
        Cause::NotWorkspaceAdmin => {
            ("Only a workspace admin can look people up by address.", "Connect as one.")
        }
        Cause::AccessAltered => (
            "Their access was removed or changed before this was sent, so it never will be.",
            "To give them access after all, invite them anew.",
        ),
        Cause::NotOpen => {
            ("Bitbucket no longer lists this invitation as open. It may have been accepted.", "")
        }
        Cause::NotMoved => (
            "Their new access could not be confirmed, so the old was left as it is.",
            "Retry both together, or run the list again.",
        ),
        Cause::NotRevoked => (
            "The earlier invitation was not revoked, so no new one was sent.",
            "If revoking it failed, retry both together.",
        ),
        Cause::EarlierAttemptUnknown => {
            ("An earlier attempt got no trustworthy answer.", CHECK_FIRST)
        }
    }
}

/// Whose words an outcome with this cause quotes.
pub(super) fn speaker(cause: Cause) -> &'static str {
    match cause {
        Cause::ProxyRefusal
        | Cause::ProxyRefusesPanel
        | Cause::ProxyReplyLost
        | Cause::BitbucketUnreachable
        | Cause::OrganisationRouteOff => "The proxy",
        Cause::OrganisationKey
        | Cause::OrganisationKeyScoped
        | Cause::OrganisationNotFound
        | Cause::OrganisationRefusal
        | Cause::NoSubscription
        | Cause::NoSeats => "Atlassian",
        Cause::NotFromProxy => "It",
        _ => "Bitbucket",
    }
}

/// Says which credential can perform this kind of step, as far as is known.
pub fn credential_advice(kind: StepKind) -> &'static str {
    match kind {
        StepKind::RepositoryInvitation => {
            "Inviting needs a Bitbucket sign-in with repository:admin. An API token may not do."
        }
        StepKind::GroupInvitation
        | StepKind::Revocation
        | StepKind::GroupRemoval
        | StepKind::GroupAddition => {
            "Groups probably need a Bitbucket sign-in with account:write. An API token cannot hold that scope."
        }
        StepKind::ProjectGrant | StepKind::ProjectRemoval => {
            "Changing access to a project needs an API token with admin:project:bitbucket, beside the \
             scopes for changing access to a repository."
        }
        StepKind::Stop => "",
        StepKind::DirectGrant | StepKind::PermissionChange => {
            "Giving or changing access needs an API token with admin:repository:bitbucket and \
                 write:permission:bitbucket. A sign-in is not enough."
        }
        StepKind::AccessRemoval => {
            "Removals need an API token with admin:repository:bitbucket and \
                 delete:permission:bitbucket. A sign-in is not enough."
        }
        StepKind::OrganisationInvitation => {
            "Organisation invitations need an organisation API key made without scopes."
        }
    }
}
