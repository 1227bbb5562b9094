//! The columns that can speak against a row: a status, a decision, a leaving date or notes. Each puts
//! the rows into groups by its values.

use std::collections::HashMap;

use super::profile::Profile;
use crate::domain::list::problem::RowProblem;
use crate::domain::list::question::Topic;
use crate::domain::view::csv::is_exported_outcome;
use crate::import::grouping::{FoundGroup, Guess};
use crate::import::language::dates::has_passed;
use crate::import::language::heading_words::{ENDING, INCLUDE};
use crate::import::language::headings::{Heading, StatusKind};
use crate::import::language::meaning::Meaning;
use crate::import::language::remarks::{
    looks_like_repository, refers_to_someone_else, shortened, speaks_against,
};
use crate::import::language::value_words::{
    ACTIVE, BOT, HARMLESS, INACTIVE, INVITING, NO, NOTHING, PLAIN, YES,
};
use crate::import::language::vocabulary::{Vocabulary, letters, words};
use crate::import::settings::Surroundings;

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

/// `is_form` if the table holds what people answered themselves.
pub fn kind_of(profile: &Profile, is_form: bool) -> Option<StatusKind> {
    let heading = words(profile.heading);
    let is_flag =
        |text: &str| [&YES, &NO, &NOTHING].iter().any(|known| known.has(&text.to_lowercase()));
    let has_dates =
        || profile.mostly(&|text| text.len() > 5 && has_passed(text, u64::MAX).is_some());
    let has_value = |known: &Vocabulary| {
        profile.sample.iter().any(|text| text.len() < 40 && known.has(&letters(text)))
    };
    match profile.meaning {
        Heading::Status(StatusKind::Active)
            if profile.mostly(&|text| text.len() > 1 && is_number(text)) =>
        {
            None
        }
        Heading::Status(_) if is_own_export(profile) => Some(StatusKind::MaybeWords),
        Heading::Status(kind) => Some(kind),
        Heading::Notes if is_form || profile.heading.ends_with('?') => Some(StatusKind::FreeText),
        Heading::Notes => Some(StatusKind::Notes),
        Heading::Unknown | Heading::Organisation if names_one_workspace(profile) => {
            Some(StatusKind::Repositories)
        }
        Heading::Unknown if profile.heading.is_empty() => Some(StatusKind::FreeText),
        Heading::Unknown | Heading::Login | Heading::Access => {
            let may_decide = INACTIVE.has_any(&heading)
                || INCLUDE.has_any(&heading)
                || profile.meaning == Heading::Access;
            if (INACTIVE.has_any(&heading) || ENDING.has_any(&heading)) && has_dates() {
                Some(StatusKind::Ending)
            } else if may_decide && profile.sample.iter().all(|text| is_flag(text)) {
                Some(StatusKind::Unclear)
            } else {
                // "Enrolled" beside "Dropped" is a status under any heading.
                (has_value(&ACTIVE) && has_value(&INACTIVE)).then_some(StatusKind::Words)
            }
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
    profile.mostly(&|text| {
        looks_like_repository(text) && workspace(text) == workspace(profile.sample[0])
    })
}

/// The group of each value that has one. `values` has each once, the empty one too.
pub fn groups<'a>(
    kind: StatusKind,
    label: &str,
    values: &[&'a str],
    around: &Surroundings,
) -> HashMap<&'a str, FoundGroup> {
    let senses: Vec<_> =
        values.iter().map(|value| sense(kind, &shortened(value), around)).collect();
    let has = |wanted| senses.contains(&wanted);
    let doubts_unknown = match kind {
        StatusKind::MaybeWords => has(Sense::Active) || has(Sense::Inactive),
        _ => values.len() > 1,
    };
    // Where some are ticked or accepted, the others are not.
    let doubts_blank = kind == StatusKind::Active && has(Sense::Active)
        || kind == StatusKind::Unclear && values.len() > 1;
    let is_text = matches!(kind, StatusKind::Notes | StatusKind::FreeText);
    let topic = if kind == StatusKind::Repositories {
        Topic::Repositories(label.into())
    } else {
        Topic::Column(label.into())
    };
    let group = |(&value, sense): (&&'a str, Sense)| {
        let words = match sense {
            Sense::Date(true) => "has passed",
            Sense::Date(false) => "is still to come",
            _ => value,
        };
        let shown = || format!("{label}: {}", shortened(words));
        let guess = match sense {
            Sense::Inactive if is_text => Guess::LeaveOut(RowProblem::Remark(shortened(value))),
            Sense::Inactive | Sense::Date(true) => Guess::LeaveOut(RowProblem::Inactive(shown())),
            Sense::Bot => Guess::LeaveOut(RowProblem::Bot(shown())),
            Sense::Doubtful => Guess::Wait,
            Sense::Unknown if doubts_unknown => Guess::Wait,
            Sense::Blank if doubts_blank => Guess::Wait,
            _ if is_text => return None,
            _ => Guess::Include,
        };
        Some((value, FoundGroup::new(topic.clone(), words, guess)))
    };
    values.iter().zip(senses.iter().copied()).filter_map(group).collect()
}

fn sense(kind: StatusKind, value: &str, around: &Surroundings) -> Sense {
    let lower = value.to_lowercase();
    let (is_yes, is_no) = (YES.has(&lower), NO.has(&lower));
    match kind {
        _ if value.is_empty() || NOTHING.has(&lower) => Sense::Blank,
        StatusKind::Repositories => Sense::Doubtful,
        StatusKind::Unclear => Sense::Unknown,
        StatusKind::FreeText if speaks_against(value) => Sense::Doubtful,
        StatusKind::FreeText => Sense::Harmless,
        StatusKind::Notes => sense_of_note(value, around),
        StatusKind::Inactive | StatusKind::Bot | StatusKind::Ending if is_no => Sense::Blank,
        StatusKind::Bot if is_yes => Sense::Bot,
        StatusKind::Inactive if is_yes => Sense::Inactive,
        StatusKind::Inactive | StatusKind::Ending => {
            match (has_passed(value, around.now), sense_of_words(&lower)) {
                (Some(has_passed), _) => Sense::Date(has_passed),
                (None, Sense::Unknown | Sense::Harmless) if kind == StatusKind::Inactive => {
                    Sense::Doubtful
                }
                (None, sense) => sense,
            }
        }
        // An "x" under "Status" may as well cross someone out, and a digit may be any code.
        StatusKind::Words if matches!(&*lower, "x" | "j" | "0") => Sense::Unknown,
        StatusKind::Words | StatusKind::Active if is_yes => Sense::Active,
        StatusKind::Words | StatusKind::Active if is_no => Sense::Inactive,
        _ => sense_of_words(&lower),
    }
}

fn sense_of_note(note: &str, around: &Surroundings) -> Sense {
    let meaning = Meaning::of_remark(note, &around.workspaces);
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
