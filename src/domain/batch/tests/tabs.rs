//! Runs batches in two tabs that hear of each other late, with retries, restores, stops and a clock that
//! jumps both ways. The world keeps its own count of what happened, in its true order.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use proptest::prelude::*;

use crate::domain::Millis;
use crate::domain::batch::locking::{ids_since, new_batch_id};
use crate::domain::batch::pace::{HOUR, Limits, Pool};
use crate::domain::batch::{Batch, Call, Command, Event};
use crate::domain::history::archive;
use crate::domain::history::check::{Check, CheckResult};
use crate::domain::history::outcome::{ErrorCause, Outcome, Status};
use crate::domain::history::record::{BatchId, Record, RecordId, StoredRecord, Task};
use crate::domain::history::step::Step;
use crate::domain::history::store::History;
use crate::domain::samples::{seeded, settled};

const PEOPLE: usize = 3;

#[derive(Clone, Debug)]
enum Happening {
    /// A tab invites everyone, or with `again` also those whom it shows as invited.
    Send {
        tab: usize,
        again: bool,
    },
    Retry(usize),
    Command(usize, Command),
    Answer(usize, Outcome),
    /// The tabs hear what the other has stored, and the clock moves by so many hours.
    Elapse(i64),
    RemoveAllAccess(usize),
    /// A file shows that another browser invited this person so many hours from now.
    Restore(usize, i64),
    /// History goes to a colleague, who checks who has joined or sends what is unknown, and comes back.
    RoundTrip {
        colleague_sends: bool,
    },
}

fn happening() -> impl Strategy<Value = Happening> {
    let outcomes = [
        Status::Sent.into(),
        Outcome::failed(ErrorCause::BadAddress),
        Outcome::failed(ErrorCause::BadAddress),
        Outcome::unknown(ErrorCause::ReplyLost),
    ];
    let commands = prop::sample::select(vec![
        Command::Pause,
        Command::Resume,
        Command::Resume,
        Command::Cancel,
    ]);
    prop_oneof![
        3 => (0..2usize, prop::bool::weighted(0.2)).prop_map(|(tab, again)| Happening::Send { tab, again }),
        4 => (0..9usize).prop_map(Happening::Retry),
        4 => (0..9usize, commands).prop_map(|(which, command)| Happening::Command(which, command)),
        8 => (0..9usize, prop::sample::select(outcomes.to_vec())).prop_map(|(which, outcome)| Happening::Answer(which, outcome)),
        2 => (-2..3i64).prop_map(Happening::Elapse),
        1 => (0..PEOPLE).prop_map(Happening::RemoveAllAccess),
        1 => (0..PEOPLE, -2..3i64).prop_map(|(person, hours)| Happening::Restore(person, hours)),
        1 => any::<bool>().prop_map(|colleague_sends| Happening::RoundTrip { colleague_sends }),
    ]
}

struct Running {
    id: BatchId,
    tab: usize,
    batch: Batch,
    /// The mails that the admin chose to repeat, by their places in [`World::mails`].
    overruled: HashSet<usize>,
    /// The people whose access has been removed since the batch began.
    removed: HashSet<String>,
}

/// A request that may have mailed someone.
struct Mail {
    address: String,
    record: RecordId,
    is_refused: bool,
}

#[derive(Default)]
struct World {
    now: Millis,
    disk: History,
    tabs: [History; 2],
    batches: Vec<Running>,
    limits: Limits,
    in_flight: Vec<(usize, Call)>,
    mails: Vec<Mail>,
    /// The place in `mails` of each record's latest request.
    latest: HashMap<RecordId, usize>,
}

fn invitation(batch: &str, person: usize, status: Status, at: Millis) -> Arc<Record> {
    settled(batch, &format!("p{person}@example.com"), status, at)
}

impl World {
    fn broadcast(&mut self) {
        for tab in &mut self.tabs {
            self.disk.all().for_each(|record| tab.merge(record.clone()));
        }
    }

    fn store_everywhere(&mut self, records: impl IntoIterator<Item = Arc<Record>>) {
        records.into_iter().for_each(|record| self.disk.merge(record));
        self.broadcast();
    }

