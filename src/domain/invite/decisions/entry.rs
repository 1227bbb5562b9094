//! Everything that has been decided about one entry.

use serde::{Deserialize, Serialize};

use super::decision::Correction;
use super::ids::TargetSlot;
use super::level::PermissionChoice;
use crate::domain::history::record::RecordId;
use crate::domain::list::entry::{Entry, Invitee, RowProblem, Written};
use crate::domain::values::repository::Repository;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct EntryDecision {
    /// The entry as its list had it when this was decided.
    about: Written,
    corrected: Option<Written>,
    /// The doubts that the admin overruled, in the words that were shown.
    overruled: Vec<String>,
    #[serde(rename = "is_removed")]
    pub is_left_out: bool,
    #[serde(rename = "rows")]
    changes: Vec<(TargetSlot, ChangeDecision)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ChangeDecision {
    #[serde(rename = "is_removed")]
    pub is_left_out: bool,
    pub level: Option<PermissionChoice>,
    pub is_insisted: bool,
    /// The record that took this access away, if the admin chose to give it back.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub undoes: Option<RecordId>,
    /// The repository to use if the slot's pattern gives this entry none.
    pub fallback: Option<Repository>,
}

impl EntryDecision {
    pub fn about(entry: &Entry) -> Self {
        Self { about: Written::clone(&entry.written), ..Self::default() }
    }

    /// The entry's text, with any correction applied.
    pub fn written(&self) -> &Written {
        self.corrected.as_ref().unwrap_or(&self.about)
    }

    /// The entry as corrected, or the problems that still leave it out.
    pub fn reading(&self, entry: &Entry) -> Result<Invitee, RowProblem> {
        if self.corrected.is_none() && self.overruled.is_empty() {
            return entry.reading.clone();
        }
        let mut problems = problems_of(entry);
        problems.retain(|problem| match problem.is_doubt() {
            true => !self.overruled.contains(&problem.to_string()),
            false => self.corrected.is_none(),
        });
        match problems
            .into_iter()
            .cloned()
            .reduce(|all, next| RowProblem::Both(all.into(), next.into()))
        {
            Some(problem) => Err(problem),
            None => self.written().read(),
        }
    }

    pub fn change(&self, slot: &TargetSlot) -> Option<&ChangeDecision> {
        self.changes.iter().find(|(known, _)| known == slot).map(|(_, change)| change)
    }

    pub(super) fn change_mut(&mut self, slot: &TargetSlot) -> &mut ChangeDecision {
        let index = self.changes.iter().position(|(known, _)| known == slot).unwrap_or_else(|| {
            self.changes.push((slot.clone(), ChangeDecision::default()));
            self.changes.len() - 1
        });
        &mut self.changes[index].1
    }

    pub(super) fn slots(&self) -> impl Iterator<Item = &TargetSlot> {
        self.changes.iter().map(|(slot, _)| slot)
    }

    pub(super) fn include(&mut self, entry: &Entry) {
        self.overrule(entry, RowProblem::is_doubt);
    }

    /// Typing an address settles the doubts about that address, and none about the person.
    pub(super) fn correct(&mut self, entry: &Entry, correction: &Correction) {
        let mut written = self.written().clone();
        written.address = correction.address.trim().to_owned();
        match &correction.repository {
            Some((TargetSlot::Own, text)) => written.repository = text.trim().to_owned(),
            Some((slot, text)) => self.change_mut(slot).fallback = text.parse().ok(),
            None => {}
        }
        if let Some(text) = &correction.permission {
            written.permission = text.trim().to_owned();
        }
        self.corrected = Some(written);
        self.overrule(entry, is_about_address);
    }

    pub(super) fn correct_domain(&mut self, domain: &str) {
        let written = self.written();
        if let Some((local, _)) = written.address.rsplit_once('@') {
            let address = format!("{local}@{domain}");
            self.corrected = Some(Written { address, ..written.clone() });
        }
    }

    /// The decisions that still apply once the entry's text in the list is `written`.
    pub(super) fn carried_to(&self, written: &Written) -> Self {
        if self.about == *written {
            return self.clone();
        }
        let correction = self.corrected.as_ref().filter(|_| self.about.address == written.address);
        let with_address =
            |new: &Written| Written { address: new.address.clone(), ..written.clone() };
        Self { corrected: correction.map(with_address), ..self.restrictions_for(written) }
    }

    pub(super) fn restrictions_for(&self, written: &Written) -> Self {
        let mut carried =
            Self { about: written.clone(), is_left_out: self.is_left_out, ..Self::default() };
        for (slot, change) in &self.changes {
            carried.change_mut(slot).restrict(change);
        }
        carried
    }

    fn overrule(&mut self, entry: &Entry, is_settled: fn(&RowProblem) -> bool) {
        let settled = problems_of(entry).into_iter().filter(|problem| is_settled(problem));
        self.overruled.extend(settled.map(RowProblem::to_string));
    }
}

impl ChangeDecision {
    /// Adopts the restrictions of `other`: being left out, and its permission as a ceiling.
    pub(super) fn restrict(&mut self, other: &Self) {
        self.is_left_out |= other.is_left_out;
        if let Some(level) = other.level {
            self.level = Some(level.lowest(self.level));
        }
    }
}

fn problems_of(entry: &Entry) -> Vec<&RowProblem> {
    entry.reading.as_ref().err().map(RowProblem::parts).unwrap_or_default()
}

fn is_about_address(problem: &RowProblem) -> bool {
    matches!(
        problem,
        RowProblem::Split(_)
            | RowProblem::Joined(_)
            | RowProblem::OtherLink(_)
            | RowProblem::Shifted
            | RowProblem::GuessedLetters
    )
}
