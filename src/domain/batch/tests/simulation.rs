//! Runs a batch against a world that answers in any order, throttles, loses replies, loses its
//! disk and crashes. `tabs` does the same for several batches that meet in one history.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use proptest::prelude::*;

use crate::domain::Millis;
use crate::domain::batch::dispatch::CALLS_AT_ONCE;
use crate::domain::batch::pace::{
    HOUR, HOURLY_LIMIT, LONGEST_CALL, Limits, MINUTE, MINUTE_LIMIT, Pool, REQUESTS_PER_GRANT,
};
use crate::domain::batch::unsaved::Unsaved;
use crate::domain::batch::{
    Batch, Call, CallResult, Command, CredentialStatus, Event, Halt, Progress,
};
use crate::domain::history::outcome::{ErrorCause, Outcome, Status};
use crate::domain::history::record::{Record, RecordId, StoredRecord};
use crate::domain::history::store::History;
use crate::domain::samples::{grants, invitations, queue, seeded};

#[derive(Clone, Debug)]
enum Happening {
    /// Bitbucket deals with one of the calls in flight.
    Answer(usize, Answer),
    /// Bitbucket takes a run of calls, which is what fills the window.
    Accept(usize),
    Elapse(Millis),
    Command(Command),
    RepeatAll,
    /// The tab dies. Each call in flight had arrived if the matching bit is set.
    Crash(u8),
    Disk(Disk),
    /// A review makes so many reads under `/2.0/repositories`.
    LookUp(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Disk {
    Working,
    /// It can still delete.
    Full,
    Closed,
}

#[derive(Clone, Copy, Debug)]
enum Answer {
    Accept,
    AcceptAndLoseReply,
    Refuse(ErrorCause),
    /// With `Retry-After`, before or after acting.
    Unavailable {
        has_acted: bool,
    },
    Throttle,
    Unreached,
    Expire,
}

fn happening() -> impl Strategy<Value = Happening> {
    let answer = prop::sample::select(vec![
        Answer::Accept,
        Answer::AcceptAndLoseReply,
        Answer::Refuse(ErrorCause::NotFound),
        Answer::Refuse(ErrorCause::Forbidden),
        Answer::Refuse(ErrorCause::MissingScope),
        Answer::Unavailable { has_acted: true },
        Answer::Unavailable { has_acted: false },
        Answer::Throttle,
        Answer::Unreached,
        Answer::Expire,
    ]);
    let command = prop::sample::select(vec![
        Command::Pause,
        Command::Disconnect,
        Command::Inspect,
        Command::Reconnect,
        Command::Unblock(ErrorCause::MissingScope),
        Command::CancelBlocked(ErrorCause::MissingScope),
    ]);
    let disk = prop::sample::select(vec![Disk::Working, Disk::Working, Disk::Full, Disk::Closed]);
    prop_oneof![
        8 => disk.prop_map(Happening::Disk),
        3 => (0..HOURLY_LIMIT).prop_map(Happening::LookUp),
        40 => (0..CALLS_AT_ONCE, answer).prop_map(|(which, answer)| Happening::Answer(which, answer)),
        20 => (1..120usize).prop_map(Happening::Accept),
        10 => (0..40_000u64).prop_map(Happening::Elapse),
        20 => Just(Happening::Command(Command::Resume)),
        6 => command.prop_map(Happening::Command),
        1 => Just(Happening::Command(Command::Cancel)),
        4 => Just(Happening::RepeatAll),
        6 => any::<u8>().prop_map(Happening::Crash),
    ]
}

struct World {
    now: Millis,
    batch: Batch,
    progress: Progress,
    unsaved: Unsaved,
    disk: Disk,
    // These two survive a crash.
    stored: BTreeMap<RecordId, Arc<Record>>,
    limits: Limits,
    in_flight: Vec<(Millis, Call)>,
    invitation_arrivals: Vec<Millis>,
    hourly_arrivals: Vec<Millis>,
    delivered: HashMap<RecordId, usize>,
    /// How often the admin asked to repeat a change whose outcome was unknown.
    asked: HashMap<RecordId, usize>,
    /// Records that were deleted from a full disk so that their changes could be sent.
    deleted: usize,
}

impl World {
    fn new(people: usize) -> Self {
        let records = queue(
            [invitations(people, &["acme/api", "orbit/web"]), grants(people, "acme/docs")].concat(),
        );
        Self {
            now: 0,
            stored: records.iter().map(|record| (record.id.clone(), record.clone())).collect(),
            batch: Batch::open(records, 0),
            progress: Progress::Stopped(None),
            unsaved: Unsaved::default(),
            disk: Disk::Working,
            limits: Limits::default(),
            in_flight: Vec::new(),
            invitation_arrivals: Vec::new(),
            hourly_arrivals: Vec::new(),
            delivered: HashMap::new(),
            asked: HashMap::new(),
            deleted: 0,
        }
    }

    fn handle(&mut self, event: Event) {
        self.perform(vec![event]);
    }

    /// Does what the runner does.
    fn perform(&mut self, events: Vec<Event>) {
        let work = self.batch.turn(events, &History::default(), &mut self.limits, self.now);
        self.progress = work.progress;
        if !self.save(work.save) {
            let not_made = work.calls.into_iter().map(|call| Event::NotMade(call, Halt::Storage));
            return self.perform(not_made.collect());
        }
        for call in work.calls {
            let on_disk = self.stored.get(&call.records[0].id).map(|record| record.status());
            assert!(
                matches!(on_disk, None | Some(Status::Sending)),
                "sent while stored as {on_disk:?}"
            );
            self.in_flight.push((self.now, call));
        }
        assert!(self.in_flight.len() <= CALLS_AT_ONCE);
    }

    fn save(&mut self, entries: Vec<StoredRecord>) -> bool {
        if self.disk == Disk::Working {
            self.unsaved.note_written(&entries);
            self.stored
                .extend(entries.into_iter().map(|entry| (entry.record.id.clone(), entry.record)));
            return true;
        }
        let stale = self.unsaved.note_failed(entries);
        if self.disk == Disk::Closed {
            return stale.is_empty();
        }
        for id in stale {
            self.deleted += usize::from(self.stored.remove(&id).is_some());
            self.unsaved.note_absent(id);
        }
        true
    }

    fn deliver(&mut self, call: &Call) {
        *self.delivered.entry(call.records[0].id.clone()).or_default() += 1;
    }

    /// Does what the client does: `Err` if the hourly pool has no room.
    fn arrive(&mut self, call: &Call) -> Result<(), Millis> {
        match Pool::of(call.records[0].step.kind()) {
            Pool::Minute => self.invitation_arrivals.push(self.now),
            Pool::Hourly => self.request_hourly(REQUESTS_PER_GRANT)?,
        }
        Ok(())
    }

    fn request_hourly(&mut self, requests: usize) -> Result<(), Millis> {
        for _ in 0..requests {
            self.limits.hourly.reserve(self.now)?;
            self.hourly_arrivals.push(self.now);
        }
        Ok(())
    }

    fn answer(&mut self, which: usize, answer: Answer) {
        if self.in_flight.is_empty() {
            return;
        }
        let (_, call) = self.in_flight.remove(which % self.in_flight.len());
        if !matches!(answer, Answer::Unreached)
            && let Err(until) = self.arrive(&call)
        {
            return self.handle(Event::Answered(
                call,
                CallResult::Throttled { wait: Some(until - self.now) },
            ));
        }
        if matches!(
            answer,
            Answer::Accept | Answer::AcceptAndLoseReply | Answer::Unavailable { has_acted: true }
        ) {
            self.deliver(&call);
        }
        let call_result = match answer {
            Answer::Accept => Outcome::from(Status::Sent).into(),
            Answer::AcceptAndLoseReply => Outcome::unknown(ErrorCause::ReplyLost).into(),
            Answer::Refuse(cause) => Outcome::failed(cause).into(),
            Answer::Unavailable { .. } => CallResult::Unavailable {
                outcome: Outcome::unknown(ErrorCause::ServerError),
                wait: 20_000,
            },
            Answer::Throttle => CallResult::Throttled { wait: None },
            Answer::Unreached => {
                CallResult::Unreached(Outcome::failed(ErrorCause::BitbucketUnreachable))
            }
            Answer::Expire => CallResult::Denied(
                Outcome::failed(ErrorCause::CredentialsRefused),
                CredentialStatus::Expired,
            ),
        };
        self.handle(Event::Answered(call, call_result));
    }

    fn live_through(&mut self, happening: Happening) {
        match happening {
            Happening::Answer(which, answer) => self.answer(which, answer),
            Happening::Accept(calls) => (0..calls).for_each(|_| self.answer(0, Answer::Accept)),
            Happening::Elapse(time) => {
                let deadline = self.in_flight.iter().map(|(sent, _)| sent + LONGEST_CALL).min();
                self.now = deadline.unwrap_or(Millis::MAX).min(self.now + time);
                self.perform(Vec::new());
            }
            Happening::Disk(disk) => self.disk = disk,
            Happening::LookUp(reads) => drop(self.request_hourly(reads)),
            Happening::Command(command) => self.handle(Event::Command(command)),
            Happening::RepeatAll => {
                for record in
                    self.batch.records.iter().filter(|record| record.status() == Status::Unknown)
                {
                    *self.asked.entry(record.id.clone()).or_default() += 1;
                }
                let ids = self.batch.records.iter().map(|record| record.id.clone()).collect();
                self.handle(Event::Command(Command::Repeat(ids)));
            }
            Happening::Crash(arrived) => {
                for (bit, (_, call)) in std::mem::take(&mut self.in_flight).iter().enumerate() {
                    if arrived >> bit & 1 == 1 && self.arrive(call).is_ok() {
                        self.deliver(call);
                    }
                }
                self.unsaved = Unsaved::default();
                self.batch = Batch::open(self.stored.values().cloned().collect(), self.now);
                self.handle(Event::Command(Command::Inspect));
            }
        }
    }

    fn finish(&mut self) {
        self.disk = Disk::Working;
        self.handle(Event::Command(Command::Resume));
        for _ in 0..10_000 {
            match &self.progress {
                Progress::Stopped(_) => {
                    match self.batch.records.iter().find_map(|record| record.blocked_by()) {
                        Some(cause) => self.handle(Event::Command(Command::Unblock(cause))),
                        None => return,
                    }
                }
                Progress::Waiting(wait) if self.in_flight.is_empty() => {
                    self.now = wait.until;
                    self.perform(Vec::new());
                }
                _ => self.answer(0, Answer::Accept),
            }
        }
        panic!("the batch never ends");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn never_twice_never_too_fast_and_one_true_outcome_a_change(
        people in 1..120usize,
        happenings in prop::collection::vec(happening(), 0..60),
    ) {
        let mut world = World::new(people);
        world.handle(Event::Command(Command::Resume));
        happenings.into_iter().for_each(|happening| world.live_through(happening));
        world.finish();

        prop_assert!(world.batch.records.len() + world.deleted >= people * 3, "a row was lost");
        let count = |counts: &HashMap<RecordId, usize>, id| counts.get(id).copied().unwrap_or(0);
        for (id, &delivered) in &world.delivered {
            prop_assert!(delivered <= 1 + count(&world.asked, id), "{id} was sent twice unasked");
        }
        prop_assert!(world.batch.records.iter().all(|record| !record.status().is_open()));
        for record in world.batch.records.iter().chain(world.stored.values()) {
            let (id, delivered) = (&record.id, count(&world.delivered, &record.id));
            match record.status() {
                Status::Sent => prop_assert!(delivered > 0, "{id} is a false sent"),
                Status::Failed | Status::Cancelled => prop_assert_eq!(delivered, 0, "{} hides a delivery", id),
                _ => {}
            }
        }
        for (arrivals, limit, period) in [
            (&world.invitation_arrivals, MINUTE_LIMIT, MINUTE),
            (&world.hourly_arrivals, HOURLY_LIMIT, HOUR),
        ] {
            for window in arrivals.windows(limit + 1) {
                prop_assert!(window[limit] - window[0] > period, "more than {limit} in {period} ms");
            }
        }
    }
}
