//! Runs a batch against a world that answers in any order, throttles, loses replies and crashes.

use proptest::prelude::*;

use super::*;
use crate::domain::pace::{LIMIT, LONGEST_CALL, WINDOW};
use crate::domain::record::RecordId;
use crate::domain::samples::{invitations, queue, seeded};

#[derive(Clone, Debug)]
enum Happening {
    /// Bitbucket deals with one of the calls in flight.
    Answer(usize, Answer),
    /// It accepts a run of calls, which is what fills the window.
    Accept(usize),
    Elapse(Millis),
    Order(Order),
    RepeatAll,
    /// The tab dies. Each call in flight had arrived if the matching bit is set.
    Crash(u8),
}

#[derive(Clone, Copy, Debug)]
enum Answer {
    Accept,
    AcceptAndLoseReply,
    Refuse,
    Throttle,
    Unreached,
    Expire,
}

fn happening() -> impl Strategy<Value = Happening> {
    use Answer::*;
    let answer =
        prop::sample::select(vec![Accept, AcceptAndLoseReply, Refuse, Throttle, Unreached, Expire]);
    let order = prop::sample::select(vec![Order::Pause, Order::Disconnect, Order::Inspect]);
    prop_oneof![
        20 => (0..CALLS_AT_ONCE, answer).prop_map(|(which, answer)| Happening::Answer(which, answer)),
        20 => (1..120usize).prop_map(Happening::Accept),
        10 => (0..40_000u64).prop_map(Happening::Elapse),
        20 => Just(Happening::Order(Order::Resume)),
        6 => order.prop_map(Happening::Order),
        1 => Just(Happening::Order(Order::Cancel)),
        4 => Just(Happening::RepeatAll),
        6 => any::<u8>().prop_map(Happening::Crash),
    ]
}

struct World {
    now: Millis,
    batch: Batch,
    progress: Progress,
    // These two survive a crash.
    stored: BTreeMap<RecordId, Arc<Record>>,
    pace: Pace,
    in_flight: Vec<(Millis, Call)>,
    arrivals: Vec<Millis>,
    delivered: HashMap<RecordId, usize>,
    /// How often the admin asked to repeat a row whose outcome was unknown.
    asked: HashMap<RecordId, usize>,
}

impl World {
    fn new(people: usize) -> Self {
        let rows = queue(invitations(people, &["acme/api", "acme/web"]));
        Self {
            now: 0,
            stored: rows.iter().map(|row| (row.id.clone(), row.clone())).collect(),
            batch: Batch::open(rows, 0),
            progress: Progress::Stopped(None),
            pace: Pace::default(),
            in_flight: Vec::new(),
            arrivals: Vec::new(),
            delivered: HashMap::new(),
            asked: HashMap::new(),
        }
    }

    fn handle(&mut self, event: Event) {
        let commands = self.batch.handle(event, &mut self.pace, self.now);
        self.stored.extend(commands.save.into_iter().map(|it| (it.record.id.clone(), it.record)));
        for call in commands.calls {
            assert_eq!(
                self.stored[&call.records[0].id].status(),
                Status::Sending,
                "sent before saved"
            );
            self.in_flight.push((self.now, call));
        }
        assert!(self.in_flight.len() <= CALLS_AT_ONCE);
        self.progress = commands.progress;
    }

    fn deliver(&mut self, call: &Call) {
        self.arrivals.push(self.now);
        *self.delivered.entry(call.records[0].id.clone()).or_default() += 1;
    }

    fn answer(&mut self, which: usize, answer: Answer) {
        if self.in_flight.is_empty() {
            return;
        }
        let (_, call) = self.in_flight.remove(which % self.in_flight.len());
        match answer {
            Answer::Accept | Answer::AcceptAndLoseReply => self.deliver(&call),
            Answer::Refuse | Answer::Throttle | Answer::Expire => self.arrivals.push(self.now),
            Answer::Unreached => {}
        }
        let verdict = match answer {
            Answer::Accept => Outcome::from(Status::Sent).into(),
            Answer::AcceptAndLoseReply => Outcome::unknown(Cause::ReplyLost).into(),
            Answer::Refuse => Outcome::failed(Cause::NotFound).into(),
            Answer::Throttle => Verdict::Throttled { wait: None },
            Answer::Unreached => Verdict::Unreached(Outcome::failed(Cause::BitbucketUnreachable)),
            Answer::Expire => Verdict::Denied(
                Outcome::failed(Cause::CredentialsRefused),
                CredentialStatus::Expired,
            ),
        };
        self.handle(Event::Answered(call, verdict));
    }

    fn live_through(&mut self, happening: Happening) {
        match happening {
            Happening::Answer(which, answer) => self.answer(which, answer),
            Happening::Accept(calls) => (0..calls).for_each(|_| self.answer(0, Answer::Accept)),
            Happening::Elapse(time) => {
                let deadline = self.in_flight.iter().map(|(sent, _)| sent + LONGEST_CALL).min();
                self.now = deadline.unwrap_or(Millis::MAX).min(self.now + time);
                self.handle(Event::Tick);
            }
            Happening::Order(order) => self.handle(Event::Order(order)),
            Happening::RepeatAll => {
                for row in self.stored.values().filter(|row| row.status() == Status::Unknown) {
                    *self.asked.entry(row.id.clone()).or_default() += 1;
                }
                self.handle(Event::Order(Order::Repeat(self.stored.keys().cloned().collect())));
            }
            Happening::Crash(arrived) => {
                for (bit, (_, call)) in std::mem::take(&mut self.in_flight).iter().enumerate() {
                    if arrived >> bit & 1 == 1 {
                        self.deliver(call);
                    }
                }
                self.batch = Batch::open(self.stored.values().cloned().collect(), self.now);
                self.handle(Event::Order(Order::Inspect));
            }
        }
    }

    fn finish(&mut self) {
        self.handle(Event::Order(Order::Resume));
        for _ in 0..10_000 {
            match &self.progress {
                Progress::Stopped(_) => return,
                Progress::Waiting(wait) if self.in_flight.is_empty() => {
                    self.now = wait.until;
                    self.handle(Event::Tick);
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
    fn never_twice_never_too_fast_and_one_true_outcome_a_row(
        people in 1..160usize,
        happenings in prop::collection::vec(happening(), 0..60),
    ) {
        let mut world = World::new(people);
        world.handle(Event::Order(Order::Resume));
        happenings.into_iter().for_each(|happening| world.live_through(happening));
        world.finish();

        prop_assert_eq!(world.stored.len(), people * 2);
        for (id, row) in &world.stored {
            let count = |counts: &HashMap<RecordId, usize>| counts.get(id).copied().unwrap_or(0);
            let (delivered, asked) = (count(&world.delivered), count(&world.asked));
            prop_assert!(delivered <= 1 + asked, "{id} was sent twice unasked");
            match row.status() {
                Status::Sent => prop_assert!(delivered > 0, "{id} is a false sent"),
                Status::Failed | Status::Cancelled => prop_assert!(delivered <= asked, "{id} hides a delivery"),
                status => prop_assert_eq!(status, Status::Unknown),
            }
        }
        for window in world.arrivals.windows(LIMIT + 1) {
            prop_assert!(window[LIMIT] - window[0] > WINDOW, "more than {LIMIT} in a minute");
        }
    }
}
