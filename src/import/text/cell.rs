//! Reads a cell that should hold one address and nothing else, and finds what else it has.

use super::context::after_comment_mark;
use super::line::add_words;
use super::mentions::{Mention, mentions};
use crate::domain::list::error::RowError;
use crate::domain::values::address::Address;
use crate::import::language::remarks::is_example;
use crate::import::letters::is_one_plain_word;

const LONGEST_CELL: usize = 4096;

#[derive(Debug, Default)]
pub struct AddressCell {
    pub address: String,
    pub name: String,
    pub warning: Option<RowError>,
    /// Whatever else the cell says about the first address.
    pub remark: String,
    /// The further addresses, each with its name.
    pub others: Vec<AddressCell>,
}

pub fn read_cell(cell: &str) -> AddressCell {
    let whole = || AddressCell { address: cell.to_owned(), ..AddressCell::default() };
    if is_one_plain_word(cell) {
        let Mention { text, warning, .. } = Mention::of(cell);
        return AddressCell { address: text, warning, ..AddressCell::default() };
    }
    if cell.len() > LONGEST_CELL {
        return whole();
    }
    // A directory marks the main address among a person's aliases with capitals.
    if let Some(main) =
        cell.split([';', ',', ' ', '\n', '{', '}']).find_map(|part| part.strip_prefix("SMTP:"))
    {
        return read_cell(main);
    }
    if let Some(struck) = cell.strip_prefix("~~").and_then(|rest| rest.strip_suffix("~~")) {
        return AddressCell {
            warning: Some(RowError::StruckOut),
            ..read_cell(struck.trim_matches('~'))
        };
    }
    let uncommented = after_comment_mark(cell);
    let mut found = mentions(&uncommented.unwrap_or(cell).replace('\n', "; "), true);
    let is_cut = |first: &Mention| matches!(first.warning, Some(RowError::Split(_)));
    let Some(at) = found.iter().position(Mention::has_at).filter(|&at| !is_cut(&found[at])) else {
        return whole();
    };
    let first = found.remove(at);
    let mut remark = String::new();
    let beside = found.iter().flat_map(|other| {
        [&other.lead, if other.has_at() { &other.label } else { &other.text }, &other.remark]
    });
    for words in [&first.label, &first.lead, &first.remark, &first.tail].into_iter().chain(beside) {
        add_words(&mut remark, words);
    }
    let warning = if uncommented.is_some() {
        Some(RowError::CommentedOut)
    } else {
        is_example(cell).then_some(RowError::Example)
    };
    let of = |mention: Mention| AddressCell {
        address: mention.text,
        name: mention.name,
        warning: mention.warning.or(warning.clone()),
        ..AddressCell::default()
    };
    AddressCell {
        remark,
        others: found.into_iter().filter(Mention::has_at).map(of).collect(),
        ..of(first)
    }
}

/// Whether a cell gives an address, as against mentioning one in passing.
pub fn gives_address(cell: &str) -> bool {
    let found = read_cell(cell);
    found.address.parse::<Address>().is_ok()
        && (found.warning.is_none() && found.remark.is_empty()
            || cell.split(' ').take(2).any(|word| word.contains('@')))
}
