use std::collections::HashMap;

use hyper::HeaderMap;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::proxy::connection::Connection;
use crate::proxy::request_id::REQUEST_ID_HEADER;

fn id(number: usize) -> RequestId {
    let value = format!("{number:016}").parse().unwrap();
    RequestId::of(&HeaderMap::from_iter([(REQUEST_ID_HEADER, value)])).unwrap().unwrap()
}

fn request(token: usize) -> UpstreamRequest {
    hyper::Request::post("/").header(header::AUTHORIZATION, token).body(Bytes::new()).unwrap()
}

fn closed() -> ConnectionStatus {
    Connection::new(Default::default()).status()
}

fn reply(status: u16) -> Result<Reply, Error> {
    Ok(hyper::Response::builder().status(status).body(Bytes::new()).unwrap())
}

#[track_caller]
fn first(attempt: Result<WriteAttempt, Error>) -> FirstAttempt {
    let Ok(WriteAttempt::First(first)) = attempt else { panic!("not a first attempt") };
    first
}

#[test]
fn when_full_it_forgets_the_oldest_write_that_has_finished() {
    let (writes, now) = (RecentWrites::default(), Instant::now());
    let register = |number| first(writes.register(Some(&id(number)), &request(0), closed(), now));
    let _in_flight = register(0);
    (1..=CAPACITY).for_each(|number| register(number).finish(&reply(200), now));
    assert_eq!(writes.lock().len(), CAPACITY);
    assert_eq!([0, 1, 2].map(|number| writes.contains(&id(number))), [true, false, true]);
}

#[tokio::test]
async fn an_id_is_remembered_for_seven_days_and_its_reply_for_two_minutes() {
    let (writes, now) = (RecentWrites::default(), Instant::now());
    first(writes.register(Some(&id(0)), &request(0), closed(), now)).finish(&reply(200), now);
    let (week, not_kept) = (7 * 24 * 3600, Err(Error::ReplyNotKept(StatusCode::OK)));
    for (seconds, expected) in [(119, Ok(StatusCode::OK)), (120, not_kept), (week - 1, not_kept)] {
        let later = now + Duration::from_secs(seconds);
        writes.forget_old(later);
        let Ok(WriteAttempt::Resend(resend)) =
            writes.register(Some(&id(0)), &request(0), closed(), later)
        else {
            panic!("forwarded again after {seconds} s");
        };
        assert_eq!(resend.first_answer().await.map(|reply| reply.status()), expected);
    }
    writes.forget_old(now + Duration::from_secs(week));
    assert!(!writes.contains(&id(0)));
}

#[test]
fn without_an_id_only_a_prompt_repeat_of_a_lost_answer_is_a_resend() {
    let open = Connection::new(Default::default());
    for (case, answer, connection, seconds, is_resend) in [
        ("sent", reply(200), closed(), 1, true),
        ("server error", reply(503), closed(), 1, true),
        ("reply lost", Err(Error::ReplyLost), closed(), 1, true),
        ("later", reply(200), closed(), 2, false),
        ("delivered", reply(200), open.status(), 0, false),
        ("throttled", reply(429), closed(), 0, false),
        ("never forwarded", Err(Error::Busy), closed(), 0, false),
    ] {
        let (writes, now) = (RecentWrites::default(), Instant::now());
        first(writes.register(None, &request(0), connection, now)).finish(&answer, now);
        let again =
            writes.register(None, &request(0), closed(), now + Duration::from_secs(seconds));
        assert_eq!(matches!(again, Ok(WriteAttempt::Resend(_))), is_resend, "{case}");
    }
}

#[tokio::test]
async fn a_first_attempt_that_is_dropped_leaves_its_resend_unknown() {
    let (writes, now) = (RecentWrites::default(), Instant::now());
    let register = || writes.register(Some(&id(0)), &request(0), closed(), now);
    drop(first(register()));
    let Ok(WriteAttempt::Resend(resend)) = register() else { panic!("not a resend") };
    assert_eq!(resend.first_answer().await.unwrap_err(), Error::ReplyLost);
}

proptest! {
    #![proptest_config(Config {
        cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default()
    })]

    #[test]
    fn an_id_goes_once_and_its_answer_only_to_its_own_credential(
        arrivals in prop::collection::vec((prop::option::of(0..6usize), 0..3usize, 200..600u16), 0..40),
    ) {
        let (writes, now) = (RecentWrites::default(), Instant::now());
        let mut tokens_by_id = HashMap::new();
        for (number, token, status) in arrivals {
            let owner = number.and_then(|number| tokens_by_id.get(&number).copied());
            match writes.register(number.map(id).as_ref(), &request(token), closed(), now) {
                Ok(WriteAttempt::First(first)) => {
                    prop_assert_eq!(owner, None);
                    tokens_by_id.extend(number.map(|number| (number, token)));
                    first.finish(&reply(status).map(|reply| reply.map(|_| token.to_string().into())), now);
                }
                Ok(WriteAttempt::Resend(resend)) => {
                    let answer = resend.0.borrow();
                    let reply = answer.as_ref().unwrap().reply.as_ref().unwrap();
                    prop_assert_eq!(&reply.body, &token.to_string());
                }
                Err(_) => prop_assert!(owner.is_some_and(|owner| owner != token)),
            }
        }
    }
}
