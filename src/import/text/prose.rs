//! Reads running text into entries, each in the groups of the words around it.

use std::sync::Arc;

use super::context::{Context, LineContext, MailHeader, after_comment_mark};
use super::line::{Run, read_line};
use super::mentions::Mention;
use super::passages::Passages;
use super::severed::{could_end, wrapped_piece};
use crate::domain::list::entry::{Entry, RowProblem, Written};
use crate::domain::values::address::visible;
use crate::domain::values::repository::Workspace;
use crate::import::answers::Ruling;
use crate::import::collector::Collector;
use crate::import::grouping::{FoundGroup, Guess};
use crate::import::language::meaning::Meaning;
use crate::import::language::remarks::{is_handle, is_meant_as_address};
use crate::import::language::value_words::CONNECTOR;
use crate::import::letters::{addresses_in, is_one_plain_word, plain};
use crate::import::refusal::{ENTRY_LIMIT, Refusal};
use crate::import::suspicion::list_number;

/// What was found at one place, before the whole text is known.
struct Candidate {
    line: u32,
    mention: Mention,
    problem: Option<RowProblem>,
    /// `None` for what is no address.
    passage: Option<usize>,
}

pub fn read(
    text: &str,
    workspaces: &[Workspace],
    collector: &mut Collector,
) -> Result<(), Refusal> {
    let mut passages = Passages::new(workspaces);
    let candidates = candidates(text, &mut passages, collector)?;
    let passages = passages.finish();
    let groups = FoundGroup::of_passages(&passages);
    let remarks = candidates
        .iter()
        .filter(|found| found.passage.is_some())
        .map(|found| &found.mention.remark);
    let is_remark_common = remarks.clone().zip(remarks.skip(1)).all(|(one, next)| one == next);

    for Candidate { line, mention, problem, passage } in candidates {
        let (own, remark) = read_remark(&mention, is_remark_common, workspaces);
        let groupings: Vec<_> = passage.map(|at| &groups[at]).into_iter().chain(&remark).collect();
        let ruling = if mention.has_at() {
            collector.answers.rule(&mention.text, &groupings)
        } else {
            Ruling::default()
        };
        let shared = passage.map_or(&[][..], |at| &passages[at].meaning.repositories);
        let repositories = if own.repositories.is_empty() { shared } else { &own.repositories };
        let note = (!mention.remark.is_empty() && !own.gives_access())
            .then(|| format!("Ignored beside the address: {}", mention.remark));
        for repository in
            repositories.iter().cloned().chain(repositories.is_empty().then(String::new))
        {
            let permission = own.permission.map(|level| level.to_string()).unwrap_or_default();
            let entry =
                Entry::new(line, Written { address: mention.text.clone(), repository, permission });
            let entry = Entry { name: mention.name.clone(), note: note.clone(), ..entry };
            collector.push(
                entry.with_problem(mention.doubt.clone()).with_problem(problem.clone()),
                &ruling,
            )?;
        }
    }
    Ok(())
}

/// What a person's own remark gives them, or else the group that it puts them in. A remark that
/// everyone has tells nobody apart.
fn read_remark(
    mention: &Mention,
    is_common: bool,
    workspaces: &[Workspace],
) -> (Meaning, Option<FoundGroup>) {
    let remark = &mention.remark;
    if remark.is_empty() {
        return (Meaning::default(), None);
    }
    let meaning = Meaning::of_remark(remark, workspaces);
    if meaning.gives_access() && !remark.contains(['?', '@']) {
        return (meaning, None);
    }
    let is_neutral = is_common || is_handle(remark, &mention.name, &mention.text);
    let may_pass = is_neutral && !meaning.mentions_access() && !remark.contains(['?', '@']);
    let group = FoundGroup::of_remark(remark, &mention.text, workspaces);
    (Meaning::default(), group.filter(|group| !may_pass || group.guess != Guess::Wait))
}

