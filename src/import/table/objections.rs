//! What a row's looks and its place among the columns say against it. What its words say is a question.

use super::access::is_level;
use super::layout::{Column, Layout};
use crate::domain::list::error::RowError;
use crate::import::language::headings::Heading;
use crate::import::language::remarks::{is_example, is_example_word, shortened};
use crate::import::letters::is_bare_address;
use crate::import::settings::Role;
use crate::import::sheet::{Mark, Row};
use crate::import::text::context::after_comment_mark;
use crate::import::text::split_address::{could_end, has_half_ending};

/// More reasons for one row tell the admin nothing new.
const MOST: usize = 4;

pub fn to_row(row: &Row, layout: &Layout) -> Vec<RowError> {
    let is_used = |index| {
        layout.column(index).is_some_and(|column| {
            matches!(column.role, Role::Name | Role::Repository | Role::Permission)
        })
    };
    let of_marks = row.marks.iter().filter_map(|mark| match *mark {
        Mark::Hidden => Some(RowError::HiddenRow),
        Mark::StruckOut { column } if is_used(column) => Some(RowError::StruckOut),
        _ => None,
    });
    let others = layout.cells(row).filter(|(column, _)| !column.role.is_address());
    let mut errors: Vec<_> =
        of_marks.chain(others.filter_map(|(column, text)| in_cell(column, text))).collect();
    errors.dedup();
    errors.truncate(MOST);
    errors
}

fn in_cell(column: &Column, text: &str) -> Option<RowError> {
    let is_first = column.index == 0 && !column.is_marked_throughout;
    let has_signs = || text.bytes().any(|byte| !byte.is_ascii_alphanumeric() && byte != b' ');
    // Sample is a surname too.
    let may_be_example_word = column.meaning != Heading::NamePart;
    if is_first && has_signs() && is_commented(text, column.meaning) {
        Some(RowError::CommentedOut)
    } else if (is_first || column.role == Role::Name)
        && (has_signs() && is_example(text) || may_be_example_word && is_example_word(text))
    {
        Some(RowError::Example)
    } else if column.is_chosen || column.role == Role::Name {
        None
    } else if matches!(column.role, Role::NotUsed | Role::Decides) {
        let is_second_permission =
            matches!(column.meaning, Heading::Permission | Heading::Access) && is_level(text);
        is_second_permission.then(|| RowError::UnusedAccess(shortened(text)))
    } else {
        column.is_hidden.then_some(RowError::HiddenColumn)
    }
}

/// A note may begin with any sign.
fn is_commented(first_cell: &str, meaning: Heading) -> bool {
    after_comment_mark(first_cell).is_some()
        && (meaning != Heading::Notes || first_cell.starts_with(['#', '/']))
}

/// What speaks against the one address in `column`.
pub fn to_address(row: &Row, column: &Column, address: &str, layout: &Layout) -> Option<RowError> {
    let is_too_wide = row.cells.width() > layout.width;
    let next = row.get(column.index + 1);
    let is_out_of_place = layout.column(column.index + 1).is_none_or(|next| !next.has_short_values);
    if (is_too_wide || is_out_of_place && (2..4).contains(&next.len()) && has_half_ending(address))
        && could_end(address, next, is_too_wide)
    {
        return Some(RowError::Split(next.into()));
    }
    if column.is_hidden && !column.is_chosen {
        return Some(RowError::HiddenColumn);
    }
    row.marks.iter().find_map(|mark| match mark {
        Mark::StruckOut { column: struck } if *struck == column.index => Some(RowError::StruckOut),
        Mark::Link { column: linked, address } if *linked == column.index => {
            Some(RowError::OtherLink(address.clone()))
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
