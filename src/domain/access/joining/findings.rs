//! What the evidence says about one row.

use super::evidence::Evidence;
use crate::domain::Millis;
use crate::domain::access::survey::Access;
use crate::domain::history::check::{CannotTellReason, Finding, PriorAccess};
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::history::step::Step;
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
    /// Enough for a row that is known to have been sent.
    Likely,
    /// It is exactly what the row gives, and they did not have it before.
    Certain,
}

impl Evidence<'_> {
    pub fn finding(&self, record: &Record) -> Finding {
        let finding = match &record.step {
            Step::RepositoryInvitation { repository, permission }
            | Step::DirectGrant { repository, permission, .. }
            | Step::AccessRemoval { repository, permission, .. } => {
                self.on_repository(record, repository, *permission)
            }
            Step::GroupInvitation(group) => self.in_group(record, group),
            Step::OrganisationInvitation(_) => self.in_workspace(record),
        };
        finding.unwrap_or_else(Finding::CannotTell)
    }

    /// Whether an Unknown row's request certainly reached Bitbucket.
    pub fn has_arrived(&self, record: &Record) -> bool {
        let sent_at = self.survey.pending.get(&record.key());
        let is_pending = sent_at.is_some_and(|sent_at| sent_at + CLOCK_SKEW >= record.created_at);
        is_pending && !self.has_other_source(record)
            || matches!(self.finding(record), Finding::Joined { .. })
    }

    /// What someone has who has not accepted: whatever they get from now on, they did not have before.
    pub fn prior_access(&self, record: &Record) -> Option<PriorAccess> {
        let Some(member) = self.survey.member(record).ok()? else {
            return Some(PriorAccess::NotMember);
        };
        let grant = self.survey.grant(record.step.repository()?, member);
        (grant == Access::None).then_some(PriorAccess::NoGrant)
    }

    fn on_repository(
        &self,
        record: &Record,
        repository: &Repository,
        permission: Permission,
    ) -> Result<Finding, CannotTellReason> {
        let is_grant = matches!(record.step, Step::DirectGrant { .. });
        // An organisation names the account, and may even take a grant, before the person has joined.
        let is_newcomer = matches!(record.step, Step::DirectGrant { newcomer: true, .. });
        let account = self.survey.account(record);
        let needs_membership = account.is_none() || is_newcomer && !record.has_joined();
        let is_outside = needs_membership && self.survey.member(record)?.is_none();
        let Some(account) = account.filter(|_| !is_outside) else {
            let mut strangers = self.strangers(repository).iter();
            if !is_grant && strangers.any(|stranger| stranger.access == Access::Level(permission)) {
                return Err(CannotTellReason::OtherAddress);
            }
            return Ok(Finding::NotYet);
        };
        let grant = match self.survey.grant(repository, &account) {
            Access::Unknown => return Err(CannotTellReason::LookupFailed),
            grant => grant.level(),
        };
        let access = grant.max(self.survey.effective_access(repository, &account).level());
        if is_grant && record.status() != Status::Unknown {
            return Ok(Finding::Joined { access });
        }
        Ok(self.conclude(record, origin_of_grant(grant, record.prior, permission), access))
    }

    fn in_group(&self, record: &Record, group: &Group) -> Result<Finding, CannotTellReason> {
        let Some(member) = self.survey.member(record)? else {
            return Ok(self.conclude(record, Origin::Absent, None));
        };
        let members = self.survey.group_members.get(group).ok_or(CannotTellReason::LookupFailed)?;
        let is_in = members.iter().any(|account| account.is_same(member) == Some(true));
        if !is_in && member.may_be_among(members) {
            return Err(CannotTellReason::LookupFailed);
        }
        Ok(self.conclude(record, origin_of_membership(is_in, record.prior), None))
    }

    fn in_workspace(&self, record: &Record) -> Result<Finding, CannotTellReason> {
        let is_in = self.survey.member(record)?.is_some();
        Ok(self.conclude(record, origin_of_membership(is_in, record.prior), None))
    }

    fn conclude(&self, record: &Record, origin: Origin, access: Option<Permission>) -> Finding {
        let is_sent = record.status() != Status::Unknown;
        match origin {
            // They may have lost it since, but they did join.
            _ if record.has_joined() => Finding::Joined { access },
            Origin::Absent => Finding::NotYet,
            Origin::Likely | Origin::Certain if is_sent => Finding::Joined { access },
            Origin::Certain if !self.has_other_source(record) => Finding::Joined { access },
            _ => Finding::Unproven { access },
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
        Some(PriorAccess::NotMember | PriorAccess::NoGrant) => Origin::Likely,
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
