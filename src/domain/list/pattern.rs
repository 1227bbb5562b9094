//! One word of the form's "Repositories": a repository, or a name such as `course/hw1-{Student ID}`
//! that each row of a table completes with its own cell.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize};

use super::entry::{Entry, List};
use super::error::RowError;
use crate::domain::values::repository::{NameError, Repository, Slug, Workspace};
use crate::domain::values::sort::sort_by;

const SUGGESTIONS: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Pattern(Kind);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Kind {
    Plain(Repository),
    WithColumns(Vec<Part>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Part {
    Text(String),
    Column(String),
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PatternError {
    #[error("“{0}” is not a repository: {1}.")]
    Name(String, NameError),
    #[error("“{0}” is not a repository: put a column's heading between braces, as in {{team}}.")]
    Braces(String),
}

impl Pattern {
    /// Parses the "Repositories" field into its patterns, each once.
    pub fn parse_all(text: &str) -> Result<Vec<Self>, PatternError> {
        let mut patterns = IndexSet::new();
        for word in words(text).into_iter().map(|range| &text[range]) {
            // Bitbucket's Clone button gives the whole command.
            if matches!(word, "git" | "clone") {
                continue;
            }
            patterns.insert(word.parse()?);
        }
        Ok(patterns.into_iter().collect())
    }

    /// The repository, if it is the same for everyone.
    pub fn repository(&self) -> Option<&Repository> {
        match &self.0 {
            Kind::Plain(repository) => Some(repository),
            Kind::WithColumns(_) => None,
        }
    }

    /// The workspace, if it is the same for everyone.
    pub fn workspace(&self) -> Option<Workspace> {
        match &self.0 {
            Kind::Plain(repository) => Some(repository.workspace.clone()),
            Kind::WithColumns(parts) => {
                let (one, other) = (sample(parts, "a").ok()?, sample(parts, "b").ok()?);
                (one.workspace == other.workspace).then_some(one.workspace)
            }
        }
    }

    pub fn names_column(&self, heading: &str) -> bool {
        let Kind::WithColumns(parts) = &self.0 else { return false };
        parts
            .iter()
            .any(|part| matches!(part, Part::Column(name) if is_same_heading(name, heading)))
    }

    /// The first heading that the pattern names and `list` lacks.
    pub fn missing_column(&self, list: &List) -> Option<&str> {
        let Kind::WithColumns(parts) = &self.0 else { return None };
        parts.iter().find_map(|part| match part {
            Part::Column(heading) if columns(list, heading).next().is_none() => Some(&**heading),
            _ => None,
        })
    }

    /// Patterns with other text around the same column, under which most of the repositories that
    /// this one `names` would be among the `existing` ones. The best come first.
    pub fn fitted(&self, names: &[&Repository], existing: &[Repository]) -> Vec<Self> {
        let (Kind::WithColumns(parts), Some(workspace)) = (&self.0, self.workspace()) else {
            return Vec::new();
        };
        let (before, column, after) = match &parts[..] {
            [Part::Text(before), Part::Column(column)] => (before, column, ""),
            [Part::Text(before), Part::Column(column), Part::Text(after)] => {
                (before, column, &**after)
            }
            _ => return Vec::new(),
        };
        let before = before.rsplit('/').next().unwrap_or_default();
        let mut fits = IndexMap::<(&str, &str), usize>::new();
        let values = names
            .iter()
            .filter_map(|name| name.slug.as_str().strip_prefix(before)?.strip_suffix(after));
        for value in values {
            for around in existing.iter().filter_map(|name| text_around(name.slug.as_str(), value))
            {
                *fits.entry(around).or_default() += 1;
            }
        }
        fits.retain(|_, found| *found * 2 > names.len());
        let mut best_first = Vec::from_iter(fits);
        sort_by(&mut best_first, |one, other| other.1.cmp(&one.1));
        best_first
            .into_iter()
            .take(SUGGESTIONS)
            .filter_map(|((before, after), _)| {
                format!("{workspace}/{before}{{{column}}}{after}").parse().ok()
            })
            .collect()
    }

    /// The repository for one entry of `list`. A cell is never altered to make it fit, since the
    /// result might be someone else's repository.
    pub fn expand(&self, list: &List, entry: &Entry) -> Result<Repository, RowError> {
        let parts = match &self.0 {
            Kind::Plain(repository) => return Ok(repository.clone()),
            Kind::WithColumns(parts) => parts,
        };
        let (mut name, mut cells_fit) = (String::new(), true);
        for part in parts {
            match part {
                Part::Text(text) => name.push_str(text),
                Part::Column(heading) => {
                    let value = cell(list, entry, heading)?;
                    cells_fit &= parts.len() == 1 || value.parse::<Slug>().is_ok();
                    name.push_str(value);
                }
            }
        }
        let repository = if cells_fit { name.parse() } else { Err(NameError::Slug) };
        repository.map_err(|why| RowError::Repository(name, why))
    }
}

/// What stands before and after `value` in `slug`. The 1 of `team-12` is no value of its own.
fn text_around<'a>(slug: &'a str, value: &str) -> Option<(&'a str, &'a str)> {
    let is_digit = |c: char| c.is_ascii_digit();
    let mut places =
        slug.rmatch_indices(value).map(|(at, _)| (&slug[..at], &slug[at + value.len()..]));
    places.find(|(before, after)| !before.ends_with(is_digit) && !after.starts_with(is_digit))
}

/// Finds the field's words. Spaces, commas and semicolons separate them, except within braces.
fn words(text: &str) -> Vec<Range<usize>> {
    let (mut words, mut start, mut is_in_braces) = (Vec::new(), 0, false);
    for (at, c) in text.char_indices() {
        match c {
            '{' | '}' => is_in_braces = c == '{',
            _ if !is_in_braces && (c.is_whitespace() || c == ',' || c == ';') => {
                words.push(start..at);
                start = at + c.len_utf8();
            }
            _ => {}
        }
    }
    words.push(start..text.len());
    words.retain(|word| !word.is_empty());
    words
}

/// The word that is being typed at the end of the field. Empty after a separator.
pub fn last_word(text: &str) -> &str {
    words(text).pop().filter(|word| word.end == text.len()).map_or("", |word| &text[word])
}

/// Adds a comma when the admin types on after picking a suggestion, so that a new name begins.
/// `picked` and `typed` are the field before and after. A dash after `{column}` gets no comma.
pub fn after_pick(picked: &str, typed: &str) -> String {
    let begins_name = |added: &&str| {
        let goes_on = picked.ends_with('}') && !added.starts_with(char::is_alphanumeric);
        words(added).first().is_some_and(|word| word.start == 0) && !goes_on
    };
    match typed.strip_prefix(picked).filter(begins_name) {
        Some(added) => format!("{picked}, {added}"),
        None => typed.to_owned(),
    }
}

fn cell<'a>(list: &List, entry: &'a Entry, heading: &str) -> Result<&'a str, RowError> {
    let mut columns = columns(list, heading);
    let column = columns.next().ok_or_else(|| RowError::NoColumn(heading.into()))?;
    if columns.next().is_some() {
        return Err(RowError::RepeatedColumn(heading.into()));
    }
    match entry.cells.get(column) {
        "" => Err(RowError::EmptyCell(heading.into())),
        value => Ok(value),
    }
}

