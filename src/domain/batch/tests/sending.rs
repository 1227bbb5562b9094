//! Pace, pausing, outages and credentials.

use super::run::{Run, denied, failed, is_to, newcomers, sent};
use crate::domain::batch::backoff::UNKNOWN_CALLS_TO_HALT;
use crate::domain::batch::dispatch::CALLS_AT_ONCE;
use crate::domain::batch::pace::{HOUR, HOURLY_LIMIT, Pool};
use crate::domain::batch::{
    Call, CallResult, Command, CredentialStatus, Event, Halt, Progress, Settlement, WaitReason,
};
use crate::domain::history::outcome::{ErrorCause, Outcome, Status};
use crate::domain::history::step::Step;
use crate::domain::samples::{grants, history_of, invitations, removal, settled};
use crate::domain::values::target::Group;

#[test]
fn a_hundred_go_without_waiting_and_the_rest_when_the_window_allows() {
    let mut run = Run::start(invitations(150, &["acme/api"]));
    assert_eq!(run.calls.len(), 1);
    run.answer(Outcome::from(Status::Sent));
    assert_eq!(run.calls.len(), CALLS_AT_ONCE);
    run.answer_all(sent);
    assert_eq!(run.count(Status::Sent), 100);
    assert_eq!(run.wait(), 60_001);
    run.answer_all(sent);
    assert_eq!((run.count(Status::Sent), run.progress), (150, Progress::Stopped(None)));
}

#[test]
fn an_superseded_change_is_cancelled_unless_its_request_has_left() {
    let mut run = Run::start(invitations(3, &["acme/api"]));
    run.history = history_of(
        [0, 1].map(|n| settled(&format!("z{n}"), &format!("p{n}@example.com"), Status::Sent, 0)),
    );
    run.answer_all(sent);
    assert_eq!((run.calls_made, run.count(Status::Sent)), (2, 2));
    assert_eq!(run.batch.records[1].outcome.cause, Some(ErrorCause::Superseded));
}

#[test]
fn a_429_waits_as_told_or_backs_off_and_then_tries_one_call() {
    let mut run = Run::under_way(invitations(10, &["acme/api"]));
    let mut waits = Vec::new();
    for wait in [None, None, None, Some(3_600_000)] {
        run.answer_all(|_| CallResult::Throttled { wait });
        waits.push(run.wait());
        assert_eq!(run.calls.len(), 1);
    }
    assert_eq!(waits, [5_000, 10_000, 20_000, 3_600_000]);
    run.answer(Outcome::from(Status::Sent));
    assert_eq!(run.calls.len(), CALLS_AT_ONCE);
}

#[test]
fn cancel_also_covers_changes_that_come_back_unsent() {
    let mut run = Run::under_way(invitations(10, &["acme/api"]));
    run.command(Command::Cancel);
    run.answer(Outcome::from(Status::Sent));
    run.command(Command::Resume);
    run.answer_all(|_| CallResult::Throttled { wait: None });
    assert_eq!((run.count(Status::Sent), run.count(Status::Cancelled)), (2, 8));
}

#[test]
fn retrying_one_change_does_not_resume_a_paused_batch() {
    let mut run = Run::start(invitations(10, &["acme/api"]));
    run.command(Command::Pause);
    run.answer_all(|_| Outcome::failed(ErrorCause::NotFound).into());
    run.command(Command::Repeat(vec!["b-00000".into()]));
    run.answer_all(sent);
    assert_eq!(
        [Status::Sent, Status::Failed, Status::Queued].map(|status| run.count(status)),
        [1, 0, 9]
    );
    assert_eq!(run.batch.records[0].earlier[0].outcome, Outcome::failed(ErrorCause::NotFound));
}

#[test]
fn a_401_for_one_repository_does_not_stop_the_others() {
    for credential_status in [CredentialStatus::Valid, CredentialStatus::Unclear] {
        let mut run = Run::start(invitations(10, &["acme/secret", "acme/api"]));
        run.answer_all(|call| {
            if is_to(call, "acme/api") { sent(call) } else { denied(credential_status) }
        });
        assert_eq!(run.count(Status::Sent), 10);
        assert_eq!(run.count(Status::Failed) + run.count(Status::Queued), 10);
    }
}

