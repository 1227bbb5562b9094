use super::*;
use crate::domain::permission::Permission;
use crate::domain::samples::{invitations, organisation, queue, repository};

/// A batch with the calls that it has made and that have not been answered yet.
struct Run {
    batch: Batch,
    pace: Pace,
    now: Millis,
    calls: Vec<Call>,
    progress: Progress,
}

impl Run {
    fn start(steps: Vec<(usize, Step)>) -> Self {
        let batch = Batch::open(queue(steps), 0);
        let mut run = Self {
            batch,
            pace: Pace::default(),
            now: 0,
            calls: Vec::new(),
            progress: Progress::Sending,
        };
        run.handle(Event::Order(Order::Resume));
        run
    }

    fn handle(&mut self, event: Event) {
        let commands = self.batch.handle(event, &mut self.pace, self.now);
        self.calls.extend(commands.calls);
        self.progress = commands.progress;
    }

    fn answer(&mut self, verdict: impl Into<Verdict>) {
        let call = self.calls.remove(0);
        self.handle(Event::Answered(call, verdict.into()));
    }

    fn answer_all(&mut self, verdict: impl Fn(&Call) -> Verdict) {
        while let Some(call) = self.calls.first() {
            self.answer(verdict(call));
        }
    }

    fn wait(&mut self) -> Millis {
        let Progress::Waiting(wait) = &self.progress else { panic!("{:?}", self.progress) };
        let waited = wait.until - std::mem::replace(&mut self.now, wait.until);
        self.handle(Event::Tick);
        waited
    }

    fn count(&self, status: Status) -> usize {
        self.batch.rows_in(status).len()
    }
}

fn sent(_: &Call) -> Verdict {
    Outcome::from(Status::Sent).into()
}

fn denied(credential_status: CredentialStatus) -> Verdict {
    Verdict::Denied(Outcome::failed(Cause::Unauthorised), credential_status)
}

fn is_to(call: &Call, name: &str) -> bool {
    call.records[0].step.target().to_string() == name
}

#[test]
fn a_hundred_go_without_waiting_and_the_rest_when_the_window_allows() {
    let mut run = Run::start(invitations(150, &["acme/api"]));
    assert_eq!(run.calls.len(), CALLS_AT_ONCE);
    run.answer_all(sent);
    assert_eq!(run.count(Status::Sent), 100);
    assert_eq!(run.wait(), 60_001);
    run.answer_all(sent);
    assert_eq!((run.count(Status::Sent), run.progress), (150, Progress::Stopped(None)));
}

#[test]
fn a_429_waits_as_told_or_backs_off_and_then_tries_one_call() {
    let mut run = Run::start(invitations(10, &["acme/api"]));
    let mut waits = Vec::new();
    for wait in [None, None, None, Some(3_600_000)] {
        run.answer_all(|_| Verdict::Throttled { wait });
        waits.push(run.wait());
        assert_eq!(run.calls.len(), 1);
    }
    assert_eq!(waits, [5_000, 10_000, 20_000, 3_600_000]);
    run.answer(Outcome::from(Status::Sent));
    assert_eq!(run.calls.len(), CALLS_AT_ONCE);
}

#[test]
fn cancel_also_covers_rows_that_come_back_unsent() {
    let mut run = Run::start(invitations(10, &["acme/api"]));
    run.handle(Event::Order(Order::Cancel));
    run.answer(Outcome::from(Status::Sent));
    run.handle(Event::Order(Order::Resume));
    run.answer_all(|_| Verdict::Throttled { wait: None });
    assert_eq!((run.count(Status::Sent), run.count(Status::Cancelled)), (1, 9));
}

#[test]
fn retrying_one_row_does_not_resume_a_paused_batch() {
    let mut run = Run::start(invitations(10, &["acme/api"]));
    run.handle(Event::Order(Order::Pause));
    run.answer_all(|_| Outcome::failed(Cause::NotFound).into());
    run.handle(Event::Order(Order::Repeat(vec!["b-00000".into()])));
    run.answer_all(sent);
    assert_eq!([Status::Sent, Status::Failed, Status::Queued].map(|it| run.count(it)), [1, 4, 5]);
    assert_eq!(run.batch.rows[0].earlier[0].outcome, Outcome::failed(Cause::NotFound));
}

#[test]
fn a_401_for_one_repository_does_not_stop_the_others() {
    for credential_status in [CredentialStatus::Valid, CredentialStatus::Unclear] {
        let mut run = Run::start(invitations(10, &["acme/secret", "acme/api"]));
        run.answer_all(|call| {
            if is_to(call, "acme/api") { sent(call) } else { denied(credential_status) }
        });
        assert_eq!((run.count(Status::Sent), run.count(Status::Failed)), (10, 10));
    }
}

#[test]
fn expired_credentials_pause_the_batch_and_fail_no_row() {
    for (credential_status, sent_before) in [
        (CredentialStatus::Expired, 0),
        (CredentialStatus::Unclear, 1),
        (CredentialStatus::Unclear, 0),
    ] {
        let mut run = Run::start(invitations(20, &["acme/api"]));
        for _ in 0..sent_before {
            run.answer(Outcome::from(Status::Sent));
        }
        run.answer_all(|_| denied(credential_status));
        assert_eq!(run.count(Status::Queued), 20 - sent_before);
        assert!(matches!(run.progress, Progress::Stopped(Some(Halt::Credentials(_)))));
    }
}

#[test]
fn an_outage_is_waited_out_except_by_a_batch_of_one() {
    let unreached = |_: &Call| Verdict::Unreached(Outcome::failed(Cause::BitbucketUnreachable));
    let mut run = Run::start(invitations(2, &["acme/api"]));
    run.answer_all(unreached);
    assert_eq!(run.wait(), 1_000);
    run.answer_all(sent);
    assert_eq!(run.count(Status::Sent), 2);

    let mut run = Run::start(invitations(1, &["acme/api"]));
    run.answer_all(unreached);
    assert_eq!(run.count(Status::Failed), 1);
}

#[test]
fn a_managed_workspace_stops_only_its_own_rows() {
    let mut run = Run::start(invitations(20, &["orbit/app", "acme/api"]));
    let refused = std::cell::Cell::new(0);
    run.answer_all(|call| {
        refused.set(refused.get() + usize::from(is_to(call, "orbit/app")));
        if is_to(call, "orbit/app") {
            Outcome::failed(Cause::ManagedWorkspace).into()
        } else {
            sent(call)
        }
    });
    assert_eq!((run.count(Status::Sent), run.count(Status::Failed), refused.get()), (20, 20, 3));
}

#[test]
fn grants_follow_organisation_invitations_sent_twenty_five_a_call() {
    let grant = Step::DirectGrant {
        repository: repository("acme/api"),
        permission: Permission::Read,
        newcomer: true,
    };
    let steps = [Step::OrganisationInvitation(organisation()), grant];
    let mut run =
        Run::start(steps.iter().flat_map(|step| (0..27).map(|n| (n, step.clone()))).collect());
    assert_eq!(run.calls.iter().map(|call| call.records.len()).collect::<Vec<_>>(), [25, 2]);

    let invited =
        Settlement { account_id: Some("id-0".into()), ..Outcome::from(Status::Sent).into() };
    let mut settlements = vec![Settlement::from(Outcome::failed(Cause::OrganisationRefusal)); 25];
    settlements[0] = invited;
    run.answer(Verdict::Settled(settlements));
    assert_eq!(run.calls[1].records[0].account_id.as_deref(), Some("id-0"));
    assert_eq!(run.batch.rows[28].outcome, Outcome::failed(Cause::NotInOrganisation));
}
