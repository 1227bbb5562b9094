//! What the evidence says about one row.

use indexmap::IndexMap;

use super::lookups::{account_of, member_of};
use crate::domain::Millis;
use crate::domain::access::account::{Access, Account};
use crate::domain::access::snapshot::Snapshot;
use crate::domain::history::check::{CannotTellReason, CheckResult, PriorAccess};
use crate::domain::history::key::{ChangeKey, PersonKey};
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::history::step::{Step, StepKind};
use crate::domain::history::store::History;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Repository;
use crate::domain::values::target::Group;

/// How far Bitbucket's clock may be behind the browser's.
const CLOCK_SKEW: Millis = 60_000;

/// Whether what the person has now came from this row.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    /// They have nothing that they did not have before.
    Absent,
    Unclear,
    /// They have gained access, which counts only if the row is known to have been sent.
    Likely,
    /// It is exactly what the row gives, and they did not have it before.
    Certain,
}

/// A snapshot, with the records that can explain what it shows.
pub struct Evidence<'a> {
    pub snapshot: &'a Snapshot,
    /// How many records may have given each person access to each target.
    sources: IndexMap<ChangeKey, usize>,
    /// When we last set each person's direct access ourselves, or may have.
    set_directly: IndexMap<ChangeKey, Millis>,
}

impl<'a> Evidence<'a> {
    pub fn new(snapshot: &'a Snapshot, history: &History) -> Self {
        let mut sources = IndexMap::new();
        for record in history.all().filter(|record| record.may_give_access()) {
            *sources.entry(record.key()).or_default() += 1;
        }
        let mut set_directly = IndexMap::new();
        for record in history.all().filter(|record| {
            matches!(record.status(), Status::Granted | Status::Changed | Status::Unknown)
        }) {
            if matches!(record.step.kind(), StepKind::DirectGrant | StepKind::PermissionChange) {
                set_directly.extend(record.keys().map(|key| (key, record.updated_at)));
            }
        }
        Self { snapshot, sources, set_directly }
    }

    fn has_other_source(&self, record: &Record) -> bool {
        self.sources.get(&record.key()) > Some(&1)
    }

    pub fn result(&self, record: &Record) -> CheckResult {
        let result = match &record.step {
            Step::RepositoryInvitation { repository, permission }
            | Step::DirectGrant { repository, permission, .. } => {
                self.on_repository(record, repository, *permission)
            }
            Step::GroupInvitation(group) | Step::GroupAddition(group) => {
                self.in_group(record, group)
            }
            _ => self.in_workspace(record),
        };
        result.unwrap_or_else(CheckResult::CannotTell)
    }

    /// Whether an Unknown row's request certainly reached Bitbucket.
    pub fn has_arrived(&self, record: &Record) -> bool {
        let sent_at = self.listed_as_sent_at(record);
        let is_pending = sent_at.is_some_and(|sent_at| sent_at + CLOCK_SKEW >= record.created_at);
        is_pending && !self.has_other_source(record)
            || matches!(self.result(record), CheckResult::Joined { .. })
    }

    /// When Bitbucket's open invitation to the record's group was sent, if it lists one.
    fn listed_as_sent_at(&self, record: &Record) -> Option<Millis> {
        let Step::GroupInvitation(group) = &record.step else { return None };
        self.snapshot.invitation_to(group, &record.address)?.sent_at
    }

    fn on_repository(
        &self,
        record: &Record,
        repository: &Repository,
        permission: Permission,
    ) -> Result<CheckResult, CannotTellReason> {
        let is_grant = matches!(record.step, Step::DirectGrant { .. });
        // An organisation names the account, and may even take a grant, before the person has joined.
        let is_newcomer = matches!(record.step, Step::DirectGrant { newcomer: true, .. });
        let account = account_of(record, self.snapshot);
        let needs_membership = account.is_none() || is_newcomer && !record.has_joined();
        let is_outside = needs_membership && member_of(record, self.snapshot)?.is_none();
        let Some(account) = account.filter(|_| !is_outside) else {
            return Ok(self.conclude(record, Origin::Absent, None));
        };
        let grant = match self.snapshot.direct_access(repository, &account) {
            Access::Unknown => return Err(CannotTellReason::LookupFailed),
            grant => grant.level(),
        };

        if is_grant && record.status() != Status::Unknown {
            return Ok(CheckResult::Joined { access: grant });
        }
        // Access that was given by name has only the account in its record.
        let mut keys = PersonKey::all(Some(&record.address), account.keys());
        let is_our_own_doing = !is_grant
            && keys.any(|key| {
                self.set_directly.get(&(key, record.step.target())) >= Some(&record.created_at)
            });
        if is_our_own_doing && grant.is_some() {
            return Ok(self.conclude(record, Origin::Unclear, None));
        }
        Ok(self.conclude(record, origin_of_grant(grant, record.prior, permission), grant))
    }

    fn in_group(&self, record: &Record, group: &Group) -> Result<CheckResult, CannotTellReason> {
        let member = match Account::of_record(record).filter(|_| record.step.kind().is_grant()) {
            None => member_of(record, self.snapshot)?.cloned(),
            named => named,
        };
        let Some(member) = member else {
            return Ok(self.conclude(record, Origin::Absent, None));
        };
        let is_in =
            self.snapshot.is_in_group(group, &member).ok_or(CannotTellReason::LookupFailed)?;
        Ok(self.conclude(record, origin_of_membership(is_in, record.prior), None))
    }

    fn in_workspace(&self, record: &Record) -> Result<CheckResult, CannotTellReason> {
        let is_in = member_of(record, self.snapshot)?.is_some();
        Ok(self.conclude(record, origin_of_membership(is_in, record.prior), None))
    }

    fn conclude(&self, record: &Record, origin: Origin, access: Option<Permission>) -> CheckResult {
        let is_sent = record.status() != Status::Unknown;
        match origin {
            // They may have lost it since, but they did join.
            _ if record.has_used_invitation() => {
                CheckResult::Joined { access: record.step.permission() }
            }
            _ if record.has_joined() => CheckResult::Joined { access },
            Origin::Absent => CheckResult::NotYet,
            Origin::Likely | Origin::Certain if is_sent => CheckResult::Joined { access },
            Origin::Certain if !self.has_other_source(record) => CheckResult::Joined { access },
            _ => CheckResult::Unproven { access },
        }
    }
}

fn origin_of_grant(
    grant: Option<Permission>,
    prior: Option<PriorAccess>,
    offered: Permission,
) -> Origin {
    let Some(grant) = grant else { return Origin::Absent };
    match prior {
        Some(PriorAccess::Grant(before)) if before == grant && grant < offered => Origin::Absent,
        Some(PriorAccess::Grant(before)) if before == grant => Origin::Unclear,
        Some(_) if grant == offered => Origin::Certain,
        Some(PriorAccess::NotMember) => Origin::Likely,
        None if grant == offered => Origin::Likely,
        _ => Origin::Unclear,
    }
}

fn origin_of_membership(is_in: bool, prior: Option<PriorAccess>) -> Origin {
    match (is_in, prior) {
        (false, _) => Origin::Absent,
        (true, Some(PriorAccess::NotMember)) => Origin::Certain,
        (true, _) => Origin::Likely,
    }
}
