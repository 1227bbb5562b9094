//! What the rest of a row says against the people in it.

use super::access::stray_in;
use super::layout::{Column, Layout};
use crate::domain::list::problem::RowProblem;
use crate::import::language::headings::Heading;
use crate::import::language::remarks::{
    is_example, is_example_word, is_harmless, mark_against, shortened, speaks_against,
};
use crate::import::language::value_words::INACTIVE;
use crate::import::language::vocabulary::words;
use crate::import::letters::is_bare_address;
use crate::import::settings::{Role, Settings};
use crate::import::sheet::{Mark, Row};
use crate::import::text::context::after_comment_mark;
use crate::import::text::severed::{could_end, has_half_ending};

/// More reasons for one row tell the admin nothing new.
const MOST: usize = 4;

pub fn to_row(row: &Row, layout: &Layout, settings: &Settings) -> Vec<RowProblem> {
    let mut holds = Vec::new();
    let is_unfiltered = |column: &&Column| settings.filter(column.index).is_none();
    for column in layout.statuses.iter().map(|&at| &layout.columns[at]).filter(is_unfiltered) {
        holds.extend(column.holds.get(row.get(column.index)).cloned());
    }
    for mark in &row.marks {
        let is_used = |index| {
            layout.column(index).is_some_and(|column| {
                !matches!(
                    column.role,
                    Role::NotUsed | Role::Address | Role::MoreAddresses | Role::Grid
                )
            })
        };
        match *mark {
            Mark::Hidden => holds.push(RowProblem::HiddenRow),
            Mark::StruckOut { column } if is_used(column) => holds.push(RowProblem::StruckOut),
            _ => {}
        }
    }
    for (column, text) in layout.cells(row).filter(|(column, _)| !column.role.is_address()) {
        if is_unfiltered(&column) && !column.holds.contains_key(text) {
            holds.extend(in_cell(column, text));
        }
    }
    holds.dedup();
    holds.truncate(MOST);
    holds
}

fn in_cell(column: &Column, text: &str) -> Option<RowProblem> {
    if matches!(column.meaning, Heading::SomeoneElse | Heading::Related | Heading::Unrelated) {
        return None;
    }
    let is_name = column.role == Role::Name
        || matches!(column.meaning, Heading::Name | Heading::NamePart | Heading::Person);
    let is_free_text =
        column.meaning == Heading::Notes || !column.has_heading && column.role == Role::NotUsed;
    let is_first = column.index == 0 && !column.is_marked_throughout;
    let has_signs = text.bytes().any(|byte| !byte.is_ascii_alphanumeric() && byte != b' ');
    if has_signs && is_first && is_commented(text, column.meaning) {
        Some(RowProblem::CommentedOut)
    } else if has_signs && is_example(text)
        || (is_first || is_name || is_free_text) && is_example_word(text)
    {
        Some(RowProblem::Example)
    } else if is_free_text && speaks_against(text) {
        Some(RowProblem::Remark(shortened(text)))
    } else if is_name {
        (has_signs || has_capital_word(text)).then(|| in_name(column, text)).flatten()
    } else if column.role == Role::NotUsed {
        has_signs
            .then(|| in_unused_cell(column, text))
            .flatten()
            .or_else(|| stray_access(column, text))
    } else {
        (column.is_hidden && !column.is_chosen).then_some(RowProblem::HiddenColumn)
    }
}

fn in_name(column: &Column, name: &str) -> Option<RowProblem> {
    if let Some(mark) = mark_against(name) {
        return Some(RowProblem::Inactive(format!("{}: {}", column.label, shortened(mark))));
    }
    let remark = odd_bracket(name).filter(|_| !column.is_marked_throughout)?;
    Some(RowProblem::Remark(shortened(remark)))
}

/// Under a heading that we do not know, `(INACTIVE)` still counts. `(not in London)` does not.
fn in_unused_cell(column: &Column, text: &str) -> Option<RowProblem> {
    let mut brackets =
        text.split(['(', '[']).skip(1).filter_map(|rest| rest.split([')', ']']).next());
    let mark = brackets.find(|mark| INACTIVE.has_any(&words(mark)))?;
    Some(RowProblem::Inactive(format!("{}: {}", column.label, shortened(mark))))
}

fn stray_access(column: &Column, text: &str) -> Option<RowProblem> {
    let stray = stray_in(text, column.meaning).filter(|_| !column.is_chosen)?;
    Some(RowProblem::UnusedAccess(shortened(stray)))
}

/// A note may begin with any sign.
fn is_commented(first_cell: &str, meaning: Heading) -> bool {
    after_comment_mark(first_cell).is_some()
        && (meaning != Heading::Notes || first_cell.starts_with(['#', '/']))
}

fn has_capital_word(text: &str) -> bool {
    text.as_bytes().windows(3).any(|letters| letters.iter().all(u8::is_ascii_uppercase))
}

/// A bracket at either end of a name that is neither a role nor a form of the name.
fn odd_bracket(name: &str) -> Option<&str> {
    let (rest, remark) = match name.strip_suffix([')', ']', '）']) {
        Some(open) => open.rsplit_once(['(', '[', '（'])?,
        None => name
            .strip_prefix(['(', '['])?
            .split_once([')', ']'])
            .map(|(remark, rest)| (rest, remark))?,
    };
    let beginning: String = remark.chars().take(3).collect();
    let is_known = is_harmless(remark, "")
        || rest.contains(&beginning)
        || remark.contains('@')
        || !remark.contains(char::is_alphabetic);
    (!is_known).then_some(remark)
}

/// What speaks against the one address in `column`.
pub fn to_address(
    row: &Row,
    column: &Column,
    address: &str,
    layout: &Layout,
) -> Option<RowProblem> {
    let is_too_wide = row.cells.width() > layout.width;
    let next = row.get(column.index + 1);
    if (is_too_wide || next.len() < 4 && has_half_ending(address))
        && could_end(address, next, is_too_wide)
    {
        return Some(RowProblem::Split(next.into()));
    }
    if column.is_hidden && !column.is_chosen {
        return Some(RowProblem::HiddenColumn);
    }
    row.marks.iter().find_map(|mark| match mark {
        Mark::StruckOut { column: struck } if *struck == column.index => {
            Some(RowProblem::StruckOut)
        }
        Mark::Link { column: linked, address } if *linked == column.index => {
            Some(RowProblem::OtherLink(address.clone()))
        }
        _ => None,
    })
}

/// A separator too many or too few may have moved someone else's address into `column`.
pub fn is_shifted(row: &Row, column: &Column, layout: &Layout) -> bool {
    let is_too_wide = row.cells.width() > layout.width && layout.width > 1 && column.has_heading;
    layout.cells(row).any(|(other, text)| {
        let is_out_of_place = is_too_wide && other.index > column.index
            || other.role == Role::Name && other.index < column.index;
        is_out_of_place
            && !other.role.is_address()
            && !text.eq_ignore_ascii_case(row.get(column.index))
            && is_bare_address(text)
    })
}
