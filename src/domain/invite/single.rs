//! One invitation, sent straight from the form. Its [`Forecast`] is what the form says above Send,
//! and Send does only that.
//!
//! A [`Press`] remembers the warnings that were on screen. It waits for the look-up, and sends only
//! if the answer has no other warning. So a press that comes early stops at any warning at all.

use std::sync::Arc;

use super::plan::{Change, Plan, PlannedPerson};
use super::review::{
    Action, Assessment, Choices, ExpectedError, FREE_SEATS, LeftOutReason, ReviewContext, Seats,
    taken_away,
};
use crate::domain::Millis;
use crate::domain::access::account::Account;
use crate::domain::access::effective::EffectivePermission;
use crate::domain::access::lookup::Lookup;
use crate::domain::access::snapshot::{Membership, Snapshot};
use crate::domain::history::outcome::Status;
use crate::domain::history::record::{Record, Task};
use crate::domain::values::address::Address;
use crate::domain::values::address_warning::{AddressChecker, AddressWarning};
use crate::domain::values::phrase::isolated;
use crate::domain::values::repository::{Repository, Workspace};

#[derive(Clone, Debug, PartialEq)]
pub struct SingleInvitation {
    person: Arc<PlannedPerson>,
    change: Change,
    repository: Repository,
    choices: Choices,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Forecast {
    /// Names the person, the repository and the permission.
    pub sentence: String,
    pub notes: Vec<String>,
    pub warnings: Vec<SendWarning>,
    pub is_checking: bool,
    /// What Send does. There is nothing to do if the person has the access, or has been invited.
    pub task: Option<Task>,
    /// The record that shows them as invited already.
    pub earlier: Option<Arc<Record>>,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum SendWarning {
    #[error("{0}")]
    Address(AddressWarning),
    #[error("{0} was not found. It does not exist, or your credentials cannot see it.")]
    Missing(Repository),
    #[error("{0} is public, so anyone can read it. Bitbucket refuses invitations to read.")]
    Public(Repository),
    #[error("{0} seems to be administered at admin.atlassian.com, where Bitbucket cannot invite.")]
    Managed(Workspace),
    #[error(
        "{0} has {FREE_SEATS} members. On the Free plan, one more makes it read-only, and nobody can push."
    )]
    FreeLimit(Workspace),
    /// Holds the sentence that says who took the access away.
    #[error("{0} This would give it back.")]
    TakenAway(String),
    #[error("{0} An invitation may replace access that they have.")]
    LookupFailed(String),
}

/// A press of Send that has yet to be acted on.
#[derive(Clone, Debug)]
pub struct Press {
    invitation: SingleInvitation,
    seen: Vec<SendWarning>,
}

#[derive(Debug, PartialEq)]
pub enum PressResult {
    Wait,
    Stop,
    Send(Box<Task>),
}

impl SingleInvitation {
    pub(super) fn new(mut plan: Plan, choices: Choices) -> Option<Self> {
        let person = plan.people.pop()?;
        // What would fail is a warning here, and not a reason to leave the change out.
        let change = Change { is_forced: true, ..person.changes.last()?.clone() };
        let repository = change.target.repository()?.clone();
        Some(Self { person, change, repository, choices })
    }

    /// Whom and what the look-ups are about.
    pub fn subject(&self) -> (Address, Repository) {
        (self.person.address.clone(), self.repository.clone())
    }

    pub fn lookups(&self, known: &Snapshot) -> Vec<Lookup> {
        let (address, repository) = self.subject();
        let workspace = repository.workspace.clone();
        let mut lookups =
            vec![Lookup::Member(workspace.clone(), address), Lookup::Visibility(repository)];
        if self.member(known).is_none() {
            lookups.push(Lookup::MemberCount(workspace.clone()));
        } else if !known.is_missing(&self.repository) {
            lookups.push(Lookup::OwnAccounts);
            lookups.extend(EffectivePermission::lookups(&self.repository));
        }
        // How this one is refused shows whether the workspace is administered at admin.atlassian.com.
        lookups.push(Lookup::Invitations(workspace));
        lookups
    }

