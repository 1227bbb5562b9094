use serde_json::{Value, json};

use super::script::Script;
use crate::bitbucket::client::Client;
use crate::bitbucket::read::pending::{SortOrder, arrange, csv};
use crate::bitbucket::wire::lookup;
use crate::bitbucket::write::revocation::{Report, Revocation, revoke_all};
use crate::domain::history::outcome::Status;
use crate::domain::samples::{address, settled};

fn revoke(
    script: &Script,
    client: &Client,
    on_progress: &dyn Fn(&Revocation) -> bool,
) -> Revocation {
    let addresses = ["ana@example.com", "ben@example.com", "cy@example.com"].map(address);
    script.run(revoke_all(client, &"acme".parse().unwrap(), &addresses, on_progress))
}

#[test]
fn revoking_goes_on_past_one_refusal_and_stops_at_one_that_would_repeat() {
    let script = Script::new();
    for (statuses, revoked) in [(&[200, 404, 200][..], 2), (&[200, 429], 1), (&[401], 0)] {
        statuses.iter().for_each(|&status| script.expect("DELETE", status, Value::Null));
        let revocation = revoke(&script, &script.client(), &|_| true);
        assert_eq!((revocation.revoked.len(), revocation.report().is_success), (revoked, false));
    }
}

#[test]
fn revoking_stops_when_told_to_and_at_disconnect() {
    let script = Script::new();
    script.expect("ana@", 200, Value::Null);
    let report = revoke(&script, &script.client(), &|so_far| so_far.done() < 1).report();
    assert_eq!(report.title, "Revoked 1 of 3 invitations");
    assert_eq!(report.lines, ["Stopped, with 2 invitations not tried."]);

    script.expect("ana@", 200, Value::Null);
    let client = script.client();
    let disconnect_after_one = |so_far: &Revocation| {
        if so_far.done() == 1 {
            client.close();
        }
        true
    };
    assert_eq!(revoke(&script, &client, &disconnect_after_one).done(), 2);
}

#[test]
fn sending_again_succeeds_only_if_both_halves_did() {
    let ana = address("ana@example.com");
    let revoked = Revocation { total: 1, revoked: vec![ana.clone()], failures: Vec::new() };
    let row = |status| vec![settled("a", "ana@example.com", status, 1)];
    for (revocation, rows, title) in [
        (&revoked, row(Status::Sent), "Sent a new"),
        (&revoked, row(Status::Unknown), "Only half done"),
        (&revoked, Vec::new(), "Only half done"),
        (&Revocation::default(), Vec::new(), "No new invitation"),
    ] {
        let report = Report::of_resending(&ana, revocation, &rows);
        assert!(report.title.starts_with(title), "{report:?}");
        assert_eq!(report.is_success, title == "Sent a new");
    }
}

#[test]
fn the_list_is_searched_sorted_and_exported_one_group_a_row() {
    let list = [
        json!({"email": "ana@example.com", "groups": ["acme/devs", "acme/guests"], "utc_sent_on": "2026-01-01"}),
        json!({"email": "ben@example.com", "utc_sent_on": "2026-02-01"}),
    ];
    let pending = lookup::pending(&"acme".parse().unwrap(), &list);
    assert_eq!(
        arrange(pending.clone(), "", SortOrder::Newest)[0].address.as_str(),
        "ben@example.com"
    );
    assert_eq!(arrange(pending.clone(), " GUESTS", SortOrder::Newest), pending[..1]);
    let starts: Vec<_> = csv(&pending)
        .lines()
        .skip(1)
        .map(|line| line.split(",\"\",").next().unwrap().to_owned())
        .collect();
    assert_eq!(
        starts,
        [
            r#""ana@example.com","group:acme/devs""#,
            r#""ana@example.com","group:acme/guests""#,
            r#""ben@example.com""#
        ]
    );
}
