//! A plan with what each of its changes will do.

use std::sync::Arc;

use super::action::{Action, Assessment};
use super::circumstances::{Choices, Circumstances};
use super::difference::Difference;
use super::left_out::LeftOutReason;
use super::person::ReviewedPerson;
use super::problems::{self, Problem, ProblemKind};
use super::routes::{Route, Routes};
use super::surplus::Surplus;
use super::totals::{self, ScopeTotals, Totals};
use crate::domain::history::record::Task;
use crate::domain::history::step::Organisation;
use crate::domain::invite::plan::{Change, Plan, PlannedPerson};
use crate::domain::values::address_warning::{AddressChecker, AddressWarning};

#[derive(Debug, Default)]
pub struct Review {
    pub plan: Arc<Plan>,
    pub problems: Vec<Problem>,
    pub totals: Totals,
    /// The totals of each of the plan's scopes, in the same order.
    pub scopes: Vec<ScopeTotals>,
    /// The findings for each of the plan's people, in the same order.
    findings: Vec<Findings>,
    /// How each of them differs from what Bitbucket has.
    pub differences: Vec<Difference>,
    pub surplus: Surplus,
}

#[derive(Debug)]
struct Findings {
    warnings: Vec<AddressWarning>,
    /// The assessment of each of the person's changes, in the same order.
    assessments: Vec<Assessment>,
}

/// Which people to list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Filter {
    /// All but the unchanged, whom only a search finds.
    Changes,
    Unchanged,
    Everyone,
    NeedingAttention,
    ToSend,
    LeftOut,
    With(ProblemKind),
}

impl Review {
    pub fn new(plan: Arc<Plan>, choices: &Choices, at: Circumstances) -> Self {
        let addresses = plan.people.iter().map(|person| &person.address);
        let checker = AddressChecker::new(addresses, at.allowed_domains);
        let examine = |person: &PlannedPerson| {
            let assess = |change| Assessment::of(person, change, choices, at);
            let assessments: Vec<_> = person.changes.iter().map(assess).collect();
            let is_settled = assessments.iter().all(Assessment::is_settled);
            let warnings = if is_settled { Vec::new() } else { checker.warnings(&person.address) };
            Findings { warnings, assessments }
        };
        let findings: Vec<_> = plan.people.iter().map(examine).collect();
        let (totals, scopes) =
            totals::add_up(&plan, findings.iter().map(|found| &*found.assessments));
        let problems = problems::find(
            &plan,
            findings.iter().map(|found| (&*found.warnings, &*found.assessments)),
            at.snapshot,
        );
        let mut review = Self { plan, problems, totals, scopes, findings, ..Self::default() };
        let people: Vec<_> = review.people().collect();
        let surplus = Surplus::new(&review.plan, &people, at);
        let with_other = surplus.with_other_repository();
        let difference = |reviewed: ReviewedPerson| {
            Difference::of(reviewed, with_other.contains(&reviewed.person.address))
        };
        review.differences = people.into_iter().map(difference).collect();
        Self { surplus, ..review }
    }

    pub fn count(&self, wanted: Difference) -> usize {
        self.differences.iter().filter(|difference| **difference == wanted).count()
    }

    /// Whether Bitbucket has some of the list already. A list of newcomers alone is probably an addition
    /// to its repositories, and not everyone who should be there. Nor is one person a roster.
    pub fn is_rerun(&self) -> bool {
        let mut assessments = self.findings.iter().flat_map(|found| &found.assessments);
        let has_some = assessments.any(|found| found.is_unchanged || found.current.is_some());
        self.findings.len() + self.plan.left_out.len() > 1
            && (has_some || self.count(Difference::Moved) > 0)
    }