    fn note_mail(&mut self, record: &Record) {
        self.latest.insert(record.id.clone(), self.mails.len());
        self.mails.push(Mail {
            address: record.address.to_string(),
            record: record.id.clone(),
            is_refused: false,
        });
    }

    /// Does what a tab does when it starts a batch.
    fn begin(&mut self, tab: usize, tasks: Vec<Task>) -> Vec<Arc<Record>> {
        let history = &mut self.tabs[tab];
        let now = history.next_time(self.now);
        let id = new_batch_id(now, &format!("{}n{}", self.batches.len(), self.disk.all().count()));
        let mut records =
            Record::queue(&id, tasks, (*invitation("a", 0, Status::Queued, 0).sender).clone(), now);
        history.note_seen(&mut records);
        records.iter().for_each(|record| history.merge(record.clone()));
        records
    }

    fn send(&mut self, tab: usize, again: bool) {
        let sent_records = self.tabs[tab].sent_records();
        let wanted =
            (0..PEOPLE).map(|person| invitation("a", person, Status::Queued, 0)).filter(|wanted| {
                sent_records
                    .get(&wanted.key())
                    .is_none_or(|sent_record| again && !sent_record.status().is_open())
            });
        let tasks =
            wanted.map(|wanted| Task::new(wanted.address.clone(), wanted.step.clone())).collect();
        let is_shown = |mail: &Mail| {
            again && self.tabs[tab].get(&mail.record).is_some_and(|known| known.counts_as_sent())
        };
        let overruled = (0..self.mails.len()).filter(|&at| is_shown(&self.mails[at])).collect();
        let records = self.begin(tab, tasks);
        let Some(id) = records.first().map(|first| first.batch().into()) else { return };
        let mut batch = Batch::open(records, self.now);
        batch.mark_unsaved();
        self.batches.push(Running { id, tab, batch, overruled, removed: HashSet::new() });
        self.turn(self.batches.len() - 1, Event::Command(Command::Resume));
    }

    /// Does what the runner does, and checks each request that it makes.
    fn turn(&mut self, which: usize, event: Event) {
        let Running { id, tab, batch, .. } = &mut self.batches[which];
        let history = &mut self.tabs[*tab];
        if matches!(&event, Event::Command(command) if command.sends()) {
            let (since, _) = ids_since(self.now - 15_000);
            self.disk
                .all()
                .filter(|record| *record.id >= *since)
                .for_each(|record| history.merge(record.clone()));
            for rival in history.unfinished_rivals(&history.batch(id)) {
                self.disk.records_of(&rival).for_each(|record| history.merge(record.clone()));
            }
        }
        let work = batch.turn(vec![event], history, &mut self.limits, self.now);
        for StoredRecord { record, .. } in work.save {
            history.merge(record.clone());
            self.disk.merge(record);
        }
        for call in work.calls {
            let (record, running) = (&call.records[0], &self.batches[which]);
            assert!(
                !running.removed.contains(record.address.as_str()),
                "{} goes to a leaver",
                record.id
            );
            for (at, mail) in self.mails.iter().enumerate().filter(|(_, mail)| !mail.is_refused) {
                let is_asked_for = mail.record == record.id && record.had_unknown_attempt()
                    || running.overruled.contains(&at);
                assert!(
                    mail.address != record.address.as_str() || is_asked_for,
                    "{} repeats {}",
                    record.id,
                    mail.record
                );
            }
            self.note_mail(record);
            self.in_flight.push((which, call));
        }
    }

    fn restore(&mut self, records: Vec<Arc<Record>>) {
        self.broadcast();
        let unfinished = self.disk.batches_with(Status::is_open);
        let before: Vec<_> = unfinished.iter().map(|(batch, _)| self.disk.batch(batch)).collect();
        let file = archive::write(&Vec::from_iter(records.into_iter().map(StoredRecord::from)));
        let restored = archive::restore(archive::read(&file).unwrap(), &self.disk);
        self.store_everywhere(restored.entries.into_iter().map(|entry| entry.record));
        assert_eq!(
            Vec::from_iter(unfinished.iter().map(|(batch, _)| self.disk.batch(batch))),
            before
        );
    }

