//! The words for a review, its sections and its lines.

use indexmap::IndexSet;

use super::action::{Action, Assessment, ExpectedError};
use super::left_out::{LeftOutReason, taken_away};
use super::line::Line;
use super::model::Review;
use super::section::Section;
use super::totals::Totals;
use crate::domain::Millis;
use crate::domain::history::record::Task;
use crate::domain::history::step::Step;
use crate::domain::invite::plan::Change;
use crate::domain::values::phrase::{count, isolated, number, some_of};
use crate::domain::values::target::Target;

impl Review {
    /// Such as "2 new, 1 moved, 18 unchanged." It counts those who are on the list.
    pub fn sentence(&self) -> String {
        const WORDS: [&str; 8] = [
            "new",
            "moved",
            "changed",
            "with more",
            "without their access",
            "not checked",
            "unchanged",
            "left out",
        ];
        let mut counts = [0; WORDS.len()];
        for line in &self.lines {
            let has_some =
                line.changes().any(|(_, found)| found.current.is_some() || found.is_unchanged);
            let word = match line.section {
                Section::Leaving | Section::Unlisted => continue,
                Section::StillInvited if line.listed.is_none() => continue,
                Section::Unchanged => "unchanged",
                Section::Extra | Section::StillInvited => "with more",
                _ if line.listed.as_ref().is_none_or(|person| person.is_left_out) => "left out",
                Section::Invite | Section::Give if has_some => "changed",
                Section::Invite | Section::Give => "new",
                Section::Move => "moved",
                Section::GiveBack => "without their access",
                Section::Unchecked => "not checked",
                Section::LeftOut | Section::LeftOutRows(_) => "left out",
            };
            counts[WORDS.iter().position(|own| *own == word).unwrap_or_default()] += 1;
        }
        let parts = counts.into_iter().zip(WORDS).filter(|(size, _)| *size > 0);
        let parts = Vec::from_iter(parts.map(|(size, word)| format!("{} {word}", number(size))));
        if parts.is_empty() { String::new() } else { parts.join(", ") + "." }
    }

    /// A further question, for when `removals` are of so many people that the list may be the wrong one.
    pub fn quarter_warning(&self, removals: &[Task]) -> Option<String> {
        let people =
            removals.iter().flat_map(|task| &task.account_id).collect::<IndexSet<_>>().len();
        (people * 4 > self.holders).then(|| {
            format!(
                "That is {} of the {} with access to these repositories. A list that is incomplete, \
                 filtered or meant for another course looks just like this.",
                number(people),
                count(self.holders, "person")
            )
        })
    }
}

impl Totals {
    /// The label of the review's button, such as "Invite 2, move 1, remove 1".
    pub fn action(&self) -> String {
        let verbs = [
            (self.invited, "Invite"),
            (self.given, "Give access to"),
            (self.moved, "Move"),
            (self.lowered, "Lower"),
            (self.removed, "Remove"),
        ];
        let mut label = String::new();
        for (size, verb) in verbs.into_iter().filter(|(size, _)| *size > 0) {
            label += &match label.is_empty() {
                true => format!("{verb} {}", number(size)),
                false => format!(", {} {}", verb.to_ascii_lowercase(), number(size)),
            };
        }
        if label.is_empty() { "Nothing to send".into() } else { label }
    }
}

impl Section {
    /// The title of a section with `lines`, and the sentence after it.
    pub fn heading(&self, lines: &[&Line]) -> (String, String) {
        let (size, people) = (number(lines.len()), count(lines.len(), "person"));
        let (title, sentence) = match self {
            Self::Invite => (format!("Invite {size}"), "They get an email."),
            Self::Give => (
                format!("Give access to {size}"),
                "They are members, and get it at once with no email.",
            ),
            Self::Move => (
                format!("Move {size}"),
                "They get the new repository before they lose the old one.",
            ),
            Self::Extra => (
                format!("{people} with more than the list gives"),
                "If you tick them, they lose the access that the list does not give.",
            ),
            Self::Leaving => {
                let rows = lines.iter().flat_map(|line| &line.row);
                let words: IndexSet<_> = rows.filter_map(|row| row.error.leaving_words()).collect();
                let words = some_of(words.iter().map(|words| format!("“{}”", isolated(words))));
                return (format!("Remove {size}"), format!("Your list says {words}."));
            }
            Self::Unlisted => {
                let accounts = if lines.len() == 1 { "account matches" } else { "accounts match" };
                (
                    format!("{size} {accounts} no address on the list"),
                    "Some may be on it under another address, so they stay unless you tick them.",
                )
            }
            Self::GiveBack => (
                format!("{people} whose access was taken away"),
                "They get it back only if you tick them.",
            ),
            Self::Unchecked => (
                format!("{people} could not be checked"),
                "Those who are ticked get an invitation, which may replace access that they have. A newcomer takes a seat.",
            ),
            Self::StillInvited => (
                format!("{people} invited to more than the list gives"),
                "Matching does not revoke an invitation.",
            ),
            Self::LeftOut => (format!("{people} left out"), ""),
            Self::LeftOutRows(reason) => {
                return (format!("{} left out:", count(lines.len(), "row")), format!("{reason}."));
            }
            Self::Unchanged => (format!("{size} unchanged"), ""),
        };
        (title, sentence.into())
    }
}

