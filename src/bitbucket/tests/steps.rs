use serde_json::json;

use super::script::{Script, grant, member, page};
use crate::bitbucket::write::steps::{StepExecutor, recent_grant};
use crate::domain::batch::{CallResult, CredentialStatus};
use crate::domain::history::outcome::{ErrorCause, Status};
use crate::domain::history::step::Step;
use crate::domain::samples::{invitations, queue, repository};
use crate::domain::values::permission::Permission;

const GRANTS: &str = "GET /2.0/repositories/acme/api/permissions-config/users";
const INVITE: &str = "POST /1.0/invitations/acme/api permission=write&email=p0%40example.com";

pub fn grant_write(script: &Script, executor: &StepExecutor) -> CallResult {
    let step = Step::DirectGrant {
        repository: repository("acme/api"),
        permission: Permission::Write,
        newcomer: false,
    };
    script.run(executor.execute(&queue(vec![(0, step)])))
}

pub fn invite(script: &Script, executor: &StepExecutor) -> CallResult {
    script.run(executor.execute(&queue(invitations(1, &["acme/api"]))))
}

pub fn settled(call_result: CallResult) -> (Status, Option<ErrorCause>) {
    let CallResult::Settled(settlements) = call_result else { panic!("{call_result:?}") };
    (settlements[0].outcome.status, settlements[0].outcome.cause)
}

#[test]
fn a_grant_reads_every_page_first_and_lowers_nobody() {
    let script = Script::new();
    let next = "https://api.bitbucket.org/2.0/anything?page=2";
    script.expect("/members?", 200, page([member("p0")]));
    script.expect(GRANTS, 200, json!({"values": [], "next": next}));
    script.expect(&format!("{GRANTS}?page=2"), 200, page([grant("p0", "admin")]));
    let call_result = grant_write(&script, &StepExecutor::new(script.client(), None));
    assert_eq!(settled(call_result), (Status::AlreadyHasAccess, None));
}

#[test]
fn half_a_list_of_grants_is_no_ground_for_a_grant() {
    let script = Script::new();
    script.expect("/members?", 200, page([member("p0")]));
    script.expect(GRANTS, 200, json!({"values": [], "next": "https://api.bitbucket.org/?page=2"}));
    script.expect_reply("page=2", None);
    let call_result = grant_write(&script, &StepExecutor::new(script.client(), None));
    assert_eq!(settled(call_result), (Status::Failed, Some(ErrorCause::PermissionUnreadable)));
}

#[test]
fn grants_are_read_again_after_ten_seconds_and_for_an_account_that_has_had_its_turn() {
    let script = Script::new();
    let client = script.client();
    let turns = [(0, "a", true), (9_000, "b", false), (9_000, "b", true), (19_001, "c", true)];
    for (now, account, is_read) in turns {
        script.state().now = now;
        if is_read {
            script.expect(GRANTS, 200, page([grant("b", "read")]));
        }
        let permission = script.run(recent_grant(&client, &repository("acme/api"), account));
        assert_eq!(permission.unwrap(), (account == "b").then_some(Permission::Read));
    }
}

#[test]
fn a_list_that_names_people_by_their_other_id_does_not_pass_for_no_access() {
    let script = Script::new();
    script.expect("/members?", 200, page([member("p0")]));
    script.expect(GRANTS, 200, page([json!({"permission": "admin", "user": {"uuid": "{p0}"}})]));
    script.expect(&format!("{GRANTS}/p0"), 200, grant("p0", "admin"));
    let call_result = grant_write(&script, &StepExecutor::new(script.client(), None));
    assert_eq!(settled(call_result), (Status::AlreadyHasAccess, None));
}

#[test]
fn a_grant_for_someone_who_has_not_joined_waits() {
    let script = Script::new();
    script.expect("/members?", 200, page([member("someone-else")]));
    let call_result = grant_write(&script, &StepExecutor::new(script.client(), None));
    assert_eq!(settled(call_result), (Status::Waiting, None));
}

#[test]
fn after_a_401_the_account_is_read_to_tell_why() {
    for (status, expected) in [(200, CredentialStatus::Valid), (401, CredentialStatus::Expired)] {
        let script = Script::new();
        script.expect(INVITE, 401, json!(null));
        script.expect("GET /2.0/user", status, json!({}));
        let call_result = invite(&script, &StepExecutor::new(script.client(), None));
        assert!(matches!(call_result, CallResult::Denied(_, found) if found == expected));
    }
}

#[test]
fn a_write_goes_only_to_a_proxy_that_has_just_been_heard() {
    let script = Script::new();
    let executor = StepExecutor::new(script.client(), None);
    script.expect(INVITE, 200, json!({"email": "p0@example.com"}));
    assert_eq!(settled(invite(&script, &executor)), (Status::Sent, None));

    script.state().now = 1_001;
    script.state().health = None;
    assert!(matches!(invite(&script, &executor), CallResult::Unreached(_)));
    assert_eq!(script.state().sent.len(), 1);
}

#[test]
fn a_write_without_a_reply_is_unknown_and_not_repeated() {
    let script = Script::new();
    script.expect_reply(INVITE, None);
    let call_result = invite(&script, &StepExecutor::new(script.client(), None));
    assert_eq!(settled(call_result), (Status::Unknown, Some(ErrorCause::ReplyLost)));
}
