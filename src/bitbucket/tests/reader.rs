use std::sync::Arc;

use serde_json::{Value, json};

use super::script::{Script, grant, member, page, role};
use crate::bitbucket::read::reader::{AccessReader, read_afresh};
use crate::bitbucket::wire::request;
use crate::domain::access::account::{Access, Account};
use crate::domain::access::joining::{CheckReport, joining_lookups};
use crate::domain::access::lookup::Lookup;
use crate::domain::access::person::Person;
use crate::domain::access::reading::AccessReading;
use crate::domain::access::request::AccessRequest;
use crate::domain::access::snapshot::{Membership, Visibility};
use crate::domain::history::check::{CannotTellReason, CheckResult};
use crate::domain::history::outcome::Status;
use crate::domain::history::record::Record;
use crate::domain::invite::review::Subjects;
use crate::domain::samples::{address, history_of, invitations, queue, repository};
use crate::domain::values::address::Address;
use crate::domain::values::permission::Permission;
use crate::domain::values::repository::Repository;
use crate::domain::values::target::Target;

type Changes = Vec<(Address, Repository)>;

/// Person `n` to repository `n`.
fn one_each(count: usize) -> Changes {
    let change = |n| (address(&format!("p{n}@example.com")), repository(&format!("acme/r{n}")));
    (0..count).map(change).collect()
}

fn listed(n: usize) -> Value {
    json!({"full_name": format!("acme/r{n}"), "is_private": true})
}

/// Reads for a review, and returns the problems.
fn review(
    script: &Script,
    reader: &AccessReader,
    changes: &[(Address, Repository)],
) -> Vec<String> {
    let changes =
        changes.iter().cloned().map(|(address, named)| (address, named, Permission::Read));
    let subjects = Subjects { changes: changes.collect(), ..Subjects::default() };
    script.run(reader.read(&|known| subjects.needed(known), &|_, _| ()));
    subjects.errors(&reader.snapshot())
}

fn membership(reader: &AccessReader, n: usize) -> Membership {
    reader
        .snapshot()
        .membership(&"acme".parse().unwrap(), &address(&format!("p{n}@example.com")))
        .clone()
}

fn sent(people: usize, repositories: &[&str]) -> Vec<Arc<Record>> {
    let mut records = queue(invitations(people, repositories));
    records.iter_mut().for_each(|record| Arc::make_mut(record).outcome = Status::Sent.into());
    records
}

fn check(script: &Arc<Script>, records: &[Arc<Record>]) -> CheckReport {
    let history = history_of(records.to_vec());
    let known = script.run(read_afresh(script.client(), &|known| joining_lookups(records, known)));
    CheckReport::new(records, &known, &history, 99)
}

fn results(report: &CheckReport) -> Vec<CheckResult> {
    report.changed.iter().map(|record| record.check.unwrap().result).collect()
}

#[test]
fn three_hundred_repositories_with_one_member_take_eight_requests_and_then_none() {
    let (script, changes) = (Script::new(), one_each(300));
    let reader = AccessReader::new(script.client());
    script.expect("/members?", 200, page([member("p7")]));
    (0..3).for_each(|_| script.expect("/members?", 200, page([])));
    for first in [0, 100, 200] {
        let mut listing = page((first..first + 100).map(listed));
        listing["next"] = "https://api.bitbucket.org/?page=next".into();
        script.expect("GET /2.0/repositories/acme?", 200, listing);
    }
    script.expect("acme/r7/permissions-config/users", 200, page([grant("p7", "read")]));
    review(&script, &reader, &changes);
    assert_eq!(reader.snapshot().visibility.len(), 300);
    let access = reader.snapshot().direct_access(&repository("acme/r7"), &Account::from_key("p7"));
    assert_eq!(access, Access::Level(Permission::Read));

    reader.forget_doubtful();
    assert_eq!((review(&script, &reader, &changes), script.state().sent.len()), (vec![], 8));
}

#[test]
fn a_part_of_the_members_that_fails_costs_only_its_own_people() {
    let script = Script::new();
    let reader = AccessReader::new(script.client());
    let changes: Changes =
        one_each(200).into_iter().map(|(address, _)| (address, repository("acme/r0"))).collect();
    script.expect("/members?", 200, page([member("p0")]));
    script.expect("/members?", 414, Value::Null);
    script.expect("/members?", 200, page([member("p199")]));
    script.expect("acme/r0", 200, listed(0));
    script.expect("permissions-config", 200, page([]));
    assert_eq!(review(&script, &reader, &changes).len(), 1);
    assert!(
        membership(&reader, 0).account().is_some() && membership(&reader, 199).account().is_some()
    );
    assert_eq!(membership(&reader, 1), Membership::NotMember);
    assert_eq!(membership(&reader, 90), Membership::Unknown(CannotTellReason::LookupFailed));
}

