//! Every request that the panel makes of Bitbucket. Paths are relative to the proxy.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use crate::domain::history::step::Organisation;
use crate::domain::values::address::Address;
use crate::domain::values::permission::{Permission, ProjectPermission};
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::{Group, Project};

const MEMBERS_PER_CALL: usize = 90;
/// Bitbucket has refused a request line of more than 4,094 bytes. With this much for the addresses,
/// the whole line stays under 3,500.
const MEMBERS_QUERY_BYTES: usize = 3_200;
/// The default text of an invitation to the organisation. Without one, Atlassian may send no mail.
pub const DEFAULT_NOTIFICATION: &str = "You have been invited to work with us on Bitbucket.";
const SEGMENT: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b':');
/// A proxy of an earlier release takes a group's slug only with its dots unescaped.
const SLUG: &AsciiSet = &SEGMENT.remove(b'.');

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    pub method: &'static str,
    pub path: String,
    pub query: String,
    /// The content type and the body.
    pub body: Option<(&'static str, String)>,
}

/// A request to the admin API. Its own type keeps it from being signed with a Bitbucket credential.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OrganisationRequest(pub Request);

impl Request {
    fn get(path: String, query: &[(&str, &str)]) -> Self {
        Self { method: "GET", path, query: encode(query), body: None }
    }

    fn json(method: &'static str, path: String, body: &Value) -> Self {
        Self {
            method,
            path,
            query: String::new(),
            body: Some(("application/json", body.to_string())),
        }
    }

    fn form(path: String, fields: &[(&str, &str)]) -> Self {
        let body = Some(("application/x-www-form-urlencoded", encode(fields)));
        Self { method: "POST", path, query: String::new(), body }
    }

    pub fn is_read(&self) -> bool {
        self.method == "GET"
    }

    /// Whether the request counts against Bitbucket's limit of 1,000 requests an hour.
    pub fn counts_hourly(&self) -> bool {
        self.path.starts_with("/2.0/repositories/")
    }

    /// Whether an API token is the credential to try first. Only it can make such a write.
    pub fn is_for_api_token(&self) -> bool {
        self.counts_hourly() || self.path.split('/').nth(4) == Some("projects")
    }

    /// The workspace that a 1.0 route is about. All of them name it in the same place.
    pub fn legacy_workspace(&self) -> Option<&str> {
        self.path.strip_prefix("/1.0/")?.split('/').nth(1)
    }

    pub fn path_and_query(&self) -> String {
        if self.query.is_empty() {
            self.path.clone()
        } else {
            format!("{}?{}", self.path, self.query)
        }
    }
}

pub fn invite(address: &Address, repository: &Repository, permission: Permission) -> Request {
    let fields = [("permission", permission.as_str()), ("email", address.as_str())];
    Request::form(format!("/1.0/invitations/{repository}"), &fields)
}

pub fn invite_to_group(address: &Address, group: &Group) -> Request {
    let body = json!({"email": address.as_str(), "group_slug": group.slug.as_str()});
    Request::json("PUT", invitations_path(&group.workspace), &body)
}

pub fn revoke(address: &Address, workspace: &Workspace) -> Request {
    Request::json("DELETE", invitations_path(workspace), &json!({"email": address.as_str()}))
}

pub fn grant(account_id: &str, repository: &Repository, permission: Permission) -> Request {
    Request::json(
        "PUT",
        grant_path(account_id, repository),
        &json!({"permission": permission.as_str()}),
    )
}

pub fn remove_grant(account_id: &str, repository: &Repository) -> Request {
    Request { method: "DELETE", ..grant_of(account_id, repository) }
}

pub fn invite_to_organisation(addresses: &[&Address], to: &Organisation) -> OrganisationRequest {
    let path = format!("{}/users/invite", organisation_path(2, &to.id));
    let text = to.notification_text.as_deref().filter(|text| !text.trim().is_empty());
    let body = json!({
        "emails": addresses.iter().map(|address| address.as_str()).collect::<Vec<_>>(),
        "permissionRules": [{"resource": to.resource, "role": "atlassian/user"}],
        "sendNotification": true,
        "notificationText": text.unwrap_or(DEFAULT_NOTIFICATION),
    });
    OrganisationRequest(Request::json("POST", path, &body))
}

pub fn organisation(id: &str) -> OrganisationRequest {
    OrganisationRequest(Request::get(organisation_path(1, id), &[]))
}

/// Lists an organisation's workspaces. The request changes nothing, although it is a POST.
pub fn organisation_workspaces(id: &str, cursor: Option<&str>) -> OrganisationRequest {
    let path = format!("{}/workspaces", organisation_path(2, id));
    let body = cursor.map_or(json!({}), |cursor| json!({"cursor": cursor}));
    OrganisationRequest(Request::json("POST", path, &body))
}

pub fn token(fields: &[(&str, &str)]) -> Request {
    Request::form("/site/oauth2/access_token".into(), fields)
}

/// The health check, which the proxy answers itself.
pub fn health() -> Request {
    Request::get("/healthz".into(), &[])
}

pub fn user() -> Request {
    Request::get("/2.0/user".into(), &[])
}

pub fn workspaces() -> Request {
    Request::get("/2.0/user/workspaces".into(), &[("pagelen", "100")])
}

pub fn repository(repository: &Repository) -> Request {
    Request::get(format!("/2.0/repositories/{repository}"), &[])
}

/// The repositories that the user administers and whose name has `text` in it.
pub fn repositories(workspace: &Workspace, text: &str) -> Request {
    let filter = format!("name ~ {}", quote(text));
    let query = [("role", "admin"), ("pagelen", "20"), ("q", &filter)];
    Request::get(
        format!("/2.0/repositories/{workspace}"),
        &query[..if text.is_empty() { 2 } else { 3 }],
    )
}

