//! Sorts one line's words by whom they are about: one person, or a run of people.

use super::mentions::{Mention, mentions};
use super::split_address::is_connector;
use crate::domain::list::error::RowError;
use crate::domain::values::permission::Permission;
use crate::import::language::remarks::{is_meant_as_address, names, shortened, speaks_against};
use crate::import::language::value_words::{AND, CLOSING};

/// People who follow each other with nothing but commas or "and" between them.
#[derive(Debug, Default)]
pub struct Run {
    /// The words before the first of them, and after the last.
    pub lead: String,
    pub tail: String,
    pub people: Vec<Mention>,
}

impl Run {
    pub fn of(mention: Mention) -> Self {
        Self { people: vec![mention], ..Self::default() }
    }
}

pub fn read_line(line: &str) -> Vec<Run> {
    let comment_start =
        [" #", "\t#", " //", "\t//"].iter().filter_map(|mark| line.find(mark)).min();
    let (line, comment) =
        match comment_start.filter(|&at| line[at..].contains('@') && line[..at].contains('@')) {
            Some(at) => (&line[..at], line[at..].trim_start_matches([' ', '\t', '#', '/'])),
            None => (line, ""),
        };
    let mut found = mentions(line, false);
    if found.iter().filter(|mention| mention.has_at()).count() == 1 {
        take_name_and_remark(&mut found);
    }
    let mut runs = runs(found, line);
    let commented = mentions(comment, false).into_iter().filter(Mention::has_at);
    if let Some(last) = runs.last_mut() {
        last.people.extend(commented.map(|mention| Mention {
            warning: Some(RowError::CommentedOut),
            ..Mention::of(&mention.text)
        }));
    }
    runs
}

/// Reads a line such as `Ana Lee, ana@example.com, acme/api, write`.
fn take_name_and_remark(found: &mut Vec<Mention>) {
    let Some(at) = found.iter().position(Mention::has_at) else { return };
    let (lost, after): (Vec<_>, Vec<_>) =
        found.split_off(at + 1).into_iter().partition(|other| is_meant_as_address(&other.text));
    let mut person = found.remove(at);
    let is_sentence = !person.lead.is_empty();
    for other in after {
        add_words(if is_sentence { &mut person.tail } else { &mut person.remark }, &other.text);
    }
    let is_name = |other: &mut Mention| {
        let text = &other.text;
        person.name.is_empty()
            && !text.contains('.')
            && text.split(' ').count() <= 3
            && names(text, &person.text)
            && !speaks_against(text)
    };
    if let Some(name) = found.pop_if(is_name) {
        person.name = name.text;
    }
    found.push(person);
    found.extend(lost);
}

fn runs(found: Vec<Mention>, line: &str) -> Vec<Run> {
    let opens_sentence =
        found.iter().find(|mention| mention.has_at()).is_some_and(|first| !first.lead.is_empty());
    let (mut runs, mut loose) = (Vec::<Run>::new(), String::new());
    for mut mention in found {
        if !mention.has_at() && !is_lost_person(&mention.text, runs.is_empty() && opens_sentence) {
            add_words(&mut loose, &format!("{},", mention.text));
            continue;
        }
        // The loose words are kept for the next person who has an address.
        if !mention.has_at() && !loose.is_empty() {
            runs.push(Run::of(mention));
            continue;
        }
        if mention.name.is_empty()
            && names(&mention.label, &mention.text)
            && !speaks_against(&mention.label)
        {
            mention.name = std::mem::take(&mut mention.label);
        }
        let is_labelled = !mention.label.is_empty();
        let mut before = std::mem::take(&mut loose);
        add_words(
            &mut before,
            &if is_labelled { format!("{}:", mention.label) } else { String::new() },
        );
        add_words(&mut before, &mention.lead);
        begin_run(&mut runs, before, is_labelled);
        let run = runs.last_mut().expect("a run has just begun");
        add_words(&mut run.tail, &mention.tail);
        run.people.push(mention);
    }
    if let Some(last) = runs.last_mut() {
        add_words(&mut last.tail, loose.trim_end_matches(','));
    }
    runs.iter_mut().for_each(|run| share_remark(run, line));
    runs
}

/// Whether text between commas is someone without an address, rather than part of a sentence.
fn is_lost_person(text: &str, may_be_greeting: bool) -> bool {
    let is_known = |word: &str| {
        is_connector(word)
            || speaks_against(word)
            || CLOSING.has(&word.to_lowercase())
            || Permission::described(word).is_some()
    };
    let mut words = text.split(' ').map(|word| word.trim_matches(['.', '!', '?', ':']));
    is_meant_as_address(text)
        || !may_be_greeting
            && text.split(' ').count() <= 3
            && !text.contains('/')
            && !words.any(is_known)
}

/// Begins a run with the words `before` its first person, unless these only join two people. In "ana@…
/// from sales and also ben@…" the words before "and" are Ana's. Without an "and" they may be anyone's.
fn begin_run(runs: &mut Vec<Run>, before: String, is_labelled: bool) {
    let Some(last) = runs.last_mut() else {
        return runs.push(Run { lead: before, ..Run::default() });
    };
    let words: Vec<_> = before.split_whitespace().collect();
    let joins = |word: &&str| AND.has(&word.to_lowercase()) || matches!(*word, "と" | "和");
    let (tail, lead) = match words.iter().position(joins) {
        Some(at) => words.split_at(at),
        None if is_labelled => (&[][..], &words[..]),
        None => (&words[..], &words[..]),
    };
    add_words(&mut last.tail, &tail.join(" "));
    let only_joins = lead.iter().all(joins);
    if !only_joins || !last.tail.is_empty() {
        let lead = if only_joins { last.lead.clone() } else { lead.join(" ") };
        runs.push(Run { lead, ..Run::default() });
    }
}

/// A remark outside brackets, on only one of several people, may be about them all: `ana@…, ben@… have
/// left`, and `old@… -> new@…`.
fn share_remark(run: &mut Run, line: &str) {
    let mut remarked = run.people.iter().filter(|person| !person.remark.is_empty());
    let (Some(only), None) = (remarked.next(), remarked.next()) else { return };
    if run.people.iter().filter(|person| person.has_at()).count() < 2
        || only.remark.starts_with('(')
    {
        return;
    }
    let remark = only.remark.clone();
    if remark.contains(char::is_alphanumeric) {
        add_words(&mut run.tail, &remark);
        run.people.iter_mut().for_each(|person| person.remark.clear());
    } else {
        run.people.iter_mut().for_each(|person| person.remark = shortened(line));
    }
}

pub fn add_words(text: &mut String, words: &str) {
    if !text.is_empty() && !words.is_empty() {
        text.push(' ');
    }
    text.push_str(words);
}
