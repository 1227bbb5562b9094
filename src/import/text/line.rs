//! What the words of one line say about the people on it.

use super::mentions::{Mention, mentions};
use crate::domain::list::problem::RowProblem;
use crate::domain::values::permission::Permission;
use crate::import::language::remarks::{is_repository, names, shortened, speaks_against};
use crate::import::language::value_words::{CONNECTOR, NEGATION};
use crate::import::language::vocabulary::words;

#[derive(Debug, Default)]
pub struct Found {
    pub mention: Mention,
    pub holds: Vec<RowProblem>,
    pub repository: String,
    pub permission: String,
    pub note: Option<String>,
}

impl Found {
    pub fn of(mention: Mention) -> Self {
        Self { mention, ..Self::default() }
    }
}

pub fn read_line(line: &str) -> Vec<Found> {
    let comment_start =
        [" #", "\t#", " //", "\t//"].iter().filter_map(|mark| line.find(mark)).min();
    let (line, comment) =
        match comment_start.filter(|&at| line[at..].contains('@') && line[..at].contains('@')) {
            Some(at) => (&line[..at], line[at..].trim_start_matches([' ', '\t', '#', '/'])),
            None => (line, ""),
        };
    let mut found: Vec<_> = mentions(line, false).into_iter().map(Found::of).collect();
    if found.iter().filter(|found| found.mention.has_at()).count() == 1 {
        take_name_and_access(&mut found);
    }
    hold_where_words_object(&mut found);
    for Found { mention, note, .. } in &mut found {
        let beside = [&*mention.lead, &mention.remark, &mention.tail];
        if beside != [""; 3] {
            *note = Some(format!("Ignored beside the address: {}", beside.join(" ").trim()));
        }
    }
    let commented = mentions(comment, false).into_iter().filter(Mention::has_at);
    found.extend(
        commented
            .map(|mention| Found { holds: vec![RowProblem::CommentedOut], ..Found::of(mention) }),
    );
    found
}

/// Reads a line such as `Ana Lee, ana@example.com, acme/api, write`.
fn take_name_and_access(found: &mut Vec<Found>) {
    let Some(at) = found.iter().position(|found| found.mention.has_at()) else { return };
    let mut person = found.remove(at);
    let mut take = |text: &str| {
        let words: Vec<_> =
            text.split([' ', '\t', '(', ')', ',', '|']).filter(|word| !word.is_empty()).collect();
        let (mut repository, mut permission) = (None, None);
        for word in words.iter().copied() {
            match Permission::named(word) {
                Some(_) if permission.is_none() && person.permission.is_empty() => {
                    permission = Some(word)
                }
                None if repository.is_none()
                    && person.repository.is_empty()
                    && is_repository(word) =>
                {
                    repository = Some(word)
                }
                _ => return false,
            }
        }
        person.repository.push_str(repository.unwrap_or_default());
        person.permission.push_str(permission.unwrap_or_default());
        !words.is_empty()
    };
    let Mention { label, lead, remark, .. } = &mut person.mention;
    let is_bracketed = remark.starts_with('(');
    for text in [label, lead, remark] {
        if take(text) {
            text.clear();
        }
    }
    let mut place = at;
    let mut index = 0;
    found.retain(|other| {
        let Mention { text, .. } = &other.mention;
        let is_name = person.mention.name.is_empty()
            && !text.contains('.')
            && text.split(' ').count() <= 3
            && names(text, &person.mention.text)
            && !speaks_against(text);
        if is_name {
            person.mention.name = text.clone();
        }
        let is_taken = is_name || take(text);
        place -= usize::from(is_taken && index < at);
        index += 1;
        !is_taken
    });
    // Without a repository, "admin" may as well be their job.
    if person.repository.is_empty()
        && Permission::named(&person.permission) == Some(Permission::Admin)
    {
        let word = std::mem::take(&mut person.permission);
        if is_bracketed {
            person.mention.remark = format!("({word})");
        } else {
            person.holds.push(RowProblem::UnusedAccess(word));
        }
    }
    found.insert(place, person);
}

/// A remark concerns its own address. Other words may concern anyone on the line, except that
/// "but not" and the like concern only those after them.
fn hold_where_words_object(found: &mut [Found]) {
    let is_exception =
        |text: &str| words(text).iter().all(|word| NEGATION.has(word) || CONNECTOR.has(word));
    let (mut against_all, mut against_rest) = (None, None);
    for Found { mention, holds, .. } in found.iter_mut() {
        let loose = if mention.has_at() { "" } else { &mention.text };
        for text in [&*mention.label, &mention.lead] {
            if speaks_against(text) {
                let scope = if is_exception(text) || text == mention.label {
                    &mut against_rest
                } else {
                    &mut against_all
                };
                *scope = Some(shortened(text));
            }
        }
        if let Some(text) = [&*mention.tail, loose].into_iter().find(|text| speaks_against(text)) {
            against_all = Some(shortened(text));
        }
        let own = speaks_against(&mention.remark).then(|| shortened(&mention.remark));
        // `ana@example.com and ben@example.com have left`, and `old@example.com -> new@example.com`.
        if own.is_some() && !mention.remark.starts_with('(') {
            against_all.clone_from(&own);
        }
        holds.extend(
            own.or(against_rest.clone()).filter(|_| mention.has_at()).map(RowProblem::Remark),
        );
    }
    for Found { holds, .. } in
        found.iter_mut().filter(|found| found.mention.has_at() && found.holds.is_empty())
    {
        holds.extend(against_all.clone().map(RowProblem::Remark));
    }
}