/// Every repository that the user administers, in the largest pages that Bitbucket allows.
pub fn all_repositories(workspace: &Workspace) -> Request {
    Request::get(format!("/2.0/repositories/{workspace}"), &[("role", "admin"), ("pagelen", "100")])
}

/// Divides `addresses` into as few parts as [`members`] can ask for.
pub fn member_parts(addresses: &[Address]) -> Vec<&[Address]> {
    let (mut parts, mut start, mut bytes) = (Vec::new(), 0, 0);
    for (index, address) in addresses.iter().enumerate() {
        // The comma after each address takes three bytes, and `encode` counts one for its `=`.
        let size = encode(&[("", &quote(address.folded()))]).len() + 2;
        if index - start == MEMBERS_PER_CALL || bytes + size > MEMBERS_QUERY_BYTES {
            parts.push(&addresses[start..index]);
            (start, bytes) = (index, 0);
        }
        bytes += size;
    }
    parts.extend((start < addresses.len()).then(|| &addresses[start..]));
    parts
}

pub fn members(workspace: &Workspace, addresses: &[Address]) -> Request {
    let quoted: Vec<_> = addresses.iter().map(|address| quote(address.folded())).collect();
    let filter = format!("user.email IN ({})", quoted.join(","));
    let query = [("q", &*filter), ("fields", "+values.user.email"), ("pagelen", "100")];
    Request::get(format!("/2.0/workspaces/{workspace}/members"), &query)
}

pub fn grants(repository: &Repository) -> Request {
    Request::get(grants_path(repository), &[("pagelen", "100")])
}

pub fn grant_of(account_id: &str, repository: &Repository) -> Request {
    Request::get(grant_path(account_id, repository), &[])
}

/// Each person's highest access, direct or not. This route is outside the hourly limit.
pub fn effective_access(Repository { workspace, slug }: &Repository) -> Request {
    Request::get(
        format!("/2.0/workspaces/{workspace}/permissions/repositories/{slug}"),
        &[("pagelen", "100")],
    )
}

/// Everyone's highest access to each repository, or only that of the account with `uuid`.
pub fn workspace_access(workspace: &Workspace, uuid: Option<&str>) -> Request {
    let filter = uuid.map(|uuid| format!("user.uuid={}", quote(uuid)));
    let mut query = vec![("pagelen", "100")];
    query.extend(filter.as_deref().map(|filter| ("q", filter)));
    Request::get(format!("/2.0/workspaces/{workspace}/permissions/repositories"), &query)
}

pub fn all_members(workspace: &Workspace) -> Request {
    Request::get(format!("/2.0/workspaces/{workspace}/members"), &[("pagelen", "100")])
}

pub fn workspace_admins(workspace: &Workspace) -> Request {
    let query = [("q", "permission=\"owner\""), ("pagelen", "100")];
    Request::get(format!("/2.0/workspaces/{workspace}/permissions"), &query)
}

pub fn add_to_group(uuid: &str, group: &Group) -> Request {
    Request::json("PUT", group_member_path(uuid, group), &json!({}))
}

pub fn remove_from_group(uuid: &str, group: &Group) -> Request {
    Request { method: "DELETE", ..Request::get(group_member_path(uuid, group), &[]) }
}

pub fn projects(workspace: &Workspace) -> Request {
    Request::get(format!("/2.0/workspaces/{workspace}/projects"), &[("pagelen", "100")])
}

/// `holders` is `users` or `groups`.
pub fn project_access(project: &Project, holders: &str) -> Request {
    Request::get(project_path(project, holders), &[("pagelen", "100")])
}

/// Sets one person's access to a project or, without a `permission`, removes it.
pub fn set_project_access(
    account_id: &str,
    project: &Project,
    permission: Option<ProjectPermission>,
) -> Request {
    let path =
        format!("{}/{}", project_path(project, "users"), utf8_percent_encode(account_id, SEGMENT));
    match permission {
        Some(permission) => Request::json("PUT", path, &json!({"permission": permission.as_str()})),
        None => Request { method: "DELETE", ..Request::get(path, &[]) },
    }
}

pub fn open_invitations(workspace: &Workspace) -> Request {
    Request::get(invitations_path(workspace), &[])
}

pub fn groups(workspace: &Workspace) -> Request {
    Request::get(format!("/1.0/groups/{workspace}/"), &[])
}

pub fn group_privileges(workspace: &Workspace) -> Request {
    Request::get(format!("/1.0/group-privileges/{workspace}"), &[])
}

fn group_member_path(uuid: &str, Group { workspace, slug }: &Group) -> String {
    let (slug, uuid) =
        (utf8_percent_encode(slug.as_str(), SLUG), utf8_percent_encode(uuid, SEGMENT));
    format!("/1.0/groups/{workspace}/{slug}/members/{uuid}")
}

fn project_path(Project { workspace, key }: &Project, holders: &str) -> String {
    let key = utf8_percent_encode(key, SEGMENT);
    format!("/2.0/workspaces/{workspace}/projects/{key}/permissions-config/{holders}")
}

fn organisation_path(version: u8, id: &str) -> String {
    format!("/admin/v{version}/orgs/{}", utf8_percent_encode(id, SEGMENT))
}

fn invitations_path(workspace: &Workspace) -> String {
    format!("/1.0/users/{workspace}/invitations")
}

fn grants_path(repository: &Repository) -> String {
    format!("/2.0/repositories/{repository}/permissions-config/users")
}

fn grant_path(account_id: &str, repository: &Repository) -> String {
    format!("{}/{}", grants_path(repository), utf8_percent_encode(account_id, SEGMENT))
}

/// A string literal in Bitbucket's query language.
fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

pub fn encode(pairs: &[(&str, &str)]) -> String {
    form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
}
