//! What each verdict does to a batch.

use std::sync::Arc;

use super::{Batch, Call, CredentialStatus, Halt, IfUnsent, Settlement, Verdict, Wait, WaitReason};
use crate::domain::Millis;
use crate::domain::outcome::{Cause, Outcome, Status};
use crate::domain::pace::Pace;
use crate::domain::target::Target;

/// The first wait and the longest. It doubles with each failure in between.
const THROTTLE_BACKOFF: (Millis, Millis) = (5_000, 300_000);
const OUTAGE_BACKOFF: (Millis, Millis) = (1_000, 15_000);

impl Batch {
    pub(super) fn take_verdict(
        &mut self,
        call: &Call,
        verdict: Verdict,
        pace: &mut Pace,
        now: Millis,
    ) {
        self.calls_in_flight -= 1;
        pace.answered(call.slot, now);
        let target = call.records[0].step.target();
        match verdict {
            Verdict::Settled(settlements) => {
                if self.calls_in_flight == 0 && pace.held_until(now).is_none() {
                    self.consecutive_failures = 0;
                }
                let silence = Settlement::from(Outcome::unknown(Cause::NotMentioned));
                let settlements = settlements.into_iter().chain(std::iter::repeat(silence));
                for (&index, settlement) in call.rows.iter().zip(settlements) {
                    self.settle(index, settlement, now);
                }
            }
            Verdict::Unavailable { outcome, wait } => {
                self.consecutive_failures += 1;
                pace.hold(wait, now);
                for &index in &call.rows {
                    self.settle(index, outcome.clone().into(), now);
                }
            }
            Verdict::Throttled { wait } => {
                // Calls that were in flight together share one failure.
                self.consecutive_failures += u32::from(pace.held_until(now).is_none());
                pace.hold(wait.unwrap_or(self.backoff(THROTTLE_BACKOFF)).max(1_000), now);
                self.put_back(call, now);
            }
            // The admin is watching a batch of one, and is better served by hearing at once.
            Verdict::Unreached(outcome) | Verdict::Denied(outcome, _) if self.rows.len() == 1 => {
                self.settle(0, outcome.into(), now);
            }
            Verdict::Unreached(outcome) => {
                self.consecutive_failures +=
                    u32::from(self.outage.as_ref().is_none_or(|it| it.until <= now));
                let until = now + self.backoff(OUTAGE_BACKOFF);
                self.outage = Some(Wait { until, reason: WaitReason::Outage(outcome) });
                self.put_back(call, now);
            }
            Verdict::Denied(outcome, credential_status) => {
                if self.blames_credentials(target, credential_status) {
                    self.halt_for(Halt::Credentials(outcome), call, now);
                } else {
                    for &index in &call.rows {
                        self.settle(index, outcome.clone().into(), now);
                    }
                }
            }
            Verdict::KeyRefused(outcome) => {
                self.halt_for(Halt::OrganisationKey(outcome), call, now)
            }
        }
    }

    fn settle(&mut self, index: usize, settlement: Settlement, now: Millis) {
        let Settlement { outcome, account_id, reply } = settlement;
        let target = self.rows[index].step.target();
        if outcome.cause == Some(Cause::ManagedWorkspace) {
            self.abandon_workspace(&target, now);
        }
        if matches!(outcome.status, Status::Sent | Status::Granted | Status::AlreadyInvited) {
            self.accepted.insert(target);
        }
        if account_id.is_some() {
            Arc::make_mut(&mut self.rows[index]).account_id = account_id;
        }
        self.in_flight.remove(&index);
        self.set(index, outcome, now);
        self.changed.insert(index, reply);
    }

    /// Every other 1.0 request to this workspace would meet the same refusal.
    fn abandon_workspace(&mut self, target: &Target, now: Millis) {
        for index in self.rows_in(Status::Queued) {
            let step = &self.rows[index].step;
            if step.uses_version_one() && step.target().workspace() == target.workspace() {
                self.due.remove(&index);
                self.set(index, Outcome::failed(Cause::ManagedWorkspace), now);
            }
        }
    }

    /// A 401 can mean bad credentials or "not an admin here". Without a check to tell which, blame
    /// the credentials if the target worked before, or if nothing has worked and nothing else is left.
    fn blames_credentials(&mut self, target: Target, credential_status: CredentialStatus) -> bool {
        match credential_status {
            CredentialStatus::Valid => false,
            CredentialStatus::Expired => true,
            CredentialStatus::Unclear if self.accepted.contains(&target) => true,
            CredentialStatus::Unclear => {
                self.denied.insert(target);
                let is_denied =
                    |&index: &usize| self.denied.contains(&self.rows[index].step.target());
                let others_are_denied = self.in_flight.keys().chain(&self.due).all(is_denied);
                let is_halted = matches!(self.halt, Some(Halt::Credentials(_)));
                is_halted || self.accepted.is_empty() && !self.due.is_empty() && others_are_denied
            }
        }
    }

    fn halt_for(&mut self, halt: Halt, call: &Call, now: Millis) {
        // The admin's own pause or cancel outranks this: reconnecting must not undo it.
        if self.halt.is_none() {
            self.stop(halt);
        }
        self.put_back(call, now);
    }

    fn put_back(&mut self, call: &Call, now: Millis) {
        for &index in &call.rows {
            let fate = self.in_flight.remove(&index);
            let cancelled = fate == Some(IfUnsent::Cancel);
            self.set(index, if cancelled { Status::Cancelled } else { Status::Queued }.into(), now);
            if fate == Some(IfUnsent::TryAgain) {
                self.due.insert(index);
            }
        }
    }

    fn backoff(&self, (first, longest): (Millis, Millis)) -> Millis {
        longest.min(first << self.consecutive_failures.clamp(1, 16).saturating_sub(1))
    }
}
