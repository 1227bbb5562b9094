//! What is not known of Bitbucket, so that tests can try it both ways.
//!
//! Every switch is off, or at its first value, until a test sets it. Where one way asks more of a
//! credential than the other, that way is the default.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

#[derive(Default, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Switches {
    // Credentials
    pub api_token_invites_to_repository: bool,
    /// This switch also lets an API token revoke a group invitation.
    pub api_token_invites_to_group: bool,
    pub api_token_refusal: ApiTokenRefusal,
    pub api_token_needs_basic: bool,
    pub access_token_invites: bool,
    pub unscoped_token_invites: bool,
    pub oauth_invites_to_group_without_account_write: bool,
    /// Replies list the token's scopes in `x-oauth-scopes`.
    pub reports_scopes: bool,

    // Signing in
    pub ignores_pkce: bool,
    /// The token reply has `scopes`, as before May 2026, in place of `scope`.
    pub token_reply_says_scopes: bool,
    /// How long a refresh token goes on working after its first use.
    pub used_refresh_token_seconds: u32,
    /// How an invalid code or refresh token is refused, in place of 400 and `invalid_grant`.
    pub grant_refusal: Option<Refusal>,

    // Limits
    pub invitations_count_hourly: bool,
    pub effective_permissions_per_hour: Option<usize>,
    pub organisation_requests_per_minute: Option<usize>,
    /// Replies carry `X-RateLimit-*` headers wherever a limit applies.
    pub rate_limit_headers: bool,

    // Invitations and permissions
    pub repository_invitations_are_pending: bool,
    /// The workspace's "Invite permissions" allow only these domains. Other addresses get a bare 403.
    pub invitation_domains: Vec<String>,
    /// An invitation is refused with 402 if the workspace has this many members.
    pub seat_limit: Option<usize>,
    pub version_one_answers_preflight: bool,
    /// Every 1.0 route is retired with this status: 404 without an announcement, or 410 with one.
    pub version_one_retired_with: Option<u16>,
    /// A 400 says only "Bad request", and has its reason under `fields` or under `arguments`.
    pub bad_request_reason: Option<String>,
    /// How a look-up of members by address is refused to someone who is not a workspace admin.
    pub member_filter_refusal: MemberFilterRefusal,
    /// Removing direct access that someone does not have gets 204 in place of 404.
    pub removing_missing_grant_succeeds: bool,
    pub effective_users_have_only_uuid: bool,
    /// What becomes of `q` on a list of effective permissions.
    pub permission_filter: PermissionFilter,
    pub effective_permissions_omit_projects: bool,

    // Workspaces administered at admin.atlassian.com
    /// How the 1.0 invitation routes refuse such a workspace, in place of the reported refusals.
    pub managed_refusal: Option<Refusal>,
    pub workspace_resource: WorkspaceResource,
    pub scoped_organisation_key_works: bool,
    /// `links.next` is a URL, in place of the bare cursor.
    pub cursor_is_url: bool,
    pub results_are_object: bool,
    pub role_is_renamed: bool,
    pub grant_works_before_acceptance: bool,
}

#[derive(Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Refusal {
    pub status: u16,
    pub error: String,
}

/// How a 1.0 write refuses an API token.
#[derive(Clone, Copy, Default, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum ApiTokenRefusal {
    /// 403, naming an OAuth scope that an API token cannot hold.
    #[default]
    Scope,
    /// 401, "not supported for this endpoint".
    Unsupported,
    /// 401, with no reason.
    Unauthorized,
    /// 403, "does not support authentication using the provided token".
    ProvidedToken,
    /// 403, "not accessible by this authentication mechanism".
    Mechanism,
}

#[derive(Clone, Copy, Default, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum MemberFilterRefusal {
    #[default]
    Forbidden,
    BadRequest,
    /// A 200 with nobody in it.
    Empty,
}

#[derive(Clone, Copy, Default, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum PermissionFilter {
    #[default]
    Works,
    Ignored,
    Refused,
    MatchesNobody,
}

/// The ARI under which the organisation knows a workspace.
#[derive(Clone, Copy, Default, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum WorkspaceResource {
    /// The ARI is made from the workspace's uuid.
    #[default]
    Uuid,
    /// The ARI is unrelated to the uuid, so that only the listing tells it.
    Other,
    /// The ARI is made from the uuid, and the workspace is missing from the listing.
    Unlisted,
}

impl Switches {
    /// Sets the switches named in `values`, and leaves the others as they are.
    pub fn set(&mut self, values: Map<String, Value>) -> serde_json::Result<()> {
        let mut all = json!(self);
        for (name, value) in values {
            all[name] = value;
        }
        *self = serde_json::from_value(all)?;
        Ok(())
    }
}