    fn round_trip(&mut self, colleague_sends: bool) {
        let unfinished = self.disk.batches_with(Status::is_open);
        let exported =
            unfinished.iter().flat_map(|(batch, _)| self.disk.batch(batch)).map(StoredRecord::from);
        let mut records = Vec::new();
        for StoredRecord { mut record, .. } in
            archive::read(&archive::write(&Vec::from_iter(exported))).unwrap()
        {
            let was_queued = self.disk.get(&record.id).unwrap().status() == Status::Queued;
            if colleague_sends
                && was_queued
                && self.disk.get(&record.id.replacen('-', "rx-", 1)).is_none()
            {
                Arc::make_mut(&mut record).advance(Status::Sent.into(), self.now);
                self.note_mail(&Record {
                    id: record.id.replacen('-', "rx-", 1).into(),
                    ..Record::clone(&record)
                });
            }
            Arc::make_mut(&mut record)
                .set_check(Check { at: self.now, result: CheckResult::NotYet });
            records.push(record);
        }
        self.restore(records);
    }

    fn live_through(&mut self, happening: Happening) {
        let (size, now) = (self.batches.len(), self.now);
        let later = |hours: i64| now.saturating_add_signed(hours * HOUR as i64);
        match happening {
            Happening::Send { tab, again } => self.send(tab, again),
            Happening::Retry(which) if size > 0 => {
                let ids =
                    self.batches[which % size].batch.records.iter().map(|record| record.id.clone());
                self.turn(which % size, Event::Command(Command::Repeat(ids.collect())));
            }
            Happening::Command(which, command) if size > 0 => {
                self.turn(which % size, Event::Command(command))
            }
            Happening::Answer(which, outcome) if !self.in_flight.is_empty() => {
                let (batch, call) = self.in_flight.remove(which % self.in_flight.len());
                self.mails[self.latest[&call.records[0].id]].is_refused =
                    outcome.status == Status::Failed;
                self.turn(batch, Event::Answered(call, outcome.into()));
            }
            Happening::Elapse(hours) => {
                self.broadcast();
                self.now = later(hours);
            }
            Happening::RemoveAllAccess(person) => {
                self.broadcast();
                let leaver = invitation("a", person, Status::Queued, 0);
                let stop = self.begin(
                    0,
                    vec![Task::new(leaver.address.clone(), Step::Stop(leaver.step.target()))],
                );
                self.store_everywhere(stop);
                for running in &mut self.batches {
                    running.removed.insert(leaver.address.to_string());
                }
            }
            Happening::Restore(person, hours) => {
                let record = invitation(
                    &new_batch_id(later(hours), &format!("r{}", self.mails.len())),
                    person,
                    Status::Sent,
                    later(hours),
                );
                self.note_mail(&record);
                self.restore(vec![record]);
            }
            Happening::RoundTrip { colleague_sends } => self.round_trip(colleague_sends),
            _ => {}
        }
    }
}

fn world() -> World {
    World { now: 1_000 * HOUR, ..World::default() }
}

proptest! {
    #![proptest_config(seeded(1_500))]

    #[test]
    fn nobody_is_mailed_twice_unasked_or_after_their_removal(happenings in prop::collection::vec(happening(), 0..30)) {
        let mut world = world();
        happenings.into_iter().for_each(|happening| world.live_through(happening));
    }
}

#[test]
fn what_nothing_speaks_against_is_sent_and_so_is_what_the_admin_repeats() {
    let mut world = world();
    for (again, mails) in [(false, PEOPLE), (false, PEOPLE), (true, 2 * PEOPLE)] {
        world.live_through(Happening::Elapse(-1));
        world.live_through(Happening::Send { tab: 0, again });
        (0..PEOPLE).for_each(|_| world.live_through(Happening::Answer(0, Status::Sent.into())));
        assert_eq!(world.mails.len(), mails);
    }
}

#[test]
fn a_wait_lasts_no_longer_when_the_clock_is_set_back() {
    let (mut limits, start) = (Limits::default(), 10 * HOUR);
    limits.hold(Pool::Minute, 60_000, start);
    limits.follow_clock(start + 20_000);
    limits.minute = serde_json::from_str(&serde_json::to_string(&limits.minute).unwrap()).unwrap();
    limits.follow_clock(start - HOUR);
    assert_eq!(limits.held_until(Pool::Minute, start - HOUR), Some(start - HOUR + 40_000));
}
