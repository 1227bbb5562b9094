//! Short ways to make values in tests.

use std::sync::Arc;

use proptest::test_runner::{Config, RngSeed};

use super::Millis;
use super::history::outcome::Status;
use super::history::record::{Record, Sender, Task};
use super::history::step::{Organisation, Step};
use super::history::store::History;

use super::values::address::Address;
use super::values::permission::Permission;
use super::values::repository::Repository;
use super::values::target::Target;

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2011), failure_persistence: None, ..Config::default() }
}

pub fn address(text: &str) -> Address {
    text.parse().unwrap()
}

pub fn repository(text: &str) -> Repository {
    text.parse().unwrap()
}

pub fn targets(text: &str) -> Vec<Target> {
    text.split_whitespace().map(|name| name.parse().unwrap()).collect()
}

pub fn organisation() -> Organisation {
    let resource = "ari:cloud:bitbucket::workspace/1234".into();
    Organisation {
        id: "org-1".into(),
        workspace: "acme".parse().unwrap(),
        resource,
        notification_text: None,
    }
}

fn invitation(name: &str) -> Step {
    Step::RepositoryInvitation { repository: repository(name), permission: Permission::Write }
}

/// A grant on repository `name` for each of `people` numbered members.
pub fn grants(people: usize, name: &str) -> Vec<(usize, Step)> {
    let (repository, permission) = (repository(name), Permission::Write);
    let grant = Step::DirectGrant { repository, permission, newcomer: false };
    (0..people).map(|n| (n, grant.clone())).collect()
}

pub fn removal(name: &str) -> Step {
    Step::AccessRemoval {
        repository: repository(name),
        permission: Permission::Write,
        holder: None,
    }
}

/// An invitation to each repository for each of `people` numbered people.
pub fn invitations(people: usize, repositories: &[&str]) -> Vec<(usize, Step)> {
    (0..people).flat_map(|n| repositories.iter().map(move |name| (n, invitation(name)))).collect()
}

fn sender() -> Sender {
    Sender {
        account: "{roger}".into(),
        name: "Roger".into(),
        proxy: "http://127.0.0.1:8787".into(),
    }
}

/// The queued records of batch `b`.
pub fn queue(steps: Vec<(usize, Step)>) -> Vec<Arc<Record>> {
    let task = |(n, step)| Task::new(address(&format!("p{n}@example.com")), step);
    Record::queue("b", steps.into_iter().map(task).collect(), sender(), 0)
}

/// A batch of one invitation to acme/api.
pub fn settled(batch: &str, email: &str, status: Status, at: Millis) -> Arc<Record> {
    let task = Task::new(address(email), invitation("acme/api"));
    let mut record = Record::queue(batch, vec![task], sender(), at).remove(0);
    Arc::make_mut(&mut record).outcome = status.into();
    record
}

pub fn history_of(records: impl IntoIterator<Item = Arc<Record>>) -> History {
    let mut history = History::default();
    records.into_iter().for_each(|record| history.merge(record));
    history
}