#[test]
fn expired_credentials_pause_the_batch_and_fail_no_change() {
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
    let unreached =
        |_: &Call| CallResult::Unreached(Outcome::failed(ErrorCause::BitbucketUnreachable));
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
fn grants_follow_organisation_invitations_sent_twenty_five_a_call() {
    let mut run = Run::start(newcomers(27));
    assert_eq!(run.calls[0].records.len(), 25);

    let invited =
        Settlement { account_id: Some("id-0".into()), ..Outcome::from(Status::Sent).into() };
    let mut settlements =
        vec![Settlement::from(Outcome::failed(ErrorCause::OrganisationRefusal)); 25];
    settlements[0] = invited;
    run.answer(CallResult::Settled(settlements));
    assert_eq!(run.calls[0].records.len(), 2);
    assert_eq!(run.calls[1].records[0].account_id.as_deref(), Some("id-0"));
    run.answer_all(sent);
    assert_eq!(run.batch.records[28].outcome, Outcome::failed(ErrorCause::NotInOrganisation));
}

fn unavailable(_: &Call) -> CallResult {
    CallResult::Unavailable { outcome: Outcome::unknown(ErrorCause::ServerError), wait: 120_000 }
}

#[test]
fn a_503_with_retry_after_is_waited_out_and_then_one_call_goes() {
    let mut run = Run::under_way(invitations(100, &["acme/api"]));
    run.answer_all(unavailable);
    assert_eq!(run.count(Status::Unknown), CALLS_AT_ONCE);
    assert_eq!((run.wait(), run.calls.len()), (120_000, 1));
    run.answer(Outcome::from(Status::Sent));
    assert_eq!(run.calls.len(), CALLS_AT_ONCE);
}

#[test]
fn a_reload_does_not_cut_that_wait_short() {
    let mut run = Run::start(invitations(3, &["acme/api"]));
    run.answer_all(unavailable);
    run.reload();
    assert_eq!((run.calls.len(), run.wait()), (0, 120_000));
}

#[test]
fn a_run_of_unknown_outcomes_waits_longer_and_longer_and_then_halts() {
    let lost = |_: &Call| CallResult::from(Outcome::unknown(ErrorCause::ReplyLost));
    let mut run = Run::under_way(invitations(100, &["acme/api"]));
    let mut waits = Vec::new();
    run.answer_all(lost);
    while matches!(run.progress, Progress::Waiting(_)) {
        waits.push(run.wait());
        assert_eq!(run.calls.len(), 1);
        run.answer_all(lost);
    }
    assert_eq!(waits, [5_000, 10_000, 20_000, 40_000, 80_000]);
    assert_eq!(run.count(Status::Unknown), UNKNOWN_CALLS_TO_HALT as usize);
    assert!(matches!(run.progress, Progress::Stopped(Some(Halt::Unanswered(_)))));
    run.command(Command::Resume);
    assert_eq!(run.calls.len(), 1);
    run.answer_all(sent);
    assert_eq!(run.count(Status::Sent), 90);
}

#[test]
fn one_lost_reply_makes_nobody_wait() {
    let mut run = Run::under_way(invitations(20, &["acme/api"]));
    run.answer(Outcome::unknown(ErrorCause::ReplyLost));
    run.answer_all(sent);
    assert_eq!(run.count(Status::Sent), 19);
}

#[test]
fn an_unknown_change_whose_retry_is_refused_or_cancelled_stays_unknown() {
    let mut run = Run::start(invitations(1, &["acme/api"]));
    run.answer(Outcome::unknown(ErrorCause::ReplyLost));
    run.command(Command::Repeat(vec!["b-00000".into()]));
    run.answer(failed(ErrorCause::NotFound));
    assert_eq!(run.count(Status::Unknown), 1);
    run.command(Command::Repeat(vec!["b-00000".into()]));
    run.command(Command::Cancel);
    run.answer(CallResult::Throttled { wait: None });
    assert_eq!(run.count(Status::Unknown), 1);
}

#[test]
fn a_call_that_the_runner_did_not_make_goes_back_to_the_queue() {
    let mut run = Run::under_way(invitations(10, &["acme/api"]));
    while let Some(call) = run.calls.pop() {
        run.handle(Event::NotMade(call, Halt::Storage));
    }
    assert_eq!(
        (run.count(Status::Queued), run.progress),
        (9, Progress::Stopped(Some(Halt::Storage)))
    );
}

#[test]
fn grants_do_not_draw_on_the_minute() {
    let mut run = Run::start([grants(300, "acme/web"), invitations(100, &["acme/api"])].concat());
    run.answer_all(sent);
    assert_eq!((run.count(Status::Granted), run.count(Status::Sent)), (300, 100));
}

#[test]
fn grants_wait_for_the_hour_and_invitations_do_not() {
    let mut run = Run::open([grants(5, "acme/web"), invitations(20, &["acme/api"])].concat());
    (0..HOURLY_LIMIT).for_each(|_| run.limits.hourly.reserve(0).unwrap());
    run.command(Command::Resume);
    run.answer_all(sent);
    assert_eq!((run.count(Status::Sent), run.count(Status::Queued)), (20, 5));
    assert_eq!(run.wait_reason(), WaitReason::Limit(Pool::Hourly));
    assert!(run.wait() > HOUR);
    run.answer_all(sent);
    assert_eq!(run.count(Status::Granted), 5);
}

#[test]
fn a_429_holds_up_only_its_own_pool() {
    for (throttled, pool, done) in
        [("acme/web", Pool::Hourly, Status::Sent), ("acme/api", Pool::Minute, Status::Granted)]
    {
        let mut run = Run::start([grants(20, "acme/web"), invitations(20, &["acme/api"])].concat());
        run.answer_all(|call| {
            if is_to(call, throttled) {
                CallResult::Throttled { wait: Some(HOUR) }
            } else {
                sent(call)
            }
        });
        assert_eq!((run.count(done), run.count(Status::Queued)), (20, 20));
        assert_eq!(run.wait_reason(), WaitReason::Throttled(pool));
    }
}

#[test]
fn an_invitation_is_sent_again_only_after_the_old_one_is_revoked() {
    let group = Group { workspace: "acme".parse().unwrap(), slug: "devs".parse().unwrap() };
    let steps = vec![
        (
            0,
            Step::Revocation {
                workspace: group.workspace.clone(),
                groups: Vec::new(),
                sent_at: None,
            },
        ),
        (0, Step::GroupInvitation(group)),
    ];
    for (revocation, calls) in [
        (Status::Revoked.into(), 2),
        (Status::NothingToRemove.into(), 1),
        (Outcome::unknown(ErrorCause::ReplyLost), 1),
        (Outcome::failed(ErrorCause::NotFound), 1),
    ] {
        let mut run = Run::start(steps.clone());
        assert_eq!(run.calls_made, 1);
        run.answer(revocation);
        assert_eq!(run.calls_made, calls);
        assert_eq!(
            run.batch.records[1].outcome.cause,
            (calls == 1).then_some(ErrorCause::NotRevoked)
        );
    }
}

#[test]
fn sending_again_goes_on_once_a_revocation_with_a_lost_reply_is_seen_to_have_worked() {
    let group = Group { workspace: "acme".parse().unwrap(), slug: "devs".parse().unwrap() };
    let revocation =
        Step::Revocation { workspace: group.workspace.clone(), groups: Vec::new(), sent_at: None };
    let mut run = Run::start(vec![(0, revocation), (0, Step::GroupInvitation(group))]);
    run.answer(Outcome::unknown(ErrorCause::ReplyLost));
    run.command(Command::Repeat(vec!["b-00000".into(), "b-00001".into()]));
    run.answer(Outcome::from(Status::NothingToRemove));
    assert_eq!(run.calls_made, 3);
}

#[test]
fn someone_who_moves_loses_the_old_repository_only_after_getting_the_new() {
    let moving = || [vec![(0, removal("acme/old"))], grants(1, "acme/new")].concat();
    let mut run = Run::start(moving());
    assert!(matches!(&*run.calls, [only] if is_to(only, "acme/new")));
    run.answer(Outcome::from(Status::Granted));
    assert!(matches!(&*run.calls, [only] if is_to(only, "acme/old")));

    for outcome in [Outcome::failed(ErrorCause::NotFound), Outcome::unknown(ErrorCause::ReplyLost)]
    {
        let mut run = Run::start(moving());
        run.answer(outcome);
        assert_eq!(run.calls_made, 1);
        assert_eq!(run.batch.records[0].outcome, Outcome::failed(ErrorCause::NotMoved));
    }
}
