//! What has to be read to know everyone's access, or that of a request's subjects.

use indexmap::IndexSet;

use crate::domain::access::lookup::Lookup;
use crate::domain::access::request::Subject;
use crate::domain::access::snapshot::Snapshot;
use crate::domain::access::source::SourceKind;
use crate::domain::access::workspace::{UserAccess, WorkspaceAccess};
use crate::domain::history::outcome::ErrorCause;
use crate::domain::history::step::Step;
use crate::domain::history::store::History;
use crate::domain::values::repository::{Repository, Workspace};
use crate::domain::values::target::Target;

/// With more people or repositories than this, the workspace's whole list is cheaper than one for each.
const FEW: usize = 10;
/// This many of the hour's requests are left for the change itself, and for reading it back.
const SPARE_REQUESTS: usize = 100;

/// The look-ups without which the list of a workspace's access is partial, the most wanted first.
pub fn list_lookups(workspace: &Workspace, known: &Snapshot) -> Vec<Lookup> {
    let mut lookups = highest_access(workspace, known);
    lookups.push(Lookup::Members(workspace.clone()));
    lookups.extend(every_source(workspace, known));
    lookups
}

/// Everything that the Access page reads. It adds the invitations, and the addresses in history.
pub fn page_lookups(workspace: &Workspace, known: &Snapshot, history: &History) -> Vec<Lookup> {
    let mut lookups = vec![Lookup::OwnAccounts, Lookup::Invitations(workspace.clone())];
    lookups.extend(list_lookups(workspace, known));
    let unconfirmed = history
        .in_workspace(workspace)
        .filter(|record| record.may_give_access() && record.account_id.is_none());
    lookups.extend(
        unconfirmed.map(|record| Lookup::Member(workspace.clone(), record.address.clone())),
    );
    lookups
}

/// Whether one request for each of so many repositories fits into what is left of Bitbucket's hour.
pub fn fits_the_hour(repositories: usize, known: &Snapshot) -> bool {
    repositories + SPARE_REQUESTS <= known.hourly_room
}

/// The look-ups for `subjects`, which are all in the workspace of `all`. It also returns how many
/// repositories cannot be read for direct access within the hourly limit.
pub(super) fn subject_lookups(
    subjects: &[&Subject],
    all: &WorkspaceAccess,
    known: &Snapshot,
) -> (Vec<Lookup>, usize) {
    let workspace = &all.workspace;
    let users: Vec<_> = subjects
        .iter()
        .filter_map(|subject| Some((all.find(subject.person.as_ref()?)?, &subject.target)))
        .collect();
    let mut lookups = vec![Lookup::Invitations(workspace.clone())];
    if matches!(subjects, [Subject { person: None, .. }])
        || users.iter().any(|(user, _)| user.person.address.is_none())
    {
        lookups.push(Lookup::Members(workspace.clone()));
    }
    // Any address with an open invitation may be that of someone whom we know only by their account.
    let awaited =
        all.users.iter().filter(|user| user.sources.iter().any(|source| source.is_pending()));
    let addresses = users
        .iter()
        .map(|(user, _)| *user)
        .chain(awaited)
        .filter_map(|user| user.person.address.clone());
    lookups.extend(addresses.map(|address| Lookup::Member(workspace.clone(), address)));

    let has_account = |subject: &&&Subject| {
        subject
            .person
            .as_ref()
            .is_none_or(|person| all.find(person).is_some_and(|user| user.person.account.is_some()))
    };
    let named: IndexSet<_> = subjects
        .iter()
        .filter(has_account)
        .filter_map(|subject| subject.target.repository())
        .collect();
    lookups.extend(repository_lookups(&named, workspace, known));

    let whole: Vec<_> = users
        .into_iter()
        .filter(|(user, target)| user.person.account.is_some() && target.repository().is_none())
        .collect();
    if whole.is_empty() {
        return (lookups, 0);
    }
    let of_each = |(user, _): &(&UserAccess, _)| {
        Some(Lookup::AccessOf(workspace.clone(), user.person.account.as_ref()?.uuid.clone()?))
    };
    // Whether Bitbucket filters by uuid is unverified, so where that fails the whole list is read.
    let of_each: Option<Vec<_>> = whole.iter().map(of_each).collect();
    let of_each = of_each.filter(|each| {
        each.len() <= FEW && !each.iter().any(|lookup| known.failures.contains_key(lookup))
    });
    if !known.has_asked(&lookups) {
        return (lookups, 0);
    }
    lookups.extend(of_each.unwrap_or_else(|| highest_access(workspace, known)));
    lookups.extend(every_source(workspace, known));
    if !known.has_asked(&lookups) {
        return (lookups, 0);
    }
    let (direct, unread) = direct_access(&whole, all, known);
    lookups.extend(direct.into_iter().map(Lookup::DirectAccess));
    (lookups, unread)
}

