//! Where one invitation stands now. History says whether its person ever joined, and Bitbucket says
//! whether they still have the access.

use std::sync::Arc;

use super::lookups::{account_of, joining_lookups, member_of};
use crate::domain::Millis;
use crate::domain::access::account::Access;
use crate::domain::access::effective::EffectivePermission;
use crate::domain::access::lookup::Lookup;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::check::{CannotTellReason, CheckResult};
use crate::domain::history::record::Record;
use crate::domain::values::target::Target;

const SHORTEST_PAUSE: Millis = 3_000;
const LONGEST_PAUSE: Millis = 120_000;
/// Bitbucket lists this many people on a page, and each page counts against its hourly limit.
const PAGE: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InvitationStatus {
    NotJoined,
    Joined,
    /// They have the access, and nothing shows that this invitation gave it to them.
    Unproven,
    /// They joined, and no longer have what that gave them.
    Removed,
    CannotTell(CannotTellReason),
}

impl InvitationStatus {
    /// `record` must have been checked against `known`.
    pub fn of(record: &Record, known: &Snapshot) -> Self {
        let is_unproven =
            record.check.is_some_and(|check| matches!(check.result, CheckResult::Unproven { .. }));
        match has_access(record, known) {
            Err(reason) => Self::CannotTell(reason),
            Ok(true) if record.has_joined() => Self::Joined,
            Ok(false) if record.has_joined() => Self::Removed,
            Ok(true) if is_unproven => Self::Unproven,
            Ok(_) => Self::NotJoined,
        }
    }

    /// One sentence about the person called `name`, with what they have now.
    pub fn headline(self, name: &str, record: &Record, known: &Snapshot) -> String {
        let target = record.step.target().label();
        let repository = record.step.repository();
        let has = repository
            .zip(account_of(record, known))
            .and_then(|(repository, account)| EffectivePermission::of(repository, &account, known));
        match (self, has) {
            (Self::NotJoined, None) => format!("{name} has not joined yet"),
            (Self::NotJoined, Some(has)) => format!("{name} has not accepted yet, and has {has}"),
            (Self::Joined, Some(has)) => format!("Has {has}"),
            (Self::Joined, None) => format!("Is in {target}"),
            (Self::Unproven, has) => {
                let has = has.map_or("access".into(), |has| has.to_string());
                format!("Has {has}, perhaps not from this invitation")
            }
            (Self::Removed, Some(has)) => format!("Has no direct access now, but has {has}"),
            (Self::Removed, None) if repository.is_some() => {
                format!("{name} no longer has direct access to {target}")
            }
            (Self::Removed, None) => format!("{name} is no longer in {target}"),
            (Self::CannotTell(_), _) => format!("What {name} has now could not be checked"),
        }
    }
}

/// Whether the person now has access of the kind that accepting gives.
fn has_access(record: &Record, known: &Snapshot) -> Result<bool, CannotTellReason> {
    match (record.step.target(), account_of(record, known)) {
        (Target::Repository(repository), Some(account)) => {
            match known.direct_access(&repository, &account) {
                Access::Unknown => Err(CannotTellReason::LookupFailed),
                access => Ok(access != Access::None),
            }
        }
        (Target::Group(group), Some(account)) => {
            known.is_in_group(&group, &account).ok_or(CannotTellReason::LookupFailed)
        }
        _ => Ok(member_of(record, known)?.is_some()),
    }
}

pub fn status_lookups(record: &Arc<Record>, known: &Snapshot) -> Vec<Lookup> {
    let mut lookups = joining_lookups(std::slice::from_ref(record), known);
    if let (Some(repository), Some(_)) = (record.step.repository(), account_of(record, known)) {
        lookups.extend(EffectivePermission::lookups(repository));
    }
    lookups
}

/// How long to wait before checking again, or `None` if another check would find nothing new. The
/// pause grows with the time that the page has been `watched_for`, to about 40 checks in the first hour.
pub fn next_check(record: &Arc<Record>, known: &Snapshot, watched_for: Millis) -> Option<Millis> {
    let needed = joining_lookups(std::slice::from_ref(record), known);
    if record.has_joined() || needed.iter().any(|lookup| known.was_refused(lookup)) {
        return None;
    }
    let people: usize = known.direct.values().map(|list| list.holders().len()).sum();
    let pages = (people / PAGE + 1) as Millis;
    Some((watched_for / 2).clamp(SHORTEST_PAUSE, LONGEST_PAUSE) * pages)
}
