//! Names the decisions that could not be carried over to a changed list.

use std::cell::LazyCell;

use indexmap::IndexSet;

use super::entry::EntryDecision;
use super::ids::Lists;
use super::store::Decisions;
use crate::domain::values::sort::sort_by;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Lost {
    /// Whether the lost decision only included someone or raised a permission. Losing it gives nobody
    /// more than was meant.
    pub is_harmless: bool,
    pub sentence: String,
}

impl Decisions {
    /// What the admin has not been told of yet. `self` must have come from [`Self::following`].
    pub fn lost(&self, lists: &Lists) -> Vec<Lost> {
        let mut lost = self.all_lost(lists);
        lost.retain(|lost| !self.acknowledged.contains(&lost.sentence));
        sort_by(&mut lost, Ord::cmp);
        lost.dedup();
        lost
    }

    /// A decision that fits again has to be named again when it is next lost.
    pub(super) fn forget_old_acknowledgements(&mut self, lists: &Lists) {
        if !self.acknowledged.is_empty() {
            let lost: IndexSet<_> =
                self.all_lost(lists).into_iter().map(|lost| lost.sentence).collect();
            self.acknowledged.retain(|sentence| lost.contains(sentence));
        }
    }

    fn all_lost(&self, lists: &Lists) -> Vec<Lost> {
        let risky = |sentence| Lost { is_harmless: false, sentence };
        let mut lost: Vec<_> =
            lists.all().iter().flat_map(|list| list.lost.clone()).map(risky).collect();
        if !self.entries.is_empty() {
            let present = self.present_in(lists);
            let written = lists
                .entries()
                .map(|(id, entry)| self.about(id).map_or(&*entry.written, EntryDecision::written));
            let listed = LazyCell::new(|| {
                IndexSet::<_>::from_iter(
                    written.map(|own| (own.address.to_lowercase(), &own.repository)),
                )
            });
            let filtered: IndexSet<_> =
                lists.all().into_iter().flat_map(|list| &list.filtered).collect();
            for (id, decided) in &self.entries {
                let (about, now) = (&decided.about, decided.written());
                if present.contains(id) {
                    let sentence = || format!("Including {}, or giving them more.", now.address);
                    lost.extend(
                        decided.was_reset.then(|| Lost { is_harmless: true, sentence: sentence() }),
                    );
                } else if !filtered.contains(&id.id.row) {
                    if decided.restricts() && !decided.is_carried {
                        lost.push(risky(format!(
                            "Leaving out {}, or giving them less. That row has changed or is gone.",
                            now.address
                        )));
                    }
                    if now != about
                        && !listed.contains(&(now.address.to_lowercase(), &now.repository))
                    {
                        lost.push(risky(format!(
                            "Your correction of {} to {}.",
                            about.address,
                            [&*now.address, &now.repository].join(" ").trim()
                        )));
                    }
                }
            }
        }
        lost
    }
}
