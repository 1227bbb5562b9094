//! What the words beside an address say about it.

use super::heading_words::SOMEONE_ELSE;
use super::value_words::{ACTIVE, BOT, EXAMPLE, HARMLESS, INACTIVE, NEGATION, REFERRAL};
use super::vocabulary::{letters, words};
use crate::domain::values::repository::Repository;

/// Longer text is no name or address, and is quoted only in part.
const LONGEST: usize = 254;
/// Pairs that people write with a slash.
const NOT_REPOSITORIES: [&str; 12] =
    ["and", "or", "und", "oder", "he", "she", "they", "him", "her", "yes", "ui", "ci"];

pub fn speaks_against(remark: &str) -> bool {
    if remark.is_empty() {
        return false;
    }
    // The words within an address are no remark.
    let said: Vec<_> =
        remark.split(' ').filter(|word| !word.contains('@')).flat_map(words).collect();
    INACTIVE.has_any(&said)
        || NEGATION.has_any(&said)
        || remark.contains(['❌', '✗', '✘', '†', '→'])
        || remark.split(' ').any(|word| matches!(word, "->" | "-->" | "=>"))
}

/// Whether it only gives a role, or the name of the person at `address`.
pub fn is_harmless(remark: &str, address: &str) -> bool {
    let said = words(remark);
    let is_known = |word: &String| HARMLESS.has(word) || ACTIVE.has(word);
    let is_name = said.len() <= 4 && names(remark, address);
    !said.is_empty() && !remark.contains(['@', '?']) && (is_name || said.iter().all(is_known))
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

/// The mark in `Ben Ott (INACTIVE)`, `Ben Ott - left` or `DEACTIVATED Ben Ott`. A plain word of the
/// name never counts: Left and Baja are surnames.
pub fn mark_against(text: &str) -> Option<&str> {
    let is_against = |part: &&str| speaks_against(part) || BOT.has_any(&words(part));
    let set_apart =
        text.split(['(', '[', '*', '_', '–', '—']).skip(1).chain(text.split(" - ").skip(1));
    let is_capitals = |word: &&str| word.len() > 2 && !word.contains(char::is_lowercase);
    let mut capitals = text.split([' ', '_', ':']).filter(is_capitals);
    let mut set_apart = set_apart.map(|part| part.split([')', ']']).next().unwrap_or(part));
    set_apart.find(is_against).or_else(|| capitals.find(is_against))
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

/// Whether a word that nothing announces as a repository can only be one.
pub fn is_repository(word: &str) -> bool {
    let Some((left, right)) = word.split_once('/') else { return false };
    let is_name = |part: &str| {
        part.len() > 1
            && part.contains(|c: char| c.is_ascii_lowercase())
            && !part.contains(char::is_uppercase)
            && !NOT_REPOSITORIES.contains(&part)
    };
    (word.contains("bitbucket.org") || is_name(left) && is_name(right))
        && word.parse::<Repository>().is_ok()
}

/// The first word of `text` that is a repository.
pub fn repository_in(text: &str) -> Option<&str> {
    if !text.contains('/') {
        return None;
    }
    let words = text.split(|c: char| c.is_whitespace() || ",;|()[]<>\"'`".contains(c));
    words.map(|word| word.trim_end_matches(['.', ':', '?', '!'])).find(|word| is_repository(word))
}

/// Whether a line without an address heads people who are not to be invited.
pub fn is_title_against(line: &str) -> bool {
    (line.ends_with([':', '：']) || line.split_whitespace().count() <= 6) && speaks_against(line)
}

/// One remark may be quoted for thousands of entries.
pub fn shortened(text: &str) -> String {
    text[..text.floor_char_boundary(LONGEST)].to_owned()
}
