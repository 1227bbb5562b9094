use serde_json::{Value, json};

use super::script::{Script, grant, member, page};
use crate::bitbucket::read::facts::{FactFinder, Wanted};
use crate::bitbucket::wire::request;
use crate::domain::invite::review::Visibility;
use crate::domain::samples::{address, repository};
use crate::domain::values::permission::Permission;

/// Person `n` to repository `n`.
fn one_each(count: usize) -> Vec<Wanted> {
    let pair = |n| (address(&format!("p{n}@example.com")), repository(&format!("acme/r{n}")));
    (0..count).map(pair).collect()
}

fn listed(n: usize) -> Value {
    json!({"full_name": format!("acme/r{n}"), "is_private": true})
}

#[test]
fn three_hundred_repositories_with_one_member_take_eight_requests_and_then_none() {
    let (script, wanted) = (Script::new(), one_each(300));
    let finder = FactFinder::new(script.client());
    script.expect("/members?", 200, page([member("p7")]));
    (0..3).for_each(|_| script.expect("/members?", 200, page([])));
    for first in [0, 100, 200] {
        let mut listing = page((first..first + 100).map(listed));
        listing["next"] = "https://api.bitbucket.org/?page=next".into();
        script.expect("GET /2.0/repositories/acme?", 200, listing);
    }
    script.expect("acme/r7/permissions-config/users", 200, page([grant("p7", "read")]));
    script.run(finder.find(&wanted));
    assert_eq!(finder.facts().visibility.len(), 300);
    assert_eq!(finder.facts().grants[&repository("acme/r7")]["p7"], Some(Permission::Read));

    finder.forget_doubtful();
    assert!(finder.has_covered(&wanted));
    assert_eq!((script.state().sent.len(), finder.problems(&wanted)), (8, vec![]));
}

#[test]
fn a_429_ends_the_search_and_is_reported_once() {
    let (script, wanted) = (Script::new(), one_each(3));
    let finder = FactFinder::new(script.client());
    script.expect("/members?", 200, page([member("p0")]));
    script.expect("acme/r0", 429, json!(null));
    script.run(finder.find(&wanted));
    assert!(finder.has_covered(&wanted));
    assert!(matches!(&*finder.problems(&wanted), [only] if only.contains("rate limit")));
}

#[test]
fn only_a_404_makes_a_repository_missing_and_it_is_asked_for_again() {
    let (script, wanted) = (Script::new(), one_each(7));
    let finder = FactFinder::new(script.client());
    script.expect("/members?", 200, page([member("p5")]));
    script.expect("GET /2.0/repositories/acme?", 200, page((0..5).map(listed)));
    script.expect("acme/r5", 404, json!(null));
    script.expect("acme/r6", 403, json!(null));
    script.run(finder.find(&wanted));
    let visibility = |name| finder.facts().visibility.get(&repository(name)).copied();
    assert_eq!(["acme/r5", "acme/r6"].map(visibility), [Some(Visibility::Missing), None]);
    assert_eq!((finder.problems(&wanted).len(), finder.problems(&wanted[..6]).len()), (1, 0));

    finder.forget_doubtful();
    script.expect("acme/r5", 200, listed(5));
    script.expect("acme/r6", 200, listed(6));
    script.expect("acme/r5/permissions-config", 200, page([]));
    script.run(finder.find(&wanted));
}

#[test]
fn access_is_forgotten_after_a_write_and_everything_after_ten_minutes() {
    let (script, wanted) = (Script::new(), one_each(1));
    let client = script.client();
    let finder = FactFinder::new(client.clone());
    script.expect("/members?", 200, page([member("p0")]));
    script.expect("acme/r0", 200, listed(0));
    script.expect("permissions-config", 200, page([]));
    script.run(finder.find(&wanted));

    script.expect("PUT", 200, json!({}));
    script.run(client.send(&request::grant("p0", &wanted[0].1, Permission::Write))).unwrap();
    finder.forget_doubtful();
    let facts = finder.facts();
    assert_eq!((facts.grants.len(), facts.members.len(), facts.visibility.len()), (0, 0, 1));

    script.state().now = 600_001;
    finder.forget_doubtful();
    assert!(finder.facts().visibility.is_empty());
}

#[test]
fn someone_is_known_not_to_be_a_member_only_from_a_reply_with_addresses() {
    let nameless = json!({"user": {"account_id": "p0"}});
    for (status, reply, known) in
        [(200, page([]), 1), (200, page([nameless]), 0), (403, Value::Null, 0)]
    {
        let script = Script::new();
        let finder = FactFinder::new(script.client());
        script.expect("/members?", status, reply);
        script.expect("acme/r0", 200, listed(0));
        script.run(finder.find(&one_each(1)));
        assert_eq!(finder.facts().non_members.len(), known);
    }
}
