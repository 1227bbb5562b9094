//! Single look-ups of who has which access. Nothing here is remembered.

use indexmap::IndexMap;
use serde_json::Value;

use crate::bitbucket::client::Client;
use crate::bitbucket::wire::access::{
    account, group, group_access, holder, listed, member, open_invitations, project, project_access,
};
use crate::bitbucket::wire::error::ClientError;
use crate::bitbucket::wire::lookup;
use crate::bitbucket::wire::request::{self, Request};
use crate::domain::access::account::{Access, AccessList, Account, AccountIndex, Holder};
use crate::domain::access::group::{GroupAccess, GroupDetails, OpenInvitation};
use crate::domain::access::project::ProjectAccess;
use crate::domain::access::snapshot::MemberCount;
use crate::domain::history::outcome::ErrorCause;
use crate::domain::values::address::Address;
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::Project;

/// How long a workspace's list of access is taken to be if Bitbucket does not say.
const LIKELY_PAGES: usize = 50;

/// The members among `addresses`, which must be one of [`request::member_parts`].
///
/// Bitbucket answers this only for a workspace's admins, and may give anyone else an empty list or
/// any error. So those are believed only of an admin. `is_known_admin` saves the request that tells.
pub async fn members(
    client: &Client,
    workspace: &Workspace,
    addresses: &[Address],
    is_known_admin: bool,
) -> Result<IndexMap<Address, Account>, ClientError> {
    let answer = client.every_page(request::members(workspace, addresses)).await;
    if answer.as_ref().is_err_and(|error| error.outcome().cause == Some(ErrorCause::Forbidden)) {
        return Err(ClientError::NotWorkspaceAdmin);
    }
    let is_doubtful = answer.as_ref().map_or_else(|error| !error.will_repeat(), Vec::is_empty);
    if is_doubtful && !is_known_admin {
        match is_admin(client, workspace).await {
            Ok(false) => return Err(ClientError::NotWorkspaceAdmin),
            Err(error) if answer.is_ok() => return Err(error),
            _ => {}
        }
    }
    let members: Option<_> = answer?.iter().map(member).collect();
    members.ok_or(ClientError::NotWorkspaceAdmin)
}

async fn is_admin(client: &Client, workspace: &Workspace) -> Result<bool, ClientError> {
    Ok(client.workspaces().await?.iter().any(|own| own.workspace == *workspace && own.is_admin))
}

pub async fn all_members(
    client: &Client,
    workspace: &Workspace,
) -> Result<Vec<Account>, ClientError> {
    let items = client.every_page(request::all_members(workspace)).await?;
    Ok(items.iter().map(|item| account(&item["user"])).collect())
}

/// Bitbucket calls a workspace's admins its owners. Each item is checked, in case the filter is ignored.
pub async fn admins(client: &Client, workspace: &Workspace) -> Result<AccountIndex, ClientError> {
    let items = client.every_page(request::workspace_admins(workspace)).await?;
    let owners = items.iter().filter(|item| item["permission"] == "owner");
    Ok(owners.map(|item| account(&item["user"])).collect())
}

pub async fn member_count(
    client: &Client,
    workspace: &Workspace,
) -> Result<MemberCount, ClientError> {
    let page = client.page(&request::all_members(workspace)).await?;
    Ok(match (page.next, page.size) {
        (None, _) => MemberCount::Exactly(page.values.len()),
        (Some(_), Some(size)) => MemberCount::Exactly(size),
        (Some(_), None) => MemberCount::MoreThan(page.values.len()),
    })
}

/// Passes on each page of the workspace's list of highest access, and whether it is the first.
pub async fn workspace_access(
    client: &Client,
    workspace: &Workspace,
    on_page: &dyn Fn(bool, Vec<(Repository, Holder)>),
) -> Result<(), ClientError> {
    let mut add =
        |is_first, page: Vec<Value>| all_listed(&page).map(|page| on_page(is_first, page));
    client.each_page(request::workspace_access(workspace, None), &mut add).await
}

/// The same list by repository, or nothing if it has `limit` pages or more. Its first page tells.
pub async fn all_effective(
    client: &Client,
    workspace: &Workspace,
    limit: usize,
) -> Result<IndexMap<Repository, Vec<Holder>>, ClientError> {
    let request = request::workspace_access(workspace, None);
    let first = client.page(&request).await?;
    let pages = first.size.map_or(LIKELY_PAGES, |size| size.div_ceil(first.values.len().max(1)));
    let items = match first.next {
        None => first.values,
        Some(_) if pages < limit => client.every_page(request).await?,
        Some(_) => Vec::new(),
    };
    let mut lists = IndexMap::<_, Vec<_>>::new();
    for (repository, holder) in all_listed(&items)? {
        lists.entry(repository).or_default().push(holder);
    }
    Ok(lists)
}

