//! Reads running text, and weighs each address against its line and the rest of the text.

use std::sync::Arc;

use super::context::{Context, MailHeader, after_comment_mark};
use super::line::{Found, read_line};
use super::mentions::Mention;
use super::severed::{could_end, wrapped_piece};
use crate::domain::list::entry::{Entry, Place, RowProblem, Written};
use crate::domain::values::address::visible;
use crate::import::collector::Collector;
use crate::import::language::headings::{self, Heading, Rank, classify};
use crate::import::language::remarks::{is_harmless, refers_to_someone_else, repository_in};
use crate::import::language::value_words::CONNECTOR;
use crate::import::letters::{addresses_in, is_one_plain_word, plain};
use crate::import::refusal::{ENTRY_LIMIT, Refusal};
use crate::import::suspicion::list_number;

/// What was found at one place, before the whole text is known.
struct Candidate {
    place: Place,
    found: Found,
    field: Option<MailHeader>,
}

pub fn read(text: &str, collector: &mut Collector) -> Result<(), Refusal> {
    let candidates = candidates(text, collector)?;
    let people = || candidates.iter().filter(|candidate| candidate.found.mention.has_at());
    let is_mail_with_list = people().any(|person| person.field == Some(MailHeader::Sender))
        && people().any(|person| person.field.is_none() && person.found.holds.is_empty());
    // A remark on everyone describes them. A remark on some singles those out.
    let all_have_remarks = people().all(|person| !person.found.mention.remark.is_empty());
    let has_address_labels = people().any(|person| is_address_label(&person.found.mention.label));
    for Candidate { place, found, field } in candidates {
        let Found { mention, mut holds, repository, permission, note } = found;
        if mention.has_at() {
            if is_mail_with_list && field == Some(MailHeader::Recipients) {
                holds.push(RowProblem::Quoted);
            }
            if holds.is_empty() {
                holds.extend(remark_doubt(&mention, all_have_remarks));
            }
            if field.is_none() {
                holds.extend(label_doubt(&mention.label, has_address_labels));
            }
        }
        let entry = Entry::new(place, Written { address: mention.text, repository, permission });
        let entry = Entry { name: mention.name, note, ..entry }.with_problem(mention.doubt);
        collector.push(
            holds.into_iter().fold(entry, |entry, problem| entry.with_problem(Some(problem))),
        )?;
    }
    Ok(())
}

fn candidates(text: &str, collector: &mut Collector) -> Result<Vec<Candidate>, Refusal> {
    let beside: Arc<str> = "it stands in a remark or a name beside another address".into();
    let technical: Arc<str> = "it is in a technical header of the pasted mail".into();
    let list_mark = ListMark::of(text);
    let (mut context, mut candidates, mut previous) = (Context::default(), Vec::new(), "");
    let mut lines = (1..).zip(text.lines()).peekable();
    while let Some((number, raw)) = lines.next() {
        let next = lines.peek().map_or("", |(_, next)| *next);
        let (mut found, problem, field);
        if is_one_plain_word(raw) && raw.contains('@') && list_mark.is_none() {
            (problem, field) = (context.advance_over_address(), None);
            found = vec![Found::of(Mention::of(raw))];
        } else {
            let line = if raw.is_ascii() { visible(raw) } else { plain(&visible(raw)) };
            if line.len() > ENTRY_LIMIT && line.matches([',', ';', '@']).count() > 2 * ENTRY_LIMIT {
                return Err(Refusal::TooManyEntries);
            }
            let indentation = if raw.starts_with([' ', '\t']) { " " } else { "" };
            let verdict = context.advance(&format!("{indentation}{line}"), next);
            (problem, field) = (verdict.problem, verdict.field);
            found = if field == Some(MailHeader::Technical) {
                collector.not_used(number, &line, &technical)?;
                Vec::new()
            } else if line.contains('@') {
                let line = after_comment_mark(&line).unwrap_or(&line).replace("~~", " ");
                read_line(list_mark.map_or(&line, |mark| mark.remove_from(&line)))
            } else {
                let is_title = candidates.is_empty() && headings::is_title(&line);
                let is_entry =
                    line.contains(char::is_alphanumeric) && !is_title && !verdict.is_comment;
                Vec::from_iter(is_entry.then(|| Found::of(Mention::of(&line))))
            };
            account_for_rest(number, &line, &found, &beside, collector)?;
        }
        doubt_wrapping(&mut found, [previous, raw.trim(), next]);
        for (column, mut found) in found.into_iter().enumerate() {
            found.holds.extend(problem.clone().filter(|_| found.mention.has_at()));
            candidates.push(Candidate {
                place: Place { column, ..Place::on_line(number) },
                found,
                field,
            });
        }
        if candidates.len() > ENTRY_LIMIT {
            return Err(Refusal::TooManyEntries);
        }
        previous = raw.trim();
    }
    Ok(candidates)
}

