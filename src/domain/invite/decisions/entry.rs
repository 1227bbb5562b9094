//! Everything that has been decided about one entry.

use serde::{Deserialize, Serialize};

use super::decision::Correction;
use super::ids::Slot;
use super::level::Level;
use crate::domain::list::entry::{Entry, Hold, Invitee, Written};
use crate::domain::values::repository::Repository;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct EntryDecision {
    /// The entry as its list had it when this was decided.
    about: Written,
    corrected: Option<Written>,
    /// The doubts that the admin overruled, in the words that were shown.
    overruled: Vec<String>,
    pub is_removed: bool,
    rows: Vec<(Slot, RowDecision)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct RowDecision {
    pub is_removed: bool,
    pub level: Option<Level>,
    pub is_insisted: bool,
    /// Used where the slot's pattern gives this entry no repository.
    pub fallback: Option<Repository>,
}

impl EntryDecision {
    pub fn about(entry: &Entry) -> Self {
        Self { about: Written::clone(&entry.written), ..Self::default() }
    }

    /// The text that now stands for the entry.
    pub fn written(&self) -> &Written {
        self.corrected.as_ref().unwrap_or(&self.about)
    }

    /// The entry as corrected, or the reasons that still hold it back.
    pub fn reading(&self, entry: &Entry) -> Result<Invitee, Hold> {
        if self.corrected.is_none() && self.overruled.is_empty() {
            return entry.reading.clone();
        }
        let mut holds = holds_of(entry);
        holds.retain(|hold| match hold.is_doubt() {
            true => !self.overruled.contains(&hold.to_string()),
            false => self.corrected.is_none(),
        });
        match holds.into_iter().cloned().reduce(|all, next| Hold::Both(all.into(), next.into())) {
            Some(hold) => Err(hold),
            None => self.written().read(),
        }
    }

    pub fn row(&self, slot: &Slot) -> Option<&RowDecision> {
        self.rows.iter().find(|(known, _)| known == slot).map(|(_, row)| row)
    }

    pub(super) fn row_mut(&mut self, slot: &Slot) -> &mut RowDecision {
        let index = self.rows.iter().position(|(known, _)| known == slot).unwrap_or_else(|| {
            self.rows.push((slot.clone(), RowDecision::default()));
            self.rows.len() - 1
        });
        &mut self.rows[index].1
    }

    pub(super) fn slots(&self) -> impl Iterator<Item = &Slot> {
        self.rows.iter().map(|(slot, _)| slot)
    }

    pub(super) fn include(&mut self, entry: &Entry) {
        self.overrule(entry, Hold::is_doubt);
    }

    /// Typing an address settles the doubts about that address, and none about the person.
    pub(super) fn correct(&mut self, entry: &Entry, correction: &Correction) {
        let mut written = self.written().clone();
        written.address = correction.address.trim().to_owned();
        match &correction.repository {
            Some((Slot::Own, text)) => written.repository = text.trim().to_owned(),
            Some((slot, text)) => self.row_mut(slot).fallback = text.parse().ok(),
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

    /// What still holds now that the list has `written` for this entry.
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
            Self { about: written.clone(), is_removed: self.is_removed, ..Self::default() };
        for (slot, row) in &self.rows {
            carried.row_mut(slot).restrict(row);
        }
        carried
    }

    fn overrule(&mut self, entry: &Entry, is_settled: fn(&Hold) -> bool) {
        let settled = holds_of(entry).into_iter().filter(|hold| is_settled(hold));
        self.overruled.extend(settled.map(Hold::to_string));
    }
}

impl RowDecision {
    /// Takes on what `other` restricts.
    pub(super) fn restrict(&mut self, other: &Self) {
        self.is_removed |= other.is_removed;
        if let Some(level) = other.level {
            self.level = Some(level.lowest(self.level));
        }
    }
}

/// Each reason by itself.
fn holds_of(entry: &Entry) -> Vec<&Hold> {
    entry.reading.as_ref().err().map(Hold::parts).unwrap_or_default()
}

fn is_about_address(hold: &Hold) -> bool {
    matches!(
        hold,
        Hold::Split(_)
            | Hold::Joined(_)
            | Hold::OtherLink(_)
            | Hold::Shifted
            | Hold::GuessedLetters
    )
}
