use proptest::prelude::*;

use super::support::*;
use crate::domain::access::account::{Access, Account, Holder};
use crate::domain::access::lookup::{Lookup, LookupError};
use crate::domain::access::reading::AccessReading;
use crate::domain::access::report::{AccessReport, State};
use crate::domain::access::request::AccessRequest;
use crate::domain::access::samples::{as_grant, changed, row, set_membership, snapshot};
use crate::domain::access::snapshot::{Membership, Snapshot};
use crate::domain::history::check::PriorAccess::{Grant, NotMember};
use crate::domain::history::check::{Check, CheckResult};
use crate::domain::history::outcome::Status::{Granted, Queued, Sent, Waiting};
use crate::domain::history::store::History;
use crate::domain::samples::{history_of, repository, seeded, targets};
use crate::domain::values::permission::Permission::{Admin, Read, Write};
use crate::domain::values::permission::ProjectPermission;

fn report_on_ana(known: Snapshot, history: &History) -> AccessReport {
    let request = everything_of(&["ana"]);
    AccessReport::new(&request, &read(&request, known, history))
}

fn states(report: &AccessReport) -> Vec<State> {
    report.sentences.iter().map(|(state, _)| *state).collect()
}

#[test]
fn a_project_counts_where_the_workspaces_list_omits_it() {
    let mut known = snapshot(&["ana"], &[], &[]);
    add_project(&mut known, "ana", ProjectPermission::Admin, 1);
    let report = report_on_ana(known, &history_of([]));
    assert_eq!(report.sentences, [(State::StillHas, "ana still has access to acme.".into())]);
    assert_eq!(lines(&report.remaining), ["ana: The project Platform: Admin on api and r0"]);
}

#[test]
fn an_invitation_that_may_be_open_keeps_someone_from_being_called_out() {
    let joined = |record, level| {
        changed(record, |record| {
            record.set_check(Check { at: 20, result: CheckResult::Joined { access: Some(level) } })
        })
    };
    for (record, state) in [
        (row("a", "ana", Sent, Some(Grant(Read))), State::MayGet),
        (joined(row("a", "ana", Sent, None), Write), State::MayGet),
        (row("a", "ana", Waiting, None), State::MayGet),
        (joined(row("a", "ana", Sent, Some(NotMember)), Read), State::MayGet),
        (joined(row("a", "ana", Sent, Some(NotMember)), Write), State::Gone),
    ] {
        assert_eq!(
            states(&report_on_ana(snapshot(&["ana"], &[], &[]), &history_of([record]))),
            [state]
        );
    }
}

#[test]
fn an_open_invitation_that_matches_no_account_is_mentioned() {
    let history = history_of([row("a", "ben", Sent, Some(NotMember)), row("a", "cy", Sent, None)]);
    let report = report_on_ana(snapshot(&["ana", "cy"], &[], &[]), &history);
    assert!(report.unmatched.as_ref().unwrap().contains(": ben@example.com."), "{report:?}");
}

#[test]
fn nobody_is_called_out_by_an_address_alone_or_by_a_reading_older_than_our_last_change() {
    assert_eq!(
        states(&report_on_ana(snapshot(&[], &[], &[]), &history_of([]))),
        [State::NoAccount]
    );
    let later = changed(as_grant(row("a", "ana", Granted, None), false), |record| {
        record.updated_at = 2_000
    });
    assert_eq!(states(&report_on_ana(snapshot(&["ana"], &[], &[]), &history_of([later]))), []);
}

#[test]
fn an_account_that_cannot_be_compared_is_in_doubt() {
    let mut known = snapshot(&[], &[], &[]);
    set_membership(&mut known, "ana", Membership::Member(Account::from_key("ana")));
    let holder = Holder { account: Account::from_key("{ana}"), access: Access::Level(Admin) };
    known.listed.insert(acme(), vec![(repository("acme/api"), holder)]);
    assert_eq!(states(&report_on_ana(known, &history_of([]))), []);
}

#[test]
fn a_result_is_about_the_change_that_was_made() {
    let mut known = snapshot(&["ana", "ben", "cy"], &[], &[("ben", Write)]);
    add_listed(&mut known, "ana", "acme/web", Admin);
    let request =
        AccessRequest::of_people(["ana", "ben", "cy"].map(by_address), &targets("acme/api")[0]);
    let report = AccessReport::new(
        &request,
        &read(&request, known, &history_of([row("a", "cy", Queued, None)])),
    );
    assert_eq!(
        Vec::from_iter(report.sentences.into_iter().map(|(_, sentence)| sentence)),
        [
            "ben still has access to acme/api.",
            "cy may still get access to acme/api.",
            "ana no longer has access to acme/api."
        ]
    );
    assert!(report.seats.is_empty());
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn nobody_is_called_out_while_any_look_up_lacks_its_answer(missing: prop::sample::Index, has_failed: bool) {
        let (request, history) = (everything_of(&["ana"]), history_of([]));
        let mut known = snapshot(&["ana"], &[], &[]);
        add_project(&mut known, "ben", ProjectPermission::Read, 0);
        let mut known = complete(known, &request, &history);
        let sentences = report_on_ana(known.clone(), &history).sentences;
        prop_assert_eq!(sentences, [(State::Gone, "ana has no access to any repository of acme.".into())]);

        // Without the whole list there is nothing to fall back on.
        known.asked.swap_remove(&Lookup::WorkspaceAccess(acme()));
        let lookup = missing.get(&AccessReading::lookups(&request, &known, &history)).clone();
        if has_failed {
            known.failures.insert(lookup, LookupError { sentence: "No.".into(), cause: None, is_refusal: false });
        } else {
            known.asked.swap_remove(&lookup);
        }
        let reading = AccessReading::new(&request, known, &history);
        prop_assert!(AccessReport::new(&request, &reading).sentences.is_empty() && !reading.read_warnings.is_empty());
    }
}
