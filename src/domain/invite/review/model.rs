//! A plan as lines in sections, and the work that its ticked lines make.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::action::{Action, Assessment};
use super::context::{Choices, ReviewContext};
use super::extra::{Comparison, ExtraAccess};
use super::line::Line;
use super::routes::{Route, Routes};
use super::section::Section;
use super::totals::Totals;
use super::warnings::{self, ReviewWarning};
use crate::domain::access::request::AccessRequest;
use crate::domain::history::record::Task;
use crate::domain::history::step::Organisation;
use crate::domain::invite::plan::{Change, Plan};
use crate::domain::values::address_warning::AddressChecker;
use crate::domain::values::sort::sort_by;

/// Rows that are left out for any further reason share one section.
const REASONS_WITH_A_SECTION: usize = 20;

#[derive(Debug, Default)]
pub struct Review {
    pub plan: Arc<Plan>,
    /// The plan's people come first, in the plan's order.
    pub lines: Vec<Line>,
    pub warnings: Vec<ReviewWarning>,
    pub totals: Totals,
    /// Whether "Match this list" is on, and has read all that it needs.
    pub is_matched: bool,
    /// How many people have access to the list's repositories, if it is matched.
    pub holders: usize,
}

impl Review {
    pub fn new(plan: Arc<Plan>, choices: &Choices, at: ReviewContext) -> Self {
        let mut comparison =
            if choices.is_matching { Comparison::new(&plan, at) } else { Comparison::default() };
        // Whoever is left out keeps everything, unless the list says that they have left.
        let doubtful = plan.left_out.iter().filter(|row| row.error.leaving_words().is_none());
        for address in doubtful.flat_map(|row| &row.address).chain(&plan.unused) {
            comparison.take(address);
        }
        let mut lines = listed_lines(&plan, &mut comparison, choices, at);
        add_rows(&mut lines, &plan, &mut comparison);
        let mut others: Vec<_> = comparison.extra.into_values().collect();
        sort_by(&mut others, |one, other| {
            (one.person.name(), one.person.key()).cmp(&(other.person.name(), other.person.key()))
        });
        lines.extend(others.into_iter().map(|extra| line_of_extra(extra, Section::Unlisted)));

        lines.iter_mut().for_each(|line| line.set_tick(&choices.consents));
        Self {
            warnings: warnings::find(&plan, &lines, at.snapshot),
            totals: Totals::of(&lines),
            is_matched: comparison.is_complete,
            holders: comparison.holders,
            plan: plan.clone(),
            lines,
        }
    }

    /// Each section with the indices of its lines, as far as they have each word of `search` in a name, an
    /// address or a target.
    pub fn sections(&self, search: &str) -> Vec<(Section, Vec<usize>)> {
        let words: Vec<_> = search.split_whitespace().map(str::to_lowercase).collect();
        let mut sections = IndexMap::<_, Vec<_>>::new();
        for (index, line) in self.lines.iter().enumerate() {
            let text = if words.is_empty() { String::new() } else { line.searched_text() };
            if words.iter().all(|word| text.contains(word)) {
                sections.entry(line.section.clone()).or_default().push(index);
            }
        }
        let mut sections = Vec::from_iter(sections);
        sort_by(&mut sections, |one, other| one.0.cmp(&other.0));
        sections
    }

    pub fn ticked(&self) -> impl Iterator<Item = &Line> {
        self.lines.iter().filter(|line| line.is_ticked)
    }

    /// The work that gives access. `organisations` must cover every workspace in [`Totals::newcomers`].
    pub fn tasks(&self, organisations: &[Organisation]) -> Vec<Task> {
        let mut tasks = Vec::new();
        for organisation in organisations {
            let is_here = |(change, assessment): &(&Change, &Assessment)| {
                assessment.is_for_newcomer() && *change.target.workspace() == organisation.workspace
            };
            for line in self.ticked() {
                if let Some((person, (_, found))) =
                    line.listed.as_ref().zip(line.changes().find(is_here))
                {
                    tasks.push(found.organisation_invitation(person, organisation));
                }
            }
        }
        tasks.extend(self.ticked().flat_map(Line::tasks));
        tasks
    }

