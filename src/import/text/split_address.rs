//! Where a stray space, comma or line break may have cut an address in two. What remains of it is
//! then left out, because it might be someone else's address.

use super::tokens::{Kind, Token};
use crate::import::language::remarks::names;
use crate::import::language::value_words::{
    ACCESS_LEVEL, CONNECTOR, GREETING, HARMLESS, INACTIVE, INVITING, PLAIN,
};

const COMMON_ENDINGS: [&str; 6] = ["com", "org", "net", "edu", "gov", "example"];
/// These endings are usually followed by a country's, as in `.co.uk`.
const HALF_ENDINGS: [&str; 4] = ["co", "ac", "or", "ne"];
const JOINERS: [char; 5] = ['.', '_', '-', '+', '\''];

/// A word at the end of `before` that may have begun `address`. In a cell, which should hold
/// nothing else, any word but the person's name counts.
pub(super) fn piece_before<'a>(
    before: &[Token<'a>],
    address: &Token,
    is_cell: bool,
) -> Option<&'a str> {
    match before {
        [.., aside] if aside.kind == Kind::Aside && address.is_joined => Some(aside.text),
        [.., word] if word.kind == Kind::Word => {
            let is_name_word =
                |token: &&Token| token.kind == Kind::Word && !is_connector(token.text);
            let name: Vec<_> = before.iter().rev().take(4).take_while(is_name_word).collect();
            let is_full_name = name.len() > 1
                && name[..2].iter().all(|token| token.text.starts_with(char::is_uppercase));
            let is_name = name.iter().any(|token| names(token.text, address.text))
                || is_full_name && !is_cell;
            let is_apart =
                is_name || !is_cell && (is_connector(word.text) || is_introduced_role(before));
            (could_begin(word.text, address.text) && (word.text.ends_with(JOINERS) || !is_apart))
                .then_some(word.text)
        }
        [earlier @ .., word, separator]
            if word.kind == Kind::Word && separator.kind == Kind::Separator =>
        {
            let is_alone = earlier
                .last()
                .is_none_or(|token| token.kind != Kind::Word || is_connector(token.text));
            let is_capital = |text: &str| text.starts_with(char::is_uppercase);
            // As in "ana, lopez@…", where a comma stands in place of a dot.
            let is_lone_word_of_same_case =
                is_alone && is_capital(word.text) == is_capital(address.text);
            let could_end_a_name = !is_alone && is_capital(word.text);
            let touches_the_address = address.is_joined && !could_end_a_name;
            let has_a_meaning_of_its_own =
                is_connector(word.text) || names(word.text, address.text);
            let is_piece =
                (is_lone_word_of_same_case || touches_the_address) && !has_a_meaning_of_its_own;
            (could_begin(word.text, address.text) && is_piece).then_some(word.text)
        }
        _ => None,
    }
}

/// A word at the start of `after` that may have ended `address`.
pub(super) fn piece_after<'a>(address: &str, after: &[Token<'a>]) -> Option<&'a str> {
    let (word, is_joined, rest) = match after {
        [word, rest @ ..] if word.kind == Kind::Word => (word, false, rest),
        [separator, word, rest @ ..]
            if separator.kind == Kind::Separator && word.kind == Kind::Word =>
        {
            (word, word.is_joined, rest)
        }
        _ => return None,
    };
    let is_next_name =
        rest.first().is_some_and(|next| next.is_person() && names(word.text, next.text));
    let stands_alone = is_joined || rest.first().is_none_or(|next| next.kind != Kind::Word);
    let is_apart = is_next_name
        || !stands_alone && is_connector(word.text)
        || matches!(word.text, "and" | "too" | "pls");
    (could_end(address, word.text, is_joined) && !is_apart).then_some(word.text)
}