/// The highest access of the account with `uuid`. Bitbucket may ignore the filter and list others too.
///
/// The filter's form is unverified, and a form that matched nobody would pass for "no access". So an
/// empty list is believed only if the same filter finds the admin, who can reach every repository.
pub async fn access_of(
    client: &Client,
    workspace: &Workspace,
    uuid: &str,
) -> Result<Vec<(Repository, Holder)>, ClientError> {
    let items = client.every_page(request::workspace_access(workspace, Some(uuid))).await?;
    if items.is_empty() {
        let own = own_accounts(client).await?.pop().and_then(|account| account.uuid);
        let probe =
            request::workspace_access(workspace, Some(&own.ok_or(ClientError::Unreadable)?));
        if client.page(&probe).await?.values.is_empty() {
            return Err(ClientError::Unreadable);
        }
    }
    all_listed(&items)
}

fn all_listed(items: &[Value]) -> Result<Vec<(Repository, Holder)>, ClientError> {
    items.iter().map(|item| listed(item).ok_or(ClientError::Unreadable)).collect()
}

pub async fn direct(client: &Client, repository: &Repository) -> Result<AccessList, ClientError> {
    list(client, request::grants(repository)).await
}

pub async fn effective(
    client: &Client,
    repository: &Repository,
) -> Result<AccessList, ClientError> {
    list(client, request::effective_access(repository)).await
}

async fn list(client: &Client, request: Request) -> Result<AccessList, ClientError> {
    Ok(AccessList::new(client.every_page(request).await?.iter().map(holder).collect()))
}

/// The direct access of the account that `key` names. `None` if it has none.
pub async fn direct_of(
    client: &Client,
    repository: &Repository,
    key: &str,
) -> Result<Option<Holder>, ClientError> {
    let holder = match client.json(&request::grant_of(key, repository)).await {
        Ok(item) => holder(&item),
        // No such person, or no such repository: only the list tells which.
        Err(error) if error.is_not_found() => {
            let (grants, account) = (direct(client, repository).await?, Account::from_key(key));
            let absent = || Holder { access: grants.access_of(&account), account: account.clone() };
            grants.find(&account).cloned().unwrap_or_else(absent)
        }
        Err(error) => return Err(error),
    };
    match holder.access {
        Access::Unknown => Err(ClientError::Unreadable),
        Access::None => Ok(None),
        Access::Level(_) => Ok(Some(holder)),
    }
}

/// The repository as Bitbucket describes it, or `None` if there is no such repository.
pub async fn repository(
    client: &Client,
    repository: &Repository,
) -> Result<Option<Value>, ClientError> {
    match client.json(&request::repository(repository)).await {
        Err(error) if error.is_not_found() => Ok(None),
        answer => answer.map(Some),
    }
}

/// The workspace's projects, each with its name.
pub async fn projects(
    client: &Client,
    workspace: &Workspace,
) -> Result<Vec<(Project, String)>, ClientError> {
    let items = client.every_page(request::projects(workspace)).await?;
    items.iter().map(|item| project(workspace, item).ok_or(ClientError::Unreadable)).collect()
}

pub async fn access_to_project(
    client: &Client,
    project: &Project,
) -> Result<ProjectAccess, ClientError> {
    let users = client.every_page(request::project_access(project, "users")).await?;
    let groups = client.every_page(request::project_access(project, "groups")).await?;
    project_access(&project.workspace, &users, &groups).ok_or(ClientError::Unreadable)
}

pub async fn groups(
    client: &Client,
    workspace: &Workspace,
) -> Result<Vec<GroupDetails>, ClientError> {
    let items = client.array(&request::groups(workspace)).await?;
    items.iter().map(|item| group(workspace, item).ok_or(ClientError::Unreadable)).collect()
}

pub async fn access_of_groups(
    client: &Client,
    workspace: &Workspace,
) -> Result<Vec<GroupAccess>, ClientError> {
    let items = client.array(&request::group_privileges(workspace)).await?;
    items.iter().map(|item| group_access(workspace, item).ok_or(ClientError::Unreadable)).collect()
}

pub async fn invitations(
    client: &Client,
    workspace: &Workspace,
) -> Result<Vec<OpenInvitation>, ClientError> {
    Ok(open_invitations(workspace, &client.array(&request::open_invitations(workspace)).await?))
}

/// The account of every credential, or of none.
pub async fn own_accounts(client: &Client) -> Result<Vec<Account>, ClientError> {
    let mut accounts = Vec::new();
    for signer in client.each() {
        let login = signer.logins().pop().ok_or_else(|| signer.missing_credential())?;
        let identity = match login.identity {
            Some(identity) => identity,
            None => lookup::identity(&signer.json(&request::user()).await?)
                .ok_or(ClientError::Unreadable)?,
        };
        accounts.push(identity.account());
    }
    Ok(accounts)
}
