//! Where an address begins and ends, letter by letter.

use percent_encoding::percent_decode_str;

use super::language::vocabulary::is_unspaced;
use crate::domain::values::address::Address;

const WRAPPERS: [(char, char); 13] = [
    ('"', '"'),
    ('\'', '\''),
    ('(', ')'),
    ('[', ']'),
    ('<', '>'),
    ('{', '}'),
    ('“', '”'),
    ('„', '“'),
    ('‘', '’'),
    ('«', '»'),
    ('`', '`'),
    ('*', '*'),
    ('_', '_'),
];
const LIGATURES: [&str; 7] = ["ff", "fi", "fl", "ffi", "ffl", "st", "st"];

/// Undoes typesetting: ligatures and full-width letters become ordinary ones, and a space goes
/// between an address and a footnote mark, or the words of a script that has no spaces.
pub fn plain(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\u{fb00}'..='\u{fb06}' => plain.push_str(LIGATURES[c as usize - 0xfb00]),
            '，' | '、' => plain.push_str(", "),
            '；' | '。' => plain.push_str("; "),
            '：' => plain.push_str(": "),
            '「' | '『' | '【' => plain.push('['),
            '」' | '』' | '】' => plain.push(']'),
            '\u{ff01}'..='\u{ff5e}' => plain.push(char::from((c as u32 - 0xfee0) as u8)),
            '†' | '‡' => plain.extend([' ', c]),
            c if is_footnote_mark(c) => plain.extend([' ', c, ' ']),
            c => plain.push(c),
        }
    }
    space_out(&plain)
}

pub fn is_footnote_mark(c: char) -> bool {
    matches!(c, '¹' | '²' | '³' | '⁰' | '⁴'..='⁹' | '①'..='⑳')
}

/// Puts spaces around the address in `请邀请ana@example.com加入`, but does not split
/// `hanako@例え.jp` or `用户1@例子.cn`.
fn space_out(text: &str) -> String {
    let is_ascii_part = |c: char| c.is_ascii_alphanumeric() || ".+-_".contains(c);
    let mut spaced = String::with_capacity(text.len());
    let mut pieces = text.split('@').peekable();
    let mut is_after_at = false;
    while let Some(mut piece) = pieces.next() {
        if is_after_at {
            spaced.push('@');
            let rest = piece.trim_start_matches(is_ascii_part);
            let domain = &piece[..piece.len() - rest.len()];
            let goes_on = rest
                .trim_start_matches(is_unspaced)
                .strip_prefix('.')
                .is_some_and(|rest| rest.starts_with(char::is_alphabetic));
            if domain.contains('.')
                && !domain.ends_with('.')
                && rest.starts_with(is_unspaced)
                && !goes_on
            {
                spaced.extend([domain, " "]);
                piece = rest;
            }
        }
        let (words, local) = piece.split_at(piece.trim_end_matches(is_ascii_part).len());
        let is_joined = words.ends_with(is_unspaced)
            && local.starts_with(|c: char| c.is_ascii_alphanumeric())
            && local.len() > 1;
        spaced.extend([words, if is_joined && pieces.peek().is_some() { " " } else { "" }, local]);
        is_after_at = true;
    }
    spaced
}

/// Everything in `text` that has the shape of an address, whatever surrounds it.
pub fn addresses_in(text: &str) -> impl Iterator<Item = &str> {
    let is_part = |c: char| c.is_alphanumeric() || ".+-_'%".contains(c);
    text.match_indices('@').filter_map(move |(at, _)| {
        let start = text[..at].trim_end_matches(is_part).len();
        let end = text.len() - text[at + 1..].trim_start_matches(is_part).len();
        let address =
            text[start..end].trim_start_matches(['.', '\'']).trim_end_matches(['.', '\'']);
        let is_clone_url = address.starts_with("git@") && text[end..].starts_with(':');
        (start < at && text[at..end].contains('.') && !is_clone_url).then_some(address)
    })
}

/// Whether nothing in `text` needs unwrapping or can be a remark.
pub fn is_one_plain_word(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphanumeric())
        && !text.ends_with('.')
        && text.bytes().all(|byte| {
            byte.is_ascii_alphanumeric() || matches!(byte, b'@' | b'.' | b'+' | b'-' | b'_')
        })
}

pub fn is_bare_address(text: &str) -> bool {
    let is_named = text.contains('<') && !text.starts_with('<');
    text.contains('@') && !is_named && unwrap(text).parse::<Address>().is_ok()
}

/// Strips quotes, brackets, `mailto:`, a label and the punctuation that ends a sentence.
pub fn unwrap(word: &str) -> String {
    let mut word = word.trim();
    loop {
        word = word.trim_end_matches(['.', '!', '?', ':']);
        let inner =
            WRAPPERS.iter().find_map(|&(open, close)| word.strip_prefix(open)?.strip_suffix(close));
        match inner {
            Some(inner) => word = inner.trim(),
            None => break,
        }
    }
    let Some((label, rest)) = word.split_once(':') else { return word.to_owned() };
    match &*label.to_lowercase() {
        // Slack writes `mailto:address|label`.
        "mailto" => {
            let address = rest.split(['?', '|']).next().unwrap_or(rest);
            percent_decode_str(address).decode_utf8_lossy().into_owned()
        }
        "to" | "cc" | "bcc" | "smtp" | "email" | "e-mail" => rest.trim().to_owned(),
        _ => word.to_owned(),
    }
}