    pub fn forecast(&self, at: ReviewContext, local_time: fn(Millis) -> String) -> Forecast {
        let (known, repository) = (at.snapshot, &self.repository);
        let (name, level) = (self.name(known), self.change.permission.label());
        if !known.has_asked(&self.lookups(known)) && known.stopped.is_none() {
            return Forecast {
                sentence: format!("{name} is to get {level} on {repository}."),
                notes: vec!["Checking what they have now…".into()],
                is_checking: true,
                ..Forecast::default()
            };
        }
        let nothing_to_send = |sentence, note, earlier| Forecast {
            sentence,
            notes: vec![note],
            earlier,
            ..Forecast::default()
        };
        let has = self
            .member(known)
            .and_then(|member| EffectivePermission::of(repository, member, known));
        if let Some(has) = has.as_ref().filter(|has| has.permission >= self.change.permission) {
            let note = format!("There is no need to give them {level}.");
            return nothing_to_send(format!("{name} already has {has}."), note, None);
        }

        let assessment = Assessment::of(&self.person, &self.change, &self.choices, at);
        let taken_away = assessment
            .taken_away
            .as_ref()
            .map(|record| SendWarning::TakenAway(taken_away(record, &self.change, local_time)));
        let sentence = match &assessment.action {
            Action::LeaveOut(reason) => {
                let note = reason.explain(&self.change, local_time);
                let LeftOutReason::Claimed(record) = reason else {
                    return nothing_to_send(
                        format!("{name} is not given {level} on {repository}."),
                        note,
                        None,
                    );
                };
                let verb = if record.status() == Status::Sent { "has" } else { "may have" };
                let sentence = format!("{name} {verb} been invited to {repository} already.");
                return nothing_to_send(sentence, note, Some(record.clone()));
            }
            Action::Grant { .. } => {
                format!("{name} gets {level} on {repository} at once, with no email.")
            }
            _ => format!("{name} gets an email that offers {level} on {repository}."),
        };
        Forecast {
            sentence,
            notes: self.notes(has, &assessment, known),
            warnings: taken_away.into_iter().chain(self.warnings(&assessment, at)).collect(),
            task: assessment.task(&self.person, &self.change),
            ..Forecast::default()
        }
    }

    fn membership<'a>(&self, known: &'a Snapshot) -> &'a Membership {
        known.membership(&self.repository.workspace, &self.person.address)
    }

    fn member<'a>(&self, known: &'a Snapshot) -> Option<&'a Account> {
        self.membership(known).account()
    }

    /// A member goes by Bitbucket's name for them, which shows if the address is someone else's.
    fn name(&self, known: &Snapshot) -> String {
        let name = self.member(known).map(|member| member.name.clone()).or(self.person.name());
        name.map_or_else(|| self.person.address.to_string(), |name| isolated(&name))
    }

    fn notes(
        &self,
        has: Option<EffectivePermission>,
        assessment: &Assessment,
        known: &Snapshot,
    ) -> Vec<String> {
        let workspace = &self.repository.workspace;
        let mut notes = vec![match (has, self.membership(known)) {
            (Some(has), _) => format!("They have {has}."),
            (None, Membership::Member(_)) => format!("They are a member of {workspace}."),
            (None, Membership::NotMember) => {
                format!("New to {workspace}: takes a seat, and joins its default group.")
            }
            (None, Membership::Unknown(_)) => {
                format!("Anyone new to {workspace} takes a seat, and joins its default group.")
            }
        }];
        let refused = self.lookups(known).into_iter().filter(|lookup| {
            known.was_refused(lookup) && !matches!(lookup, Lookup::Invitations(_))
        });
        let refused: Vec<_> = refused.map(|lookup| lookup.description()).collect();
        if !refused.is_empty() {
            notes.push(format!("These credentials could not {}.", refused.join(", or ")));
        }
        if assessment.action == Action::InviteMemberWithoutToken {
            notes.push("With an API token they would get access at once.".into());
        }
        if assessment.action.is_invitation() {
            notes.push("An invitation cannot be recalled.".into());
        }
        notes
    }

    fn warnings(&self, assessment: &Assessment, at: ReviewContext) -> Vec<SendWarning> {
        let (known, (address, repository)) = (at.snapshot, self.subject());
        let workspace = repository.workspace.clone();
        let checker = AddressChecker::new([&address].into_iter(), at.allowed_domains);
        let mut warnings: Vec<_> =
            checker.warnings(&address).into_iter().map(SendWarning::Address).collect();
        match assessment.failure {
            Some(ExpectedError::Missing) => warnings.push(SendWarning::Missing(repository)),
            Some(ExpectedError::ReadOnPublic) => warnings.push(SendWarning::Public(repository)),
            Some(ExpectedError::ManagedWorkspace) => {
                warnings.push(SendWarning::Managed(workspace.clone()))
            }
            Some(ExpectedError::LookAlike | ExpectedError::CannotInviteToGroups) | None => {}
        }
        let seats = Seats { newcomers: 1, ..Seats::none(&workspace, known) };
        if self.member(known).is_none() && seats.members.is_some() && seats.may_pass_free_limit() {
            warnings.push(SendWarning::FreeLimit(workspace));
        }
        // A credential that may not look something up never stands in the way.
        let mut allowed = self.lookups(known);
        allowed.retain(|lookup| !known.was_refused(lookup));
        warnings.extend(known.errors(&allowed).into_iter().next().map(SendWarning::LookupFailed));
        warnings
    }
}

impl Press {
    pub fn new(invitation: SingleInvitation, on_screen: &Forecast) -> Self {
        Self { invitation, seen: on_screen.warnings.clone() }
    }

    /// `invitation` is what the form holds now. If the admin has typed on, they did not ask for that.
    pub fn result(&self, invitation: &SingleInvitation, forecast: Forecast) -> PressResult {
        let is_seen = forecast.warnings.iter().all(|warning| self.seen.contains(warning));
        match forecast.task {
            _ if *invitation != self.invitation => PressResult::Stop,
            _ if forecast.is_checking => PressResult::Wait,
            Some(task) if is_seen => PressResult::Send(Box::new(task)),
            _ => PressResult::Stop,
        }
    }
}