#[test]
fn a_429_ends_the_reading_and_is_reported_once() {
    let (script, changes) = (Script::new(), one_each(3));
    let reader = AccessReader::new(script.client());
    script.expect("/members?", 200, page([member("p0")]));
    script.expect("acme/r0", 429, json!(null));
    for _ in 0..2 {
        assert!(
            matches!(&*review(&script, &reader, &changes), [only] if only.contains("rate limit"))
        );
    }
}

#[test]
fn only_a_404_makes_a_repository_missing_and_it_is_asked_for_again() {
    let (script, changes) = (Script::new(), one_each(7));
    let reader = AccessReader::new(script.client());
    script.expect("/members?", 200, page([member("p5")]));
    script.expect("GET /2.0/repositories/acme?", 200, page((0..5).map(listed)));
    script.expect("acme/r5", 404, json!(null));
    script.expect("acme/r6", 403, json!(null));
    assert_eq!(review(&script, &reader, &changes).len(), 1);
    assert_eq!(review(&script, &reader, &changes[..6]).len(), 0);
    let visibility = |name| reader.snapshot().visibility.get(&repository(name)).copied();
    assert_eq!(["acme/r5", "acme/r6"].map(visibility), [Some(Visibility::Missing), None]);

    reader.forget_doubtful();
    script.expect("acme/r5", 200, listed(5));
    script.expect("acme/r6", 200, listed(6));
    script.expect("acme/r5/permissions-config", 200, page([]));
    assert_eq!(review(&script, &reader, &changes).len(), 0);
}

#[test]
fn everything_is_forgotten_after_a_write_or_a_minute() {
    let (script, changes) = (Script::new(), one_each(1));
    let client = script.client();
    let reader = AccessReader::new(client.clone());
    script.expect("/members?", 200, page([member("p0")]));
    script.expect("acme/r0", 200, listed(0));
    script.expect("permissions-config", 200, page([]));
    review(&script, &reader, &changes);
    script.state().now = 60_000;
    reader.forget_doubtful();
    assert_eq!(reader.snapshot().direct.len(), 1);

    script.expect("PUT", 200, json!({}));
    script.run(client.send(&request::grant("p0", &changes[0].1, Permission::Write))).unwrap();
    reader.forget_doubtful();
    let known = reader.snapshot().clone();
    assert_eq!((known.direct.len(), known.members.len(), known.visibility.len()), (0, 0, 0));

    script.state().now = 120_001;
    reader.forget_doubtful();
    assert_eq!(reader.snapshot().began_at, 120_001);
}

#[test]
fn only_a_workspace_admins_empty_answer_means_that_nobody_has_joined() {
    let not_admin = CheckResult::CannotTell(CannotTellReason::NotWorkspaceAdmin);
    let failed = CheckResult::CannotTell(CannotTellReason::LookupFailed);
    for (status, body, role_reply, expected) in [
        (200, page([]), Some((200, role(true))), CheckResult::NotYet),
        (200, page([]), Some((200, role(false))), not_admin),
        (200, page([]), Some((500, Value::Null)), failed),
        (400, Value::Null, Some((200, role(false))), not_admin),
        (400, Value::Null, Some((200, role(true))), failed),
        (403, Value::Null, None, not_admin),
        (200, page([json!({"user": {"account_id": "p0"}})]), None, not_admin),
        (500, Value::Null, Some((200, role(true))), failed),
        (500, Value::Null, Some((200, role(false))), not_admin),
        (500, Value::Null, Some((403, Value::Null)), failed),
    ] {
        let script = Script::new();
        script.expect("/members", status, body);
        if let Some((status, body)) = role_reply {
            script.expect("/2.0/user/workspaces", status, body);
        }

        assert_eq!(results(&check(&script, &sent(1, &["acme/api"]))), [expected]);
    }
}

#[test]
fn a_check_costs_one_hourly_request_a_repository_and_matches_a_bare_uuid() {
    let (script, user) =
        (Script::new(), json!({"email": "P0@example.com", "account_id": "p0", "uuid": "{p0}"}));
    script.expect("/2.0/workspaces/acme/members", 200, page([json!({"user": user})]));
    let direct = json!({"permission": "write", "user": {"uuid": "{p0}"}});
    script.expect("/acme/api/permissions-config/users", 200, page([direct]));
    let report = check(&script, &sent(2, &["acme/api"]));
    assert_eq!(
        results(&report),
        [CheckResult::Joined { access: Some(Permission::Write) }, CheckResult::NotYet]
    );
    assert_eq!((script.state().hourly_count, report.is_complete()), (1, true));
}

fn expect_repositories(script: &Script, slugs: &[&str]) {
    script.expect("/members", 200, page([member("p0")]));
    for slug in slugs {
        script.expect(&format!("/acme/{slug}/"), 200, page([]));
    }
}

