//! Columns that say who has left, and which of their values do.

use std::collections::HashMap;

use super::profile::Profile;
use crate::domain::list::problem::RowProblem;
use crate::import::language::heading_words::{ENDING, INCLUDE};
use crate::import::language::headings::{Heading, StatusKind};
use crate::import::language::remarks::shortened;
use crate::import::language::value_words::{
    ACTIVE, BOT, HARMLESS, INACTIVE, NEGATION, NO, NOTHING, YES,
};
use crate::import::language::vocabulary::{letters, words};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sense {
    Active,
    /// Says neither.
    Harmless,
    Blank,
    Inactive,
    Bot,
    Unknown,
}

/// By its heading, or else by its values.
pub fn kind_of(profile: &Profile) -> Option<StatusKind> {
    match profile.meaning {
        Heading::Status(kind) => Some(kind),
        Heading::Unknown | Heading::Login | Heading::Access => {
            kind_by_flags(profile).or(profile.has_status_word.then_some(StatusKind::MaybeWords))
        }
        _ => profile.has_status_word.then_some(StatusKind::MaybeWords),
    }
}

/// Over nothing but yes, no or dates, one telling word in a heading is enough: "Block sign-in".
fn kind_by_flags(profile: &Profile) -> Option<StatusKind> {
    let heading = words(profile.heading);
    let is_flag =
        |text: &&str| [&YES, &NO, &NOTHING].iter().any(|known| known.has(&text.to_lowercase()));
    let is_date = |text: &&str| text.bytes().filter(u8::is_ascii_digit).count() >= 4;
    let has_flags = || profile.sample.iter().all(is_flag);
    let has_flags_or_dates = || profile.sample.iter().all(|text| is_date(text) || is_flag(text));
    if INACTIVE.has_any(&heading) && has_flags_or_dates() {
        Some(StatusKind::Inactive)
    } else if ENDING.has_any(&heading) && has_flags_or_dates() {
        Some(StatusKind::Ending)
    } else if (INCLUDE.has_any(&heading) || profile.meaning == Heading::Access) && has_flags() {
        Some(if NEGATION.has_any(&heading) { StatusKind::Inactive } else { StatusKind::Active })
    } else {
        None
    }
}

/// The values that leave their rows out. `values` has each once, the empty one too.
///
/// A word that we do not know may mean "dropped" as well as "enrolled". So in a column that is
/// certainly a status, it passes only if nobody has another that could mean "enrolled".
pub fn holds<'a>(
    kind: StatusKind,
    label: &str,
    values: &[&'a str],
) -> HashMap<&'a str, RowProblem> {
    let senses: Vec<_> = values.iter().map(|value| sense(kind, value)).collect();
    let has = |wanted| senses.contains(&wanted);
    let open = senses.iter().filter(|sense| !matches!(sense, Sense::Inactive | Sense::Bot)).count();
    let doubts_unknown = match kind {
        StatusKind::Words => open > 1,
        StatusKind::MaybeWords | StatusKind::Active => has(Sense::Active),
        StatusKind::Ending => has(Sense::Blank),
        StatusKind::Inactive | StatusKind::Bot => true,
    };
    // Where some are ticked, the others are not.
    let doubts_blank = kind == StatusKind::Active && has(Sense::Active);
    let mut holds = HashMap::new();
    for (&value, sense) in values.iter().zip(senses.iter().copied()) {
        let is_date = value.contains(|c: char| c.is_ascii_digit());
        let shown = || {
            format!("{label}: {}", if value.is_empty() { "empty".into() } else { shortened(value) })
        };
        let problem = match sense {
            Sense::Inactive if kind == StatusKind::Inactive && is_date && value.len() > 1 => {
                RowProblem::Inactive(format!("{label} is filled"))
            }
            Sense::Inactive => RowProblem::Inactive(shown()),
            Sense::Bot => RowProblem::Bot(shown()),
            Sense::Unknown if doubts_unknown && kind == StatusKind::Ending => {
                RowProblem::UnknownStatus(format!("{label} is filled"))
            }
            Sense::Unknown if doubts_unknown => RowProblem::UnknownStatus(shown()),
            Sense::Blank if doubts_blank => RowProblem::UnknownStatus(shown()),
            _ => continue,
        };
        holds.insert(value, problem);
    }
    holds
}

fn sense(kind: StatusKind, value: &str) -> Sense {
    let value = value.to_lowercase();
    if value.is_empty() || NOTHING.has(&value) || value.contains("9999") {
        return Sense::Blank;
    }
    let is_yes = YES.has(&value);
    let is_flag = is_yes || NO.has(&value);
    match kind {
        StatusKind::Inactive | StatusKind::Bot | StatusKind::Ending if is_flag && !is_yes => {
            Sense::Blank
        }
        StatusKind::Bot if is_yes => Sense::Bot,
        StatusKind::Inactive if !ACTIVE.has(&value) => Sense::Inactive,
        StatusKind::Ending => Sense::Unknown,
        // An "x" under "Status" may as well cross someone out, and a digit may be any code.
        StatusKind::Words
            if is_flag && value.len() == 1 && value != "y" && value != "n" && value != "1" =>
        {
            Sense::Unknown
        }
        StatusKind::Words | StatusKind::Active if is_flag => {
            if is_yes {
                Sense::Active
            } else {
                Sense::Inactive
            }
        }
        _ => sense_of_words(&value, kind != StatusKind::MaybeWords),
    }
}

/// Unless the column `is_status` for certain, "Alumni relations" and "Left bank" say nothing.
fn sense_of_words(value: &str, is_status: bool) -> Sense {
    let (words, whole) = (words(value), letters(value));
    let is_negated = NEGATION.has_any(&words) || value.starts_with(['非', '未', '비']);
    let is_inactive = INACTIVE.has(&whole)
        || INACTIVE.has_any(&words) && (is_status || words.len() > 1 && HARMLESS.has(&words[1]));
    let is_active = ACTIVE.has(&whole) || is_status && ACTIVE.has_any(&words);
    if BOT.has_any(&words) || whole == "app" {
        Sense::Bot
    } else if is_inactive && words.len() == 2 && matches!(&*words[0], "not" | "nicht" | "non") {
        Sense::Active
    } else if is_inactive || is_negated && (is_active || ACTIVE.has_any(&words)) {
        Sense::Inactive
    } else if is_active {
        Sense::Active
    } else if HARMLESS.has_any(&words) && !is_negated {
        Sense::Harmless
    } else {
        Sense::Unknown
    }
}
