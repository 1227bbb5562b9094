//! Everything that has been decided about one entry.

use serde::{Deserialize, Serialize};

use super::decision::Correction;
use super::ids::TargetSlot;
use super::level::PermissionChoice;
use crate::domain::history::record::RecordId;
use crate::domain::list::entry::{Entry, Invitee, RowProblem, Written};
use crate::domain::list::problem::DoubtKind;
use crate::domain::values::repository::Repository;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct EntryDecision {
    /// The entry as its list had it when this was decided.
    pub(super) about: Written,
    pub(super) corrected: Option<Written>,
    pub(super) overruled: Vec<DoubtKind>,
    /// The remarks in spite of which the entry is included. Earlier releases did not store them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) remarks: Option<Vec<String>>,
    pub is_left_out: bool,
    pub(super) changes: Vec<(TargetSlot, ChangeDecision)>,
    /// Whether the entry is gone, and another has taken over what this leaves out or lowers.
    pub(super) is_carried: bool,
    /// Whether something that included the entry or raised its permission has lapsed.
    pub(super) has_lapsed: bool,
    /// The entry's line, for a decision of version 1, which has no id.
    pub(super) line: Option<u32>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ChangeDecision {
    #[serde(alias = "is_removed")]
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
        problems.retain(|problem| match problem.doubt() {
            Some(doubt) => !self.overruled.contains(&doubt) || self.has_not_seen(problem),
            None => self.corrected.is_none(),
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
        self.has_lapsed = false;
        self.overruled.extend(problems_of(entry).into_iter().filter_map(RowProblem::doubt));
        self.note_remarks(entry);
    }

    pub(super) fn note_remarks(&mut self, entry: &Entry) {
        let remarks = problems_of(entry).into_iter().filter_map(RowProblem::remark);
        self.remarks = Some(remarks.cloned().collect());
    }

    fn has_not_seen(&self, problem: &RowProblem) -> bool {
        let seen = self.remarks.as_ref().zip(problem.remark());
        seen.is_some_and(|(seen, remark)| !seen.contains(remark))
    }

    /// Typing an address settles the doubts about that address, and none about the person.
    pub(super) fn correct(&mut self, correction: &Correction) {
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
        self.overruled.push(DoubtKind::Address);
    }

    pub(super) fn correct_domain(&mut self, domain: &str) {
        let written = self.written();
        if let Some((local, _)) = written.address.rsplit_once('@') {
            let address = format!("{local}@{domain}");
            self.corrected = Some(Written { address, ..written.clone() });
        }
    }

    /// Takes over what was decided about an entry that is gone. If this is the same row read in another
    /// way, its corrected address and its overruled doubts still hold too.
    pub(super) fn inherit(&mut self, earlier: &Self, is_same_row: bool) {
        self.is_left_out |= earlier.is_left_out;
        for (slot, change) in &earlier.changes {
            self.change_mut(slot).restrict(change);
        }
        let is_same = is_same_row && earlier.about.address == self.about.address;
        if is_same {
            let corrected = earlier.corrected.as_ref().map(|corrected| Written {
                address: corrected.address.clone(),
                ..self.about.clone()
            });
            self.corrected = corrected.or(self.corrected.take());
            self.overruled.extend_from_slice(&earlier.overruled);
            self.remarks.clone_from(&earlier.remarks);
        }
        self.has_lapsed |= earlier.has_lapsed || earlier.raises() || !is_same && earlier.includes();
    }

    /// Keeps only the corrections, and what leaves out or lowers.
    pub(super) fn lapse(&mut self) {
        self.has_lapsed |= self.raises() || self.includes();
        self.overruled.retain(|doubt| *doubt == DoubtKind::Address && self.corrected.is_some());
        for (_, change) in &mut self.changes {
            (change.level, change.is_insisted, change.undoes) =
                (change.level.map(PermissionChoice::ceiling), false, None);
        }
    }

    pub(super) fn restricts(&self) -> bool {
        let restricts = |change: &ChangeDecision| {
            change.is_left_out || matches!(change.level, Some(PermissionChoice::AtMost(_)))
        };
        self.is_left_out || self.changes.iter().any(|(_, change)| restricts(change))
    }

    fn includes(&self) -> bool {
        self.overruled.iter().any(|doubt| *doubt != DoubtKind::Address || self.corrected.is_none())
    }

    fn raises(&self) -> bool {
        let raises = |change: &ChangeDecision| {
            change.is_insisted
                || change.undoes.is_some()
                || matches!(change.level, Some(PermissionChoice::Exactly(_)))
        };
        self.changes.iter().any(|(_, change)| raises(change))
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
