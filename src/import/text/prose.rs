//! Reads running text into entries, each in the groups of the words around it.

use std::sync::Arc;

use super::context::{Context, LineContext, MailHeader, after_comment_mark};
use super::line::{Run, read_line};
use super::mentions::Mention;
use super::names::{Lines, take_names};
use super::split_address::{could_end, wrapped_piece};
use crate::domain::list::entry::{Entry, RowError, Written};
use crate::domain::values::address::visible;
use crate::domain::values::repository::Workspace;
use crate::import::error::{ENTRY_LIMIT, ListError};
use crate::import::grouping::{FoundGroup, Guess};
use crate::import::language::meaning::Meaning;
use crate::import::language::remarks::{is_handle, is_meant_as_address, shortened};
use crate::import::language::value_words::CONNECTOR;
use crate::import::letters::{addresses_in, is_one_plain_word, plain};
use crate::import::scan::{Candidate, Scan};
use crate::import::sections::Sections;
use crate::import::suspicion::list_number;

/// A run of people, with the lines without an address above it.
struct Found {
    above: Lines,
    line: u32,
    run: Run,
    place: LineContext,
}

impl Found {
    fn has_people(&self) -> bool {
        self.place.error.is_none() && self.run.people.iter().any(Mention::has_at)
    }

    fn is_listed(&self) -> bool {
        self.has_people() && self.place.apart.is_none() && self.place.field.is_none()
    }
}

pub fn read(text: &str, workspaces: &[Workspace], scan: &mut Scan) -> Result<(), ListError> {
    let (mut found, below) = find_runs(text, scan)?;
    let listed = found.iter_mut().filter(|found| found.is_listed());
    for (line, text) in
        take_names(&mut Vec::from_iter(listed.map(|found| (&mut found.above, &mut found.run))))
    {
        scan.pass_over(line, &text);
    }
    let mut sections = Sections::new(workspaces);
    let places = add_sections(&found, &mut sections);
    below.iter().for_each(|(line, text)| sections.add_text(*line, text));
    let groups = sections.finish(scan)?;

    let people =
        found.iter().filter(|found| found.has_people()).flat_map(|found| &found.run.people);
    let remarks = people.filter(|person| person.has_at()).map(|person| &person.remark);
    let is_remark_common = remarks.clone().zip(remarks.skip(1)).all(|(one, next)| one == next);
    for (Found { line, run, place, .. }, section) in found.into_iter().zip(places) {
        for mention in run.people {
            let section = section.filter(|_| mention.has_at()).map(|at| &groups[at]);
            let (own, remark) = read_remark(&mention, is_remark_common, workspaces);
            let of_section = section.map(|(group, _)| group.clone());
            let groups: Arc<[_]> = of_section.into_iter().chain(remark.map(Arc::new)).collect();
            let shared = section.map_or(&[][..], |(_, repositories)| repositories);
            let repositories = if own.repositories.is_empty() { shared } else { &own.repositories };
            let note = (!mention.remark.is_empty() && !own.gives_access())
                .then(|| format!("Ignored beside the address: {}", shortened(&mention.remark)));
            for repository in
                repositories.iter().cloned().chain(repositories.is_empty().then(String::new))
            {
                let permission = own.permission.map(|level| level.to_string()).unwrap_or_default();
                let entry = Entry::new(
                    line,
                    Written { address: mention.text.clone(), repository, permission },
                );
                let entry = Entry { name: mention.name.clone(), note: note.clone(), ..entry }
                    .with_error(mention.warning.clone())
                    .with_error(place.error.clone().filter(|_| mention.has_at()));
                scan.push(Candidate { entry, groups: groups.clone(), is_in_table: false })?;
            }
        }
    }
    Ok(())
}

