//! Drives a batch call by call.

use crate::domain::Millis;
use crate::domain::batch::pace::Limits;
use crate::domain::batch::{
    Batch, Block, Call, CredentialStatus, Event, Order, Progress, Verdict, WaitReason,
};
use crate::domain::history::ledger::Ledger;
use crate::domain::history::outcome::{Cause, Outcome, Status};
use crate::domain::history::step::{Step, StepKind};
use crate::domain::samples::{organisation, queue, repository};
use crate::domain::values::permission::Permission;

pub struct Run {
    pub batch: Batch,
    pub history: Ledger,
    pub limits: Limits,
    /// Made and not answered yet.
    pub calls: Vec<Call>,
    pub calls_made: usize,
    pub progress: Progress,
    now: Millis,
}

impl Run {
    pub fn open(steps: Vec<(usize, Step)>) -> Self {
        Self {
            batch: Batch::open(queue(steps), 0),
            history: Ledger::default(),
            limits: Limits::default(),
            calls: Vec::new(),
            calls_made: 0,
            progress: Progress::Sending,
            now: 0,
        }
    }

    pub fn start(steps: Vec<(usize, Step)>) -> Self {
        let mut run = Self::open(steps);
        run.order(Order::Resume);
        run
    }

    /// The first change has been sent, and five more are in flight.
    pub fn under_way(steps: Vec<(usize, Step)>) -> Self {
        let mut run = Self::start(steps);
        run.answer(Outcome::from(Status::Sent));
        run
    }

    pub fn reload(&mut self) {
        self.batch = Batch::open(self.batch.records.clone(), self.now);
        self.calls.clear();
        self.order(Order::Reconnect);
    }

    pub fn handle(&mut self, event: Event) {
        self.turn(vec![event]);
    }

    pub fn order(&mut self, order: Order) {
        self.handle(Event::Order(order));
    }

    pub fn answer(&mut self, verdict: impl Into<Verdict>) {
        let call = self.calls.remove(0);
        self.handle(Event::Answered(call, verdict.into()));
    }

    pub fn answer_all(&mut self, verdict: impl Fn(&Call) -> Verdict) {
        while let Some(call) = self.calls.first() {
            self.answer(verdict(call));
        }
    }

    /// Lets the wait pass, and says how long it was.
    pub fn wait(&mut self) -> Millis {
        let Progress::Waiting(wait) = &self.progress else { panic!("{:?}", self.progress) };
        let waited = wait.until - std::mem::replace(&mut self.now, wait.until);
        self.turn(Vec::new());
        waited
    }

    pub fn wait_reason(&self) -> WaitReason {
        let Progress::Waiting(wait) = &self.progress else { panic!("{:?}", self.progress) };
        wait.reason.clone()
    }

    pub fn count(&self, status: Status) -> usize {
        self.batch.records.iter().filter(|record| record.status() == status).count()
    }

    /// Returns the batch's block, and panics unless there is exactly one.
    pub fn block(&self) -> Block {
        let [block] = Block::all(&self.batch.records).try_into().unwrap();
        block
    }

    fn turn(&mut self, events: Vec<Event>) {
        let commands = self.batch.turn(events, &self.history, &mut self.limits, self.now);
        self.calls_made += commands.calls.len();
        self.calls.extend(commands.calls);
        self.progress = commands.progress;
    }
}

/// So many people invited to acme's organisation, then given access to acme/api.
pub fn newcomers(people: usize) -> Vec<(usize, Step)> {
    let grant = Step::DirectGrant {
        repository: repository("acme/api"),
        permission: Permission::Read,
        newcomer: true,
    };
    let steps = [Step::OrganisationInvitation(organisation()), grant];
    steps.iter().flat_map(|step| (0..people).map(|n| (n, step.clone()))).collect()
}

pub fn sent(call: &Call) -> Verdict {
    let is_grant = call.records[0].step.kind() == StepKind::DirectGrant;
    for_all(call, if is_grant { Status::Granted } else { Status::Sent }.into())
}

pub fn for_all(call: &Call, outcome: Outcome) -> Verdict {
    Verdict::Settled(vec![outcome.into(); call.records.len()])
}

pub fn failed(cause: Cause) -> Verdict {
    Outcome::failed(cause).into()
}

pub fn denied(credential_status: CredentialStatus) -> Verdict {
    Verdict::Denied(Outcome::failed(Cause::Unauthorised), credential_status)
}

pub fn is_to(call: &Call, name: &str) -> bool {
    call.records[0].step.target().to_string() == name
}
