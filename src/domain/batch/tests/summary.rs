//! What a batch's page and History say of a batch.

use std::sync::Arc;

use crate::domain::batch::lines::{BatchLine, LineState};
use crate::domain::batch::summary::Summary;
use crate::domain::batch::title::title;
use crate::domain::history::archive;
use crate::domain::history::check::{CannotTellReason, Check, CheckResult};
use crate::domain::history::outcome::Status::{
    self, Cancelled, Failed, Granted, Queued, Removed, Sent, Unknown,
};
use crate::domain::history::outcome::{ErrorCause, Outcome};
use crate::domain::history::record::Record;
use crate::domain::history::step::Step;
use crate::domain::samples::{grants, history_of, invitations, queue, removal};

const JOINED: CheckResult = CheckResult::Joined { access: None };
const FAILED: CheckResult = CheckResult::CannotTell(CannotTellReason::LookupFailed);

fn batch(steps: Vec<(usize, Step)>, statuses: &[Status]) -> Vec<Arc<Record>> {
    let mut records = queue(steps);
    for (record, status) in records.iter_mut().zip(statuses) {
        Arc::make_mut(record).outcome = (*status).into();
    }
    records
}

fn invited(statuses: &[Status], results: &[CheckResult]) -> Vec<Arc<Record>> {
    let mut records = batch(invitations(statuses.len(), &["acme/api"]), statuses);
    for ((record, result), at) in records.iter_mut().zip(results).zip(1..) {
        Arc::make_mut(record).set_check(Check { at, result: *result });
    }
    records
}

#[test]
fn a_title_counts_only_what_was_done() {
    let moves =
        [grants(1, "acme/web"), vec![(0, removal("acme/api")), (1, removal("acme/api"))]].concat();
    let two_removals = vec![(0, removal("acme/api")), (0, removal("acme/web"))];
    for (records, expected) in [
        (invited(&[Sent, Queued], &[]), "Inviting 2 people to acme/api"),
        (invited(&[Sent], &[]), "Invited p0@example.com to acme/api"),
        (invited(&[Sent, Unknown, Cancelled], &[]), "Invited 1 of 3 people to acme/api"),
        (invited(&[Failed, Unknown], &[]), "Tried to invite 2 people to acme/api"),
        (batch(moves.clone(), &[Granted, Removed, Removed]), "Moved 1 and removed 1 in acme"),
        (batch(moves, &[Granted, Removed, Failed]), "Moved 1 and tried to remove 1 in acme"),
        (
            batch(two_removals, &[Removed, Removed]),
            "Removed some of p0@example.com's access to acme",
        ),
    ] {
        assert_eq!(title(&records, false), expected);
    }
    assert!(
        title(&batch(vec![(0, removal("acme/api"))], &[Removed]), true).starts_with("Removal of")
    );
}

#[test]
fn joined_is_counted_out_of_everyone() {
    let summary =
        Summary::new(&invited(&[Sent, Sent, Cancelled, Cancelled, Failed], &[JOINED, JOINED]));
    assert_eq!((summary.progress().2, summary.checked_at), ("2 of 5 have joined".into(), Some(2)));
}

#[test]
fn who_could_not_be_checked_has_neither_joined_nor_not() {
    let summary = Summary::new(&invited(&[Sent; 3], &[FAILED; 3]));
    assert_eq!((summary.progress().2, summary.to_remind()), ("3 of 3 sent".into(), vec![]));
    let summary = Summary::new(&invited(&[Sent; 4], &[JOINED, FAILED, CheckResult::NotYet]));
    assert_eq!(summary.to_remind(), ["p2@example.com"]);
    assert_eq!(summary.outcome(0).1, "1 of 4 joined");
}

#[test]
fn history_says_that_a_batch_is_blocked() {
    let mut records = invited(&[Sent, Queued], &[]);
    assert_eq!(Summary::new(&records).outcome(0).0, LineState::ToGo);
    Arc::make_mut(&mut records[1]).outcome = Outcome::from(Queued).because(ErrorCause::PlanLimit);
    assert_eq!(Summary::new(&records).outcome(0).1, "Blocked");
}

#[test]
fn a_person_has_one_line_and_trouble_comes_first() {
    let lines = BatchLine::all(&batch(
        invitations(2, &["acme/api", "acme/web"]),
        &[Sent, Sent, Sent, Failed],
    ));
    let shown = Vec::from_iter(lines.iter().map(|line| (line.main().id.to_string(), line.state)));
    assert_eq!(shown, [("b-00003".into(), LineState::Failed), ("b-00000".into(), LineState::Sent)]);
}

#[test]
fn a_search_finds_addresses_names_and_lists_across_batches() {
    let mut own = invited(&[Sent], &[]).remove(0);
    let record = Arc::make_mut(&mut own);
    (record.name, record.list_name) = (Some("Zoë Park".into()), Some("Week-2.csv".into()));
    let restored =
        archive::read(include_str!("../../../../tests/fixtures/history-v2.json")).unwrap();
    let history = history_of(restored.into_iter().map(|entry| entry.record).chain([own]));
    let found = |search, state| {
        let line = |line: BatchLine| format!("{} {:?}", line.main().address, line.main().status());
        Vec::from_iter(BatchLine::find(&history, search, state).into_iter().map(line))
    };
    assert_eq!(found(" ANA api", None), ["ana@example.com Removed", "ana@example.com Sent"]);
    assert_eq!(found("zoë week-2", None), ["p0@example.com Sent"]);
    assert_eq!(found("fay", Some(LineState::Failed)), ["fay@example.com Failed"]);
    assert_eq!(found("zoë", Some(LineState::Failed)), [""; 0]);
}

#[test]
fn one_failed_repository_hides_neither_a_mail_nor_that_its_person_has_joined() {
    let mut records =
        batch(invitations(2, &["acme/api", "acme/web"]), &[Sent, Failed, Sent, Failed]);
    assert_eq!(Summary::new(&records).progress().2, "2 of 4 invitations sent");
    for (at, result) in [(0, JOINED), (2, CheckResult::NotYet)] {
        Arc::make_mut(&mut records[at]).set_check(Check { at: 1, result });
    }
    let summary = Summary::new(&records);
    assert_eq!(
        (summary.progress().2, summary.to_remind()),
        ("1 of 2 has joined".into(), vec!["p1@example.com".into()])
    );
    assert_eq!(
        Summary::new(&invited(&[Sent, Status::AlreadyInvited], &[])).progress().2,
        "2 of 2 done"
    );
}

#[test]
fn a_move_says_which_repository_was_lost() {
    let steps = [grants(1, "acme/web"), vec![(0, removal("acme/api")), (1, removal("acme/api"))]];
    for (status, expected) in [(Removed, "(Removed)"), (Queued, "(Removal: To go)")] {
        let lines = BatchLine::all(&batch(steps.concat(), &[Granted, status, Removed]));
        let shown = Vec::from_iter(lines[0].records.iter().map(|own| lines[0].describe(own)));
        assert!(shown[0].ends_with("acme/web") && shown[1].ends_with(expected), "{shown:?}");
    }
}

#[test]
fn one_person_with_two_invitations_is_not_counted_as_two_people() {
    let mut records = batch(invitations(1, &["acme/api", "acme/web"]), &[Sent, Sent]);
    Arc::make_mut(&mut records[0]).set_check(Check { at: 1, result: JOINED });
    assert_eq!(Summary::new(&records).outcome(0).1, "1 of 2 accepted");
}