/// The columns whose heading is `wanted`, ignoring case and spacing.
fn columns(list: &List, wanted: &str) -> impl Iterator<Item = usize> {
    let found = list.headings.iter().filter(|(_, heading)| is_same_heading(heading, wanted));
    found.map(|(column, _)| column)
}

fn is_same_heading(one: &str, other: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = char> {
        text.chars().filter(|c| !c.is_whitespace()).flat_map(char::to_lowercase)
    }
    letters(one).eq(letters(other))
}

/// The repository of a row that has `value` in every cell.
fn sample(parts: &[Part], value: &str) -> Result<Repository, NameError> {
    let texts = parts.iter().map(|part| match part {
        Part::Text(text) => text,
        Part::Column(_) => value,
    });
    texts.collect::<String>().parse()
}

/// Splits a word into text and `{heading}` parts. `None` if braces are unmatched or empty.
fn split_at_braces(word: &str) -> Option<Vec<Part>> {
    let mut pieces = word.split('{');
    let mut parts = vec![Part::Text(pieces.next()?.to_lowercase())];
    for piece in pieces {
        let (heading, text) = piece.split_once('}').filter(|(name, _)| !name.trim().is_empty())?;
        parts.extend([Part::Column(heading.trim().into()), Part::Text(text.to_lowercase())]);
    }
    parts.retain(|part| !matches!(part, Part::Text(text) if text.is_empty()));
    (word.matches('{').count() == word.matches('}').count()).then_some(parts)
}

impl FromStr for Pattern {
    type Err = PatternError;