    pub fn person(&self, index: usize) -> Option<ReviewedPerson<'_>> {
        let Findings { warnings, assessments } = self.findings.get(index)?;
        Some(ReviewedPerson { person: &self.plan.people[index], warnings, assessments })
    }

    pub fn people(&self) -> impl Iterator<Item = ReviewedPerson<'_>> {
        (0..self.findings.len()).filter_map(|index| self.person(index))
    }

    /// The indices of the people who pass `filter` and have each word of `search` in their address,
    /// their name or a target.
    pub fn select(&self, filter: &Filter, search: &str) -> Vec<usize> {
        let search = search.to_lowercase();
        let words: Vec<_> = search.split_whitespace().collect();
        let problems = self.problems.iter().filter(|problem| match (filter, &problem.kind) {
            (_, ProblemKind::LeftOutRow(_)) => false,
            (Filter::With(wanted), kind) => wanted == kind,
            _ => true,
        });
        let mut has_problem = vec![false; self.findings.len()];
        for &index in problems.flat_map(|problem| &problem.members) {
            has_problem[index] = true;
        }
        let passes = |(index, reviewed): &(usize, ReviewedPerson)| match filter {
            Filter::Changes => {
                !words.is_empty() || self.differences[*index] != Difference::Unchanged
            }
            Filter::Unchanged => self.differences[*index] == Difference::Unchanged,
            Filter::Everyone => true,
            Filter::NeedingAttention => has_problem[*index] || !reviewed.person.notes.is_empty(),
            Filter::With(_) => has_problem[*index],
            Filter::ToSend => reviewed.assessments.iter().any(Assessment::is_sent),
            Filter::LeftOut => {
                !reviewed.assessments.iter().all(|found| found.is_sent() || found.is_unchanged)
            }
        };
        let is_found = |(_, reviewed): &(usize, ReviewedPerson)| {
            words.iter().all(|word| reviewed.mentions(word))
        };
        self.people().enumerate().filter(passes).filter(is_found).map(|(index, _)| index).collect()
    }

    /// The work to do. `organisations` must cover every workspace in [`Totals::newcomers`].
    pub fn tasks(&self, organisations: &[Organisation]) -> Vec<Task> {
        let mut tasks = Vec::new();
        for organisation in organisations {
            let is_here = |(change, assessment): &(&Change, &Assessment)| {
                assessment.is_for_newcomer() && *change.target.workspace() == organisation.workspace
            };
            for reviewed in self.people() {
                if let Some((_, assessment)) = reviewed.changes().find(is_here) {
                    tasks.push(assessment.organisation_invitation(reviewed.person, organisation));
                }
            }
        }
        for reviewed in self.people() {
            tasks.extend(
                reviewed
                    .changes()
                    .filter_map(|(change, assessment)| assessment.task(reviewed.person, change)),
            );
        }
        tasks
    }

    /// The indices of the plan's scopes, except those whose changes were all merged into others.
    pub fn scopes_with_changes(&self) -> Vec<usize> {
        let has_changes = |index: &usize| self.scopes[*index] != ScopeTotals::default();
        (0..self.scopes.len()).filter(has_changes).collect()
    }

    pub fn sends_the_same_as(&self, other: &Self) -> bool {
        self.totals.newcomers == other.totals.newcomers && self.tasks(&[]) == other.tasks(&[])
    }

    /// Whether there is a member who could either be given access or be invited.
    pub fn has_choice_for_members(&self, routes: &Routes) -> bool {
        self.people().flat_map(ReviewedPerson::changes).any(|(change, assessment)| {
            matches!(assessment.action, Action::Grant { .. } | Action::InviteMember)
                && routes.of(change.target.workspace()) == Route::Bitbucket
        })
    }

    pub fn mails_members_for_lack_of_token(&self) -> bool {
        let mut assessments = self.findings.iter().flat_map(|found| &found.assessments);
        assessments.any(|assessment| assessment.action == Action::InviteMemberWithoutToken)
    }

    /// Describes the rows and changes that a problem left out, and that may still be wanted.
    pub fn unsent(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for reviewed in self.people() {
            for (change, assessment) in reviewed.changes() {
                if let Action::LeaveOut(
                    LeftOutReason::WouldFail
                    | LeftOutReason::PermissionUnreadable
                    | LeftOutReason::TakenAway(_)
                    | LeftOutReason::GroupsReadOnly,
                ) = assessment.action
                {
                    lines.push(format!("{} to {}", reviewed.person.address, change.target.label()));
                }
            }
        }
        lines.extend(
            self.plan
                .left_out
                .iter()
                .map(|left_out| format!("{}: {}", left_out.label(), left_out.problem)),
        );
        lines
    }
}
