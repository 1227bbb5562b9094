//! Drives a batch call by call.

use crate::domain::Millis;
use crate::domain::batch::pace::Limits;
use crate::domain::batch::{
    Batch, Block, Call, CallResult, Command, CredentialStatus, Event, Progress, WaitReason,
};
use crate::domain::history::outcome::{ErrorCause, Outcome, Status};
use crate::domain::history::step::{Step, StepKind};
use crate::domain::history::store::History;
use crate::domain::samples::{organisation, queue, repository};
use crate::domain::values::permission::Permission;

pub struct Run {
    pub batch: Batch,
    pub history: History,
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
            history: History::default(),
            limits: Limits::default(),
            calls: Vec::new(),
            calls_made: 0,
            progress: Progress::Sending,
            now: 0,
        }
    }

    pub fn start(steps: Vec<(usize, Step)>) -> Self {
        let mut run = Self::open(steps);
        run.command(Command::Resume);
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
        self.command(Command::Reconnect);
    }

    pub fn handle(&mut self, event: Event) {
        self.turn(vec![event]);
    }

    pub fn command(&mut self, command: Command) {
        self.handle(Event::Command(command));
    }

    pub fn answer(&mut self, call_result: impl Into<CallResult>) {
        let call = self.calls.remove(0);
        self.handle(Event::Answered(call, call_result.into()));
    }

    pub fn answer_all(&mut self, call_result: impl Fn(&Call) -> CallResult) {
        while let Some(call) = self.calls.first() {
            self.answer(call_result(call));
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
        let work = self.batch.turn(events, &self.history, &mut self.limits, self.now);
        self.calls_made += work.calls.len();
        self.calls.extend(work.calls);
        self.progress = work.progress;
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

pub fn sent(call: &Call) -> CallResult {
    let is_grant = call.records[0].step.kind() == StepKind::DirectGrant;
    for_all(call, if is_grant { Status::Granted } else { Status::Sent }.into())
}

pub fn for_all(call: &Call, outcome: Outcome) -> CallResult {
    CallResult::Settled(vec![outcome.into(); call.records.len()])
}

pub fn failed(cause: ErrorCause) -> CallResult {
    Outcome::failed(cause).into()
}

pub fn denied(credential_status: CredentialStatus) -> CallResult {
    CallResult::Denied(Outcome::failed(ErrorCause::Unauthorised), credential_status)
}

pub fn is_to(call: &Call, name: &str) -> bool {
    call.records[0].step.target().to_string() == name
}
