//! One person of a review, with what each of their changes will do.

use super::action::Assessment;
use crate::domain::invite::plan::{Change, PlannedPerson};
use crate::domain::values::address_warning::AddressWarning;

#[derive(Clone, Copy)]
pub struct ReviewedPerson<'a> {
    pub person: &'a PlannedPerson,
    pub warnings: &'a [AddressWarning],
    pub(super) assessments: &'a [Assessment],
}

impl<'a> ReviewedPerson<'a> {
    pub fn changes(self) -> impl Iterator<Item = (&'a Change, &'a Assessment)> {
        self.person.changes.iter().zip(self.assessments)
    }

    /// `word` must be in lower case.
    pub(super) fn mentions(self, word: &str) -> bool {
        let PlannedPerson { address, names, changes, .. } = self.person;
        address.folded().contains(word)
            || names.iter().any(|name| name.to_lowercase().contains(word))
            || changes.iter().any(|change| change.target.to_string().contains(word))
    }
}
