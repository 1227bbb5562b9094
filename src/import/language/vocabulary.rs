//! Matches text against a list of words.

use std::sync::OnceLock;

use crate::domain::values::sort::sort_by;

/// Entries in lower case, separated by spaces. `left` matches that word, `deactiv*` any word that
/// begins so, and `*manager` any word that contains it. So does an entry in a script that is
/// written without spaces.
pub struct Vocabulary {
    entries: &'static str,
    index: OnceLock<Index>,
}

struct Index {
    /// Words and beginnings, sorted.
    anchored: Vec<&'static str>,
    parts: Vec<&'static str>,
    unspaced: Vec<&'static str>,
}

impl Vocabulary {
    pub const fn new(entries: &'static str) -> Self {
        Self { entries, index: OnceLock::new() }
    }

    /// `word` must be in lower case.
    pub fn has(&self, word: &str) -> bool {
        let index = self.index.get_or_init(|| Index::of(self.entries));
        let Some(&initial) = word.as_bytes().first() else { return false };
        let first = index.anchored.partition_point(|entry| entry.as_bytes()[0] < initial);
        let mut alike =
            index.anchored[first..].iter().take_while(|entry| entry.as_bytes()[0] == initial);
        alike.any(|entry| {
            entry.strip_suffix('*').map_or(*entry == word, |stem| word.starts_with(stem))
        }) || index.parts.iter().any(|part| word.contains(part))
            || !word.is_ascii() && index.unspaced.iter().any(|part| word.contains(part))
    }

    /// Whether it has one of `words`, or up to three in a row written as one: "reports to".
    pub fn has_any(&self, words: &[String]) -> bool {
        words.iter().any(|word| self.has(word))
            || words.windows(2).chain(words.windows(3)).any(|run| self.has_exactly(&run.concat()))
    }

    pub fn has_exactly(&self, word: &str) -> bool {
        self.index.get_or_init(|| Index::of(self.entries)).anchored.binary_search(&word).is_ok()
    }

    /// How many of its longer entries with letters outside ASCII occur in `text`.
    pub fn count_non_ascii_in(&self, text: &str) -> usize {
        let entries = self.entries.split(' ').map(|entry| entry.trim_matches('*'));
        entries.filter(|entry| entry.len() > 5 && !entry.is_ascii() && text.contains(entry)).count()
    }
}

impl Index {
    fn of(entries: &'static str) -> Self {
        let mut index = Self { anchored: Vec::new(), parts: Vec::new(), unspaced: Vec::new() };
        for entry in entries.split(' ') {
            match entry.strip_prefix('*') {
                Some(part) => index.parts.push(part),
                None if entry.starts_with(is_unspaced) => index.unspaced.push(entry),
                None => index.anchored.push(entry),
            }
        }
        sort_by(&mut index.anchored, Ord::cmp);
        index
    }
}

/// The words of `text` in lower case. A capital begins a word, as in `primaryEmail`.
pub fn words(text: &str) -> Vec<String> {
    let (mut words, mut word, mut follows_lower_case) = (Vec::new(), String::new(), false);
    for c in text.chars() {
        let is_in_word =
            c.is_alphanumeric() || matches!(c, '\u{300}'..='\u{36f}' | '\u{900}'..='\u{e7f}');
        if !word.is_empty() && (!is_in_word || follows_lower_case && c.is_uppercase()) {
            words.push(std::mem::take(&mut word));
        }
        if is_in_word {
            // Of the Turkish İ, this keeps the i without the second dot.
            word.extend(c.to_lowercase().take(1));
        }
        follows_lower_case = c.is_lowercase();
    }
    if !word.is_empty() {
        words.push(word);
    }
    words
}

/// Only the letters of `text`, in lower case.
pub fn letters(text: &str) -> String {
    text.chars().filter(|c| c.is_alphabetic()).flat_map(char::to_lowercase).collect()
}

/// Thai, Lao, Khmer, Japanese, Chinese and Korean run one word into the next.
pub fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{e00}'..='\u{eff}' | '\u{1780}'..='\u{17ff}' | '\u{3040}'..='\u{30ff}'
        | '\u{3400}'..='\u{9fff}' | '\u{ac00}'..='\u{d7af}' | '\u{ff66}'..='\u{ff9f}')
}
