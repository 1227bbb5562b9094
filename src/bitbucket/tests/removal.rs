use std::sync::Arc;

use serde_json::{Value, json};

use super::script::{Script, api_token, page, signed_in};
use super::steps::settled;
use crate::bitbucket::auth::login::Login;
use crate::bitbucket::client::Client;
use crate::bitbucket::wire::lookup::Identity;
use crate::bitbucket::write::steps::StepExecutor;
use crate::domain::batch::CallResult;
use crate::domain::history::outcome::{ErrorCause, Status};
use crate::domain::history::step::Step;
use crate::domain::samples::{queue, removal, repository};
use crate::domain::values::permission::Permission;
use crate::domain::values::target::Group;

const READ: &str = "GET /2.0/repositories/acme/api/permissions-config/users/";
const DELETE: &str = "DELETE /2.0/repositories/acme/api/permissions-config/users/ana";

fn grant(name: &str, permission: &str) -> Value {
    json!({"permission": permission, "user": {"account_id": name, "uuid": format!("{{{name}}}")}})
}

fn as_account(name: &str, login: Login) -> Login {
    Login {
        identity: Some(Identity { id: format!("{{{name}}}"), name: name.into(), account_id: None }),
        ..login
    }
}

/// Of the write access of `account` to acme/api.
fn remove(script: &Script, client: Client, account: Option<&str>) -> (Status, Option<ErrorCause>) {
    let mut records = queue(vec![(0, removal("acme/api"))]);
    Arc::make_mut(&mut records[0]).account_id = account.map(str::to_owned);
    match script.run(StepExecutor::new(client, None).execute(&records)) {
        CallResult::Settled(settled) => (settled[0].outcome.status, settled[0].outcome.cause),
        other => panic!("{other:?}"),
    }
}

#[test]
fn only_the_grant_that_was_confirmed_is_deleted() {
    let script = Script::new();
    script.expect(READ, 200, grant("ana", "write"));
    script.expect(DELETE, 204, Value::Null);
    assert_eq!(remove(&script, script.client(), Some("ana")), (Status::Removed, None));

    for (permission, expected) in [
        ("admin", (Status::Failed, Some(ErrorCause::GrantChanged))),
        ("read", (Status::Failed, Some(ErrorCause::GrantChanged))),
        ("none", (Status::NothingToRemove, None)),
        ("novel", (Status::Failed, Some(ErrorCause::PermissionUnreadable))),
    ] {
        script.expect(READ, 200, grant("ana", permission));
        assert_eq!(remove(&script, script.client(), Some("ana")), expected);
    }
    assert_eq!(remove(&script, script.client(), None), (Status::NothingToRemove, None));
}

#[test]
fn neither_credentials_account_loses_its_grant() {
    let script = Script::new();
    for name in ["roger", "sam"] {
        let client =
            script.client_with([as_account("roger", api_token()), as_account("sam", signed_in())]);
        script.expect(READ, 200, grant(name, "write"));
        assert_eq!(
            remove(&script, client, Some(name)),
            (Status::Failed, Some(ErrorCause::OwnAccess))
        );
    }
}

#[test]
fn nothing_is_deleted_while_the_admins_account_cannot_be_told() {
    let (script, refusal) = (Script::new(), (Status::Failed, Some(ErrorCause::OwnAccess)));
    script.expect("GET /2.0/user", 403, Value::Null);
    script.expect(READ, 200, grant("ana", "write"));
    let unidentified = script.client_with([Login { identity: None, ..api_token() }]);
    assert_eq!(remove(&script, unidentified, Some("ana")), refusal);

    script.expect(READ, 200, json!({"permission": "write", "user": {"account_id": "ana"}}));
    let known_by_uuid = script.client_with([as_account("roger", api_token())]);
    assert_eq!(remove(&script, known_by_uuid, Some("ana")), refusal);
}

#[test]
fn a_404_means_no_grant_only_if_a_read_agrees() {
    let script = Script::new();
    for (afterwards, expected) in [("none", Status::NothingToRemove), ("write", Status::Failed)] {
        script.expect(READ, 200, grant("ana", "write"));
        script.expect(DELETE, 404, Value::Null);
        script.expect(READ, 200, grant("ana", afterwards));
        assert_eq!(remove(&script, script.client(), Some("ana")).0, expected);
    }
    for (status, expected) in [(200, Status::NothingToRemove), (404, Status::Failed)] {
        script.expect(READ, 404, Value::Null);
        script.expect("permissions-config/users?", status, page([grant("ben", "read")]));
        assert_eq!(remove(&script, script.client(), Some("ana")).0, expected);
    }
}

#[test]
fn a_lost_reply_is_unknown_and_oauth_alone_asks_nothing() {
    let script = Script::new();
    script.expect(READ, 200, grant("ana", "write"));
    script.expect_reply(DELETE, None);
    assert_eq!(remove(&script, script.client(), Some("ana")).0, Status::Unknown);
    let oauth = script.client_with([signed_in()]);
    assert_eq!(remove(&script, oauth, Some("ana")), (Status::Failed, Some(ErrorCause::NoApiToken)));
}

fn perform(script: &Arc<Script>, step: Step, name: &str) -> (Status, Option<ErrorCause>) {
    let mut records = queue(vec![(0, step)]);
    Arc::make_mut(&mut records[0]).account_id = Some(format!("{{{name}}}"));
    settled(script.run(StepExecutor::new(script.client(), None).execute(&records)))
}

#[test]
fn a_permission_is_changed_only_from_what_was_confirmed_and_never_for_the_admin() {
    let step = Step::PermissionChange {
        repository: repository("acme/api"),
        from: Permission::Write,
        to: Permission::Read,
    };
    let script = Script::new();
    script.expect(READ, 200, grant("ana", "write"));
    script.expect(r#"users/%7Bana%7D {"permission":"read"}"#, 200, Value::Null);
    assert_eq!(perform(&script, step.clone(), "ana"), (Status::Changed, None));
    for (name, found, expected) in [
        ("ana", "admin", (Status::Failed, Some(ErrorCause::GrantChanged))),
        ("ana", "none", (Status::Failed, Some(ErrorCause::GrantChanged))),
        ("ana", "read", (Status::AlreadyHasAccess, None)),
        ("roger", "write", (Status::Failed, Some(ErrorCause::OwnAccess))),
    ] {
        script.expect(READ, 200, grant(name, found));
        assert_eq!(perform(&script, step.clone(), name), expected);
    }
}

#[test]
fn someone_is_taken_out_of_a_group_only_if_they_are_in_it_and_not_the_admin() {
    let step = Step::GroupRemoval(Group {
        workspace: "acme".parse().unwrap(),
        slug: "devs".parse().unwrap(),
    });
    let script = Script::new();
    for (name, expected) in
        [("ana", Status::Removed), ("ben", Status::NothingToRemove), ("roger", Status::Failed)]
    {
        script.expect(
            "GET /1.0/groups/acme/",
            200,
            json!([{"slug": "devs", "members": [{"uuid": "{ana}"}, {"uuid": "{roger}"}]}]),
        );
        if expected == Status::Removed {
            script.expect("DELETE /1.0/groups/acme/devs/members/%7Bana%7D", 204, Value::Null);
        }
        assert_eq!(perform(&script, step.clone(), name).0, expected);
    }
}
