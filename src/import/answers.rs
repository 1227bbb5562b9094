//! Puts the admin's answers to the groups that the reader finds, and gathers the questions.

use std::collections::HashMap;
use std::sync::Arc;

use indexmap::IndexMap;

use super::grouping::{FoundGroup, Guess};
use super::settings::{Answer, Settings};
use crate::domain::list::problem::RowProblem;
use crate::domain::list::question::{ListQuestion, RowGroup, Topic};
use crate::domain::values::permission::Permission;
use crate::domain::values::sort::sort_by;

type Key = (Topic, Arc<str>);

pub struct Answers<'a> {
    given: HashMap<Key, &'a Answer>,
    groups: IndexMap<Key, RowGroup>,
}

/// What holds for one person, by all the groups that they are in.
#[derive(Default)]
pub struct Ruling {
    pub problems: Vec<RowProblem>,
    pub permission: Option<Permission>,
    pub is_permission_chosen: bool,
}

impl<'a> Answers<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        let keyed = |answer: &'a Answer| ((answer.topic.clone(), answer.words.clone()), answer);
        Self { given: settings.answers.iter().map(keyed).collect(), groups: IndexMap::new() }
    }

    /// Counts the person with `address` into each of `groups`.
    pub fn rule(&mut self, address: &str, groups: &[&FoundGroup]) -> Ruling {
        let mut ruling = Ruling::default();
        for FoundGroup { topic, words, guess, permission } in groups {
            let key = (topic.clone(), words.clone());
            let answer = self.given.get(&key);
            let chosen = answer.and_then(|answer| answer.permission);
            let (is_included, problem) = match (answer.and_then(|answer| answer.is_included), guess)
            {
                (Some(true), _) | (None, Guess::Include) => (Some(true), None),
                (_, Guess::LeaveOut(problem)) => (Some(false), Some(problem.clone())),
                (Some(false), _) => (Some(false), Some(RowProblem::Unticked(label(topic, words)))),
                (None, Guess::Wait) => (None, Some(RowProblem::Unanswered(label(topic, words)))),
            };
            let permission = chosen.or(*permission);
            let group = || RowGroup {
                words: words.clone(),
                people: 0,
                example: address.into(),
                is_included,
                permission,
            };
            self.groups.entry(key).or_insert_with(group).people += 1;
            ruling.problems.extend(problem);
            ruling.permission = permission.or(ruling.permission);
            ruling.is_permission_chosen |= chosen.is_some();
        }
        ruling
    }

    /// Whether `grouping` is left out. If it is, the person is counted into it, and needs no ruling.
    pub fn skips(&mut self, address: &str, grouping: &FoundGroup) -> bool {
        let answer = self.given.get(&(grouping.topic.clone(), grouping.words.clone()));
        let is_included = answer.and_then(|answer| answer.is_included);
        let skips = is_included
            .map_or(matches!(grouping.guess, Guess::LeaveOut(_)), |is_included| !is_included);
        if skips {
            self.rule(address, &[grouping]);
        }
        skips
    }

    /// Describes the answers that left people out or set their permission, and whose group is gone.
    pub fn lost(&self) -> Vec<String> {
        let gone = self.given.iter().filter(|(key, _)| !self.groups.contains_key(*key));
        let limiting = gone
            .filter(|(_, answer)| answer.is_included == Some(false) || answer.permission.is_some());
        let mut lost: Vec<_> = limiting
            .map(|((topic, words), _)| format!("Your answer about “{}”.", label(topic, words)))
            .collect();
        sort_by(&mut lost, Ord::cmp);
        lost
    }

    /// A question needs no showing if nothing tells its people apart.
    pub fn into_questions(self) -> Vec<ListQuestion> {
        let mut questions = IndexMap::<Topic, Vec<RowGroup>>::new();
        for ((topic, _), group) in self.groups {
            questions.entry(topic).or_default().push(group);
        }
        questions.retain(|topic, groups| {
            *topic == Topic::MorePeople
                || *topic == Topic::Titles && (groups.len() > 1 || groups[0].permission.is_some())
                || groups.iter().any(|group| group.is_included != Some(true))
                || self.given.keys().any(|(answered, _)| answered == topic)
        });
        questions.into_iter().map(|(topic, groups)| ListQuestion { topic, groups }).collect()
    }
}

fn label(topic: &Topic, words: &str) -> String {
    match (topic, words) {
        (Topic::Column(heading) | Topic::Repositories(heading), "") => format!("{heading}: empty"),
        (Topic::Column(heading) | Topic::Repositories(heading), _) => format!("{heading}: {words}"),
        (_, "") => "the lines with no title".into(),
        _ => words.into(),
    }
}