fn candidates(
    text: &str,
    passages: &mut Passages,
    collector: &mut Collector,
) -> Result<Vec<Candidate>, Refusal> {
    let list_mark = ListMark::of(text);
    let last_line = text.rfind('@').map_or(0, |at| text[..at].matches('\n').count() as u32 + 1);
    let (mut context, mut candidates, mut previous) = (Context::default(), Vec::new(), "");
    let mut written_lines = 0;
    let mut lines = (1..).zip(text.lines()).peekable();
    while let Some((line, raw)) = lines.next() {
        let next = lines.peek().map_or("", |(_, next)| *next);
        let (place, mut runs) =
            if is_one_plain_word(raw) && raw.contains('@') && list_mark.is_none() {
                (context.advance_over_address(), vec![Run::of(Mention::of(raw))])
            } else {
                let text = if raw.is_ascii() { visible(raw) } else { plain(&visible(raw)) };
                let indentation = if raw.starts_with([' ', '\t']) { " " } else { "" };
                let place = context.advance(&format!("{indentation}{text}"), next);
                let runs = read_runs(line, &text, &place, list_mark, collector)?;
                if runs.is_empty() && place.apart.is_none() && place.field.is_none() {
                    passages.add_text(&text);
                }
                (place, runs)
            };
        doubt_wrapping(&mut runs, [previous, raw.trim(), next]);
        for mut run in runs {
            let passage = match (&place.apart, place.field) {
                _ if place.problem.is_some() || !run.people.iter().any(Mention::has_at) => None,
                (Some(problem), _) => Some(passages.add_apart(&run, line, problem.clone())),
                (None, Some(_)) => Some(passages.add_recipients(&run, line)),
                (None, None) => Some(passages.add(&mut run, line, line == last_line)),
            };
            candidates.extend(run.people.into_iter().map(|mention| {
                let problem = place.problem.clone().filter(|_| mention.has_at());
                Candidate { line, passage: passage.filter(|_| mention.has_at()), mention, problem }
            }));
        }
        written_lines += usize::from(!raw.is_empty());
        if candidates.len().max(written_lines) > ENTRY_LIMIT {
            return Err(Refusal::TooManyEntries);
        }
        previous = raw.trim();
    }
    Ok(candidates)
}

/// Reads one line, and hands over the addresses in it that are nobody's own.
fn read_runs(
    line: u32,
    text: &str,
    place: &LineContext,
    list_mark: Option<ListMark>,
    collector: &mut Collector,
) -> Result<Vec<Run>, Refusal> {
    if text.len() > ENTRY_LIMIT && text.matches([',', ';', '@']).count() > 2 * ENTRY_LIMIT {
        return Err(Refusal::TooManyEntries);
    }
    if place.field == Some(MailHeader::Technical) {
        collector.not_used(line, text, &"it is in a technical header of the pasted mail".into())?;
        return Ok(Vec::new());
    }
    if !text.contains('@') {
        let is_entry =
            is_meant_as_address(text) && place.problem.is_none() && place.apart.is_none();
        return Ok(Vec::from_iter(is_entry.then(|| Run::of(Mention::of(text)))));
    }
    let unmarked = after_comment_mark(text).unwrap_or(text).replace("~~", " ");
    let mut runs = read_line(list_mark.map_or(&unmarked, |mark| mark.remove_from(&unmarked)));
    // A line whose only @ is that of a handle or a clone URL is text.
    if !runs.iter().flat_map(|run| &run.people).any(Mention::has_at) {
        runs.clear();
    }
    let beside: Arc<str> = "it stands in a remark or a name beside another address".into();
    let people = runs.iter().flat_map(|run| &run.people).filter(|person| person.has_at());
    let mut taken = people.map(|person| &person.text).peekable();
    for address in addresses_in(text) {
        if taken.next_if(|text| text.contains(address) || address.ends_with(&**text)).is_none() {
            collector.not_used(line, address, &beside)?;
        }
    }
    Ok(runs)
}

/// Leaves out an address at either end of a line that may go on in the line beside it.
fn doubt_wrapping(runs: &mut [Run], [previous, line, next]: [&str; 3]) {
    if let Some(first) = runs.first_mut().and_then(|run| run.people.first_mut())
        && !is_lone_address(previous)
        && first.has_at()
        && line.trim_start_matches(['>', ' ']).starts_with(&first.text)
        && let Some(piece) = wrapped_piece(previous, &first.text, next.contains('@'))
    {
        first.doubt = Some(RowProblem::Split(piece.into()));
    }
    let word =
        next.trim_start_matches(['>', ' ']).split([' ', ',', ';']).next().unwrap_or_default();
    if let Some(last) = runs.last_mut().and_then(|run| run.people.last_mut())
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