/// Returns the section of each run that has people.
fn add_sections(all: &[Found], sections: &mut Sections) -> Vec<Option<usize>> {
    let is_named = |found: &Found| !found.run.people[0].name.is_empty();
    let mut add = |(at, found): (usize, &Found)| {
        let Found { above, line, run, place } = found;
        above.iter().for_each(|(line, text)| sections.add_text(*line, text));
        if !found.is_listed() {
            return found.has_people().then(|| sections.add_apart(*line, place.apart.clone()));
        }
        // The only name in a list, in a last paragraph of its own, is a signature with no closing words.
        let is_signature = at > 0
            && at + 1 == all.len()
            && run.people.len() == 1
            && above.last().is_some_and(|(_, text)| text.is_empty())
            && run.lead.is_empty()
            && all.iter().position(is_named) == Some(at);
        let sentence = if is_signature {
            format!("{}:", run.people[0].name)
        } else {
            format!("{} … {}", run.lead, run.tail)
        };
        Some(sections.add(
            *line,
            sentence.trim_end_matches([' ', '…']).trim_start(),
            run.people.len(),
        ))
    };
    all.iter().enumerate().map(&mut add).collect()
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

/// Returns the runs of people, and the lines below the last.
fn find_runs(text: &str, scan: &mut Scan) -> Result<(Vec<Found>, Lines), ListError> {
    let list_mark = ListMark::of(text);
    let (mut context, mut previous) = (Context::default(), "");
    let (mut found, mut above, mut size) = (Vec::new(), Lines::new(), 0);
    let mut lines = (1..).zip(text.lines()).peekable();
    while let Some((line, raw)) = lines.next() {
        if raw.len() > ENTRY_LIMIT
            && raw.matches([',', ';', '@', ' ', '(', '[', '<']).count() > 2 * ENTRY_LIMIT
        {
            return Err(ListError::TooManyEntries);
        }
        let next = lines.peek().map_or("", |(_, next)| *next);
        let (place, mut runs) =
            if is_one_plain_word(raw) && raw.contains('@') && list_mark.is_none() {
                (context.advance_over_address(), vec![Run::of(Mention::of(raw))])
            } else {
                let text = if raw.is_ascii() { visible(raw) } else { plain(&visible(raw)) };
                let indentation = if raw.starts_with([' ', '\t']) { " " } else { "" };
                let place = context.advance(&format!("{indentation}{text}"), next);
                let runs = read_runs(line, &text, &place, list_mark, scan)?;
                if runs.is_empty() && (place.apart.is_some() || place.field.is_some()) {
                    scan.pass_over(line, &text);
                } else if runs.is_empty() && !(text.is_empty() && previous.is_empty()) {
                    above.push((line, shortened(&text)));
                }
                (place, runs)
            };
        leave_out_wrapped(&mut runs, [previous, raw.trim(), next]);
        size += runs
            .iter()
            .map(|run| run.people.len())
            .sum::<usize>()
            .max(usize::from(!raw.is_empty()));
        if size > ENTRY_LIMIT {
            return Err(ListError::TooManyEntries);
        }
        for run in runs {
            found.push(Found {
                above: std::mem::take(&mut above),
                line,
                run,
                place: place.clone(),
            });
        }
        previous = raw.trim();
    }
    Ok((found, above))
}

/// Reads one line, and hands over the addresses in it that are nobody's own.
fn read_runs(
    line: u32,
    text: &str,
    place: &LineContext,
    list_mark: Option<ListMark>,
    scan: &mut Scan,
) -> Result<Vec<Run>, ListError> {
    if place.field == Some(MailHeader::Technical) {
        scan.not_used(line, text, &"it is in a technical header of the pasted mail".into())?;
        return Ok(Vec::new());
    }
    if !text.contains('@') {
        let is_entry = is_meant_as_address(text) && place.error.is_none() && place.apart.is_none();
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
            scan.not_used(line, address, &beside)?;
        }
    }
    Ok(runs)
}

/// Leaves out an address at either end of a line that may go on in the line beside it.
fn leave_out_wrapped(runs: &mut [Run], [previous, line, next]: [&str; 3]) {
    if let Some(first) = runs.first_mut().and_then(|run| run.people.first_mut())
        && !is_lone_address(previous)
        && first.has_at()
        && line.trim_start_matches(['>', ' ']).starts_with(&first.text)
        && let Some(piece) = wrapped_piece(previous, &first.text, next.contains('@'))
    {
        first.warning = Some(RowError::Split(piece.into()));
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
        last.warning = Some(RowError::Split(word.into()));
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