/// Hands over the addresses and the repository that no entry of the line has taken.
fn account_for_rest(
    number: u32,
    line: &str,
    found: &[Found],
    reason: &Arc<str>,
    collector: &mut Collector,
) -> Result<(), Refusal> {
    if let Some(name) =
        repository_in(line).filter(|_| found.iter().all(|found| found.repository.is_empty()))
    {
        collector.stray_repository(name);
    }
    let mut taken =
        found.iter().map(|found| &found.mention.text).filter(|text| text.contains('@')).peekable();
    for address in addresses_in(line) {
        if taken.next_if(|text| text.contains(address) || address.ends_with(&**text)).is_none() {
            collector.not_used(number, address, reason)?;
        }
    }
    Ok(())
}

/// Leaves out an address at either end of a line that may go on in the line beside it.
fn doubt_wrapping(found: &mut [Found], [previous, line, next]: [&str; 3]) {
    if let Some(first) = found.first_mut().map(|first| &mut first.mention)
        && !is_lone_address(previous)
        && first.has_at()
        && line.trim_start_matches(['>', ' ']).starts_with(&first.text)
        && let Some(piece) = wrapped_piece(previous, &first.text, next.contains('@'))
    {
        first.doubt = Some(RowProblem::Split(piece.into()));
    }
    let word =
        next.trim_start_matches(['>', ' ']).split([' ', ',', ';']).next().unwrap_or_default();
    if let Some(last) = found.last_mut().map(|last| &mut last.mention)
        && !word.contains('@')
        && last.has_at()
        && line.trim_end_matches('.').ends_with(&last.text)
        && (word.len() == next.len() || !CONNECTOR.has(word))
        && could_end(line, word, false)
    {
        last.doubt = Some(RowProblem::Split(word.into()));
    }
}

fn is_lone_address(line: &str) -> bool {
    line.contains('@') && !line.contains([' ', ',', ';'])
}

fn remark_doubt(mention: &Mention, all_have_remarks: bool) -> Option<RowProblem> {
    let remark = &mention.remark;
    let is_understood = if remark.contains('@') {
        refers_to_someone_else(remark)
    } else {
        remark.is_empty()
            || all_have_remarks && !remark.contains('?')
            || is_harmless(remark, &mention.text)
    };
    (!is_understood).then(|| RowProblem::Remark(remark.clone()))
}

/// Where some addresses are labelled "email", any other label marks another kind of address.
fn label_doubt(label: &str, has_address_labels: bool) -> Option<RowProblem> {
    if label.is_empty() || is_address_label(label) {
        return None;
    }
    let is_someone_else = has_address_labels
        || matches!(
            classify(label),
            Heading::SomeoneElse | Heading::Address(Rank::Related | Rank::Secondary)
        );
    is_someone_else.then(|| RowProblem::SomeoneElse(label.into()))
}

fn is_address_label(label: &str) -> bool {
    !label.is_empty() && classify(label) == Heading::Address(Rank::Plain)
}

/// A mark that could be part of an address, but begins every line of addresses.
#[derive(Clone, Copy)]
enum ListMark {
    Sign(char),
    Number,
}

impl ListMark {
    fn of(text: &str) -> Option<Self> {
        let lines = || text.lines().filter(|line| line.contains('@')).map(str::trim_start);
        let first = lines().next().filter(|_| lines().nth(1).is_some())?;
        match first.chars().next()? {
            sign @ ('-' | '*' | '+') => {
                let is_marked = |line: &str| line.starts_with(sign) && !line.ends_with(sign);
                lines().all(is_marked).then_some(Self::Sign(sign))
            }
            _ => {
                let is_next =
                    |(number, line)| list_number(line).is_some_and(|(own, _)| own == number);
                (1..).zip(lines()).all(is_next).then_some(Self::Number)
            }
        }
    }

    fn remove_from(self, line: &str) -> &str {
        match self {
            Self::Sign(sign) => line.strip_prefix(sign).unwrap_or(line),
            Self::Number => list_number(line).map_or(line, |(_, rest)| rest),
        }
    }
}