/// Whether `word` could be the rest of the domain. `is_likely` if it stands where nothing else should.
pub fn could_end(address: &str, word: &str, is_likely: bool) -> bool {
    let word = word.trim_end_matches(['.', '!', '?']);
    if word.strip_prefix('.').is_some_and(|rest| rest.starts_with(char::is_alphabetic)) {
        return true;
    }
    let is_label = |label: &str| {
        (2..=3).contains(&label.len()) && label.bytes().all(|byte| byte.is_ascii_lowercase())
    };
    let ending = address.trim_end_matches('.').rsplit('.').next().unwrap_or_default();
    let is_complete = COMMON_ENDINGS.contains(&ending);
    if word.split('.').all(is_label) {
        let is_country = word.len() == 2 && (is_likely || !is_complete || !is_connector(word));
        return address.ends_with('.') || is_country || !is_complete;
    }
    // `ana@mail.example.co` before `m`, and `ana@cs.uni` before `bonn.de`.
    !is_complete
        && (word.len() == 1 && is_label(&format!("{ending}{word}")) && !is_connector(word)
            || is_likely && is_domain(word))
}

/// Whether a domain with this ending is so likely unfinished that even a proper cell may end it.
pub fn has_half_ending(address: &str) -> bool {
    HALF_ENDINGS.contains(&address.rsplit('.').next().unwrap_or_default())
}

/// The last word of `line`, if `address` at the start of the next line may be the rest of it.
/// `heads_list` if another address follows, so that a full stop more likely ends a sentence.
pub fn wrapped_piece<'a>(line: &'a str, address: &str, heads_list: bool) -> Option<&'a str> {
    let mut words = line.split_whitespace().rev();
    let last = words.next()?.rsplit([',', ';', '<', '(']).next()?;
    let introduces =
        |word: &str| is_connector(word) || word.ends_with([',', ';', ':']) || word.contains('@');
    let previous = words.next();
    let is_introduced = previous.is_some_and(introduces)
        || !line.ends_with(&format!(" {last}")) && previous.is_some();
    let is_piece = if last.ends_with('.') {
        is_introduced || previous.is_none() || line.contains('@') || !heads_list
    } else {
        let is_loose = is_introduced && line.contains('@') && last.starts_with(char::is_lowercase);
        last.ends_with(JOINERS)
            || previous.is_some() && last.trim_start_matches('.').contains('.')
            || is_loose && !names(last, address) && !is_known(last)
    };
    (is_piece && could_begin(last, address) && !is_connector(last.trim_end_matches('.')))
        .then_some(last)
}

/// `dee.example.com`: probably an address that lost its @.
pub fn is_domain(word: &str) -> bool {
    let Some((name, ending)) = word.rsplit_once('.') else { return false };
    let is_ending = COMMON_ENDINGS.contains(&ending)
        || ending.len() == 2 && ending.bytes().all(|byte| byte.is_ascii_lowercase());
    is_ending && name.len() > 1 && !word.contains([' ', '/', '@'])
}

/// "our contractor", as in "add our contractor ana@…", or "Contractor" at the start of a sentence.
fn is_introduced_role(before: &[Token]) -> bool {
    let is_role = |word: &str| word.len() > 4 && HARMLESS.has(&word.to_lowercase());
    match before {
        [role] => role.text.starts_with(char::is_uppercase) && is_role(role.text),
        [.., first, role] => is_connector(first.text) && is_role(role.text),
        [] => false,
    }
}

fn could_begin(word: &str, address: &str) -> bool {
    let is_number = word.trim_end_matches(['.', ')']).parse::<u16>().is_ok();
    // A list's number may touch the word, as in "3)ana".
    let word =
        word.split_once(')').filter(|(mark, _)| mark.len() < 4).map_or(word, |(_, rest)| rest);
    let is_latin = address.is_ascii();
    let is_part = |c: char| {
        c.is_alphanumeric() && (c < '\u{370}' || !is_latin) || JOINERS.contains(&c) || c == '’'
    };
    word.contains(char::is_alphabetic)
        && word.chars().all(is_part)
        && !is_number
        && !is_domain(word)
        || word == "."
}

fn is_known(word: &str) -> bool {
    COMMON_ENDINGS.contains(&word)
        || [&HARMLESS, &INACTIVE, &ACCESS_LEVEL].iter().any(|vocabulary| vocabulary.has(word))
}

pub(super) fn is_connector(word: &str) -> bool {
    let word = word.to_lowercase();
    [&CONNECTOR, &GREETING, &INVITING, &PLAIN].iter().any(|known| known.has(&word))
}
