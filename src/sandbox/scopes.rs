//! What each kind of credential may do, and with which scopes.

use serde_json::json;

use super::exchange::Answer;
use super::switches::{ApiTokenRefusal, Switches};
use super::tokens::{Kind, Token};

const UNSUPPORTED: &str = "Token is invalid, expired, or not supported for this endpoint.";
const WRONG_KIND: &str = "This API is only accessible with the following authentication types: \
    session, password, api_token";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    ReadUser,
    ListWorkspaces,
    ReadWorkspace,
    ReadGroups,
    ReadRepository,
    ReadDirectAccess,
    /// Reading everyone's access to all of a workspace's repositories.
    ReadAllAccess,
    ListProjects,
    ReadProjectAccess,
    GrantOnProject,
    RemoveFromProject,
    InviteToRepository,
    /// Revoking a group invitation counts as this operation too.
    InviteToGroup,
    Grant,
    RemoveGrant,
}

impl Operation {
    pub fn is_invitation(self) -> bool {
        matches!(self, Self::InviteToRepository | Self::InviteToGroup)
    }

    fn oauth_scope(self) -> &'static str {
        match self {
            Self::ReadUser
            | Self::ListWorkspaces
            | Self::ReadWorkspace
            | Self::ReadGroups
            | Self::ReadAllAccess => "account",
            Self::ReadRepository => "repository",
            Self::ListProjects => "project",
            Self::ReadProjectAccess | Self::GrantOnProject | Self::RemoveFromProject => {
                "project:admin"
            }
            Self::InviteToRepository | Self::ReadDirectAccess | Self::Grant | Self::RemoveGrant => {
                "repository:admin"
            }
            Self::InviteToGroup => "account:write",
        }
    }

    fn api_token_scopes(self) -> &'static [&'static str] {
        match self {
            Self::ReadUser => &["read:user:bitbucket"],
            Self::ListWorkspaces | Self::ReadWorkspace => &["read:workspace:bitbucket"],
            Self::ReadGroups => &["read:workspace:bitbucket", "read:permission:bitbucket"],
            Self::ReadRepository | Self::ReadDirectAccess | Self::ReadAllAccess => {
                &["read:repository:bitbucket"]
            }
            Self::ListProjects | Self::ReadProjectAccess => &["read:project:bitbucket"],
            Self::GrantOnProject => &["admin:project:bitbucket", "write:permission:bitbucket"],
            Self::RemoveFromProject => &["admin:project:bitbucket", "delete:permission:bitbucket"],
            // This scope is a guess. It applies only when a switch lets an API token invite.
            Self::InviteToRepository | Self::InviteToGroup => &["admin:repository:bitbucket"],
            Self::Grant => &["admin:repository:bitbucket", "write:permission:bitbucket"],
            Self::RemoveGrant => &["admin:repository:bitbucket", "delete:permission:bitbucket"],
        }
    }
}

pub fn authorize(token: &Token, operation: Operation, switches: &Switches) -> Result<(), Answer> {
    use Operation::{
        Grant, GrantOnProject, InviteToGroup, InviteToRepository, ListWorkspaces, ReadUser,
        RemoveFromProject, RemoveGrant,
    };

    let is_invitation = operation.is_invitation();
    match (token.kind, operation) {
        (Kind::UnscopedApiToken, _) if is_invitation && switches.unscoped_token_invites => Ok(()),
        (Kind::UnscopedApiToken, _) => Err(Answer::error(401, UNSUPPORTED)),

        (Kind::ApiToken, InviteToRepository) if !switches.api_token_invites_to_repository => {
            Err(refuse_api_token(token, operation, switches))
        }
        (Kind::ApiToken, InviteToGroup) if !switches.api_token_invites_to_group => {
            Err(refuse_api_token(token, operation, switches))
        }
        (Kind::ApiToken, _) => require(token, operation.api_token_scopes()),

        (
            Kind::OAuth | Kind::AccessToken,
            Grant | RemoveGrant | GrantOnProject | RemoveFromProject,
        )
        | (Kind::AccessToken, ReadUser | ListWorkspaces) => Err(Answer::error(403, WRONG_KIND)),
        (Kind::AccessToken, _) if is_invitation && !switches.access_token_invites => {
            Err(Answer::error(403, WRONG_KIND))
        }
        (Kind::OAuth, InviteToGroup) if !switches.oauth_invites_to_group_without_account_write => {
            require(token, &[operation.oauth_scope()])
        }
        (_, InviteToGroup) => require(token, &[InviteToRepository.oauth_scope()]),
        _ => require(token, &[operation.oauth_scope()]),
    }
}

fn refuse_api_token(token: &Token, operation: Operation, switches: &Switches) -> Answer {
    match switches.api_token_refusal {
        ApiTokenRefusal::Scope => missing_scope(token, &[operation.oauth_scope()]),
        ApiTokenRefusal::Unsupported => Answer::error(401, UNSUPPORTED),
        ApiTokenRefusal::Unauthorized => Answer::unauthorized(),
        ApiTokenRefusal::ProvidedToken => Answer::error(
            403,
            "This resource does not support authentication using the provided token",
        ),
        ApiTokenRefusal::Mechanism => {
            Answer::error(403, "This API is not accessible by this authentication mechanism")
        }
    }
}

/// `account:write` implies `account`, but `repository:admin` does not imply `repository`.
fn require(token: &Token, required: &[&str]) -> Result<(), Answer> {
    let is_granted = |scope: &&str| {
        let mut granted = token.scopes.iter();
        granted.any(|granted| granted == scope || granted.strip_suffix(":write") == Some(scope))
    };
    if required.iter().all(is_granted) { Ok(()) } else { Err(missing_scope(token, required)) }
}

fn missing_scope(token: &Token, required: &[&str]) -> Answer {
    let error = json!({
        "message": "Your credentials lack one or more required privilege scopes.",
        "detail": {"required": required, "granted": token.scopes},
    });
    Answer::json(&json!({"type": "error", "error": error})).with_status(403)
}
