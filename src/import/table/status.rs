//! The columns that decide who is invited: a status, a decision, a leaving date or notes. Each puts
//! the rows into groups by its values. In any other column, only a word for leaving counts.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::access::is_mark;
use super::profile::Profile;
use crate::domain::history::csv::is_exported_outcome;
use crate::domain::list::error::RowError;
use crate::domain::list::question::Topic;
use crate::import::error::GROUP_LIMIT;
use crate::import::grouping::{FoundGroup, Guess};
use crate::import::language::dates::has_passed;
use crate::import::language::heading_words::{ACCESS, BITBUCKET, ENDING, INCLUDE, STATE, STATUS};
use crate::import::language::headings::{Heading, StatusKind};
use crate::import::language::meaning::Meaning;
use crate::import::language::remarks::{
    looks_like_repository, refers_to_someone_else, shortened, speaks_against,
};
use crate::import::language::value_words::{
    ACTIVE, BOT, HARMLESS, INACTIVE, INVITING, NO, NOTHING, PLAIN, YES,
};
use crate::import::language::vocabulary::{Vocabulary, letters, words};
use crate::import::settings::ReadContext;

/// A column's values in groups. Those that are not listed are all in `rest`.
pub struct ValueGroups<'a> {
    by_value: IndexMap<&'a str, Arc<FoundGroup>>,
    rest: Arc<FoundGroup>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sense {
    Active,
    /// Says neither.
    Harmless,
    Blank,
    Inactive,
    Bot,
    /// A date that has passed, or one that has not.
    Date(bool),
    /// It matters only if it tells people apart.
    Unknown,
    /// It matters even if everyone has it.
    Doubtful,
}

impl<'a> ValueGroups<'a> {
    pub fn of(&self, value: &str) -> &Arc<FoundGroup> {
        self.by_value.get(value).unwrap_or(&self.rest)
    }

    /// For a column that does not decide. `None` if it has no word for leaving.
    pub fn of_leaving(profile: &Profile<'a>, label: &str) -> Option<Self> {
        let topic = Topic::Column(label.into());
        let group = |&value: &&'a str| (value, FoundGroup::new(topic.clone(), value, Guess::Wait));
        (!profile.leaving.is_empty())
            .then(|| Self::new(&topic, None, &mut profile.leaving.iter().map(group)))
    }

    /// For a column that decides. `None` if everyone has the same unknown value, which tells nobody apart.
    pub fn of_deciding(
        kind: StatusKind,
        profile: &Profile,
        label: &str,
        values: &IndexSet<&'a str>,
        context: &ReadContext,
    ) -> Option<Self> {
        let heading = words(label);
        let senses: Vec<_> =
            values.iter().map(|value| sense(kind, &heading, &shortened(value), context)).collect();
        if senses == [Sense::Unknown] {
            return None;
        }
        let is_against =
            |sense: &Sense| matches!(sense, Sense::Inactive | Sense::Bot | Sense::Date(true));
        // A column that would leave everyone out is probably about something else.
        let is_misread = senses.iter().all(is_against);
        // If some rows say "Accepted" or have a tick, a blank cell may mean no.
        let blank_waits = kind == StatusKind::Status && senses.contains(&Sense::Active);
        let topic = if names_one_workspace(profile) { Topic::Repositories } else { Topic::Column }(
            label.into(),
        );
        let group = |(&value, sense): (&&'a str, Sense)| {
            let words = match sense {
                Sense::Date(true) => "has passed",
                Sense::Date(false) => "is still to come",
                _ => value,
            };
            let shown = || format!("{label}: {}", shortened(words));
            let guess = match sense {
                _ if is_misread => Guess::Wait,
                Sense::Inactive if kind == StatusKind::Notes => {
                    Guess::LeaveOut(RowError::Remark(shortened(value)))
                }
                Sense::Inactive | Sense::Date(true) => Guess::LeaveOut(RowError::Inactive(shown())),
                Sense::Bot => Guess::LeaveOut(RowError::Bot(shown())),
                Sense::Doubtful | Sense::Unknown => Guess::Wait,
                Sense::Blank if blank_waits => Guess::Wait,
                _ if kind == StatusKind::Notes => return None,
                _ => Guess::Include,
            };
            let is_note = kind == StatusKind::Notes;
            let level =
                is_note.then(|| Meaning::of_remark(&shortened(value), &[]).permission).flatten();
            Some((value, FoundGroup::new(topic.clone(), words, guess).giving(level)))
        };
        Some(Self::new(
            &topic,
            Some(profile.column),
            &mut values.iter().zip(senses).filter_map(group),
        ))
    }

