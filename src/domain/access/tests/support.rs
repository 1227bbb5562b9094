use crate::domain::access::account::{Access, Holder};
use crate::domain::access::group::{GroupAccess, GroupDetails, OpenInvitation};
use crate::domain::access::person::Person;
use crate::domain::access::project::ProjectAccess;
use crate::domain::access::reading::AccessReading;
use crate::domain::access::request::AccessRequest;
use crate::domain::access::samples::account;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::access::source::Source;
use crate::domain::history::store::History;
use crate::domain::samples::{address, repository};
use crate::domain::values::permission::{Permission, ProjectPermission};
use crate::domain::values::repository::Workspace;
use crate::domain::values::target::{Group, Project, Target};

pub fn acme() -> Workspace {
    "acme".parse().unwrap()
}

pub fn group(slug: &str) -> Group {
    Group { workspace: acme(), slug: slug.parse().unwrap() }
}

pub fn by_address(name: &str) -> Person {
    Person::of_address(address(&format!("{name}@example.com")))
}

pub fn everything_of(names: &[&str]) -> AccessRequest {
    AccessRequest::of_people(names.iter().map(|name| by_address(name)), &Target::Workspace(acme()))
}

/// Counts every look-up that `request` needs as answered.
pub fn complete(mut known: Snapshot, request: &AccessRequest, history: &History) -> Snapshot {
    for _ in 0..5 {
        known.asked.extend(AccessReading::lookups(request, &known, history));
    }
    known
}

pub fn read(request: &AccessRequest, known: Snapshot, history: &History) -> AccessReading {
    AccessReading::new(request, complete(known, request, history), history)
}

/// Puts `name` in a group that gives Write on acme/api.
pub fn add_group(known: &mut Snapshot, name: &str) {
    let members = Some([account(name)].into_iter().collect());
    let details =
        GroupDetails { group: group("devs"), name: "Devs".into(), default: Access::None, members };
    known.groups.insert(acme(), vec![details]);
    let given = GroupAccess {
        group: group("devs"),
        repository: repository("acme/api"),
        access: Access::Level(Permission::Write),
    };
    known.group_access.insert(acme(), vec![given]);
}

/// Gives `name` a project that has acme/api, and so many repositories more.
pub fn add_project(known: &mut Snapshot, name: &str, permission: ProjectPermission, more: usize) {
    let project = Project { workspace: acme(), key: "PLAT".into() };
    let names = (0..more).map(|number| format!("acme/r{number}")).chain(["acme/api".into()]);
    known.project_of.extend(names.map(|name| (repository(&name), project.clone())));
    known.projects.insert(project.clone(), "Platform".into());
    known.project_access.insert(
        project,
        ProjectAccess { users: vec![(account(name), permission)], groups: Vec::new() },
    );
}

pub fn add_listed(known: &mut Snapshot, name: &str, place: &str, permission: Permission) {
    let holder = Holder { account: account(name), access: Access::Level(permission) };
    known.listed.entry(acme()).or_default().push((repository(place), holder));
}

pub fn invitation(name: &str, slug: &str) -> OpenInvitation {
    OpenInvitation {
        address: address(&format!("{name}@example.com")),
        groups: vec![group(slug)],
        inviter: String::new(),
        sent_at: None,
    }
}

pub fn lines(remaining: &[(Person, Source)]) -> Vec<String> {
    remaining
        .iter()
        .map(|(person, source)| {
            format!("{}: {}: {}", person.label(), source.label(), source.summary())
        })
        .collect()
}
