//! Everything that has been decided about one entry.

use serde::{Deserialize, Serialize};

use super::decision::Correction;
use super::ids::TargetSlot;
use super::level::PermissionChoice;
use crate::domain::history::record::RecordId;
use crate::domain::list::entry::{Entry, Invitee, RowError, Written};
use crate::domain::list::error::RowWarningKind;
use crate::domain::values::repository::Repository;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct EntryDecision {
    /// The entry as its list had it when this was decided.
    pub(super) about: Written,
    pub(super) corrected: Option<Written>,
    pub(super) overruled: Vec<RowWarningKind>,
    /// The remarks in spite of which the entry is included. Earlier releases did not store them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) remarks: Option<Vec<String>>,
    pub is_left_out: bool,
    pub(super) changes: Vec<(TargetSlot, ChangeDecision)>,
    /// Whether the entry is gone, and another has taken over what this leaves out or lowers.
    pub(super) is_carried: bool,
    /// Whether something that included the entry or raised its permission has been reset.
    #[serde(rename = "has_lapsed")]
    pub(super) was_reset: bool,
    /// The entry's line, for a decision of version 1, which has no id.
    pub(super) line: Option<u32>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ChangeDecision {
    #[serde(alias = "is_removed")]
    pub is_left_out: bool,
    pub level: Option<PermissionChoice>,
    #[serde(rename = "is_insisted")]
    pub is_forced: bool,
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

    /// The entry as corrected, or the errors that still leave it out.
    pub fn reading(&self, entry: &Entry) -> Result<Invitee, RowError> {
        if self.corrected.is_none() && self.overruled.is_empty() {
            return entry.reading.clone();
        }
        let mut errors = errors_of(entry);
        errors.retain(|error| match error.warning() {
            Some(warning) => !self.overruled.contains(&warning) || self.has_not_seen(error),
            None => self.corrected.is_none(),
        });
        match errors
            .into_iter()
            .cloned()
            .reduce(|all, next| RowError::Both(all.into(), next.into()))
        {
            Some(error) => Err(error),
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
        self.was_reset = false;
        self.overruled.extend(errors_of(entry).into_iter().filter_map(RowError::warning));
        self.note_remarks(entry);
    }

    pub(super) fn note_remarks(&mut self, entry: &Entry) {
        let remarks = errors_of(entry).into_iter().filter_map(RowError::remark);
        self.remarks = Some(remarks.cloned().collect());
    }

    fn has_not_seen(&self, error: &RowError) -> bool {
        let seen = self.remarks.as_ref().zip(error.remark());
        seen.is_some_and(|(seen, remark)| !seen.contains(remark))
    }

    /// Typing an address settles the warnings about that address, and none about the person.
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
        self.overruled.push(RowWarningKind::Address);
    }

    pub(super) fn correct_domain(&mut self, domain: &str) {
        let written = self.written();
        if let Some((local, _)) = written.address.rsplit_once('@') {
            let address = format!("{local}@{domain}");
            self.corrected = Some(Written { address, ..written.clone() });
        }
    }

    /// Takes over what was decided about an entry that is gone. If this is the same row read in another
    /// way, its corrected address and its overruled warnings still hold too.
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
        self.was_reset |= earlier.was_reset || earlier.raises() || !is_same && earlier.includes();
    }

    /// Keeps only the corrections, and the decisions to leave out or to lower.
    pub(super) fn reset(&mut self) {
        self.was_reset |= self.raises() || self.includes();
        self.overruled
            .retain(|warning| *warning == RowWarningKind::Address && self.corrected.is_some());
        for (_, change) in &mut self.changes {
            (change.level, change.is_forced, change.undoes) =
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
        self.overruled
            .iter()
            .any(|warning| *warning != RowWarningKind::Address || self.corrected.is_none())
    }

    fn raises(&self) -> bool {
        let raises = |change: &ChangeDecision| {
            change.is_forced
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

fn errors_of(entry: &Entry) -> Vec<&RowError> {
    entry.reading.as_ref().err().map(RowError::parts).unwrap_or_default()
}
