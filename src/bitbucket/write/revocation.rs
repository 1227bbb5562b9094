//! Revokes the open invitation of one address, if Bitbucket still lists it.

use crate::bitbucket::client::Client;
use crate::bitbucket::read::access;
use crate::bitbucket::wire::error::ClientError;
use crate::bitbucket::wire::{request, verdict};
use crate::domain::batch::Verdict;
use crate::domain::history::outcome::{Cause, Outcome, Status};
use crate::domain::values::address::Address;
use crate::domain::values::repository::Workspace;

/// An `Err` comes from the read before the revocation, so it means that nothing was changed.
pub async fn revoke(
    client: &Client,
    address: &Address,
    workspace: &Workspace,
) -> Result<Verdict, ClientError> {
    let open = access::invitations(client, workspace).await?;
    if open.iter().all(|invitation| invitation.address != *address) {
        return Ok(Outcome::from(Status::NothingToRemove).because(Cause::NotOpen).into());
    }
    let reply = client.send(&request::revoke(address, workspace)).await;
    Ok(reply.map_or_else(
        |error| error.verdict_on_write(),
        |reply| verdict::group_change(&reply, Status::Revoked),
    ))
}