/// Where the workspace's own list is refused, the repositories that the admin administers are read
/// one by one.
fn highest_access(workspace: &Workspace, known: &Snapshot) -> Vec<Lookup> {
    let whole = Lookup::WorkspaceAccess(workspace.clone());
    // The proxy refuses it if it is of an earlier release.
    let is_refused = matches!(
        known.cause_of_failure(&whole),
        Some(ErrorCause::Forbidden | ErrorCause::ProxyRefusal)
    );
    let mut lookups = vec![whole];
    if is_refused {
        lookups.push(Lookup::Repositories(workspace.clone()));
        let administered = known.administered.get(workspace).into_iter().flatten();
        lookups.extend(administered.cloned().map(Lookup::EffectiveAccess));
    }
    lookups
}

/// Every source but direct access, which costs a request for each repository.
fn every_source(workspace: &Workspace, known: &Snapshot) -> Vec<Lookup> {
    [vec![Lookup::Repositories(workspace.clone())], shared_sources(workspace, known)].concat()
}

/// The sources that give access to many repositories at once.
pub fn shared_sources(workspace: &Workspace, known: &Snapshot) -> Vec<Lookup> {
    let lists = [Lookup::Groups, Lookup::GroupAccess, Lookup::Admins, Lookup::Projects];
    let mut lookups = Vec::from(lists.map(|of| of(workspace.clone())));
    if known.is_answered(&Lookup::Projects(workspace.clone())) {
        let projects = known.projects.keys().filter(|project| project.workspace == *workspace);
        lookups.extend(projects.cloned().map(Lookup::ProjectAccess));
    }
    lookups
}

/// Every source of a few named repositories.
fn repository_lookups(
    named: &IndexSet<&Repository>,
    workspace: &Workspace,
    known: &Snapshot,
) -> Vec<Lookup> {
    if named.is_empty() {
        return Vec::new();
    }
    let mut lookups = Vec::from(
        [Lookup::Groups, Lookup::GroupAccess, Lookup::Admins, Lookup::Projects]
            .map(|of| of(workspace.clone())),
    );
    for &repository in named {
        lookups.extend([Lookup::Visibility, Lookup::DirectAccess].map(|of| of(repository.clone())));
        lookups.extend(known.project_of.get(repository).cloned().map(Lookup::ProjectAccess));
        lookups.extend((named.len() <= FEW).then(|| Lookup::EffectiveAccess(repository.clone())));
    }
    if named.len() > FEW {
        lookups.extend(highest_access(workspace, known));
    }
    lookups
}

/// The repositories to read for direct access, and how many more would be wanted. If they do not all
/// fit into the hour, only those are read that no other source explains. Removing those takes two
/// more requests each.
fn direct_access(
    users: &[(&UserAccess, &Target)],
    all: &WorkspaceAccess,
    known: &Snapshot,
) -> (Vec<Repository>, usize) {
    let (mut wanted, mut unexplained) = (IndexSet::new(), IndexSet::new());
    for (user, target) in users {
        let concerned = repositories_of(target, all, known);
        let is_concerned = |repository: &&Repository| {
            concerned.as_ref().is_none_or(|concerned| concerned.contains(repository))
        };
        wanted.extend(user.reach.keys().filter(is_concerned));
        let own = user
            .sources
            .iter()
            .filter(|source| matches!(source.kind, SourceKind::Direct(_) | SourceKind::Unknown));
        unexplained.extend(own.flat_map(|source| source.reach.keys()).filter(is_concerned));
        // A newcomer to an organisation can hold direct access before Bitbucket lists them at all.
        let early = user.records.iter().filter(|record| {
            matches!(record.step, Step::DirectGrant { newcomer: true, .. })
                && record.may_give_access()
        });
        wanted.extend(
            early
                .filter_map(|record| record.step.repository())
                .filter(|named| named.workspace == all.workspace),
        );
    }
    let size = wanted.len();
    if !fits_the_hour(size, known) {
        wanted.retain(|repository| unexplained.contains(repository));
        wanted.truncate(known.hourly_room / 3);
    }
    (wanted.iter().copied().cloned().collect(), size - wanted.len())
}

/// The repositories that a change to `target` is about. `None` means all of them.
pub(super) fn repositories_of(
    target: &Target,
    all: &WorkspaceAccess,
    known: &Snapshot,
) -> Option<Vec<Repository>> {
    Some(match target {
        Target::Workspace(_) => return None,
        Target::Repository(repository) => vec![repository.clone()],
        Target::Project(project) => all
            .repositories
            .keys()
            .filter(|repository| known.project_of.get(*repository) == Some(project))
            .cloned()
            .collect(),
        _ => all.reach_of_group(target).keys().cloned().collect(),
    })
}
