//! Makes a [`List`] of a [`Scan`], by applying the admin's filters and answers.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::error::ListError;
use super::grouping::{FoundGroup, Guess};
use super::language::remarks::shortened;
use super::scan::{Candidate, Scan};
use super::settings::{Answer, Settings};
use crate::domain::BATCH_LIMIT;
use crate::domain::list::entry::{Entry, Limit, List, RowError, Unused};
use crate::domain::list::identity::{identify, row_of};
use crate::domain::list::question::{ListQuestion, RowGroup, Topic};
use crate::domain::values::permission::Permission;
use crate::domain::values::sort::sort_by;

type Key<'a> = (&'a Topic, &'a str);

struct Answering<'a> {
    settings: &'a Settings,
    given: IndexMap<Key<'a>, &'a Answer>,
    /// The limits of earlier choices, which go by address now that the list has changed.
    carried: IndexMap<&'a str, Limit>,
    groups: IndexMap<Key<'a>, RowGroup>,
    /// The topics that leave a row out, or that hold back a row which would otherwise be ready.
    topics_to_show: IndexSet<&'a Topic>,
    list: List,
}

pub fn apply(scan: &Scan, settings: &Settings) -> Result<List, ListError> {
    if let Some(error) = &scan.error {
        return Err(error.clone());
    }
    let given = settings.answers.iter().map(|answer| ((&answer.topic, &*answer.words), answer));
    let mut opposed = IndexMap::new();
    let mut answering = Answering {
        settings,
        given: given.collect(),
        carried: settings.limits.iter().map(|(address, limit)| (&**address, *limit)).collect(),
        groups: IndexMap::new(),
        topics_to_show: IndexSet::new(),
        list: List { headings: scan.headings.clone(), ..List::default() },
    };
    let kept = answering.filter(scan);
    opposed.extend(answering.opposed(&kept));
    let (mut distinct, mut counted, mut last) = (IndexSet::new(), 0, None);
    for candidate in kept {
        let Entry { line, written, .. } = &candidate.entry;
        let mut groups: Vec<_> = answering.groups_of(candidate).collect();
        if !opposed.is_empty() && !groups.iter().any(|group| answering.opposes(group)) {
            groups.extend(opposed.get(&written.address.to_lowercase()));
        }
        // A person with several repositories is counted once.
        let is_new = last.replace((line, &written.address)) != Some((line, &written.address));
        answering.add(&candidate.entry, &groups, is_new);

        let entries = &answering.list.entries;
        if entries.len() > BATCH_LIMIT {
            distinct
                .extend(entries[counted..].iter().filter_map(|entry| entry.reading.clone().ok()));
            counted = entries.len();
        }
        if distinct.len() > BATCH_LIMIT {
            return Err(ListError::TooManyInvitations);
        }
    }
    Ok(answering.finish(scan))
}

