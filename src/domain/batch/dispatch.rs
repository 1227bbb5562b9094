//! Which calls may start now, and what the rest is waiting for.

use std::sync::Arc;

use super::machine::{Batch, IfUnsent};
use super::messages::{Call, Wait, WaitReason};
use super::pace::{Limits, MinuteSlot, Pool, REQUESTS_PER_GRANT};
use crate::domain::history::outcome::{ErrorCause, Outcome, Status};
use crate::domain::history::step::{Step, StepKind};
use crate::domain::values::target::Target;
use crate::domain::{Millis, NEWCOMERS_PER_CALL};

/// A browser opens six HTTP/1.1 connections to a host. One stays free for look-ups and reloads.
pub const CALLS_AT_ONCE: usize = 5;
/// Hourly requests kept in reserve, so that a call that needs extra reads can still write.
const SPARE_REQUESTS: usize = 10;

impl Batch {
    /// Starts calls from the two pools in turn. Returns them with the wait that ends first.
    pub(super) fn dispatch(
        &mut self,
        limits: &mut Limits,
        now: Millis,
    ) -> (Vec<Call>, Option<Wait>) {
        let mut calls = Vec::new();
        loop {
            let (started, mut waits) = (calls.len(), Vec::new());
            for pool in [Pool::Minute, Pool::Hourly] {
                match self.next_call(pool, limits, now) {
                    Ok(call) => calls.extend(call),
                    Err(wait) => waits.push(wait),
                }
            }
            if calls.len() == started {
                return (calls, waits.into_iter().min_by_key(|wait| wait.until));
            }
        }
    }

    /// Returns `Ok(None)` if the pool has nothing to do until a call in flight has ended.
    fn next_call(
        &mut self,
        pool: Pool,
        limits: &mut Limits,
        now: Millis,
    ) -> Result<Option<Call>, Wait> {
        let Some(queue) = self.next_queue(pool, now) else { return Ok(None) };
        if let Some(outage) = self.outage.clone().filter(|outage| outage.until > now) {
            return Err(outage);
        }
        if let Some(until) = limits.held_until(pool, now) {
            return Err(Wait { until, reason: WaitReason::Throttled(pool) });
        }
        if !self.has_room(pool) {
            return Ok(None);
        }
        let reserved = self.reserve(pool, limits, now);
        let slot = reserved.map_err(|until| Wait { until, reason: WaitReason::Limit(pool) })?;
        let indices = self.next_indices(queue);
        for &index in &indices {
            self.in_flight.insert(index, IfUnsent::TryAgain);
            self.set(index, Status::Sending.into(), now);
            if let Some(senders) = &self.senders {
                let sender = if pool == Pool::Hourly {
                    &senders.direct_access
                } else {
                    &senders.invitations
                };
                Arc::make_mut(&mut self.records[index]).sender = sender.clone();
            }
        }
        self.queues[queue].calls_in_flight += 1;
        let records = indices.iter().map(|&index| self.records[index].clone()).collect();
        Ok(Some(Call { records, indices, queue, slot }))
    }

    fn has_room(&mut self, pool: Pool) -> bool {
        let is_failing = self.failures.outages > 0 || self.failures.unknown_calls > 0;
        let is_throttled = *self.failures.throttles(pool) > 0;
        self.calls_in_flight(None) < if is_failing { 1 } else { CALLS_AT_ONCE }
            && (!is_throttled || self.calls_in_flight(Some(pool)) == 0)
    }

    fn reserve(
        &self,
        pool: Pool,
        limits: &mut Limits,
        now: Millis,
    ) -> Result<Option<MinuteSlot>, Millis> {
        match pool {
            Pool::Minute => limits.minute.reserve(now).map(Some),
            Pool::Hourly => {
                let requests = (self.calls_in_flight(Some(pool)) + 1) * REQUESTS_PER_GRANT;
                limits.hourly.full_until(requests + SPARE_REQUESTS, now).map_or(Ok(None), Err)
            }
        }
    }

    /// Picks, among the queues that could make a call, the one whose next change comes first.
    fn next_queue(&mut self, pool: Pool, now: Millis) -> Option<usize> {
        let mut first: Option<(usize, usize)> = None;
        for queue in 0..self.queues.len() {
            if self.queues[queue].pool() == pool
                && self.queues[queue].has_room()
                && let Some(index) = self.first_ready(queue, now)
                && first.is_none_or(|(earliest, _)| index < earliest)
            {
                first = Some((index, queue));
            }
        }
        first.map(|(_, queue)| queue)
    }

    /// The queue's next change, unless it must wait for its first step. A change whose first step
    /// has failed fails with it.
    fn first_ready(&mut self, queue: usize, now: Millis) -> Option<usize> {
        loop {
            let index = *self.queues[queue].due.first()?;
            let Some(position) = self.first_step_of(index) else { return Some(index) };
            let first = self.records[position].clone();
            match first.status() {
                Status::Sending => return None,
                Status::Queued if self.queue_mut(position).due.contains(&position) => return None,
                Status::Queued => self.set(index, first.outcome.clone(), now),
                _ if self.records[index].step.changes_access() => {
                    self.set(index, Outcome::failed(ErrorCause::NotMoved), now)
                }
                Status::Revoked => return Some(index),
                // The invitation is gone because an earlier attempt, whose reply was lost, revoked it.
                Status::NothingToRemove if first.had_unknown_attempt() => return Some(index),
                _ if first.step.kind() == StepKind::Revocation => {
                    self.set(index, Outcome::failed(ErrorCause::NotRevoked), now)
                }
                Status::Sent | Status::Unknown => {
                    if self.records[index].account_id.is_none() {
                        Arc::make_mut(&mut self.records[index]).account_id =
                            first.account_id.clone();
                    }
                    return Some(index);
                }
                _ => self.set(index, Outcome::failed(ErrorCause::NotInOrganisation), now),
            }
        }
    }

    /// A newcomer is given access after their invitation to the organisation. An invitation that is
    /// sent again follows the revocation of the old one. Someone who moves loses their old repository
    /// only once every new one has been given.
    fn first_step_of(&self, index: usize) -> Option<usize> {
        let record = &self.records[index];
        let target = match &record.step {
            Step::DirectGrant { repository, newcomer: true, .. } => {
                Target::Organisation(repository.workspace.clone())
            }
            Step::GroupInvitation(group) => Target::Workspace(group.workspace.clone()),
            Step::AccessRemoval { .. } => {
                let is_given = |gain: &usize| {
                    matches!(
                        self.records[*gain].status(),
                        Status::Granted
                            | Status::AlreadyHasAccess
                            | Status::Sent
                            | Status::AlreadyInvited
                    )
                };
                return self
                    .gains
                    .get(&record.person())?
                    .iter()
                    .copied()
                    .find(|gain| !is_given(gain));
            }
            _ => return None,
        };
        self.first_steps.get(&(record.person(), target)).copied()
    }

    fn next_indices(&self, queue: usize) -> Vec<usize> {
        let queue = &self.queues[queue];
        let most =
            if queue.kind == StepKind::OrganisationInvitation { NEWCOMERS_PER_CALL } else { 1 };
        let first_step = queue.due.first().map(|&index| &self.records[index].step);
        let alike =
            queue.due.iter().take_while(|&&index| Some(&self.records[index].step) == first_step);
        alike.take(most).copied().collect()
    }
}
