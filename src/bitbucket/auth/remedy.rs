//! Which credential would get past a refusal.

use super::credentials::CredentialKind;
use crate::domain::history::outcome::ErrorCause;
use crate::domain::history::step::StepKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CredentialRemedy {
    /// Add a credential of this kind, or replace the one that is connected.
    Add(CredentialKind),
    /// Whichever credential was used is no good.
    Reconnect,
}

impl CredentialRemedy {
    /// `None` if no other credential is likely to help. `step` is unknown outside a batch.
    pub fn of(
        cause: ErrorCause,
        step: Option<StepKind>,
        connected: &[CredentialKind],
    ) -> Option<Self> {
        let needed = step.map(kind_for);
        let missing = needed.filter(|kind| !connected.contains(kind)).map(Self::Add);
        match cause {
            _ if !cause.is_about_credentials() => None,
            ErrorCause::SignInEnded => Some(Self::Add(CredentialKind::OAuth)),
            ErrorCause::CredentialsRefused | ErrorCause::AppPassword | ErrorCause::Disconnected => {
                Some(Self::Reconnect)
            }
            _ if needed.is_none() => Some(Self::Reconnect),
            ErrorCause::MissingScope => needed.map(Self::Add),
            _ => missing,
        }
    }
}

/// The kind of credential to ask for after Bitbucket has stopped taking one. A sign-in that has
/// ended says so, which leaves the API token wherever there is one.
pub fn expired_kind(cause: Option<ErrorCause>, connected: &[CredentialKind]) -> CredentialKind {
    if cause != Some(ErrorCause::SignInEnded) && connected.contains(&CredentialKind::ApiToken) {
        CredentialKind::ApiToken
    } else {
        CredentialKind::OAuth
    }
}

/// The kind of credential that is known to be able to make a step.
pub fn kind_for(step: StepKind) -> CredentialKind {
    match step {
        StepKind::RepositoryInvitation
        | StepKind::GroupInvitation
        | StepKind::Revocation
        | StepKind::GroupAddition
        | StepKind::GroupRemoval => CredentialKind::OAuth,
        // An organisation invitation is held up only if access could not be given after it.
        StepKind::DirectGrant
        | StepKind::PermissionChange
        | StepKind::AccessRemoval
        | StepKind::OrganisationInvitation
        | StepKind::ProjectGrant
        | StepKind::ProjectRemoval
        | StepKind::Stop => CredentialKind::ApiToken,
    }
}

#[cfg(test)]
mod tests {
    use super::CredentialKind::{ApiToken, OAuth};
    use super::CredentialRemedy::{Add, Reconnect};
    use super::*;

    #[test]
    fn a_credential_is_asked_for_only_where_it_could_help() {
        let (invite, grant) = (StepKind::RepositoryInvitation, StepKind::DirectGrant);
        for (cause, step, connected, expected) in [
            (ErrorCause::WrongCredentialKind, invite, &[ApiToken][..], Some(Add(OAuth))),
            (ErrorCause::Forbidden, invite, &[ApiToken], Some(Add(OAuth))),
            (ErrorCause::Forbidden, invite, &[OAuth], None),
            (ErrorCause::MissingScope, invite, &[OAuth], Some(Add(OAuth))),
            (ErrorCause::NoApiToken, grant, &[OAuth], Some(Add(ApiToken))),
            (ErrorCause::NoApiToken, grant, &[OAuth, ApiToken], None),
            (ErrorCause::CredentialsRefused, grant, &[ApiToken], Some(Reconnect)),
            (ErrorCause::PlanLimit, invite, &[ApiToken], None),
        ] {
            assert_eq!(CredentialRemedy::of(cause, Some(step), connected), expected, "{cause:?}");
        }
    }
}