impl Line {
    /// What the person is called, and what tells them from a namesake.
    pub fn name_and_detail(&self) -> (String, String) {
        let (name, address) = match (&self.listed, &self.row) {
            (Some(person), _) => (
                Vec::from_iter(person.names.iter().map(|name| isolated(name))).join(" / "),
                person.address.to_string(),
            ),
            (None, Some(row)) => (isolated(&row.name), row.text()),
            (None, None) => return (self.extra.person.label(), self.extra.person.detail()),
        };
        if name.is_empty() || name == address { (address, String::new()) } else { (name, address) }
    }

    pub(super) fn searched_text(&self) -> String {
        let (name, detail) = self.name_and_detail();
        let gains = self.changes().map(|(change, _)| change.target.clone());
        let targets = gains.chain(self.extra.removals.iter().map(Step::target));
        targets
            .fold(format!("{name} {detail}"), |text, target| format!("{text} {target}"))
            .to_lowercase()
    }

    /// What a tick takes away, such as "team-2 Write, shared Read".
    pub fn removals_text(&self, label: &dyn Fn(&Target) -> String) -> String {
        let text = |removal: &Step| match removal {
            Step::AccessRemoval { permission: held, .. }
            | Step::PermissionChange { from: held, .. } => {
                format!("{} {}", label(&removal.target()), held.label())
            }
            _ => format!("{} (not sent yet)", label(&removal.target())),
        };
        some_of(self.extra.removals.iter().map(text))
    }

    /// What they have after a tick in place of that or, on a line without a tick, what the list gives.
    pub fn gains_text(&self, label: &dyn Fn(&Target) -> String) -> String {
        let is_lowered = |change: &Change| {
            self.extra.removals.iter().any(|removal| removal.target() == change.target)
        };
        let has_tick = self.has_tick();
        let shown = self
            .changes()
            .filter(|(change, found)| !has_tick || found.is_sent() || is_lowered(change));
        let text = |(change, found): (&Change, &Assessment)| match (&change.target, found.current) {
            (Target::Group(_), _) => label(&change.target),
            (target, Some(now)) if found.is_sent() => {
                format!("{} {} (now {})", label(target), change.permission.label(), now.label())
            }
            (target, _) => format!("{} {}", label(target), change.permission.label()),
        };
        some_of(Vec::from_iter(shown).into_iter().map(text))
    }

    /// The reasons and remarks that the section's heading does not give.
    pub fn notes(&self, local_time: fn(Millis) -> String) -> Vec<String> {
        let mut notes = IndexSet::new();
        if let Some(row) = self.row.as_ref().filter(|_| self.section != Section::Leaving) {
            let is_said = self.section == Section::LeftOutRows(row.error.to_string());
            let reason = if is_said { String::new() } else { format!(": {}", row.error) };
            notes.insert(format!("Line {}{reason}", row.line));
        }
        notes.extend(self.listed.iter().flat_map(|person| person.notes.clone()));
        if self.is_mailed() && !self.extra.removals.is_empty() {
            notes.insert(
                "They lose access at once, and get the new only when they accept the email.".into(),
            );
        }
        for (change, found) in self.changes() {
            let note = match (&found.action, found.failure, &found.taken_away) {
                (_, Some(failure), _) => failure_note(failure, found.is_sent()),
                (_, _, Some(record)) => taken_away(record, change, local_time),
                _ if found.mails_unchecked_member() => {
                    "A member, whose access could not be read. An invitation may replace it.".into()
                }
                (Action::InviteToOrganisation { invited: Some(_) }, ..) => {
                    "Already invited to the organisation.".into()
                }
                (Action::LeaveOut(LeftOutReason::HasAccess(_)), ..) if self.has_tick() => continue,
                (Action::LeaveOut(LeftOutReason::HasAccess(held)), ..)
                    if *held == change.permission =>
                {
                    continue;
                }
                (Action::LeaveOut(reason), ..) => reason.explain(change, local_time),
                _ => continue,
            };
            notes.insert(match self.assessments.len() {
                1 => note,
                _ => format!("{}: {note}", change.target.label()),
            });
        }
        notes.into_iter().collect()
    }
}

fn failure_note(failure: ExpectedError, is_sent: bool) -> String {
    let cause = match failure {
        ExpectedError::LookAlike => "the address has a look-alike character",
        ExpectedError::Missing => "the repository was not found",
        ExpectedError::ReadOnPublic => "the repository is public",
        ExpectedError::CannotInviteToGroups => "it needs a sign-in",
        ExpectedError::ManagedWorkspace => "Bitbucket cannot invite here",
    };
    format!("{}, since {cause}.", if is_sent { "Likely to fail" } else { "Left out" })
}