impl<'a> Answering<'a> {
    /// Returns the candidates that no filter leaves out, and accounts for the others.
    fn filter(&mut self, scan: &'a Scan) -> Vec<&'a Candidate> {
        let mut kept = Vec::from_iter(&scan.candidates);
        for (column, values) in &self.settings.filters {
            let heading = scan.headings.get(*column);
            let reason = format!("its row is left out by the filter on “{heading}”").into();
            kept.retain(|Candidate { entry, is_in_table, .. }| {
                let is_kept = !is_in_table
                    || heading.is_empty()
                    || values.iter().any(|value| value == entry.cells.get(*column));
                if !is_kept {
                    self.list.filtered.push(row_of(&entry.cells));
                    self.list.limits.push((entry.written.address.to_lowercase(), Limit::LeftOut));
                    self.not_used(entry, Arc::clone(&reason));
                }
                is_kept
            });
        }
        kept
    }

    /// A filter is the admin's answer about a column that decides.
    fn groups_of(
        &self,
        candidate: &'a Candidate,
    ) -> impl Iterator<Item = &'a FoundGroup> + use<'a> {
        let settings = self.settings;
        candidate.groups.iter().map(|group| &**group).filter(move |group| {
            !candidate.is_in_table || group.column.is_none_or(|own| settings.filter(own).is_none())
        })
    }

    fn answer(&self, group: &'a FoundGroup) -> Option<&'a Answer> {
        self.given.get(&(&group.topic, &*group.words)).copied()
    }

    /// Whether the list's words about `group` may speak against its people, wherever else they stand.
    fn opposes(&self, group: &'a FoundGroup) -> bool {
        group.may_speak_against()
            && self.answer(group).is_none_or(|own| own.is_included != Some(true))
    }

    /// For each address that is opposed somewhere, the group in which its other rows wait.
    fn opposed(&self, candidates: &[&'a Candidate]) -> IndexMap<String, FoundGroup> {
        let mut opposed = IndexMap::new();
        for candidate in candidates.iter().filter(|candidate| candidate.entry.reading.is_ok()) {
            if let Some(group) = self.groups_of(candidate).find(|group| self.opposes(group)) {
                let words = label(&group.topic, &group.words);
                let address = candidate.entry.written.address.to_lowercase();
                opposed.insert(address, FoundGroup::new(Topic::Repeated, &words, Guess::Wait));
            }
        }
        opposed
    }

    fn add(&mut self, entry: &Entry, groups: &[&'a FoundGroup], is_new: bool) {
        // Further addresses that are left out are no rows, and are listed as not used.
        let is_skipped = |group: &&&'a FoundGroup| {
            group.topic == Topic::MorePeople && self.inclusion(group).0 == Some(false)
        };
        if let Some(group) = groups.iter().find(is_skipped) {
            self.count(group, entry, is_new);
            return self.not_used(entry, format!("it is under “{}”", group.words).into());
        }
        let (mut entry, mut is_unticked) = (entry.clone(), false);
        let has_own_permission = !entry.written.permission.is_empty();
        let is_left_out = groups.iter().any(|group| self.inclusion(group).0 == Some(false));
        for group in groups {
            self.count(group, &entry, is_new);
            let (is_included, error) = self.inclusion(group);
            if is_included == Some(false) || is_included.is_none() && !is_left_out {
                self.topics_to_show.insert(&group.topic);
            }
            is_unticked |= matches!(error, Some(RowError::Unticked(_)));
            entry = entry.with_error(error);
            let chosen = self.answer(group).and_then(|answer| answer.permission);
            match chosen.or(group.permission) {
                Some(level) if !has_own_permission => {
                    let earlier = Permission::described(&entry.written.permission);
                    entry.set_permission(earlier.map_or(level, |earlier| earlier.min(level)));
                    self.limit(&entry, chosen.map(Limit::AtMost));
                }
                Some(level)
                    if chosen.is_none()
                        && Permission::described(&entry.written.permission) > Some(level) =>
                {
                    entry = entry.with_error(Some(RowError::UnusedAccess(level.to_string())));
                }
                _ => {}
            }
        }
        self.limit(&entry, is_unticked.then_some(Limit::LeftOut));
        let entry = self.within_carried_limit(entry, is_unticked);
        self.list.entries.push(entry);
    }

    /// Whether `group` is included, unless it waits, and why its people are left out.
    fn inclusion(&self, group: &'a FoundGroup) -> (Option<bool>, Option<RowError>) {
        let words = || label(&group.topic, &group.words);
        match (self.answer(group).and_then(|answer| answer.is_included), &group.guess) {
            (Some(true), _) | (None, Guess::Include) => (Some(true), None),
            (_, Guess::LeaveOut(error)) => (Some(false), Some(error.clone())),
            (Some(false), _) => (Some(false), Some(RowError::Unticked(words()))),
            (None, Guess::Wait) => (None, Some(RowError::Unanswered(words()))),
        }
    }

    fn count(&mut self, group: &'a FoundGroup, entry: &Entry, is_new: bool) {
        let key = (&group.topic, &*group.words);
        if !self.groups.contains_key(&key) {
            let shown = RowGroup {
                words: group.words.clone(),
                people: 0,
                example: entry.written.address.clone(),
                is_included: self.inclusion(group).0,
                permission: self.answer(group).and_then(|own| own.permission).or(group.permission),
                is_unclear: group.guess == Guess::Wait,
            };
            self.groups.insert(key, shown);
        }
        self.groups[&key].people += usize::from(is_new);
    }

    fn limit(&mut self, entry: &Entry, limit: Option<Limit>) {
        self.list.limits.extend(limit.map(|limit| (entry.written.address.to_lowercase(), limit)));
    }

    fn within_carried_limit(&self, mut entry: Entry, is_unticked: bool) -> Entry {
        if self.carried.is_empty() {
            return entry;
        }
        let own = Permission::described(&entry.written.permission);
        match self.carried.get(&*entry.written.address.to_lowercase()) {
            Some(Limit::LeftOut) if !is_unticked => {
                return entry.with_error(Some(RowError::LeftOutBefore));
            }
            // Without a permission of its own the row gets the form's, which only Read is sure not to exceed.
            Some(&Limit::AtMost(most))
                if own.map_or(most == Permission::Read, |own| own > most) =>
            {
                entry.set_permission(most)
            }
            _ => {}
        }
        entry
    }

    fn not_used(&mut self, entry: &Entry, reason: Arc<str>) {
        let address = entry.written.address.clone();
        let unused = address.contains('@').then_some(Unused { line: entry.line, address, reason });
        self.list.unused.extend(unused);
    }

    fn finish(self, scan: &Scan) -> List {
        let Self { settings, groups, topics_to_show, mut list, .. } = self;
        identify(&mut list.entries);
        list.unused.extend_from_slice(&scan.unused);
        if !list.unused.is_empty() {
            let entries = list.entries.iter().map(|entry| entry.written.address.to_lowercase());
            let mut told: IndexSet<_> = entries.collect();
            list.unused.retain(|unused| told.insert(unused.address.to_lowercase()));
            sort_by(&mut list.unused, |one, other| one.line.cmp(&other.line));
        }
        list.lost = settings.lost.clone();
        for Answer { topic, words, is_included, permission } in &settings.answers {
            let restricts = *is_included == Some(false) || permission.is_some();
            if restricts && !groups.contains_key(&(topic, &**words)) {
                list.lost.push(format!("Your answer about “{}”.", label(topic, words)));
            }
        }
        let mut questions = IndexMap::<_, Vec<_>>::new();
        for ((topic, _), group) in groups {
            questions.entry(topic).or_default().push(group);
        }
        // A question needs no showing if nothing tells its people apart.
        questions.retain(|&topic, groups| {
            *topic == Topic::MorePeople
                || *topic == Topic::Titles && (groups.len() > 1 || groups[0].permission.is_some())
                || topics_to_show.contains(topic)
                || settings.answers.iter().any(|answer| answer.topic == *topic)
        });
        let question = |(topic, groups): (&Topic, _)| ListQuestion { topic: topic.clone(), groups };
        List { questions: questions.into_iter().map(question).collect(), ..list }
    }
}

fn label(topic: &Topic, words: &str) -> String {
    match (topic, words) {
        (Topic::Column(heading) | Topic::Repositories(heading), "") => format!("{heading}: empty"),
        (Topic::Column(heading) | Topic::Repositories(heading), _) => format!("{heading}: {words}"),
        (Topic::Repeated, _) => shortened(&format!("Also listed: {words}")),
        (_, "") => "the lines with no title".into(),
        _ => words.into(),
    }
}
