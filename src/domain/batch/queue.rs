//! A queue holds the changes of one kind for one workspace. They use the same route and credential,
//! so what happens to one is evidence about the rest.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};

use super::block::BlockScope;
use super::pace::Pool;
use crate::domain::history::step::StepKind;
use crate::domain::values::repository::Workspace;
use crate::domain::values::target::Target;

/// A bare 401 or 403 does not say whether it is about the person, the target or the credential.
/// A target is blocked after this many such refusals with no success in between.
const REFUSALS_FOR_TARGET: u32 = 3;
/// The whole queue is blocked once this many targets are refused with no success in between.
const TARGETS_FOR_QUEUE: usize = 5;

pub struct Queue {
    pub kind: StepKind,
    pub workspace: Workspace,
    /// The indices of the queued changes that the admin wants sent now.
    pub due: BTreeSet<usize>,
    pub calls_in_flight: usize,
    /// Whether a call has succeeded. Until one has, the queue makes one call at a time.
    is_proven: bool,
    /// The number of refusals for each target since its last success.
    refusals: IndexMap<Target, u32>,
    /// The targets refused since the queue's last success.
    refused_targets: IndexSet<Target>,
}

impl Queue {
    pub fn new(kind: StepKind, workspace: Workspace) -> Self {
        Self {
            kind,
            workspace,
            due: BTreeSet::new(),
            calls_in_flight: 0,
            is_proven: false,
            refusals: IndexMap::new(),
            refused_targets: IndexSet::new(),
        }
    }

    pub fn pool(&self) -> Pool {
        Pool::of(self.kind)
    }

    pub fn has_room(&self) -> bool {
        self.is_proven || self.calls_in_flight == 0
    }

    pub fn note_success(&mut self, target: &Target) {
        self.is_proven = true;
        self.refusals.swap_remove(target);
        self.refused_targets.clear();
    }

    /// Counts a refusal that names no cause. Returns what to block, once there are enough.
    pub fn note_refusal(&mut self, target: &Target) -> Option<BlockScope> {
        let refusals = self.refusals.entry(target.clone()).or_default();
        *refusals += 1;
        let is_target_refused = *refusals >= REFUSALS_FOR_TARGET;
        self.refused_targets.insert(target.clone());
        if self.refused_targets.len() >= TARGETS_FOR_QUEUE {
            return Some(BlockScope::Queue);
        }
        is_target_refused.then_some(BlockScope::Target)
    }

    /// Forgets successes and refusals, because credentials or rights may have changed.
    pub fn forget_evidence(&mut self) {
        self.is_proven = false;
        self.refusals.clear();
        self.refused_targets.clear();
    }
}