#[test]
fn a_check_stops_at_a_429_and_the_next_begins_with_the_rest() {
    let (script, mut records) = (Script::new(), sent(1, &["acme/a", "acme/b", "acme/c"]));
    expect_repositories(&script, &["a"]);
    script.expect("/acme/b/", 429, Value::Null);
    let report = check(&script, &records);
    assert_eq!((results(&report), report.unreached), (vec![CheckResult::NotYet], 2));
    assert!(report.errors[0].contains("rate limit"));

    records[0] = report.changed[0].clone();
    expect_repositories(&script, &["b", "c", "a"]);
    assert!(check(&script, &records).is_complete());
}

#[test]
fn a_check_stops_at_our_own_hourly_count() {
    let script = Script::new();
    script.state().hourly_free_at = Some(5_000);
    expect_repositories(&script, &[]);

    assert_eq!(check(&script, &sent(1, &["acme/a", "acme/b"])).unreached, 2);
}

const DIRECT: &str = "/acme/api/permissions-config";
const WHOLE: &str = "GET /2.0/workspaces/acme/permissions/repositories?pagelen=100 ";

fn reaches(name: &str, slug: &str) -> Value {
    json!({"permission": "write", "user": {"uuid": format!("{{{name}}}")}, "repository": {"full_name": format!("acme/{slug}")}})
}

/// The repositories that Ana is found to reach, with the `later` requests that follow those for her sources.
fn reach_of_ana(later: &[(&str, Value)], expect_reach: impl Fn(&Script)) -> Vec<String> {
    let script = Script::new();
    script.expect("/invitations", 200, json!([]));
    script.expect(
        "/members",
        200,
        page([json!({"user": {"email": "ana@example.com", "uuid": "{ana}"}})]),
    );
    expect_reach(&script);
    script.expect("/2.0/repositories/acme?", 200, page([]));
    ["/groups/", "/group-privileges"].iter().for_each(|route| script.expect(route, 200, json!([])));
    ["/acme/permissions?", "/projects"]
        .iter()
        .for_each(|route| script.expect(route, 200, page([])));
    later.iter().for_each(|(route, body)| script.expect(route, 200, body.clone()));
    let ana = Person { address: Some(address("ana@example.com")), account: None };
    let workspace = Target::Workspace("acme".parse().unwrap());
    let (request, history) = (AccessRequest::of_people([ana], &workspace), history_of([]));
    let known = script.run(read_afresh(script.client(), &|known| {
        AccessReading::lookups(&request, known, &history)
    }));
    let reading = AccessReading::new(&request, known, &history);
    assert_eq!(reading.read_warnings, []);
    reading.users(&request.subjects[0])[0].reach.keys().map(ToString::to_string).collect()
}

#[test]
fn one_person_costs_eight_requests_and_one_for_each_repository_that_they_reach() {
    let found = reach_of_ana(&[(DIRECT, page([]))], |script| {
        script.expect(
            "q=user.uuid%3D%22%7Bana%7D%22",
            200,
            page([reaches("ana", "api"), reaches("ben", "web")]),
        );
    });
    assert_eq!(found, ["acme/api"]);
}

#[test]
fn a_filter_that_finds_nobody_is_believed_only_if_it_finds_the_admin() {
    let found = reach_of_ana(&[], |script| {
        script.expect("%7Bana%7D", 200, page([]));
        script.expect("%7Broger%7D", 200, page([reaches("roger", "api")]));
    });
    assert_eq!(found, [""; 0]);

    let found =
        reach_of_ana(&[(WHOLE, page([reaches("ana", "api")])), (DIRECT, page([]))], |script| {
            script.expect("%7Bana%7D", 200, page([]));
            script.expect("%7Broger%7D", 200, page([]));
        });
    assert_eq!(found, ["acme/api"]);
}

#[test]
fn a_list_whose_size_keeps_changing_is_unknown() {
    let lookup = Lookup::WorkspaceAccess("acme".parse().unwrap());
    for (sizes, is_known) in [(&[3, 2, 2, 2][..], true), (&[6, 5, 5, 4, 4, 3], false)] {
        let script = Script::new();
        for (place, size) in sizes.iter().enumerate() {
            let mut body = json!({"size": size, "values": [reaches("ana", &format!("r{place}"))]});
            if place % 2 == 0 {
                body["next"] = "https://api.bitbucket.org/?ctx=2".into();
            }
            script.expect("/permissions/repositories", 200, body);
        }
        let known = script.run(read_afresh(script.client(), &|_| vec![lookup.clone()]));
        assert_eq!(known.is_answered(&lookup), is_known);
        assert!(
            known.listed.values().flatten().all(|(repository, _)| repository.slug.as_str() != "r0")
        );
    }
}
