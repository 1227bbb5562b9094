//! What the words beside an address say about it.

use super::heading_words::SOMEONE_ELSE;
use super::value_words::{AUXILIARY, BOT, EXAMPLE, INACTIVE, REFERRAL};
use super::vocabulary::{letters, words};
use crate::domain::values::repository::{Repository, Workspace};

/// Longer text is no name or address, and is quoted only in part.
const LONGEST: usize = 254;
/// Pairs that people write with a slash.
const NOT_REPOSITORIES: [&str; 13] =
    ["and", "or", "und", "oder", "he", "she", "they", "him", "her", "yes", "ui", "ci", "read"];
const FILE_ENDINGS: [&str; 10] =
    [".jpg", ".jpeg", ".png", ".gif", ".svg", ".pdf", ".doc", ".docx", ".txt", ".zip"];

pub fn speaks_against(remark: &str) -> bool {
    if remark.is_empty() {
        return false;
    }
    // The words within an address are no remark.
    let said: Vec<_> =
        remark.split(' ').filter(|word| !word.contains('@')).flat_map(words).collect();
    INACTIVE.has_any(&said) || remark.contains(['❌', '✗', '✘', '†'])
}

/// Whether a cell has at most three words, and begins with one for leaving: "Left the company".
pub fn begins_with_leaving(cell: &str) -> bool {
    if cell.len() > 60 || cell.contains('@') || cell.split(' ').count() > 3 {
        return false;
    }
    let mut said = words(cell);
    said.retain(|word| !AUXILIARY.has(word));
    said.first().is_some_and(|first| INACTIVE.has(first) || BOT.has(first))
        || (2..=said.len().min(3)).any(|length| INACTIVE.has_exactly(&said[..length].concat()))
}

/// Whether the address in a remark is plainly another person's, rather than a correction.
pub fn refers_to_someone_else(remark: &str) -> bool {
    let said = words(remark.split('@').next().unwrap_or_default());
    let before_address = &said[..said.len().saturating_sub(1)];
    SOMEONE_ELSE.has_any(before_address) || REFERRAL.has_any(before_address)
}

/// Whether a word of `name` is also a word of the part of `address` before the @.
pub fn names(name: &str, address: &str) -> bool {
    if name.len().max(address.len()) > LONGEST {
        return false;
    }
    let local = address.split('@').next().unwrap_or_default().to_lowercase();
    let is_part = |word: &str| local.split(|c: char| !c.is_alphabetic()).any(|part| part == word);
    let name = name.to_lowercase();
    name.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 1 && is_part(word))
        || name.contains(' ') && local.len() > 3 && letters(&name) == letters(&local)
}

/// Whether `remark` is a user name made of the person's name or address: `(analee)`, `(github: ana-l)`.
pub fn is_handle(remark: &str, name: &str, address: &str) -> bool {
    let handle = remark.rsplit(':').next().unwrap_or(remark).trim().to_lowercase();
    let local = address.split('@').next().unwrap_or_default();
    let mut own = words(name).into_iter().chain(words(local));
    !handle.contains(' ')
        && remark.matches(' ').count() <= 1
        && own.any(|word| word.len() > 2 && handle.contains(&word))
}

/// What is set apart in a name and may be a mark: `Ben Ott (INACTIVE)`, `Ben Ott - left`, `DEACTIVATED
/// Ben Ott`, `Ben Ott (on sabbatical)`. A word of the name never counts, since Left and Baja are
/// surnames, and nor does `(Bob)`.
pub fn mark_in_name(name: &str) -> Option<&str> {
    let is_against = |part: &&str| speaks_against(part) || BOT.has_any(&words(part));
    let is_capitals = |word: &&str| word.len() > 2 && !word.contains(char::is_lowercase);
    let set_apart =
        name.split(['(', '[', '（', '*', '_', '–', '—']).skip(1).chain(name.split(" - ").skip(1));
    let mut set_apart =
        set_apart.map(|part| part.split([')', ']', '）']).next().unwrap_or(part).trim());
    let has_lower_case = name.contains(char::is_lowercase);
    let mut capitals = name
        .split([' ', '_', ':'])
        .filter(|word| has_lower_case && is_capitals(word) && word.contains(char::is_alphabetic));
    let is_no_name = |part: &&str| {
        part.starts_with(char::is_lowercase) && !name.contains('_')
            || has_lower_case && is_capitals(part)
    };
    let mark = set_apart.clone().find(is_against).or_else(|| capitals.find(is_against));
    mark.or_else(|| set_apart.find(is_no_name))
}

/// Whether it opens as a template's example does: `Example: Sam Sample`, `e.g. Sam`, `(sample)`.
pub fn is_example(text: &str) -> bool {
    let text = &text[..text.floor_char_boundary(60)];
    let label = match text.split_once([':', '：', ')', ']', '）']) {
        Some((label, _)) => label.rsplit(['(', '[']).next().unwrap_or(label),
        None => {
            text.split(' ').next().filter(|word| word.ends_with(['.', ','])).unwrap_or_default()
        }
    };
    !label.is_empty() && is_example_word(label)
}

pub fn is_example_word(text: &str) -> bool {
    let (word, rest) = text.trim().split_once(' ').unwrap_or((text, ""));
    let is_alone =
        rest.is_empty() || rest.eq_ignore_ascii_case("row") || rest.eq_ignore_ascii_case("user");
    is_alone && word.len() < 16 && EXAMPLE.has(&letters(word))
}

/// Whether a word has the shape of a repository. So has `html/css`, so this alone makes none.
pub fn looks_like_repository(word: &str) -> bool {
    let Some((left, right)) = word.split_once('/') else { return false };
    let is_name = |part: &str| {
        part.len() > 1
            && part.contains(|c: char| c.is_ascii_lowercase())
            && !part.contains(char::is_uppercase)
            && !NOT_REPOSITORIES.contains(&part)
    };
    (word.contains("bitbucket.org")
        || is_name(left)
            && is_name(right)
            && !FILE_ENDINGS.iter().any(|ending| right.ends_with(ending)))
        && word.parse::<Repository>().is_ok()
}

/// Whether a word is a repository even though nothing announces it as one.
pub fn is_certain_repository(word: &str, workspaces: &[Workspace]) -> bool {
    word.parse::<Repository>()
        .is_ok_and(|named| word.contains("bitbucket.org") || workspaces.contains(&named.workspace))
}

/// Whether text without an @ was still meant as an address, or holds the place of one.
pub fn is_meant_as_address(text: &str) -> bool {
    let text = text.trim().to_lowercase();
    let pieces: Vec<_> = text.split(' ').collect();
    match pieces[..] {
        [word] => {
            word.trim_end_matches('.').contains('.')
                && !word.contains('/')
                && word.contains(char::is_alphabetic)
                || matches!(word, "tbd" | "tba" | "n/a")
        }
        [_, "at" | "(at)" | "[at]", domain, ..] => {
            domain.trim_end_matches('.').contains('.') || pieces.contains(&"dot")
        }
        _ => false,
    }
}

/// One remark may be quoted for thousands of entries.
pub fn shortened(text: &str) -> String {
    text[..text.floor_char_boundary(LONGEST)].to_owned()
}
