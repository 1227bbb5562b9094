//! Refusals that will repeat.

use super::run::{Run, denied, failed, for_all, is_to, newcomers, sent};
use crate::domain::batch::block_wording::{block_advice, block_title};
use crate::domain::batch::{CallResult, Command, CredentialStatus, Progress, Remedy};
use crate::domain::history::outcome::{ErrorCause, Outcome, Status};
use crate::domain::history::step::{Organisation, Step};
use crate::domain::samples::{grants, invitations, organisation, removal};

#[test]
fn the_first_call_of_each_kind_to_each_workspace_goes_alone() {
    let steps = [invitations(9, &["acme/api", "acme/web", "orbit/app"]), grants(9, "acme/docs")];
    let mut run = Run::start(steps.concat());
    assert_eq!(run.calls.len(), 3);
    // A bad address shows nothing about the credentials.
    run.answer(failed(ErrorCause::BadAddress));
    assert_eq!(run.calls.len(), 3);
}

#[test]
fn a_token_that_cannot_invite_makes_one_request_and_its_grants_go_on() {
    let mut run = Run::start([invitations(60, &["acme/api"]), grants(10, "acme/web")].concat());
    run.answer_all(|call| {
        if is_to(call, "acme/api") { failed(ErrorCause::MissingScope) } else { sent(call) }
    });
    assert_eq!((run.calls_made, run.count(Status::Granted)), (11, 10));
    assert_eq!(run.progress, Progress::Stopped(None));
    assert_eq!(block_title(&run.block()), "60 invitations blocked: acme/api");
    assert_eq!(run.block().remedy(), Remedy::Connect);

    run.command(Command::Reconnect);
    assert_eq!(run.calls.len(), 1);
    run.answer_all(sent);
    assert_eq!(run.count(Status::Sent), 60);
}

#[test]
fn advice_names_the_credential_that_can_do_the_step() {
    let removals = vec![(0, removal("acme/api")), (1, removal("acme/api"))];
    for (steps, advised, not_advised) in [
        (invitations(2, &["acme/api"]), "repository:admin", ":bitbucket"),
        (grants(2, "acme/api"), "write:permission:bitbucket", "repository:admin"),
        (newcomers(2), "write:permission:bitbucket", "organisation"),
        (removals, "delete:permission:bitbucket", "write:permission"),
    ] {
        let mut run = Run::start(steps);
        run.answer(for_all(&run.calls[0], Outcome::failed(ErrorCause::WrongCredentialKind)));
        let advice = block_advice(&run.block());
        assert!(advice.contains(advised) && !advice.contains(not_advised), "{advice}");
    }
}

#[test]
fn a_batch_of_one_fails_instead() {
    let mut run = Run::start(invitations(1, &["acme/api"]));
    run.answer(failed(ErrorCause::MissingScope));
    assert_eq!(run.count(Status::Failed), 1);
}

#[test]
fn a_managed_workspace_blocks_only_its_own_invitations_even_after_a_reload() {
    let mut run =
        Run::start([invitations(20, &["orbit/app", "acme/api"]), grants(2, "orbit/web")].concat());
    run.answer_all(|call| {
        if is_to(call, "orbit/app") { failed(ErrorCause::ManagedWorkspace) } else { sent(call) }
    });
    run.reload();
    assert_eq!((run.calls_made, run.count(Status::Sent), run.block().changes), (23, 20, 20));
    assert_eq!(run.block().remedy(), Remedy::UseOrganisation);

    run.command(Command::CancelBlocked(ErrorCause::ManagedWorkspace));
    assert_eq!(run.count(Status::Cancelled), 20);
    assert_eq!(run.batch.records[0].outcome.cause, Some(ErrorCause::ManagedWorkspace));
    assert!(!run.batch.records[0].counts_as_sent());
}

#[test]
fn a_bare_refusal_blocks_its_repository_the_third_time() {
    for refusal in [failed(ErrorCause::Forbidden), denied(CredentialStatus::Valid)] {
        let mut run = Run::start(invitations(60, &["acme/api"]));
        run.answer_all(|_| refusal.clone());
        assert_eq!((run.calls_made, run.count(Status::Failed), run.block().changes), (3, 3, 57));
    }
}

#[test]
fn bare_refusals_for_five_repositories_in_a_row_block_the_workspace() {
    let names: Vec<_> = (0..30).map(|n| format!("course/team-{n}")).collect();
    let names: Vec<_> = names.iter().map(String::as_str).collect();
    let mut run = Run::start(invitations(1, &names));
    run.answer_all(|_| failed(ErrorCause::Forbidden));
    assert_eq!(run.calls_made, 5);
    assert!(block_title(&run.block()).ends_with("course/team-7 and others"));

    let mut run = Run::start(invitations(1, &names));
    let is_odd = |name: String| name.ends_with(['1', '3', '5', '7', '9']);
    run.answer_all(|call| {
        if is_odd(call.records[0].step.target().to_string()) {
            failed(ErrorCause::Forbidden)
        } else {
            sent(call)
        }
    });
    assert_eq!((run.count(Status::Sent), run.count(Status::Failed)), (15, 15));
}

#[test]
fn no_seats_blocks_the_newcomers_grants_but_not_the_members() {
    let mut run = Run::start([newcomers(30), grants(3, "acme/web")].concat());
    run.answer_all(|call| {
        if is_to(call, "acme/web") {
            sent(call)
        } else {
            for_all(call, Outcome::failed(ErrorCause::NoSeats))
        }
    });
    assert_eq!((run.calls_made, run.count(Status::Granted), run.block().changes), (4, 3, 60));

    run.command(Command::Unblock(ErrorCause::NoSeats));
    run.answer_all(sent);
    assert_eq!((run.count(Status::Sent), run.count(Status::Granted)), (30, 33));
}

#[test]
fn a_refused_key_blocks_until_another_is_entered() {
    let mut run = Run::start(newcomers(2));
    run.answer(CallResult::KeyRefused(Outcome::failed(ErrorCause::OrganisationKey)));
    assert_eq!(
        (run.block().changes, run.block().remedy()),
        (4, Remedy::CorrectOrganisation(organisation()))
    );
}

#[test]
fn a_corrected_organisation_is_given_to_the_unsent_changes_only() {
    let mut run = Run::start(newcomers(30));
    run.answer(for_all(&run.calls[0], Outcome::unknown(ErrorCause::ReplyLost)));
    run.answer_all(|call| {
        if is_to(call, "acme/api") {
            sent(call)
        } else {
            for_all(call, Outcome::failed(ErrorCause::OrganisationNotFound))
        }
    });
    assert_eq!(run.block().remedy(), Remedy::CorrectOrganisation(organisation()));

    let corrected = Organisation { id: "org-2".into(), ..organisation() };
    run.command(Command::CorrectOrganisation(corrected.clone()));
    run.command(Command::Unblock(ErrorCause::OrganisationNotFound));
    assert_eq!(run.calls[0].records.len(), 5);
    assert_eq!(run.calls[0].records[4].step, Step::OrganisationInvitation(corrected));
    assert_eq!(run.batch.records[0].step, Step::OrganisationInvitation(organisation()));
}

#[test]
fn unblocking_does_not_resume_what_the_admin_paused() {
    let mut run = Run::start(invitations(5, &["orbit/app", "acme/api"]));
    run.answer(failed(ErrorCause::PlanLimit));
    run.command(Command::Pause);
    run.answer_all(sent);
    run.command(Command::Unblock(ErrorCause::PlanLimit));
    run.answer_all(sent);
    assert_eq!((run.count(Status::Sent), run.count(Status::Queued)), (6, 4));
}
