//! Reads one person from each row of a sheet.

use super::headings::Inactive;
use super::layout::Layout;
use super::sheet::{Row, Sheet};
use super::{Collector, Column, Refusal, prose};
use crate::domain::entry::{Entry, Hold, Place, Written};
use crate::domain::report::undefuse;

/// Reads the sheet that `column` is on. People on other sheets are held back, not dropped: such a
/// sheet may as well list leavers as a second class.
pub fn read_sheets(
    sheets: &[(Sheet, Layout)],
    column: &Column,
    collector: &mut Collector,
) -> Result<(), Refusal> {
    let Some((sheet, layout)) = sheets.get(column.sheet) else { return Err(Refusal::NoAddresses) };
    entries(sheet, layout, column.index).try_for_each(|entry| collector.push(entry))?;
    if let Some(header) = layout.header.filter(|_| !layout.is_named) {
        let note = format!("Line {} was taken as the header.", sheet.rows[header].line);
        collector.list.notes.push(note);
    }
    for (_, (other, layout)) in sheets.iter().enumerate().filter(|(at, _)| *at != column.sheet) {
        let Some(address) = layout.address else { continue };
        for entry in
            entries(other, layout, address).filter(|entry| entry.reading != Err(Hold::NoAddress))
        {
            collector.push(entry.held(Some(Hold::OtherSheet(other.name.clone()))))?;
        }
    }
    Ok(())
}

fn entries<'a>(
    sheet: &'a Sheet,
    layout: &'a Layout,
    column: usize,
) -> impl Iterator<Item = Entry> + 'a {
    let (titles, rest) = sheet.rows.split_at(layout.header.unwrap_or(0));
    let header = layout.header.and(rest.first());
    let above = titles.iter().filter(move |row| prose::is_bare_address(row.get(column)));
    // Exports that were joined end to end repeat their header.
    let below =
        rest.iter().filter(move |row| header.is_none_or(|header| header.cells != row.cells));
    let above =
        above.map(move |row| entry(row, None, layout, column).held(Some(Hold::AboveHeader)));
    above.chain(below.map(move |row| entry(row, header, layout, column)))
}

fn entry(row: &Row, header: Option<&Row>, layout: &Layout, column: usize) -> Entry {
    let cell = |column: Option<usize>| column.map_or("", |at| row.get(at)).to_owned();
    let written = |address| Written {
        address,
        repository: cell(layout.repository),
        permission: cell(layout.permission),
    };
    let text = undefuse(row.get(column));
    if text.is_empty() {
        let beginning: Vec<_> = row.texts().filter(|it| !it.contains('@')).take(3).collect();
        let entry = Entry::new(Place::on_line(row.line), written(beginning.join(" ")));
        return Entry { reading: Err(Hold::NoAddress), ..entry };
    }
    let (first, mut unused) = prose::read_cell(text);
    let others = || row.cells.iter().filter(|(at, text)| *at != column && text.contains('@'));
    let is_shifted = header.is_some_and(|it| row.width() > it.width() && it.width() > 1)
        && others().any(|(at, text)| *at > column && prose::is_bare_address(text));
    let is_own = |at: usize| !layout.is_named || layout.own_addresses.contains(&at);
    unused.extend(
        others()
            .filter(|(at, text)| is_own(*at) && prose::is_bare_address(text))
            .map(|(_, it)| it.clone()),
    );
    let note = (!unused.is_empty())
        .then(|| format!("Took the first address; not used: {}.", unused.join(", ")));
    Entry { note, ..Entry::new(Place::on_line(row.line), written(first.text)) }
        .held(first.doubt)
        .held(is_shifted.then_some(Hold::Shifted))
        .held(inactive(row, header, layout))
}

fn inactive(row: &Row, header: Option<&Row>, layout: &Layout) -> Option<Hold> {
    layout.statuses.iter().find_map(|&(column, kind)| {
        let value = row.get(column);
        let hold = match kind.reads(value)? {
            Inactive::Bot => Hold::Bot,
            Inactive::Suspended => Hold::Inactive,
        };
        Some(hold(format!("{}: {value}", header?.get(column))))
    })
}
