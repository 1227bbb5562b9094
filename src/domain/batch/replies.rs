//! What each result does to a batch.

use std::sync::Arc;

use super::block::{BlockScope, may_repeat};
use super::machine::{Batch, IfUnsent};
use super::messages::{Call, CallResult, CredentialStatus, Halt, Settlement};
use super::pace::Limits;
use crate::domain::Millis;
use crate::domain::history::outcome::{ErrorCause, Outcome, Status};
use crate::domain::values::target::Target;

impl Batch {
    pub(super) fn end_call(&mut self, call: &Call, limits: &mut Limits, now: Millis) {
        self.queues[call.queue].calls_in_flight -= 1;
        if let Some(slot) = call.slot {
            limits.minute.answered(slot, now);
        }
    }

    pub(super) fn take_call_result(
        &mut self,
        call: &Call,
        call_result: CallResult,
        limits: &mut Limits,
        now: Millis,
    ) {
        let pool = self.queues[call.queue].pool();
        let for_all = |outcome: Outcome| vec![Settlement::from(outcome); call.indices.len()];
        match call_result {
            CallResult::Settled(mut settlements) => {
                settlements
                    .resize(call.indices.len(), Outcome::unknown(ErrorCause::NotMentioned).into());
                if settlements.iter().all(|settlement| settlement.outcome.status == Status::Unknown)
                {
                    self.note_unknown(&settlements[0].outcome, now);
                } else {
                    self.note_answer(pool, limits, now);
                }
                self.settle_call(call, settlements, now);
            }
            CallResult::Unavailable { outcome, wait } => {
                self.note_unavailable(pool, &outcome, wait, limits, now);
                self.settle_call(call, for_all(outcome), now);
            }
            CallResult::Throttled { wait } => {
                self.note_throttle(pool, wait, limits, now);
                self.put_back(call, now);
            }
            // A batch of one fails at once, because the admin is watching for the result.
            CallResult::Unreached(outcome) | CallResult::Denied(outcome, _)
                if self.is_one_invitation() =>
            {
                self.settle(0, outcome.into(), now);
            }
            CallResult::Unreached(outcome) => {
                self.note_unreached(outcome, now);
                self.put_back(call, now);
            }
            CallResult::Denied(outcome, credential_status) => {
                if self.blames_credentials(call.records[0].step.target(), credential_status) {
                    self.halt_for(Halt::Credentials(outcome));
                    self.put_back(call, now);
                } else {
                    self.settle_call(call, for_all(outcome), now);
                }
            }
            CallResult::KeyRefused(outcome) => {
                self.put_back_blocked(call, &outcome, now);
                self.block(BlockScope::Queue, call, &outcome, now);
            }
        }
    }

    fn is_one_invitation(&self) -> bool {
        matches!(&*self.records, [only] if !only.step.changes_access())
    }

    pub(super) fn put_back(&mut self, call: &Call, now: Millis) {
        for &index in &call.indices {
            let fate = self.in_flight.swap_remove(&index);
            let cancelled = fate == Some(IfUnsent::Cancel);
            self.set(index, if cancelled { Status::Cancelled } else { Status::Queued }.into(), now);
            if fate == Some(IfUnsent::TryAgain) {
                self.queue_mut(index).due.insert(index);
            }
        }
    }

    fn settle_call(&mut self, call: &Call, settlements: Vec<Settlement>, now: Millis) {
        if let Some((refusal, cause)) =
            common_refusal(&settlements).filter(|_| !self.is_one_invitation())
        {
            if let Some(scope) = BlockScope::of(cause) {
                self.put_back_blocked(call, refusal, now);
                return self.block(scope, call, refusal, now);
            }
            // This call's changes still fail, since the refusal may be about them alone.
            if may_repeat(cause)
                && let Some(scope) =
                    self.queues[call.queue].note_refusal(&call.records[0].step.target())
            {
                self.block(scope, call, refusal, now);
            }
        }
        for (&index, settlement) in call.indices.iter().zip(settlements) {
            self.settle(index, settlement, now);
        }
    }

    fn settle(&mut self, index: usize, settlement: Settlement, now: Millis) {
        let Settlement { outcome, account_id, reply } = settlement;
        if matches!(
            outcome.status,
            Status::Sent
                | Status::Granted
                | Status::Changed
                | Status::Removed
                | Status::Revoked
                | Status::AlreadyInvited
        ) {
            let target = self.records[index].step.target();
            self.queue_mut(index).note_success(&target);
            self.taken.insert(target);
        }
        if account_id.is_some() {
            Arc::make_mut(&mut self.records[index]).account_id = account_id;
        }
        self.in_flight.swap_remove(&index);
        self.set(index, outcome, now);
        self.changed.insert(index, reply);
    }

    fn put_back_blocked(&mut self, call: &Call, refusal: &Outcome, now: Millis) {
        for &index in &call.indices {
            let cancelled = self.in_flight.swap_remove(&index) == Some(IfUnsent::Cancel);
            let status = if cancelled { Status::Cancelled } else { Status::Queued };
            self.set(index, Outcome { status, ..refusal.clone() }, now);
        }
    }

    /// Blocks the due changes that would meet the same refusal as `call`.
    fn block(&mut self, scope: BlockScope, call: &Call, refusal: &Outcome, now: Millis) {
        let is_covered =
            |&index: &usize| scope.covers(&call.records[0].step, &self.records[index].step);
        let covered: Vec<_> = self.due().filter(is_covered).collect();
        for index in covered {
            self.set(index, Outcome { status: Status::Queued, ..refusal.clone() }, now);
        }
    }

    /// A 401 can mean bad credentials or "not an admin here". When unclear, blame the credentials
    /// if the target worked before, or if nothing has worked and every remaining target got a 401.
    fn blames_credentials(&mut self, target: Target, credential_status: CredentialStatus) -> bool {
        match credential_status {
            CredentialStatus::Valid => false,
            CredentialStatus::Expired => true,
            CredentialStatus::Unclear if self.taken.contains(&target) => true,
            CredentialStatus::Unclear => {
                self.denied.insert(target);
                let is_denied =
                    |index: usize| self.denied.contains(&self.records[index].step.target());
                let others_are_denied =
                    self.in_flight.keys().copied().chain(self.due()).all(is_denied);
                let has_more = self.due().next().is_some();
                let is_halted = matches!(self.halt, Some(Halt::Credentials(_)));
                is_halted || self.taken.is_empty() && has_more && others_are_denied
            }
        }
    }
}

/// Returns the refusal if every change in the call failed in the same way.
fn common_refusal(settlements: &[Settlement]) -> Option<(&Outcome, ErrorCause)> {
    let first = &settlements.first()?.outcome;
    let is_common = settlements.iter().all(|settlement| settlement.outcome == *first);
    (is_common && first.status == Status::Failed).then_some((first, first.cause?))
}