    fn from_str(word: &str) -> Result<Self, PatternError> {
        let word = word.trim();
        let misnamed = |why| PatternError::Name(word.into(), why);
        if !word.contains(['{', '}']) {
            return word.parse::<Repository>().map(Self::from).map_err(misnamed);
        }
        let parts = split_at_braces(word).ok_or_else(|| PatternError::Braces(word.into()))?;
        // A lone `{column}` holds whole names. Otherwise the cells must decide the repository.
        if parts.len() > 1
            && sample(&parts, "a").map_err(misnamed)? == sample(&parts, "b").map_err(misnamed)?
        {
            return Err(misnamed(NameError::Shape));
        }
        Ok(Self(Kind::WithColumns(parts)))
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Kind::Plain(repository) => repository.fmt(f),
            Kind::WithColumns(parts) => parts.iter().try_for_each(|part| match part {
                Part::Text(text) => f.write_str(text),
                Part::Column(heading) => write!(f, "{{{heading}}}"),
            }),
        }
    }
}

impl From<Repository> for Pattern {
    fn from(repository: Repository) -> Self {
        Self(Kind::Plain(repository))
    }
}

impl TryFrom<String> for Pattern {
    type Error = PatternError;

    fn try_from(word: String) -> Result<Self, PatternError> {
        word.parse()
    }
}

impl From<Pattern> for String {
    fn from(pattern: Pattern) -> Self {
        pattern.to_string()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::domain::list::cells::Cells;
    use crate::domain::list::entry::Written;
    use crate::domain::samples::seeded;

    fn cells(texts: &[&str]) -> Cells {
        texts.iter().map(|text| text.to_string()).enumerate().collect::<Vec<_>>().into()
    }

    fn expand(pattern: &str, value: &str) -> Result<String, RowError> {
        let list = List { headings: cells(&["Student ID", "Twice", "twice"]), ..List::default() };
        let entry = Entry::new(2, Written::address("ana@example.com"));
        let entry = Entry { cells: cells(&[value, "a", "b"]), ..entry };
        pattern.parse::<Pattern>().unwrap().expand(&list, &entry).map(String::from)
    }

    #[test]
    fn the_field_is_split_outside_braces() {
        let text =
            "Acme/API, course/hw1-{Student ID};git clone git@bitbucket.org:acme/api.git {a, b}";
        let patterns: Vec<_> =
            Pattern::parse_all(text).unwrap().into_iter().map(String::from).collect();
        assert_eq!(patterns, ["acme/api", "course/hw1-{Student ID}", "{a, b}"]);
    }

    #[test]
    fn typing_goes_on_in_the_last_word_but_not_in_a_picked_one() {
        assert_eq!(last_word("acme/api, course/{Student I"), "course/{Student I");
        assert_eq!(last_word("acme/api "), "");
        assert_eq!(after_pick("acme/api", "acme/apiw"), "acme/api, w");
        assert_eq!(after_pick("acme/api", "acme/api,"), "acme/api,");
        assert_eq!(after_pick("acme/api", "acme/ap"), "acme/ap");
        assert_eq!(after_pick("course/{team}", "course/{team}-"), "course/{team}-");
    }

    #[test]
    fn a_malformed_pattern_is_refused() {
        for word in ["course/{team", "course/team}", "course/{}", "course/{{team}}"] {
            assert_eq!(word.parse::<Pattern>(), Err(PatternError::Braces(word.into())));
        }
        for word in ["hw-{team}", "a/b/{team}", "https://bitbucket.org/a/b/src/{team}"] {
            assert_eq!(
                word.parse::<Pattern>(),
                Err(PatternError::Name(word.into(), NameError::Shape))
            );
        }
    }

    #[test]
    fn a_cell_completes_the_name_or_leaves_its_row_out() {
        assert_eq!(expand("course/hw1-{student id}", "S01").unwrap(), "course/hw1-s01");
        assert_eq!(expand("{Student ID}", "acme/api").unwrap(), "acme/api");
        assert_eq!(
            expand("course/{Student ID}", ""),
            Err(RowError::EmptyCell("Student ID".into()))
        );
        assert_eq!(expand("course/{team}", "1"), Err(RowError::NoColumn("team".into())));
        assert_eq!(expand("course/{twice}", "1"), Err(RowError::RepeatedColumn("twice".into())));
        assert_eq!(
            expand("course/{Student ID}", "Team 1"),
            Err(RowError::Repository("course/Team 1".into(), NameError::Slug))
        );
    }

    #[test]
    fn the_workspace_is_known_unless_a_cell_gives_it() {
        let workspace = |word: &str| word.parse::<Pattern>().unwrap().workspace().map(String::from);
        assert_eq!(workspace("course/{team}").as_deref(), Some("course"));
        assert_eq!(workspace("{org}/api"), None);
        assert_eq!(workspace("{repository}"), None);
    }

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn a_cell_stands_whole_in_the_slug_or_not_at_all(value in "[a-b/.?#@: -]{0,6}") {
            if let Ok(name) = expand("https://bitbucket.org/course/hw-{Student ID}", &value) {
                prop_assert_eq!(name, format!("course/hw-{value}"));
            }
        }
    }
}
