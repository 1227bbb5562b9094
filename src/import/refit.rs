//! Finds the sheet, the header and the columns that the admin chose in a table that has changed since.

use super::document::Document;
use super::language::remarks::shortened;
use super::settings::{Header, Settings, Shape};
use super::sheet::column_label;
use super::table::sheets;
use crate::domain::list::cells::Cells;
use crate::domain::list::question::Topic;

/// `chosen`, for `document`. What cannot be found there is named in `lost`.
pub fn refit(chosen: &Settings, document: &Document) -> Settings {
    let mut settings = chosen.clone();
    let Some(old) = &chosen.made_for else { return settings };
    let all = document.sheets();
    settings.sheet =
        chosen.sheet.and_then(|_| all.iter().position(|sheet| sheet.name == old.sheet));
    if chosen.sheet.is_some() && settings.sheet.is_none() {
        settings.lost.push(format!("Your choice of the sheet “{}”.", shortened(&old.sheet)));
    }
    let rows = all.get(sheets::chosen(all, &settings)).map_or(&[][..], |sheet| &sheet.rows);
    settings.header = match chosen.header {
        Some(Header::Line(_)) => {
            let same = rows.iter().find(|row| row.cells == old.headings);
            let header = same
                .or_else(|| rows.iter().find(|row| differ_by_a_typo(&row.cells, &old.headings)));
            header.map(|row| Header::Line(row.line))
        }
        other => other.filter(|_| share_people(old, &document.shape(&settings))),
    };
    if chosen.header.is_some() && settings.header.is_none() {
        settings.lost.push("Your choice of the header row.".into());
    }
    let new = document.shape(&settings);
    refit_columns(&mut settings, old, &new);
    Settings { made_for: Some(new), ..settings }
}

fn refit_columns(settings: &mut Settings, old: &Shape, new: &Shape) {
    let Settings { roles, filters, answers, lost, .. } = settings;
    let mut find = |column: &mut usize, what: &str| {
        let found = find_column(*column, old, new);
        lost.extend(found.is_none().then(|| format!("{what} “{}”.", label(*column, old))));
        found.inspect(|found| *column = *found).is_some()
    };
    roles.retain_mut(|(column, _)| find(column, "Your choice for the column"));
    filters.retain_mut(|(column, _)| find(column, "Your filter on"));
    for answer in answers {
        if let Topic::Column(heading) = &mut answer.topic
            && let Some((column, _)) = old.headings.iter().find(|(_, text)| *text == &**heading)
            && let Some(found) = find_column(column, old, new)
        {
            *heading = label(found, new).into();
        }
    }
}

fn find_column(column: usize, old: &Shape, new: &Shape) -> Option<usize> {
    let heading = old.headings.get(column);
    if heading.is_empty() || new.headings.count() == 0 {
        return (old.width == new.width && share_people(old, new)).then_some(column);
    }
    if new.headings.get(column) == heading {
        return Some(column);
    }
    let moved = new.headings.iter().find(|(_, text)| *text == heading).map(|(moved, _)| moved);
    // Another table may differ by one heading too, but it has other people.
    moved.or((differ_by_a_typo(&old.headings, &new.headings) && share_people(old, new))
        .then_some(column))
}

fn differ_by_a_typo(one: &Cells, other: &Cells) -> bool {
    let differing = one.iter().filter(|(column, text)| other.get(*column) != *text);
    one.count() > 1 && one.count() == other.count() && differing.count() <= 1
}

fn share_people(old: &Shape, new: &Shape) -> bool {
    old.addresses.iter().any(|address| new.addresses.contains(address))
}

fn label(column: usize, shape: &Shape) -> String {
    column_label(column, shape.headings.get(column))
}
