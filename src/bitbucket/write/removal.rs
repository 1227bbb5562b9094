//! Removes one person's direct access, if it is still what the admin confirmed.

use crate::bitbucket::auth::credentials::{CredentialKind, REMOVAL_SCOPES};
use crate::bitbucket::client::Client;
use crate::bitbucket::read::access;
use crate::bitbucket::wire::error::ClientError;
use crate::bitbucket::wire::{request, verdict};
use crate::domain::access::account::Access;
use crate::domain::batch::Verdict;
use crate::domain::history::outcome::{Cause, Outcome, Status};
use crate::domain::history::record::Record;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Repository;

/// Whether there is an API token that is not known to lack the scopes for removing access.
pub fn can_remove(client: &Client) -> bool {
    let token = client.only(CredentialKind::ApiToken).logins().pop();
    token.is_some_and(|token| !REMOVAL_SCOPES.iter().any(|scope| token.lacks(scope)))
}

/// An `Err` comes from a read before the removal, so it means that nothing was changed.
pub async fn remove(
    client: &Client,
    record: &Record,
    repository: &Repository,
    confirmed: Permission,
) -> Result<Verdict, ClientError> {
    let Some(key) = &record.account_id else {
        return Ok(Outcome::from(Status::NothingToRemove).into());
    };
    // The admin's own access is checked again, since another admin may have resumed the batch.
    let own_accounts = match access::own_accounts(client).await {
        Ok(accounts) => accounts,
        Err(error) if error.will_repeat() => {
            return Err(error);
        }
        Err(_) => return Ok(Outcome::failed(Cause::OwnAccess).into()),
    };
    let Some(holder) = access::direct_of(client, repository, key).await? else {
        return Ok(Outcome::from(Status::NothingToRemove).into());
    };
    if holder.account.may_be_among(&own_accounts) {
        return Ok(Outcome::failed(Cause::OwnAccess).into());
    }
    if holder.access != Access::Level(confirmed) {
        return Ok(Outcome::failed(Cause::GrantChanged).into());
    }
    let reply = match client.send(&request::remove_grant(key, repository)).await {
        Ok(reply) => reply,
        Err(error) => return Ok(error.verdict_on_write()),
    };
    Ok(match (verdict::common_verdict(&reply), reply.status) {
        (None, 200..300) => Outcome::from(Status::Removed).into(),
        (None, 404) if matches!(access::direct_of(client, repository, key).await, Ok(None)) => {
            Outcome::from(Status::NothingToRemove).into()
        }
        // Bitbucket refuses to remove access in the same ways as it refuses to give it.
        _ => verdict::grant(&reply, false),
    })
}
