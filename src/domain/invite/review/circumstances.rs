//! Everything beside the plan that a review depends on.

use crate::domain::Millis;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::ledger::Claims;
use super::routes::Routes;

/// What lies outside the draft.
#[derive(Clone, Copy)]
pub struct Circumstances<'a> {
    pub claims: &'a Claims,
    pub snapshot: &'a Snapshot,
    pub abilities: Abilities,
    /// Empty if every domain is allowed.
    pub allowed_domains: &'a [String],
}

/// What the credentials at hand can do, as far as is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Abilities {
    pub can_grant: bool,
    pub can_invite_to_groups: bool,
}

impl Default for Abilities {
    fn default() -> Self {
        Self { can_grant: true, can_invite_to_groups: true }
    }
}

/// The admin's choices that apply to many rows at once.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Choices {
    pub routes: Routes,
    /// Mail members too, in place of a direct grant.
    pub mail_members: bool,
    /// Send again what history showed as sent at this time. What has been sent since is not meant.
    pub repeat_until: Option<Millis>,
}
