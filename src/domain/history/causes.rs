//! For each cause, what happened and what to do next.
//!
//! A cause does not say which credential met it, and each kind has scopes of its own. So a scope is
//! named only together with the kind of credential that can hold it.

use crate::domain::history::outcome::ErrorCause;
use crate::domain::history::step::StepKind;

const CHECK_FIRST: &str =
    "Check the access settings on Bitbucket, or ask the recipient, before you send it again.";

pub const CHECK_RIGHTS: &str = "Check that you are an admin there, and that the workspace's “Invite permissions” let you invite this address.";

pub fn happened_and_next(cause: ErrorCause) -> (&'static str, &'static str) {
    match cause {
        ErrorCause::BadAddress => {
            ("Bitbucket does not accept this email address.", "Check its spelling.")
        }
        ErrorCause::BadPermission => {
            ("Bitbucket does not accept this permission here.", "Choose another.")
        }
        ErrorCause::PublicRepository => (
            "This repository is public, so anyone can read it already.",
            "Share its link, or choose Write or Admin.",
        ),
        ErrorCause::BadRequest => {
            ("Bitbucket rejected the request.", "Check the address and the permission.")
        }
        ErrorCause::Unauthorised => (
            "Bitbucket refused: the credentials are wrong or expired, or you are not an admin here.",
            CHECK_RIGHTS,
        ),
        ErrorCause::CredentialsRefused => {
            ("Bitbucket refused your credentials; they may have expired.", "Connect again.")
        }
        ErrorCause::AppPassword => (
            "Bitbucket refused your credentials. A user name goes with an app password, and \
                 those were withdrawn on 28 July 2026.",
            "Reconnect with your account email and an API token.",
        ),
        ErrorCause::NotAdmin => (
            "Your credentials work, but you are not an admin here, or this kind of token may not invite.",
            CHECK_RIGHTS,
        ),
        ErrorCause::MissingScope => {
            ("Your credentials lack a scope that this needs.", "Add a credential that has it.")
        }
        ErrorCause::Forbidden => (
            "Bitbucket does not allow this: you are not an admin here, or this kind of token may not do it.",
            CHECK_RIGHTS,
        ),
        ErrorCause::NotFound => (
            "Bitbucket cannot find it: it does not exist, or your account cannot see it.",
            "Check the workspace and the name.",
        ),
        ErrorCause::PlanLimit => {
            ("The workspace has reached its plan's user limit.", "Free a seat or change the plan.")
        }
        ErrorCause::RateLimit => {
            ("Bitbucket's rate limit has been reached.", "Try again in a while.")
        }
        ErrorCause::ManagedWorkspace => (
            "This workspace is probably administered at admin.atlassian.com, where \
             Bitbucket itself cannot invite.",
            "Invite through the Atlassian organisation instead.",
        ),
        ErrorCause::RouteRetired => (
            "Bitbucket has retired the route that this request uses.",
            "Do this on Bitbucket itself, and look for a newer release of the panel.",
        ),
        ErrorCause::NoWorkspaceAccess => (
            "Bitbucket says that your account has no access to this workspace.",
            "Check the workspace's name, and that you are a member of it.",
        ),
        ErrorCause::WorkspaceOwner => (
            "This account owns the workspace, so Bitbucket does not let its access be changed.",
            "Transfer the workspace on Bitbucket first.",
        ),
        ErrorCause::ListChanged => {
            ("The list kept changing while it was being read.", "Read it again.")
        }
        ErrorCause::OtherRefusal => (
            "The request was refused, for a reason that this panel does not know.",
            "Read the reply, then try again.",
        ),
        ErrorCause::UnreadableReply => {
            ("Bitbucket's reply was not in the form that this panel knows.", "Try again later.")
        }
        ErrorCause::PermissionUnreadable => (
            "What they have now could not be read, so it was not safe to change it.",
            "Check that you are an admin there, then try again.",
        ),
        ErrorCause::OrganisationKey => {
            ("The organisation API key is missing or was refused.", "Enter a valid key.")
        }
        ErrorCause::OrganisationRefusal => (
            "Atlassian refused to invite this person to the organisation.",
            "Check the address, and the organisation's settings at admin.atlassian.com.",
        ),
        ErrorCause::OrganisationRouteOff => (
            "This proxy is not set up to invite through an organisation.",
            "Start it with --enable-org-invites.",
        ),
        ErrorCause::NotInOrganisation => (
            "Their invitation to the organisation did not go out, so access cannot be given.",
            "Retry that invitation and this change together.",
        ),
        ErrorCause::ProxyDown => (
            "The proxy does not answer.",
            "Check your network, that invites-proxy is running, and proxy_url in config.json.",
        ),
        ErrorCause::ProxyMissing => (
            "Something other than invites-proxy answers at the proxy's address.",
            "Check proxy_url in config.json, and that /healthz reaches the proxy.",
        ),
        ErrorCause::ProxyDownOrRefusing => (
            "The proxy is probably down behind its gateway, or else it refuses this page.",
            "Check that invites-proxy is running. If it is, start it with --allow-origin set to this page's origin and --allow-host set to its own name.",
        ),
        ErrorCause::ProxyRefusesPanel => (
            "The proxy's address answers, but refuses this page.",
            "Start the proxy with --allow-origin set to this page's origin and --allow-host set to its own name.",
        ),
        ErrorCause::ProxyRefusal => (
            "The proxy turned the request away before it reached Bitbucket.",
            "Try again, or check the proxy's log.",
        ),
        ErrorCause::BitbucketUnreachable => (
            "The request never reached Bitbucket: the proxy could not connect.",
            "Check the proxy's network and --upstream. It is safe to try again.",
        ),
        ErrorCause::ReplyLost => {
            ("The request left this browser, but no reply came back.", CHECK_FIRST)
        }
        ErrorCause::ProxyReplyLost => {
            ("The proxy passed the request on, but Bitbucket's reply was lost.", CHECK_FIRST)
        }
        ErrorCause::ServerError => {
            ("Bitbucket, or a gateway in front of it, had an error of its own.", CHECK_FIRST)
        }
        ErrorCause::NotMentioned => {
            ("The reply does not say what became of this person.", CHECK_FIRST)
        }
        ErrorCause::Interrupted => {
            ("The page was closed or reloaded while the request was under way.", CHECK_FIRST)
        }
        ErrorCause::ExportedUnfinished => (
            "It was unfinished when the history was exported, and the other browser may have gone on.",
            CHECK_FIRST,
        ),
        ErrorCause::WrongCredentialKind => (
            "Bitbucket does not let this kind of credential do this.",
            "Inviting needs a Bitbucket sign-in. Giving or removing access needs an API token.",
        ),
        ErrorCause::NoApiToken => (
            "Only an API token can give or remove access, and none is connected.",
            "Add an API token. You stay signed in.",
        ),
        ErrorCause::SignInEnded => (
            "Your Bitbucket sign-in has ended and could not be renewed: it was revoked, \
                 unused for months, or renewed in a copy of this tab.",
            "Sign in again.",
        ),
        ErrorCause::Disconnected => {
            ("The panel was disconnected before this request was made.", "Connect again.")
        }
        ErrorCause::NoSubscription => (
            "Atlassian takes these invitations only from an organisation with a paid subscription.",
            "Check the subscription, or invite these people by hand at admin.atlassian.com.",
        ),
        ErrorCause::NoSeats => (
            "Atlassian reports a conflict, most likely that there are not enough free seats.",
            "Free or add seats at admin.atlassian.com.",
        ),
        ErrorCause::OrganisationKeyScoped => (
            "Atlassian does not let this organisation API key invite, probably because it was made with scopes.",
            "Make a key without scopes at admin.atlassian.com, and enter that.",
        ),
        ErrorCause::OrganisationNotFound => (
            "Atlassian knows no organisation with this ID, or the key belongs to another one.",
            "Correct the organisation ID.",
        ),
        ErrorCause::NotFromProxy => (
            "Something other than the proxy answered, such as a gateway's sign-in page.",
            "Sign in to the gateway again if there is one. Then check the access settings on \
                 Bitbucket before you send it again.",
        ),
        ErrorCause::OwnAccess => (
            "This is, or may be, the connected admin's own access, so it was left as it is.",
            "Have another admin remove it. If it is not yours, connect with credentials that \
                 can read your own account.",
        ),
        ErrorCause::GrantChanged => (
            "Their access has changed since it was shown to you, so it was left as it is.",
            "See under Access what they have now.",
        ),
        ErrorCause::Superseded => (
            "Another batch has made this change, may have made it, or has taken its place.",
            "Search History for the address to see what became of it.",
        ),
        ErrorCause::NotWorkspaceAdmin => {
            ("Only a workspace admin can look people up by address.", "Connect as one.")
        }
        ErrorCause::AccessChanged => (
            "Their access was removed or changed before this was sent, so it never will be.",
            "To give them access after all, invite them anew.",
        ),
        ErrorCause::NotOpen => {
            ("Bitbucket no longer lists this invitation as open. It may have been accepted.", "")
        }
        ErrorCause::NotMoved => (
            "Their new access could not be confirmed, so the old was left as it is.",
            "Retry both together, or run the list again.",
        ),
        ErrorCause::NotRevoked => (
            "The earlier invitation was not revoked, so no new one was sent.",
            "If revoking it failed, retry both together.",
        ),
        ErrorCause::EarlierAttemptUnknown => {
            ("An earlier attempt got no trustworthy answer.", CHECK_FIRST)
        }
    }
}

/// Whose words an outcome with this cause quotes.
pub(super) fn speaker(cause: ErrorCause) -> &'static str {
    match cause {
        ErrorCause::ProxyRefusal
        | ErrorCause::ProxyRefusesPanel
        | ErrorCause::ProxyReplyLost
        | ErrorCause::BitbucketUnreachable
        | ErrorCause::OrganisationRouteOff => "The proxy",
        ErrorCause::OrganisationKey
        | ErrorCause::OrganisationKeyScoped
        | ErrorCause::OrganisationNotFound
        | ErrorCause::OrganisationRefusal
        | ErrorCause::NoSubscription
        | ErrorCause::NoSeats => "Atlassian",
        ErrorCause::NotFromProxy => "It",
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