    /// The ticked losses, for the admin to confirm.
    pub fn removals(&self) -> AccessRequest {
        let mut request = AccessRequest::default();
        for ExtraAccess { person, removals, .. } in self.ticked().map(|line| &line.extra) {
            removals
                .iter()
                .for_each(|removal| request.decide(person.clone(), removal.clone(), None));
        }
        request
    }

    pub fn does_the_same_as(&self, other: &Self) -> bool {
        self.totals.newcomers == other.totals.newcomers
            && self.tasks(&[]) == other.tasks(&[])
            && self.removals() == other.removals()
    }

    /// Whether there is a member who could either be given access or be invited.
    pub fn has_choice_for_members(&self, routes: &Routes) -> bool {
        self.lines.iter().flat_map(Line::changes).any(|(change, assessment)| {
            matches!(assessment.action, Action::Grant { .. } | Action::InviteMember)
                && routes.of(change.target.workspace()) == Route::Bitbucket
        })
    }

    pub fn mails_members_for_lack_of_token(&self) -> bool {
        let mut changes = self.ticked().flat_map(Line::changes);
        changes.any(|(_, assessment)| assessment.action == Action::InviteMemberWithoutToken)
    }

    /// Describes what was left out through no choice of the admin's, and may still be wanted.
    pub fn unsent(&self) -> Vec<String> {
        let mut unsent = Vec::new();
        for line in &self.lines {
            if let Some(row) = line.row.as_ref().filter(|_| !line.is_ticked) {
                unsent.push(format!("{}: {}", row.label(), row.error));
            }
            let Some(person) = line.listed.as_ref().filter(|person| !person.is_left_out) else {
                continue;
            };
            for (change, assessment) in line.changes() {
                let is_sent = line.is_ticked && assessment.is_sent();
                if !is_sent && !assessment.is_settled() {
                    unsent.push(format!("{} to {}", person.address, change.target.label()));
                }
            }
        }
        unsent
    }
}

fn listed_lines(
    plan: &Plan,
    comparison: &mut Comparison,
    choices: &Choices,
    at: ReviewContext,
) -> Vec<Line> {
    let addresses = plan.people.iter().map(|person| &person.address);
    let checker = AddressChecker::new(addresses, at.allowed_domains);
    let mut lines = Vec::with_capacity(plan.people.len());
    for person in &plan.people {
        let assess = |change| Assessment::of(person, change, choices, at);
        let mut line = Line {
            listed: Some(person.clone()),
            assessments: person.changes.iter().map(assess).collect(),
            extra: comparison.take(&person.address).unwrap_or_default(),
            ..Line::default()
        };
        // Someone who will not get all that the list gives them loses nothing in its place.
        if line.is_partly_left_out() {
            line.extra.removals.clear();
        }
        if !line.assessments.iter().all(Assessment::is_settled) {
            line.warnings = checker.warnings(&person.address);
        }
        line.section = line.section_of_listed(plan);
        lines.push(line);
    }
    lines
}

fn add_rows(lines: &mut Vec<Line>, plan: &Plan, comparison: &mut Comparison) {
    let mut reasons = IndexSet::new();
    for row in &plan.left_out {
        let line = match row.address.as_ref().and_then(|address| comparison.take(address)) {
            Some(extra) => line_of_extra(extra, Section::Leaving),
            None if reasons.insert_full(row.error.reason()).0 < REASONS_WITH_A_SECTION => {
                Line { section: Section::LeftOutRows(row.error.reason()), ..Line::default() }
            }
            None => Line::default(),
        };
        lines.push(Line { row: Some(row.clone()), ..line });
    }
}

fn line_of_extra(extra: ExtraAccess, section: Section) -> Line {
    let has_access = extra.person.account.is_some();
    let section = if has_access { section } else { Section::StillInvited };
    Line { section, extra, ..Line::default() }
}
