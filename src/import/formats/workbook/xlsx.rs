//! Excel's workbooks. calamine gives the cells, their styles, merges and links; [`Looks`] the rest.

use std::collections::HashMap;
use std::io::Cursor;

use calamine::{Data, DataRef, Dimensions, Reader, SheetType, SheetVisible, Xlsx};
use quick_xml::events::Event;

use super::archive::{Archive, normal};
use super::grid::{Area, Budget, Cell, Grid, Position};
use super::looks::{Looks, struck_strings};
use super::xml::{attribute, broken, reader};
use crate::import::error::ListError;
use crate::import::sheet::Sheet;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub fn is_workbook(archive: &Archive) -> bool {
    let is_part = |path: &str| {
        path.ends_with("workbook.xml")
            || path.starts_with("xl/worksheets/") && path.ends_with(".xml")
    };
    archive.paths().any(is_part)
}

pub fn read(bytes: &[u8], archive: &Archive) -> Result<Vec<Sheet>, ListError> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(broken)?;
    let strings = archive.paths().find(|path| path.ends_with("sharedstrings.xml"));
    let struck_strings = struck_strings(archive.part(strings.unwrap_or_default()))?;
    let (paths, listed) = (sheet_paths(archive)?, workbook.sheets_metadata().to_vec());
    // The XML has a budget of its own, because many sheets could point to one large part.
    let (mut budget, mut xml_budget, mut sheets) = (Budget::new(), Budget::new(), Vec::new());
    for sheet in listed.into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let xml =
            paths.get(&sheet.name).map(|path| archive.part(path)).filter(|xml| !xml.is_empty());
        let xml = xml.ok_or_else(|| broken(format!("sheet “{}” is missing", sheet.name)))?;
        xml_budget.spend(xml.len())?;
        let looks = Looks::of(xml, &struck_strings)?;
        let grid = read_grid(&mut workbook, &sheet.name, &looks, &mut budget)?;
        sheets.push(Sheet {
            name: sheet.name,
            is_hidden: sheet.visible != SheetVisible::Visible,
            rows: grid.into_rows(&looks.hidden_lines, &mut budget)?,
            hidden_columns: looks.hidden_columns,
        });
    }
    Ok(sheets)
}

fn read_grid(
    workbook: &mut Workbook,
    name: &str,
    looks: &Looks,
    budget: &mut Budget,
) -> Result<Grid, ListError> {
    let mut grid = read_cells(workbook, name, looks, budget)?;
    if looks.has_links {
        for link in workbook.hyperlinks_by_sheet_name(name).map_err(broken)? {
            grid.link(area(link.range), &link.target.unwrap_or_default(), budget)?;
        }
    }
    for (position, link) in &looks.formula_links {
        grid.link((*position, *position), link, budget)?;
    }
    if looks.has_merges {
        for range in workbook.merge_cells_by_sheet_name(name).map_err(broken)? {
            grid.merge(area(range), budget)?;
        }
    }
    Ok(grid)
}

/// Reads cell by cell, since calamine's ranges allocate every empty cell too.
fn read_cells(
    workbook: &mut Workbook,
    name: &str,
    looks: &Looks,
    budget: &mut Budget,
) -> Result<Grid, ListError> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(broken)?;
    let mut cells = Vec::new();
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(broken)? {
        let text = match cell.get_value() {
            DataRef::Empty => continue,
            DataRef::SharedString(text) => (*text).to_owned(),
            value => Data::from(value.clone()).to_string(),
        };
        budget.spend_on_cell(&text)?;
        let position = position(cell.get_position());
        let font = reader.styles().get(style).and_then(|style| style.font.as_ref());
        let is_struck =
            font.is_some_and(|font| font.strikethrough) || looks.struck.contains(&position);
        cells.push((position, Cell { text, is_struck, other_link: None }));
    }
    Ok(Grid::of(cells))
}

fn position((row, column): (u32, u32)) -> Position {
    (row.saturating_add(1), column as usize)
}

fn area(range: Dimensions) -> Area {
    (position(range.start), position(range.end))
}

/// The path of each sheet's XML, by the sheet's name. calamine does not expose these paths.
fn sheet_paths(archive: &Archive) -> Result<HashMap<String, String>, ListError> {
    let kinds = pairs(archive.part("_rels/.rels"), "Relationship", "Type", "Target")?;
    let main = kinds.iter().find(|(kind, _)| kind.ends_with("/officeDocument"));
    let main = main.map_or("xl/workbook.xml".into(), |(_, path)| normal(path));
    let (folder, file) = main.split_at(main.rfind('/').map_or(0, |slash| slash + 1));
    let targets =
        pairs(archive.part(&format!("{folder}_rels/{file}.rels")), "Relationship", "Id", "Target")?;
    let mut paths = HashMap::new();
    for (name, id) in pairs(archive.part(&main), "sheet", "name", "id")? {
        let Some(target) = targets.get(&id) else { continue };
        let folder = if target.starts_with('/') { "" } else { folder };
        paths.insert(name, normal(&format!("{folder}{target}")));
    }
    Ok(paths)
}

/// Maps the `key` attribute of each `element` to its `value` attribute.
fn pairs(
    xml: &str,
    element: &str,
    key: &str,
    value: &str,
) -> Result<HashMap<String, String>, ListError> {
    let (mut reader, mut pairs) = (reader(xml), HashMap::new());
    loop {
        match reader.read_event().map_err(broken)? {
            Event::Start(tag) if tag.local_name().as_ref() == element => {
                pairs.extend(attribute(&tag, key).zip(attribute(&tag, value)));
            }
            Event::Eof => return Ok(pairs),
            _ => {}
        }
    }
}
