//! Repositories that are not found. Many that have one cause are one warning.

use indexmap::{IndexMap, IndexSet};

use crate::domain::access::snapshot::Snapshot;
use crate::domain::invite::plan::{Change, Plan};
use crate::domain::list::pattern::Pattern;
use crate::domain::values::repository::Repository;

/// Up to this many are probably separate typos, each with a correction of its own.
const FEW: usize = 3;

pub struct Missing<'a> {
    plan: &'a Plan,
    known: &'a Snapshot,
    /// The repositories that are not found, under their pattern or, without one, their workspace.
    sources: IndexMap<&'a str, IndexSet<&'a Repository>>,
}

impl<'a> Missing<'a> {
    pub fn new(plan: &'a Plan, known: &'a Snapshot) -> Self {
        let mut sources = IndexMap::<_, IndexSet<_>>::new();
        if known.visibility.keys().any(|repository| known.is_missing(repository)) {
            for change in plan.people.iter().flat_map(|person| &person.changes) {
                sources.entry(source(plan, change)).or_default().extend(change.target.repository());
            }
        }
        sources.retain(|source, named| {
            let all = named.len();
            named.retain(|repository| known.is_missing(repository));
            let pattern_finds_none = source.contains('{') && all > 1 && named.len() == all;
            named.len() > FEW || pattern_finds_none
        });
        Self { plan, known, sources }
    }

    /// The pattern or workspace of `change`, if many of its repositories are missing, and how many.
    pub fn common_source(&self, change: &'a Change) -> Option<(String, usize)> {
        let (source, named) = self.sources.get_key_value(source(self.plan, change))?;
        Some((source.to_string(), named.len()))
    }

    /// The patterns that would find repositories in place of `pattern`.
    pub fn replacements(&self, pattern: &Pattern) -> Vec<Pattern> {
        let named = self.sources.get(&*pattern.to_string());
        let existing = pattern.workspace().and_then(|within| self.known.administered.get(&within));
        let Some((named, existing)) = named.zip(existing) else { return Vec::new() };
        pattern.fitted(&Vec::from_iter(named.iter().copied()), existing)
    }
}

fn source<'a>(plan: &'a Plan, change: &'a Change) -> &'a str {
    let line = &plan.scopes[change.scope];
    if line.target.is_none() { &line.scope.name } else { change.target.workspace().as_str() }
}
