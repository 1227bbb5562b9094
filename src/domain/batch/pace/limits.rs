//! The two pools together: which one a step draws on, and how long a list of steps takes.

use indexmap::IndexSet;

use super::hourly::{HOURLY_LIMIT, HourlyPace};
use super::minute::MinutePace;
use crate::domain::history::step::{Step, StepKind};
use crate::domain::{Millis, NEWCOMERS_PER_CALL};

/// A grant or a removal reads the present permission, then writes. Grants may share a read.
pub const REQUESTS_PER_GRANT: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pool {
    Minute,
    Hourly,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Limits {
    pub minute: MinutePace,
    pub hourly: HourlyPace,
}

/// How many changes there are to make, grouped by what they cost in requests.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Workload {
    /// Invitations to repositories and groups, and revocations.
    pub invitations: usize,
    /// People to invite to an organisation.
    pub newcomers: usize,
    pub grants: usize,
    /// The repositories that the grants are for. Consecutive grants share one read of each.
    pub repositories: usize,
    pub removals: usize,
}

impl Pool {
    pub fn of(kind: StepKind) -> Self {
        match kind {
            StepKind::DirectGrant
            | StepKind::AccessRemoval
            | StepKind::PermissionChange
            | StepKind::ProjectGrant
            | StepKind::ProjectRemoval => Self::Hourly,
            StepKind::RepositoryInvitation
            | StepKind::GroupInvitation
            | StepKind::OrganisationInvitation
            | StepKind::Revocation
            | StepKind::GroupRemoval
            | StepKind::GroupAddition
            | StepKind::Stop => Self::Minute,
        }
    }
}

impl Limits {
    pub fn hold(&mut self, pool: Pool, wait: Millis, now: Millis) {
        match pool {
            Pool::Minute => self.minute.held_until.extend(wait, now),
            Pool::Hourly => self.hourly.held_until.extend(wait, now),
        }
        self.follow_clock(now);
    }

    pub fn follow_clock(&mut self, now: Millis) {
        self.minute.held_until.follow_clock(&mut self.minute.seen_at, now);
        self.hourly.held_until.follow_clock(&mut self.hourly.seen_at, now);
    }

    pub fn held_until(&self, pool: Pool, now: Millis) -> Option<Millis> {
        match pool {
            Pool::Minute => self.minute.held_until.until(now),
            Pool::Hourly => self.hourly.held_until.until(now),
        }
    }

    /// Roughly how long the work takes, waits included. The pools are drawn on side by side.
    pub fn estimate(&self, workload: &Workload, now: Millis) -> Millis {
        let calls = workload.invitations + workload.newcomers.div_ceil(NEWCOMERS_PER_CALL);
        self.minute.estimate(calls, now).max(self.hourly.estimate(workload.hourly_requests(), now))
    }
}

impl Workload {
    pub fn of<'a>(steps: impl Iterator<Item = &'a Step>) -> Self {
        let (mut workload, mut granted) = (Self::default(), IndexSet::new());
        for step in steps {
            match step.kind() {
                StepKind::RepositoryInvitation
                | StepKind::GroupInvitation
                | StepKind::Revocation
                | StepKind::GroupRemoval
                | StepKind::GroupAddition
                | StepKind::Stop => workload.invitations += 1,
                StepKind::OrganisationInvitation => workload.newcomers += 1,
                StepKind::DirectGrant => {
                    workload.grants += 1;
                    granted.insert(step.target());
                }
                StepKind::AccessRemoval
                | StepKind::PermissionChange
                | StepKind::ProjectGrant
                | StepKind::ProjectRemoval => workload.removals += 1,
            }
        }
        Self { repositories: granted.len(), ..workload }
    }

    /// Whether this work alone needs more requests than one hour allows.
    pub fn exceeds_hourly_limit(&self) -> bool {
        self.hourly_requests() > HOURLY_LIMIT
    }

    /// Whether invitations count towards the hourly limit is not known.
    pub fn may_meet_hourly_limit(&self) -> bool {
        self.invitations > HOURLY_LIMIT
    }

    fn hourly_requests(&self) -> usize {
        self.grants + self.repositories + self.removals * REQUESTS_PER_GRANT
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::domain::batch::pace::HOUR;
    use crate::domain::samples::{grants, invitations, removal};

    fn estimate(limits: &Limits, steps: &[(usize, Step)]) -> Millis {
        limits.estimate(&Workload::of(steps.iter().map(|(_, step)| step)), 0)
    }

    #[test]
    fn fifteen_hundred_grants_take_over_an_hour_and_three_hundred_under_a_minute() {
        assert!(estimate(&Limits::default(), &grants(1_500, "acme/api")) > HOUR);
        assert!(estimate(&Limits::default(), &grants(300, "acme/api")) < 60_000);
    }

    #[test]
    fn grants_share_a_read_of_their_repository_and_removals_do_not() {
        let exceeds = |steps: Vec<(usize, Step)>| {
            Workload::of(steps.iter().map(|(_, step)| step)).exceeds_hourly_limit()
        };
        assert!(!exceeds(grants(600, "acme/api")));
        assert!(exceeds((0..600).flat_map(|n| grants(1, &format!("acme/r{n}"))).collect()));
        assert!(exceeds(vec![(0, removal("acme/api")); 600]));
    }

    #[test]
    fn reads_delay_grants_but_not_invitations() {
        let mut limits = Limits::default();
        (0..HOURLY_LIMIT).for_each(|_| limits.hourly.reserve(0).unwrap());
        assert!(estimate(&limits, &grants(1, "acme/api")) > HOUR);
        assert_eq!(estimate(&limits, &invitations(40, &["acme/api"])), 2_000);
    }
}
