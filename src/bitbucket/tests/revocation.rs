use std::sync::Arc;

use serde_json::{Value, json};

use super::script::Script;
use super::steps::settled;
use crate::bitbucket::write::steps::StepExecutor;
use crate::domain::batch::CallResult;
use crate::domain::history::outcome::{ErrorCause, Status};
use crate::domain::history::step::Step;
use crate::domain::samples::queue;

const LIST: &str = "GET /1.0/users/acme/invitations";

fn revoke(script: &Arc<Script>) -> CallResult {
    let records = queue(vec![(
        0,
        Step::Revocation { workspace: "acme".parse().unwrap(), groups: Vec::new(), sent_at: None },
    )]);
    script.run(StepExecutor::new(script.client(), None).execute(&records))
}

#[test]
fn only_a_2xx_means_revoked() {
    for (status, expected) in [
        (204, Status::Revoked),
        (404, Status::Failed),
        (409, Status::Failed),
        (500, Status::Unknown),
    ] {
        let script = Script::new();
        script.expect(LIST, 200, json!([{"email": "P0@example.com"}]));
        script.expect(
            r#"DELETE /1.0/users/acme/invitations {"email":"p0@example.com"}"#,
            status,
            Value::Null,
        );
        assert_eq!(settled(revoke(&script)).0, expected);
    }
}

#[test]
fn nothing_is_revoked_unless_bitbucket_still_lists_it_as_it_was_confirmed() {
    let script = Script::new();
    script.expect(LIST, 200, json!([{"email": "other@example.com"}]));
    assert_eq!(settled(revoke(&script)), (Status::NothingToRemove, Some(ErrorCause::NotOpen)));
    script.expect(LIST, 200, json!([{"email": "p0@example.com", "groups": ["acme/later"]}]));
    assert_eq!(settled(revoke(&script)), (Status::Failed, Some(ErrorCause::GrantChanged)));
    script.expect(LIST, 500, Value::Null);
    assert_eq!(settled(revoke(&script)).0, Status::Failed);
}