    fn new(
        topic: &Topic,
        column: Option<usize>,
        groups: &mut dyn Iterator<Item = (&'a str, FoundGroup)>,
    ) -> Self {
        let in_column = |group| Arc::new(FoundGroup { column, ..group });
        let further = in_column(FoundGroup::new(topic.clone(), "further values", Guess::Wait));
        let (mut by_words, mut by_value) = (IndexMap::new(), IndexMap::new());
        for (value, group) in groups {
            let words = group.words.clone();
            if by_words.len() < GROUP_LIMIT {
                by_words.entry(words.clone()).or_insert_with(|| in_column(group));
            }
            by_value.insert(value, by_words.get(&words).unwrap_or(&further).clone());
        }
        Self {
            by_value,
            rest: in_column(FoundGroup::new(topic.clone(), "anything else", Guess::Include)),
        }
    }
}

/// How a column decides, if it does. What people wrote into a form (`is_form`) is no decision about them.
pub fn kind_of(profile: &Profile, is_form: bool) -> Option<StatusKind> {
    let heading = words(profile.heading);
    let is_plain =
        |word: &String| [&BITBUCKET, &ACCESS, &INVITING].iter().any(|known| known.has(word));
    let is_about = |known: &Vocabulary| known.has_any(&heading);
    let has_dates =
        || profile.mostly(&|text| text.len() > 5 && has_passed(text, u64::MAX).is_some());
    match profile.meaning {
        Heading::Status(_) if is_own_export(profile) => None,
        Heading::Status(StatusKind::Status)
            if profile.mostly(&|text| text.len() > 1 && is_number(text)) =>
        {
            None
        }
        Heading::Status(kind) => Some(kind),
        Heading::Notes if is_form || profile.heading.ends_with('?') => None,
        Heading::Notes => Some(StatusKind::Notes),
        Heading::Unknown | Heading::Login
            if is_about(&STATE) && profile.sample.iter().any(|text| ACTIVE.has(&letters(text))) =>
        {
            Some(StatusKind::Status)
        }
        _ if names_one_workspace(profile) => Some(StatusKind::Unclear),
        Heading::Unknown | Heading::Login | Heading::Access if profile.mostly(&is_mark) => {
            if is_about(&BITBUCKET) && heading.iter().all(is_plain) {
                return Some(StatusKind::Status);
            }
            let may_decide = [&BITBUCKET, &INCLUDE, &INACTIVE].into_iter().any(is_about);
            (may_decide || profile.meaning == Heading::Access).then_some(StatusKind::Unclear)
        }
        Heading::Unknown | Heading::Login | Heading::Access => {
            ((is_about(&INACTIVE) || is_about(&ENDING)) && has_dates())
                .then_some(StatusKind::Leaving)
        }
        _ => None,
    }
}

/// The panel's own results say what became of a change, which is no decision about a person.
fn is_own_export(profile: &Profile) -> bool {
    profile.heading == "outcome" && profile.sample.iter().all(|text| is_exported_outcome(text))
}

fn names_one_workspace(profile: &Profile) -> bool {
    let workspace = |text: &str| text.split('/').next().map(str::to_owned);
    matches!(profile.meaning, Heading::Unknown | Heading::Organisation)
        && profile.mostly(&|text| {
            looks_like_repository(text) && workspace(text) == workspace(profile.sample[0])
        })
}

fn sense(kind: StatusKind, heading: &[String], value: &str, context: &ReadContext) -> Sense {
    let lower = value.to_lowercase();
    let (is_yes, is_no) = (YES.has(&lower), NO.has(&lower));
    match kind {
        StatusKind::Unclear => Sense::Doubtful,
        _ if value.is_empty() || NOTHING.has(&lower) => Sense::Blank,
        StatusKind::Notes => sense_of_note(value, context),
        StatusKind::Leaving if is_no => Sense::Blank,
        StatusKind::Leaving if is_yes && BOT.has_any(heading) => Sense::Bot,
        StatusKind::Leaving if is_yes => Sense::Inactive,
        StatusKind::Leaving => match (has_passed(value, context.now), sense_of_words(&lower)) {
            (Some(has_passed), _) => Sense::Date(has_passed),
            (None, Sense::Unknown | Sense::Harmless) if !ENDING.has_any(heading) => Sense::Doubtful,
            (None, sense) => sense,
        },
        // An "x" under "Status" may as well cross someone out, and a digit may be any code.
        StatusKind::Status if matches!(&*lower, "x" | "j" | "0") && STATUS.has_any(heading) => {
            Sense::Unknown
        }
        StatusKind::Status if is_yes => Sense::Active,
        StatusKind::Status if is_no => Sense::Inactive,
        StatusKind::Status => sense_of_words(&lower),
    }
}

fn sense_of_note(note: &str, context: &ReadContext) -> Sense {
    let meaning = Meaning::of_remark(note, &context.workspaces);
    if meaning.speaks_against {
        Sense::Inactive
    } else if meaning.mentions_access() {
        Sense::Doubtful
    } else if note.contains('@') && refers_to_someone_else(note) {
        Sense::Harmless
    } else if meaning.has_unknown_word || !note.contains(char::is_alphanumeric) {
        Sense::Unknown
    } else {
        Sense::Harmless
    }
}

/// A value means what its words do only if all of them are known: "Not suspended" is not.
fn sense_of_words(value: &str) -> Sense {
    let (words, whole) = (words(value.split('(').next().unwrap_or(value)), letters(value));
    let is_filler =
        |word: &String| [&HARMLESS, &PLAIN, &INVITING].iter().any(|known| known.has(word));
    let says = |known: &Vocabulary| {
        known.has_any(&words)
            && (known.has_exactly(&whole)
                || words.iter().all(|word| known.has(word) || is_filler(word)))
    };
    if BOT.has_any(&words) || whole == "app" {
        Sense::Bot
    } else if says(&INACTIVE) {
        Sense::Inactive
    } else if speaks_against(value) {
        Sense::Doubtful
    } else if value.contains(['(', '非', '未', '비']) {
        Sense::Unknown
    } else if says(&ACTIVE) {
        Sense::Active
    } else if says(&HARMLESS) {
        Sense::Harmless
    } else {
        Sense::Unknown
    }
}

/// Parsing a float would add 13 kB to the panel's download.
fn is_number(text: &str) -> bool {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text).replacen('.', "", 1);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}
